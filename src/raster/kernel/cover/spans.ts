// Scan conversion: which pixels of each row does a triangle cover? Every visibility method asks it here, so they agree
// to the pixel. A span runs from `band.lefts[k]` up to, but not including, `band.rights[k]`.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { findWeights } from '../geometry/weights';
import { bottomOf, topOf } from '../rows';
import { Cut } from '../scene-records';
import {
  add,
  advance,
  allX,
  allY,
  allZ,
  div,
  dot3,
  greatest,
  laneOffsets,
  least,
  nextCenters,
  splat,
  sub,
} from '../simd';

// @inline
function rowCenters(top: i32): v128 {
  return add(f32x4.convert_i32x4_s(i32x4.splat(top)), laneOffsets());
}

/**
 * Finds the spans of `rows`, four rows at a time. An edge's x is always worked out from its upper end by the same sum,
 * so two triangles that share it get the same bits: no pixel between them is missed, and none is drawn twice.
 */
// @inline
export function scanTriangle(band: Band, a: v128, b: v128, c: v128, rows: i32): void {
  // Sort the corners by y without a branch, which could not be predicted. XOR with their difference swaps two of them.
  const swapAB = v128.and(v128.xor(a, b), allY(f32x4.lt(b, a)));
  const upper = v128.xor(a, swapAB);
  const lower = v128.xor(b, swapAB);
  const swapLowerC = v128.and(v128.xor(lower, c), allY(f32x4.lt(c, lower)));
  const other = v128.xor(lower, swapLowerC);
  const bottom = v128.xor(c, swapLowerC);
  const swapUpper = v128.and(v128.xor(upper, other), allY(f32x4.lt(other, upper)));
  const top = v128.xor(upper, swapUpper);
  const middle = v128.xor(other, swapUpper);

  const longAndUpper = v128.shuffle<f32>(sub(bottom, top), sub(middle, top), 0, 1, 4, 5);
  const lowerEdge = sub(bottom, middle);
  const slopes = div(
    v128.shuffle<f32>(longAndUpper, lowerEdge, 0, 2, 4, 4),
    v128.shuffle<f32>(longAndUpper, lowerEdge, 1, 3, 5, 5),
  );
  const width = band.frame.size;
  const bytes = (bottomOf(rows) - topOf(rows)) << 2;
  let y = rowCenters(topOf(rows));
  let offset = 0;
  do {
    const belowTop = sub(y, allY(top));
    const onLong = advance(allX(top), allX(slopes), belowTop);
    const onUpper = advance(allX(top), allY(slopes), belowTop);
    const onLower = advance(allX(middle), allZ(slopes), sub(y, allY(middle)));
    const onShort = v128.bitselect(onUpper, onLower, f32x4.lt(y, allY(middle)));
    v128.store(band.lefts + offset, nextCenters(least(onLong, onShort), allX(width)));
    v128.store(band.rights + offset, nextCenters(greatest(onLong, onShort), allX(width)));
    y = add(y, splat(4));
    offset += 16;
  } while (offset < bytes);
}

/**
 * Narrows the spans to one piece of the triangle. The distance from a cutting plane is an attribute like any other, so
 * it is zero along a line on screen. The pieces on its two sides work out the same line, and so share the pixels exactly.
 */
export function cutSpans(band: Band, draw: Draw, id: i32, firstCut: Cut, rows: i32): void {
  const weights = band.weights;
  const origin = findWeights(weights, band.frame, draw, id, false);
  const width = allX(band.frame.size);
  const bytes = (bottomOf(rows) - topOf(rows)) << 2;
  for (let cut: Cut | null = firstCut; cut; cut = cut.next) {
    const byWeight = f32x4(cut.distanceB - cut.distanceA, cut.distanceC - cut.distanceA, cut.distanceA, 0);
    const atOrigin = splat(dot3(byWeight, weights.at));
    const downward = splat(dot3(byWeight, weights.dy));
    let across = dot3(byWeight, weights.dx);
    // A level line is treated as all but level, which puts its crossing off one side of the screen or the other.
    if (across === 0) across = 1e-37;
    const boundsLeft = across > 0 === cut.keepsFront;
    let y = sub(rowCenters(topOf(rows)), allY(origin));
    for (let offset = 0; offset < bytes; offset += 16) {
      const x = nextCenters(sub(allX(origin), div(advance(atOrigin, downward, y), splat(across))), width);
      if (boundsLeft) v128.store(band.lefts + offset, i32x4.max_s(v128.load(band.lefts + offset), x));
      else v128.store(band.rights + offset, i32x4.min_s(v128.load(band.rights + offset), x));
      y = add(y, splat(4));
    }
  }
}
