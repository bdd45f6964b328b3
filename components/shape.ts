// The options that colliders and triggers share.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import { SHAPES, type Shape } from '../src/collision/convex.ts';
import { checkChoice, checkPositive, checkVector, SightlineError } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
import { readPositions } from '../src/raster/read-shape.ts';
import { emptyBounds, growBounds, identityMatrix, type Vec3 } from '../src/vectors.ts';
import { meshes } from './mesh.ts';
import { indexNodes, nodeOf } from './nodes.ts';
import { rendererOf } from './renderer.ts';
import { findWorldFromObject, listDescendants, transforms } from './transform.ts';
import { walkControls } from './walk-controls.ts';

export const SHAPE_FIELDS = ['shape', 'radius', 'height', 'size', 'center'];

/** What is not given fits the entity: a walker's body, its meshes and those below, its node's bounds, or a metre's cube. */
export function describeShape(world: World, entity: number, options: Partial<Shape>): Shape {
  const isWalker = walkControls.find(world, entity) !== undefined;
  const isRound = options.radius !== undefined || (isWalker && !options.size);
  const guess = options.height !== undefined || (isRound && isWalker) ? 'capsule' : isRound ? 'sphere' : 'box';
  const { shape = guess } = options;
  checkChoice('shape', shape, SHAPES);
  // Measuring meshes goes through every vertex, which a clone or a load has no need of.
  const isWhole = Array.isArray(options.size) && options.center && options.radius && options.height;
  const { size, center } = isWhole ? (options as Shape) : (isWalker ? measureWalker : measureMeshes)(world, entity);
  const across = shape === 'sphere' ? Math.max(...size) : Math.max(size[0], size[2]);
  const { radius = Math.min(across, options.height ?? Infinity) / 2 || 0.5 } = options;
  const fields = withOptions<Shape>({ shape, radius, height: Math.max(size[1], 2 * radius), size, center }, options);

  checkPositive('height', fields.height);
  checkPositive('radius', radius);
  if (shape === 'capsule' && fields.height < 2 * radius)
    throw new SightlineError(`height must be at least twice the radius of ${radius}, but is ${fields.height}`);
  checkVector('center', fields.center, 3);
  checkVector('size', fields.size, 3);
  if (Math.min(...fields.size) < 0) throw new SightlineError(`size must not be negative, but is ${fields.size}`);
  return { ...fields, size: [...fields.size], center: [...fields.center] };
}

/** The options that change a shape. A measure that it does not have, such as a box's radius, asks for a new one. */
export function mergeShape<Options extends Partial<Shape>>(old: Shape, changes: Options): Options {
  const { shape, radius, height, size, center } = old;
  const hasOtherMeasure =
    shape === 'box'
      ? (changes.radius ?? changes.height)
      : (changes.size ?? (shape === 'sphere' ? changes.height : undefined));
  if (changes.shape ? changes.shape !== shape : hasOtherMeasure) return changes;
  return { shape, radius, height: Math.max(height, 2 * (changes.radius ?? 0)), size, center, ...changes };
}

/** A walker's sizes are in metres, whatever its scale. */
function measureWalker(world: World, entity: number): { size: Vec3; center: Vec3 } {
  const { radius, height, eyeHeight } = walkControls.get(world, entity);
  const [x, y, z] = mat4.getScaling([0, 0, 0], findWorldFromObject(world, entity));
  const width = (2 * radius) / Math.max(x, z);
  return { size: [width, height / y, width], center: [0, (height / 2 - eyeHeight) / y, 0] };
}

function measureMeshes(world: World, root: number): { size: Vec3; center: Vec3 } {
  const bounds = emptyBounds();
  const rootFromObject = new Map([[root, identityMatrix()]]);
  for (const entity of transforms.find(world, root) ? listDescendants(world, root) : []) {
    const { parent, rotation, position, scale } = transforms.get(world, entity);
    const matrix = identityMatrix();
    const above = entity === root ? undefined : rootFromObject.get(parent);
    if (above) mat4.multiply(matrix, above, mat4.fromRotationTranslationScale(matrix, rotation, position, scale));
    rootFromObject.set(entity, matrix);
    const mesh = meshes.find(world, entity);
    if (!mesh?.geometry.positions.length) continue;
    const positions = mesh.bent ? readPositions(rendererOf(world).rasterizer, mesh.slot) : mesh.geometry.positions;
    const point: Vec3 = [0, 0, 0];
    for (let at = 0; at < positions.length; at += 3) {
      vec3.transformMat4(point, vec3.set(point, positions[at], positions[at + 1], positions[at + 2]), matrix);
      growBounds(bounds, ...point);
    }
  }
  indexNodes(world);
  // A level's trigger has no faces, only a box.
  const { min, max } =
    (bounds.min[0] > bounds.max[0] && transforms.find(world, root) && nodeOf(world, root)?.bounds) || bounds;
  if (min[0] > max[0]) return { size: [1, 1, 1], center: [0, 0, 0] };
  return { size: vec3.subtract([0, 0, 0], max, min) as Vec3, center: vec3.lerp([0, 0, 0], min, max, 0.5) as Vec3 };
}
