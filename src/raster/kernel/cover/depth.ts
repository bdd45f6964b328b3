// Depth is linear on screen, so a triangle's is a plane. One vector holds it: (dz/dx, dz/dy, ·, ·), beside a corner
// (x, y, z, ·) that it passes through.
import { Band } from '../band';
import { clipTriangle, cornerAt, doubleArea } from '../geometry/clip';
import { cornerOf, drawOf } from '../geometry/draws';
import { needsClipping, screenVertex } from '../geometry/vertices';
import { add, advance, allX, allY, allZ, cross, div, mul, scale, splat, sub, xOf, yOf, zOf } from '../simd';

/** In pixels. Across a triangle thinner than this, rounding alone can carry its depth far from all of its corners'. */
const THINNEST: f32 = 1.0 / 256.0;

// @inline
export function depthSlopes(a: v128, b: v128, c: v128): v128 {
  const normal = cross(sub(b, a), sub(c, a));
  return div(normal, f32x4.neg(allZ(normal)));
}

// @inline
export function isSliver(a: v128, b: v128, c: v128): bool {
  const extent = add(f32x4.abs(sub(b, a)), f32x4.abs(sub(c, a)));
  return abs(doubleArea(a, b, c)) < THINNEST * (xOf(extent) + yOf(extent));
}

// @inline
function squaredLengthOnScreen(side: v128): f32 {
  return xOf(side) * xOf(side) + yOf(side) * yOf(side);
}

/** The corner that is furthest on screen from a point. From anywhere on a sliver, that is an end of its longest side. */
export function furthestCorner(from: v128, a: v128, b: v128, c: v128): v128 {
  const further = squaredLengthOnScreen(sub(a, from)) > squaredLengthOnScreen(sub(b, from)) ? a : b;
  return squaredLengthOnScreen(sub(further, from)) > squaredLengthOnScreen(sub(c, from)) ? further : c;
}

/** The slopes of the plane that holds a line and is level across it. */
export function slopesAlong(from: v128, to: v128): v128 {
  const side = sub(to, from);
  return scale(side, zOf(side) / squaredLengthOnScreen(side));
}

/** The depth where row `y` passes under or over the corner. */
// @inline
export function rowDepth(corner: v128, slopes: v128, y: i32): v128 {
  return advance(allZ(corner), allY(slopes), sub(f32x4.convert_i32x4_s(i32x4.splat(y)), allY(corner)));
}

// @inline
export function fourColumns(x: i32): v128 {
  return i32x4.add(i32x4.splat(x), i32x4(0, 1, 2, 3));
}

/** The depths of four pixels. They are not stepped along the span, so they do not depend on where it began. */
// @inline
export function depthsAt(corner: v128, slopes: v128, onRow: v128, columns: v128): v128 {
  return advance(onRow, allX(slopes), sub(f32x4.convert_i32x4_s(columns), allX(corner)));
}

/** What a 16-bit depth buffer would hold. */
// @inline
export function coarsen(depths: v128): v128 {
  return div(f32x4.nearest(mul(depths, splat(65535))), splat(65535));
}

/** The slopes of whatever has left `id` in the id buffer: none for the background, a line or a point. */
export function slopesOfId(band: Band, id: i32): v128 {
  if (id === 0) return splat(0);
  const draw = drawOf(band.frame, id);
  if (draw.geometry.corners < 3) return splat(0);
  const a = screenVertex(draw, cornerOf(draw, id, 0));
  const b = screenVertex(draw, cornerOf(draw, id, 1));
  const c = screenVertex(draw, cornerOf(draw, id, 2));
  if (!needsClipping(a, b, c)) return depthSlopes(a, b, c);

  // The largest triangle of the fan gives the truest plane.
  const polygon = clipTriangle(band, draw, id);
  let slopes = splat(0);
  let largest: f32 = 0;
  for (let k = 2; k < polygon.count; k++) {
    const area = abs(doubleArea(cornerAt(polygon, 0), cornerAt(polygon, k - 1), cornerAt(polygon, k)));
    if (area > largest) slopes = depthSlopes(cornerAt(polygon, 0), cornerAt(polygon, k - 1), cornerAt(polygon, k));
    largest = max(largest, area);
  }
  return slopes;
}
