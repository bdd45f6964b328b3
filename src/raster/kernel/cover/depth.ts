// Depth is linear on screen, so a triangle's is a plane.
import { Band } from '../band';
import { clipTriangle, cornerAt, doubleArea } from '../geometry/clip';
import { cornerOf, drawOf } from '../geometry/draws';
import { needsClipping, screenVertex } from '../geometry/vertices';
import { advance, allZ, cross, div, mul, splat, sub } from '../simd';
import { DEPTH, SLOPE } from './queue';

/** dz/dx and dz/dy, in the first two lanes. */
// @inline
function depthSlopes(a: v128, b: v128, c: v128): v128 {
  const normal = cross(sub(b, a), sub(c, a));
  return div(normal, f32x4.neg(allZ(normal)));
}

/** x, x + 1, x + 2 and x + 3, for a pixel of the band. */
// @inline
export function fourColumns(band: Band, x: i32): v128 {
  return v128.load(band.columns + (x << 2));
}

/** The depths of four pixels of a span. They are not stepped along it, so they do not depend on where it began. */
// @inline
export function depthsAt(span: usize, columns: v128): v128 {
  return advance(v128.load32_splat(span, DEPTH), v128.load32_splat(span, SLOPE), columns);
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
