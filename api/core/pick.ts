import type { World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { aimOf, aimUntilDrawn, cameras } from '../../components/camera.ts';
import { type MeshState, meshesBySlot } from '../../components/mesh.ts';
import { perWorld, rendererOf } from '../../components/renderer.ts';
import { checkFinite } from '../../src/errors.ts';
import { cullTriangles, listMeshes } from '../../src/raster/culling.ts';
import { coverAndShade } from '../../src/raster/drawing.ts';
import { beginFrame, createFrame } from '../../src/raster/frame.ts';
import { cornersOfId, keptBuffersOf, plainDepthOf, primitiveOfId, slotOfId } from '../../src/raster/ids.ts';
import { DEFAULT_STYLE } from '../../src/raster/style.ts';
import type { Vec3 } from '../../src/vectors.ts';
import { convertPoint, pixelRay } from '../../src/viewing/spaces.ts';
import { planesOf } from '../../systems/frustum-cull.ts';
import { transformSystem } from '../../systems/transform.ts';

/** A point on a mesh, as `pick` finds it. */
export interface PickHit {
  entity: number;
  /** Which of the mesh's triangles, lines or points it is. */
  triangle: number;
  /** In the world. */
  point: Vec3;
  /** Of unit length, on the side that the camera sees. For a line or a point, it is straight back along the ray. */
  normal: Vec3;
}

const pickFrameOf = perWorld((world) =>
  createFrame(rendererOf(world).rasterizer, { keepsBuffers: true, isPicking: true }),
);

/**
 * What a camera shows at a point of its viewport, where the first pixel's centre is (0.5, 0.5). It draws that one point
 * through the usual stages, so cut-outs, billboards, skins and layers count just as they do in the picture. It uses the
 * matrices of the last frame, or before the first, the world as it stands.
 */
export function pick(world: World, camera: number, x: number, y: number): PickHit | undefined {
  const state = cameras.get(world, camera);
  const { width, height, layers, filter } = state;
  checkFinite('x', x);
  checkFinite('y', y);
  if (x < 0 || y < 0 || x > width || y > height) return undefined;
  if (state.frame.drawnCount === 0) transformSystem(world);
  aimUntilDrawn(world, state);

  const frame = pickFrameOf(world);
  const aim = {
    ...aimOf(state),
    fullWidth: width,
    fullHeight: height,
    left: x - 0.5,
    top: y - 0.5,
    width: 1,
    height: 1,
  };
  frame.frontLayers = state.frame.frontLayers;
  beginFrame(frame, aim, { ...DEFAULT_STYLE, layers, filter });
  listMeshes(frame, planesOf(state.clipFromWorld, aim));
  cullTriangles(frame, { byFacing: true });
  coverAndShade(frame, 'nearest');
  const { ids, depths } = keptBuffersOf(frame);
  if (ids[0] === 0) return undefined;

  const { origin, direction } = pixelRay(state, x, y);
  const [a, b, c] = cornersOfId(frame, ids[0]);
  const normal = vec3.negate([0, 0, 0], direction) as Vec3;
  let point = convertPoint(state, [x, y, plainDepthOf(depths[0])], 'pixel', 'world');
  if (c) {
    // Meeting the triangle's plane in float64 is far more exact than the depth buffer.
    vec3.normalize(normal, vec3.cross(normal, vec3.subtract(b, b, a), vec3.subtract(c, c, a)));
    if (vec3.dot(normal, direction) > 0) vec3.negate(normal, normal);
    const distance = vec3.dot(normal, vec3.subtract(a, a, origin)) / vec3.dot(normal, direction);
    if (Number.isFinite(distance)) point = vec3.scaleAndAdd(point, origin, direction, distance) as Vec3;
  }
  const mesh = meshesBySlot(world)[slotOfId(frame, ids[0])] as MeshState;
  return { entity: mesh.entity, triangle: primitiveOfId(frame, ids[0]), point, normal };
}
