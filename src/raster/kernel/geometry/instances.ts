// Frustum culling: which instances can a camera see at all?
import { recordAt, setWord, vectorAt } from '../arrays';
import {
  ALPHA_BLEND,
  BATCH_SIZE,
  BILLBOARD_NONE,
  GROUP_SIZE,
  KEPT_WHOLE,
  LOOK_SHADED,
  LOOK_WIREFRAME,
} from '../constants';
import { COVERED_SIZE } from '../cover/ties';
import { Frame } from '../frame-records';
import { Extent, Geometry, Group, Instance } from '../scene-records';
import {
  add,
  combine,
  dot3,
  greatest,
  greatestLane,
  least,
  scale,
  spanOf,
  splat,
  sub,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../simd';

/** Boxes are grown by this much of their distance, so that rounding never culls what touches the frustum. */
export const SLACK: f32 = 1e-6;
/** The vertices and batches of a group of meshes with no more than this many each can be counted in 32 bits. */
const VAST = 1 << 24;

/** Fits an instance's box in the world to its matrix and its geometry. */
export function fitExtent(extent: Extent, instance: Instance): void {
  const geometry = instance.geometry;
  const axisX = f32x4(<f32>instance.xx, <f32>instance.xy, <f32>instance.xz, 0);
  const axisY = f32x4(<f32>instance.yx, <f32>instance.yy, <f32>instance.yz, 0);
  const axisZ = f32x4(<f32>instance.zx, <f32>instance.zy, <f32>instance.zz, 0);
  let center = geometry.center;
  const furthest = add(f32x4.abs(center), geometry.reach);
  if (instance.billboard === BILLBOARD_NONE) {
    const size = greatestLane(spanOf(axisX, axisY, axisZ, furthest));
    extent.reach = f32x4.replace_lane(spanOf(axisX, axisY, axisZ, geometry.reach), 3, size);
  } else {
    // It may turn any way about its origin.
    const longestAxis = max(dot3(axisX, axisX), max(dot3(axisY, axisY), dot3(axisZ, axisZ)));
    extent.reach = splat(sqrt<f32>(longestAxis * dot3(furthest, furthest)));
    center = splat(0);
  }
  const x: f64 = xOf(center);
  const y: f64 = yOf(center);
  const z: f64 = zOf(center);
  extent.centerX = instance.xx * x + instance.yx * y + instance.zx * z + instance.originX;
  extent.centerY = instance.xy * x + instance.yy * y + instance.zy * z + instance.originY;
  extent.centerZ = instance.xz * x + instance.yz * y + instance.zz * z + instance.originZ;
  extent.triangleCount = geometry.corners === 3 ? geometry.primitiveCount : 0;
}

// @inline
export function batchCountOf(geometry: Geometry): i32 {
  return <u32>(geometry.primitiveCount + BATCH_SIZE - 1) / BATCH_SIZE;
}

// @inline
function offsetOf(extent: Extent, x: f64, y: f64, z: f64): v128 {
  return f32x4(<f32>(extent.centerX - x), <f32>(extent.centerY - y), <f32>(extent.centerZ - z), 0);
}

/** From the frame's anchor. */
// @inline
export function centerOf(frame: Frame, extent: Extent): v128 {
  return offsetOf(extent, frame.anchorX, frame.anchorY, frame.anchorZ);
}

/** Its reach, with room for the rounding of `center` and of its vertices. */
// @inline
export function reachOf(extent: Extent, center: v128): v128 {
  return add(extent.reach, scale(add(f32x4.abs(center), splat(wOf(extent.reach))), SLACK));
}

/** Whether `coordinatesNearEye` may find anything in it. */
export function isNearEye(frame: Frame, extent: Extent): bool {
  const gaps = f32x4.replace_lane(sub(f32x4.abs(centerOf(frame, extent)), extent.reach), 3, 0);
  return wOf(extent.reach) > COVERED_SIZE * greatestLane(gaps);
}

function fitGroup(frame: Frame, group: Group, firstSlot: i32): void {
  const first = recordAt<Extent>(frame.extents, firstSlot);
  let low = splat(Infinity);
  let high = splat(-Infinity);
  memory.fill(changetype<usize>(group), 0, offsetof<Group>());
  group.isFitted = group.isPlain = true;
  for (let slot = firstSlot; slot < firstSlot + GROUP_SIZE; slot++) {
    const extent = recordAt<Extent>(frame.extents, slot);
    if (extent.layers !== first.layers) return;
    if (extent.layers === 0) continue;
    const instance = recordAt<Instance>(frame.instances, slot);
    const geometry = instance.geometry;
    const center = offsetOf(extent, first.centerX, first.centerY, first.centerZ);
    low = least(low, sub(center, reachOf(extent, center)));
    high = greatest(high, add(center, reachOf(extent, center)));
    group.triangleCount += extent.triangleCount;
    group.vertexCount += geometry.vertexCount;
    group.batchCount += batchCountOf(geometry);
    if (max(geometry.vertexCount, geometry.primitiveCount) > VAST) return;
    if (extent.triangleCount === 0 || instance.alphaMode >= ALPHA_BLEND) group.isPlain = false;
    if (instance.member === KEPT_WHOLE) group.trianglesInTree += extent.triangleCount;
    if (instance.member >= 0) group.hasMembers = true;
  }
  const middle = scale(add(low, high), 0.5);
  group.centerX = first.centerX + xOf(middle);
  group.centerY = first.centerY + yOf(middle);
  group.centerZ = first.centerZ + zOf(middle);
  group.reach = f32x4.replace_lane(scale(sub(high, low), 0.5 + SLACK), 3, wOf(high));
  group.layers = first.layers;
  group.isUniform = true;
}

const OUTSIDE = 0;
const ACROSS = 1;
const INSIDE = 2;

/** `frustum` is eight planes, as a, b, c and d vectors of four planes each. */
function placeInFrustum(frame: Frame, frustum: usize, extent: Extent): i32 {
  const center = centerOf(frame, extent);
  const reach = reachOf(extent, center);
  let place = INSIDE;
  for (let planes = frustum; frustum !== 0 && planes < frustum + 128; planes += 64) {
    const a = vectorAt(planes, 0);
    const b = vectorAt(planes, 1);
    const c = vectorAt(planes, 2);
    const distances = add(combine(a, b, c, center), vectorAt(planes, 3));
    const radii = spanOf(a, b, c, reach);
    if (v128.any_true(f32x4.lt(add(distances, radii), splat(0)))) return OUTSIDE;
    if (v128.any_true(f32x4.lt(distances, radii))) place = ACROSS;
  }
  return place;
}

/**
 * Whether the meshes of a group are all depth-tested, and can wait as one until a band comes to their box. That must not
 * depend on `cullsOccluded`: it sets the order, and where three depths all but tie, the order picks the winner.
 */
// @inline
function canWait(frame: Frame, group: Group): bool {
  return (
    !frame.ordersAll &&
    frame.look !== LOOK_WIREFRAME &&
    !frame.casters &&
    group.isPlain &&
    !(group.layers & frame.frontLayers) &&
    !(frame.tree && group.hasMembers) &&
    !isNearEye(frame, group)
  );
}

/**
 * Lists the instances on the camera's layers in `frame.listed`, and counts the room that drawing them needs. With a
 * `frustum` of 0, it keeps them all.
 */
export function listInstances(frame: Frame, slotCount: i32, frustum: usize): void {
  let trianglesIn: i64 = 0;
  let trianglesListed = 0;
  let listedCount = 0;
  let drawCount = 0;
  let vertexCount: i64 = 0;
  let batchCount: i64 = 1;
  for (let first = 0; first < slotCount; first += GROUP_SIZE) {
    const group = recordAt<Group>(frame.groups, first / GROUP_SIZE);
    if (!group.isFitted) fitGroup(frame, group, first);
    if (group.isUniform) {
      if ((group.layers & frame.layers) === 0) continue;
      const place = placeInFrustum(frame, frustum, group);
      if (place === OUTSIDE || (place === INSIDE && canWait(frame, group))) {
        trianglesIn += group.triangleCount;
        if (place === OUTSIDE) continue;
        setWord(frame.listed, listedCount++, ~(first / GROUP_SIZE));
        drawCount += GROUP_SIZE;
        trianglesListed += group.triangleCount;
        vertexCount += group.vertexCount;
        batchCount += group.batchCount;
        continue;
      }
    }
    for (let slot = first; slot < first + GROUP_SIZE; slot++) {
      const extent = recordAt<Extent>(frame.extents, slot);
      if ((extent.layers & frame.layers) === 0) continue;
      trianglesIn += extent.triangleCount;
      if (placeInFrustum(frame, frustum, extent) === OUTSIDE) continue;
      const instance = recordAt<Instance>(frame.instances, slot);
      if (frame.casters && instance.caster !== frame.casters) continue;
      const geometry = instance.geometry;
      if (instance.decalKey && (frame.isPicking || frame.look !== LOOK_SHADED)) continue;
      if (instance.atlas !== null && geometry.corners < 3) continue;
      setWord(frame.listed, listedCount++, slot);
      drawCount++;
      trianglesListed += extent.triangleCount;
      vertexCount += geometry.vertexCount;
      batchCount += batchCountOf(geometry);
    }
  }
  frame.trianglesIn = <f64>trianglesIn;
  frame.trianglesListed = trianglesListed;
  frame.listedCount = listedCount;
  frame.drawCount = drawCount;
  // Held short of wrapping round, so that the host sees a count too large to find memory for.
  frame.vertexCount = <i32>min<i64>(vertexCount, i32.MAX_VALUE);
  frame.batchCount = <i32>min<i64>(batchCount, i32.MAX_VALUE);
}
