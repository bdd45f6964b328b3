// Carries vertices from object space to the screen.
import { setVector, tripleAt, vectorAt, wordAt } from '../arrays';
import { BATCH_SIZE, FIRST_USES_BYTES, FRONT_DEPTH_SCALE } from '../constants';
import { Draw, Frame } from '../frame-records';
import { add, allW, combine, div, dot3, dot4, greatest, least, mul, nextCenters, sub, wOf } from '../simd';

/**
 * A vertex that needs clipping has no place on screen. Its x is this NaN instead, whose low seven bits are its outcode: a
 * bit for each plane that it is outside. Any sum that uses it is NaN too, so one test finds the triangles to clip.
 */
const NEEDS_CLIPPING = 0x7fc00000;
const OUTSIDE_FRUSTUM = 63;
const OUTSIDE_CUT = 64;
export const OUTCODE_BITS = OUTSIDE_FRUSTUM | OUTSIDE_CUT;

// @inline
export function toWorld(draw: Draw, vertex: i32): v128 {
  const position = sub(tripleAt(draw.geometry.positions, vertex), draw.anchor);
  return add(combine(draw.worldX, draw.worldY, draw.worldZ, position), draw.worldW);
}

// @inline
export function distanceFromCamera(frame: Frame, position: v128): f32 {
  return dot3(frame.distancePlane, position) + wOf(frame.distancePlane);
}

// @inline
export function toClip(draw: Draw, vertex: i32): v128 {
  const position = sub(tripleAt(draw.geometry.positions, vertex), draw.anchor);
  return add(combine(draw.clipX, draw.clipY, draw.clipZ, position), draw.clipW);
}

/** The perspective divide. It gives (x, y, depth, 1 / w). */
// @inline
export function toScreen(clip: v128, snaps: bool): v128 {
  const screen = div(f32x4.replace_lane(clip, 3, 1), allW(clip));
  return snaps ? v128.shuffle<f32>(f32x4.nearest(screen), screen, 0, 1, 6, 7) : screen;
}

/** On a front layer, a vertex is as if shrunk towards the eye: at the same pixel, and far nearer. */
export function toLayer(draw: Draw, screen: v128): v128 {
  return draw.isInFront ? mul(screen, f32x4(1, 1, <f32>FRONT_DEPTH_SCALE, <f32>FRONT_DEPTH_SCALE)) : screen;
}

// @inline
export function screenVertex(draw: Draw, vertex: i32): v128 {
  return vectorAt(draw.vertices, vertex);
}

// @inline
export function isUnprojected(vertex: v128): bool {
  return (i32x4.bitmask(f32x4.ne(vertex, vertex)) & 1) !== 0;
}

// @inline
export function needsClipping(a: v128, b: v128, c: v128): bool {
  return isUnprojected(add(add(a, b), c));
}

/** The left, top, right and bottom of the pixel centres around a triangle on screen. */
// @inline
export function boxOf(frame: Frame, a: v128, b: v128, c: v128): v128 {
  return nextCenters(v128.shuffle<f32>(least(a, least(b, c)), greatest(a, greatest(b, c)), 0, 1, 4, 5), frame.size);
}

/** For a vertex that is outside a plane, or that may be cut away, snapped or brought to the front. */
function projectWithCare(frame: Frame, draw: Draw, clip: v128): v128 {
  const isAbove = i32x4.bitmask(f32x4.gt(clip, mul(frame.guardLow, allW(clip))));
  const isBelow = i32x4.bitmask(f32x4.le(clip, mul(frame.guardHigh, allW(clip))));
  const outsideCut = frame.hasCut && dot4(frame.cut, clip) < 0 ? OUTSIDE_CUT : 0;
  if ((isAbove & isBelow) === 15 && !outsideCut) return toLayer(draw, toScreen(clip, frame.snapsVertices));
  return i32x4.splat(NEEDS_CLIPPING | outsideCut | (~((isAbove & 7) | (isBelow << 3)) & OUTSIDE_FRUSTUM));
}

/** Projects the vertices of one of a draw's batches. Two threads may write a vertex that batches share, but alike. */
export function projectVertices(frame: Frame, draw: Draw, batch: i32): void {
  const geometry = draw.clusters;
  const positions = geometry.positions;
  const vertices = draw.vertices;
  const anchor = draw.anchor;
  const clipX = draw.clipX;
  const clipY = draw.clipY;
  const clipZ = draw.clipZ;
  const clipW = draw.clipW;
  const low = frame.guardLow;
  const high = frame.guardHigh;
  const plain = frame.hasCut || frame.snapsVertices || draw.isInFront ? -1 : 15;
  for (let word = 0; word < geometry.corners; word++) {
    const indices = geometry.indices + 4 * BATCH_SIZE * (geometry.corners * batch + word);
    let unusual: u64 = 0;
    for (let rest = load<u64>(geometry.firstUses + FIRST_USES_BYTES * batch + 8 * word); rest !== 0; rest &= rest - 1) {
      const vertex = wordAt(indices, <i32>ctz(rest));
      const clip = add(combine(clipX, clipY, clipZ, sub(tripleAt(positions, vertex), anchor)), clipW);
      const isInside = v128.and(f32x4.gt(clip, mul(low, allW(clip))), f32x4.le(clip, mul(high, allW(clip))));
      if (i32x4.bitmask(isInside) === plain) setVector(vertices, vertex, toScreen(clip, false));
      else unusual |= rest & -rest;
    }
    for (; unusual !== 0; unusual &= unusual - 1) {
      const vertex = wordAt(indices, <i32>ctz(unusual));
      setVector(vertices, vertex, projectWithCare(frame, draw, toClip(draw, vertex)));
    }
  }
}
