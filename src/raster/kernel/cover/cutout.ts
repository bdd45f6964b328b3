// A cut-out's span is shaded before it is covered, and only the stretches with enough alpha join the queue.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { packRows } from '../rows';
import { findPixel } from '../shade/blend';
import { ALPHA_ONLY, shadeNow } from '../shade/shade';
import { surfaceOf } from '../shade/surface';
import { CLAIM, commitSpans, TEST } from './consumers';
import { isAnyOpen } from './coverage';
import { copySpan, idOf, isEmpty, leftOf, rightOf, rowOf } from './queue';

// @inline
function isHidden(band: Band, span: usize): bool {
  if (band.consumer === TEST) return findPixel(band, span, leftOf(span), true) === rightOf(span);
  return (
    band.consumer === CLAIM && !isAnyOpen(band, leftOf(span), rightOf(span), packRows(rowOf(span), rowOf(span) + 1))
  );
}

/**
 * The first of `pixels` from `x` on whose alpha reaches the cutoff, or the first whose alpha does not; or else `right`.
 */
// @inline
function findAlpha(pixels: usize, x: i32, right: i32, cutoff: v128, isSolid: bool): i32 {
  for (; x < right; x += 4) {
    const solid = i32x4.bitmask(i32x4.ge_s(i32x4.shr_u(v128.load(pixels + (x << 2)), 24), cutoff));
    const found = isSolid ? solid : solid ^ 15;
    if (found !== 0) return min(x + ctz(found), right);
  }
  return right;
}

/**
 * `uncut` is the span as it was before any cuts. Shading that gives every piece the mip levels that its triangle would
 * get.
 */
export function queueSolidStretches(band: Band, draw: Draw, span: usize, uncut: usize): void {
  const right = rightOf(span);
  if (isEmpty(span) || isHidden(band, span)) return;
  const pixels = band.sourceRow;
  const cutoff = i32x4.splat(draw.alphaCutoff);
  shadeNow(
    band,
    surfaceOf(band, idOf(span)),
    rowOf(span),
    leftOf(uncut),
    rightOf(uncut),
    pixels + (leftOf(uncut) << 2),
    ALPHA_ONLY,
  );
  for (let left = findAlpha(pixels, leftOf(span), right, cutoff, true); left < right; ) {
    const end = findAlpha(pixels, left, right, cutoff, false);
    commitSpans(band, copySpan(band.spanEnd, span, left, end));
    left = findAlpha(pixels, end, right, cutoff, true);
  }
}
