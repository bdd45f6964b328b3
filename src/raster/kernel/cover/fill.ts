// The painter's way to put a span in the id buffer: over whatever is there.
import { Band, depthRow, idRow } from '../band';
import { advance } from '../simd';
import { coarsen } from './depth';
import { DEPTH, idOf, rowOf, SLOPE } from './queue';

/** Sets the words from `left` up to `right`, and no others. */
// @inline
export function fillWords(row: usize, left: i32, right: i32, value: i32): void {
  let address = row + (left << 2);
  const end = row + (right << 2);
  if (right - left >= 4) {
    for (; address < end - 16; address += 16) v128.store(address, i32x4.splat(value));
    v128.store(end - 16, i32x4.splat(value));
  } else {
    // The first, middle and last word are all of one, two or three.
    store<i32>(address, value);
    store<i32>(address + (((right - left) >> 1) << 2), value);
    store<i32>(end - 4, value);
  }
}

/**
 * The painter's algorithm: what is drawn later is in front. It paints from `left` up to `right`, which must be more.
 */
// @inline
export function paintSpan(band: Band, span: usize, left: i32, right: i32): void {
  fillWords(idRow(band, rowOf(span)), left, right, idOf(span));
  if (band.needsDepth) paintDepths(band, span, left, right);
}

/** It writes depth for others to test against, and never reads any to decide. */
function paintDepths(band: Band, span: usize, left: i32, right: i32): void {
  const row = depthRow(band, rowOf(span));
  const toColumns = band.columns - row;
  const atOrigin = v128.load32_splat(span, DEPTH);
  const slope = v128.load32_splat(span, SLOPE);
  const isCoarse = band.frame.hasCoarseDepth;
  const end = row + (right << 2);
  let pixel = row + (left << 2);
  for (; !isCoarse && pixel + 16 < end; pixel += 16)
    v128.store(pixel, advance(atOrigin, slope, v128.load(pixel + toColumns)));
  for (; pixel < end; pixel += 16) {
    const exact = advance(atOrigin, slope, v128.load(pixel + toColumns));
    const isPastEnd = v128.load(band.endMasks + 16 - min<i32>(end - pixel, 16));
    v128.store(pixel, v128.bitselect(v128.load(pixel), isCoarse ? coarsen(exact) : exact, isPastEnd));
  }
  if (band.frame.overdraw) countOverdraw(band, rowOf(span), left, right);
}

export function countOverdraw(band: Band, y: i32, left: i32, right: i32): void {
  const row = band.frame.overdraw + ((y * band.frame.width) << 1);
  for (let x = left; x < right; x++) store<u16>(row + (x << 1), load<u16>(row + (x << 1)) + 1);
}
