// The two ways to put a span in the id buffer: the z-buffer's, which asks the depth buffer, and the painter's, which does not.
import { Band, depthRow, idRow } from '../band';
import { greatest } from '../simd';
import { coarsen, depthsAt, fourColumns, rowDepth } from './depth';

/** Writes the id and depth of the pixels that are nearer than what is there; or of them all, unless `tests`. */
// @inline
export function writeSpan(
  band: Band,
  id: i32,
  y: i32,
  left: i32,
  right: i32,
  corner: v128,
  slopes: v128,
  tests: bool,
  isCoarse: bool,
): void {
  const ids = idRow(band, y);
  const depths = depthRow(band, y);
  const onRow = rowDepth(corner, slopes, y);
  // Groups of four start at multiples of four, so that a load meets a recent store whole or not at all, and need not wait.
  for (let x = left & ~3; x < right; x += 4) {
    const columns = fourColumns(x);
    const exact = depthsAt(corner, slopes, onRow, columns);
    const depth = isCoarse ? coarsen(exact) : exact;
    const oldDepth = v128.load(depths + (x << 2));
    const isInSpan = v128.andnot(i32x4.lt_s(columns, i32x4.splat(right)), i32x4.lt_s(columns, i32x4.splat(left)));
    const wins = tests ? v128.and(isInSpan, f32x4.gt(depth, oldDepth)) : isInSpan;
    v128.store(
      depths + (x << 2),
      tests ? greatest(oldDepth, v128.and(depth, isInSpan)) : v128.bitselect(depth, oldDepth, wins),
    );
    v128.store(ids + (x << 2), v128.bitselect(i32x4.splat(id), v128.load(ids + (x << 2)), wins));
  }
}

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

/** The painter's algorithm: what is drawn later is in front. The span must not be empty. */
// @inline
export function paintSpan(band: Band, id: i32, y: i32, left: i32, right: i32, corner: v128, slopes: v128): void {
  if (band.needsDepth) paintWithDepth(band, id, y, left, right, corner, slopes);
  else fillWords(idRow(band, y), left, right, id);
  if (band.frame.overdraw) countOverdraw(band, y, left, right);
}

function paintWithDepth(band: Band, id: i32, y: i32, left: i32, right: i32, corner: v128, slopes: v128): void {
  writeSpan(band, id, y, left, right, corner, slopes, false, band.frame.hasCoarseDepth);
}

export function countOverdraw(band: Band, y: i32, left: i32, right: i32): void {
  const row = band.frame.overdraw + ((y * band.frame.width) << 1);
  for (let x = left; x < right; x++) store<u16>(row + (x << 1), load<u16>(row + (x << 1)) + 1);
}
