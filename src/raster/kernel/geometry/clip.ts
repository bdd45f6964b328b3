// Clipping, in homogeneous space and before the divide, by Sutherland and Hodgman's method. Only positions are clipped:
// shading works from the whole triangle.
import { setVector, setWord, vectorAt, wordAt } from '../arrays';
import { Band, CACHED_POLYGONS, MOST_CORNERS, POLYGON_BYTES } from '../band';
import { Draw, Frame } from '../frame-records';
import { allW, clamp, dot4, lerp, mul, sub, xOf, yOf, zOf } from '../simd';
import { cornerOf } from './draws';
import { toClip, toLayer, toScreen } from './vertices';

/** The frustum's six, and then any cut, and one that keeps everything, since polygons go through them in pairs. */
// @inline
export function planeCountOf(frame: Frame): i32 {
  return frame.hasCut ? 8 : 6;
}

/** A convex polygon: what is known of it, and then its corners. */
@unmanaged
export class Polygon {
  /** Its planes of depth and of 1 / w, and the size of its coordinates, once cover/exact-depth.ts has measured it. */
  depths: v128;
  nearnesses: v128;
  coordinateSizes: v128;
  count: i32;
  isMeasured: bool;
  hasPlanes: bool;
}

/** The vectors that come before the corners. */
const HEAD = 4;

// @inline
export function cornerAt(polygon: Polygon, k: i32): v128 {
  return vectorAt(changetype<usize>(polygon), HEAD + k);
}

// @inline
function setCorner(polygon: Polygon, k: i32, corner: v128): void {
  setVector(changetype<usize>(polygon), HEAD + k, corner);
}

// @inline
function append(polygon: Polygon, corner: v128): void {
  if (polygon.count < MOST_CORNERS) setCorner(polygon, polygon.count++, corner);
}

/** How far inside a plane a clip-space point is. The near plane comes first, since the others need w to be positive. */
// @inline
export function distanceInside(frame: Frame, point: v128, plane: i32): f32 {
  if (plane >= 6) return plane === 6 ? dot4(frame.cut, point) : 1;
  const w = allW(point);
  const distances = plane & 1 ? sub(point, mul(frame.guardLow, w)) : sub(mul(frame.guardHigh, w), point);
  return plane < 2 ? zOf(distances) : plane < 4 ? yOf(distances) : xOf(distances);
}

/** Always measured from the inside end, so that two triangles which share an edge get the very same point. */
// @inline
function crossing(inner: v128, innerDistance: f32, outer: v128, outerDistance: f32): v128 {
  return lerp(inner, outer, innerDistance / (innerDistance - outerDistance));
}

/**
 * Rounding can leave a clipped point a little outside the planes, and overflow can leave NaN. Neither gets past this.
 */
export function clippedToScreen(frame: Frame, draw: Draw, point: v128): v128 {
  const screen = toScreen(point, frame.snapsVertices);
  const margin = f32x4(4096, 4096, 1, Infinity);
  return toLayer(draw, clamp(screen, sub(frame.guardLow, margin), f32x4.add(frame.guardHigh, margin)));
}

function clipToPlane(frame: Frame, source: Polygon, target: Polygon, plane: i32): void {
  target.count = 0;
  if (source.count === 0) return;
  let from = cornerAt(source, source.count - 1);
  let fromDistance = distanceInside(frame, from, plane);
  for (let k = 0; k < source.count; k++) {
    const to = cornerAt(source, k);
    const toDistance = distanceInside(frame, to, plane);
    if (fromDistance > 0 && toDistance < 0) append(target, crossing(from, fromDistance, to, toDistance));
    if (toDistance > 0 && fromDistance < 0) append(target, crossing(to, toDistance, from, fromDistance));
    if (toDistance >= 0) append(target, to);
    from = to;
    fromDistance = toDistance;
  }
}

/** What is left of a triangle inside the planes, on screen. It is cached, since such triangles cross many bands. */
export function clipTriangle(band: Band, draw: Draw, id: i32): Polygon {
  const place = id & (CACHED_POLYGONS - 1);
  const polygon = changetype<Polygon>(band.polygons + place * POLYGON_BYTES);
  if (wordAt(band.polygonIds, place) === id) return polygon;
  setWord(band.polygonIds, place, id);

  const frame = band.frame;
  const spare = changetype<Polygon>(band.sparePolygon);
  polygon.count = 0;
  polygon.isMeasured = false;
  for (let corner = 0; corner < 3; corner++) append(polygon, toClip(draw, cornerOf(draw, id, corner)));
  for (let plane = 0; plane < planeCountOf(frame); plane += 2) {
    clipToPlane(frame, polygon, spare, plane);
    clipToPlane(frame, spare, polygon, plane + 1);
  }
  for (let k = 0; k < polygon.count; k++) setCorner(polygon, k, clippedToScreen(frame, draw, cornerAt(polygon, k)));
  return polygon;
}

/** Twice the signed area of a triangle on screen. */
// @inline
export function doubleArea(a: v128, b: v128, c: v128): f32 {
  const toB = sub(b, a);
  const toC = sub(c, a);
  return xOf(toB) * yOf(toC) - xOf(toC) * yOf(toB);
}
