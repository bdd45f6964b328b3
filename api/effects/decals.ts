import { addEntity, type World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { type DecalData, type DecalState, decalRollOf, decals, removeOldestDecals } from '../../components/decal.ts';
import type { Access } from '../../components/define.ts';
import { type MeshState, meshes, meshesBySlot } from '../../components/mesh.ts';
import { rendererOf } from '../../components/renderer.ts';
import {
  findWorldFromObject,
  isAtOrBelow,
  isTaggedMoving,
  listDescendants,
  movedEntities,
  transforms,
} from '../../components/transform.ts';
import { axesFacing } from '../../src/effects/axes.ts';
import { DecalPiece, type Paint } from '../../src/effects/decal-piece.ts';
import { listSlotsNear, listTrianglesNear, readStream } from '../../src/effects/nearby.ts';
import { spotTexture } from '../../src/effects/spot.ts';
import { type Patch, type Stamp, wrap } from '../../src/effects/wrap.ts';
import {
  checkAngle,
  checkChoice,
  checkOptions,
  checkPositive,
  checkRange,
  checkVector,
  SightlineError,
} from '../../src/errors.ts';
import { withOptions } from '../../src/options.ts';
import { type ColorInput, parseColor } from '../../src/scene/color.ts';
import { checkTexture, type Texture } from '../../src/scene/texture.ts';
import type { Mat4, Vec2, Vec3 } from '../../src/vectors.ts';
import { checkDirection } from '../../src/viewing/placement.ts';
import { decalsSystem, followHosts } from '../../systems/decals.ts';
import { joinOnce } from '../core/join-once.ts';

/** Where a decal goes, in the world. What `traceRay`, `traceBody` and `pick` give will do. */
export interface DecalPlace {
  /** What was hit. */
  entity: number;
  point: Readonly<Vec3>;
  /** Out of the surface. */
  normal: Readonly<Vec3>;
}

/** What `addDecal` takes. */
export interface DecalOptions {
  /** Its picture: a disc with a soft rim, unless given. */
  texture?: Texture;
  /** Multiplies the picture. It is white with a `texture`, and black without. */
  color?: ColorInput;
  /** `'blend'`, the default, is paint, and takes the surface's light. `'multiply'` is a stain, and `'add'` glows. */
  alphaMode?: 'blend' | 'add' | 'multiply';
  /** Its width and height in metres, or one number for both: 0.2 unless given. */
  size?: number | Readonly<Vec2>;
  /** Turns it counter-clockwise, in radians. At 0 its top is up on a wall, and towards −Z on a floor. */
  angle?: number;
  /** Seconds until it is removed: for ever, unless given. */
  lifetime?: number;
  /** It fades away over this many seconds at the end of its life: 1 unless given, or all of a shorter life. */
  fade?: number;
}

const DECAL_OPTIONS = ['texture', 'color', 'alphaMode', 'size', 'angle', 'lifetime', 'fade'];
/** Orders below this sort before any real distance. */
const MOST_ORDERS = 2 ** 28;

const TIMES = ['age', 'lifetime', 'fade'];

const ACCESS: Access = {
  fields: TIMES,
  add(): never {
    throw new SightlineError('a Decal needs a surface to lie on: call addDecal');
  },
  change(world, entity, changes): void {
    checkOptions('set(Decal)', changes, TIMES);
    const decal = decals.get(world, entity);
    const times = withOptions({ age: decal.age, lifetime: decal.lifetime, fade: decal.fade }, changes);
    checkTimes(times);
    Object.assign(decal, times);
  },
};

function checkTimes({ age, lifetime, fade }: DecalData): void {
  checkRange('decal.age', age, 0, Number.MAX_VALUE);
  if (lifetime !== Infinity) checkPositive('decal.lifetime', lifetime);
  checkRange('decal.fade', fade, 0, Number.MAX_VALUE);
}

function makeStamp({ point, normal }: DecalPlace, { size = 0.2, angle = 0 }: DecalOptions): Stamp {
  checkVector('hit.point', point, 3);
  checkDirection('hit.normal', normal as Vec3);
  checkAngle('decal.angle', angle);
  const sides = typeof size === 'number' ? [size, size] : size;
  checkVector('decal.size', sides, 2);
  for (const side of sides) checkPositive('decal.size', side);
  const [right, up, outward] = axesFacing(normal);
  const turn = (by: number): Vec3 =>
    vec3.scaleAndAdd([0, 0, 0], vec3.scale([0, 0, 0], right, Math.cos(by)), up, Math.sin(by)) as Vec3;
  const axes: Stamp['axes'] = [turn(angle), turn(angle + Math.PI / 2), outward];
  return { center: point, axes, size: [sides[0], sides[1]], reach: Math.hypot(...sides) / 2 };
}

/** The topmost of an entity and its ancestors that moves; or 0, which stands for all that is still. */
function moverOf(world: World, entity: number): number {
  let mover = 0;
  for (let node = transforms.find(world, entity); node; node = transforms.find(world, node.parent))
    if (isTaggedMoving(world, node.entity)) mover = node.entity;
  return mover;
}

/** A decal spreads from what was hit to its opaque neighbours, but not from a floor to whoever is walking past. */
function takesDecal(world: World, { entity, geometry, material, billboard, tint }: MeshState, hit: number): boolean {
  const hasSurface = geometry.topology === 'triangles' && material.shading !== 'sky' && material.cull !== 'both';
  if (!hasSurface || billboard !== 'none' || !transforms.find(world, entity)) return false;
  if (isAtOrBelow(world, entity, hit)) return true;
  return material.alphaMode === 'opaque' && tint[3] === 1 && moverOf(world, entity) === moverOf(world, hit);
}

/** The meshes that may take the decal, each with its matrix. As for a trace, a change by `setTransform` counts at once. */
function listHosts(world: World, { center, reach }: Stamp, hit: number): Map<MeshState, Mat4> {
  const hosts = new Map<MeshState, Mat4>();
  for (const slot of listSlotsNear(rendererOf(world).rasterizer, center, reach)) {
    const mesh = meshesBySlot(world)[slot];
    if (mesh && takesDecal(world, mesh, hit)) hosts.set(mesh, transforms.get(world, mesh.entity).worldFromObject);
  }
  for (const moved of movedEntities(world)) {
    for (const entity of listDescendants(world, moved)) {
      const mesh = meshes.find(world, entity);
      if (mesh && meshesBySlot(world)[mesh.slot] === mesh && takesDecal(world, mesh, hit))
        hosts.set(mesh, findWorldFromObject(world, entity));
    }
  }
  return hosts;
}

function findPatches(
  world: World,
  { slot, geometry, material }: MeshState,
  worldFromObject: Mat4,
  stamp: Stamp,
): Patch[] {
  const { rasterizer } = rendererOf(world);
  const triangles = listTrianglesNear(rasterizer, slot, worldFromObject, stamp.center, stamp.reach);
  if (triangles.length === 0) return [];
  const positions = readStream(rasterizer, slot, 'positions') as Float32Array;
  const normals = readStream(rasterizer, slot, 'normals');
  return wrap(
    stamp,
    { positions, normals, indices: geometry.indices, worldFromObject, cull: material.cull },
    triangles,
  );
}

/**
 * Marks what was hit with a picture, which wraps over corners and curves, and moves and bends with what it lies on.
 * It gives an entity with a `Decal`, or undefined if nothing there can be marked. The entity is removed when its
 * meshes are, when its lifetime ends, or when it is the oldest beyond the world's limit.
 */
export function addDecal(world: World, hit: DecalPlace, options: DecalOptions = {}): number | undefined {
  const { rasterizer } = rendererOf(world);
  checkOptions('addDecal', options, DECAL_OPTIONS);
  if (hit?.entity === undefined)
    throw new SightlineError(`hit must have an entity, a point and a normal, as from traceRay or pick, but is ${hit}`);
  transforms.get(world, hit.entity);
  const stamp = makeStamp(hit, options);
  const { texture = spotTexture(), alphaMode = 'blend', lifetime = Infinity, fade = Math.min(lifetime, 1) } = options;
  const color = parseColor('decal.color', options.color ?? (options.texture ? '#fff' : '#000'));
  checkTexture(texture);
  checkChoice('decal.alphaMode', alphaMode, ['blend', 'add', 'multiply']);
  checkTimes({ age: 0, lifetime, fade });

  const roll = decalRollOf(world);
  const paint: Paint = { texture, color, alphaMode, order: 1 + (roll.added % MOST_ORDERS) };
  const pieces: DecalState['pieces'] = new Map();
  try {
    for (const [mesh, matrix] of roll.limit > 0 ? listHosts(world, stamp, hit.entity) : []) {
      const patches = findPatches(world, mesh, matrix, stamp);
      if (patches.length > 0) pieces.set(mesh, new DecalPiece(rasterizer, mesh, patches, paint));
    }
  } catch (error) {
    for (const piece of pieces.values()) piece.free();
    throw error;
  }
  if (pieces.size === 0) return undefined;

  const decal = { entity: addEntity(world), age: 0, lifetime, fade, pieces };
  roll.added++;
  roll.living.add(decal);
  followHosts(decal, meshes.storeOf(world), transforms.storeOf(world));
  decals.add(world, decal.entity, decal);
  removeOldestDecals(world);
  decals.allow(world, ACCESS);
  joinOnce(world, 'decals', decalsSystem);
  return decal.entity;
}
