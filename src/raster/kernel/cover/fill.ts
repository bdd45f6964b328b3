// The two ways to put a span in the id buffer: the z-buffer's, which asks the depth buffer, and the painter's, which
// does not.
import { Band, depthRow, idRow } from '../band';
import { greatest } from '../simd';
import { coarsen, depthsAt, fourColumns } from './depth';
import { ID, idOf, leftOf, RIGHT, rightOf, rowOf } from './queue';

/**
 * The depth test, for four pixels. A depth of 0 loses to everything, which is how pixels outside a span are left alone.
 */
// @inline
function keepNearer(depths: usize, ids: usize, depth: v128, id: v128): void {
  const oldDepth = v128.load(depths);
  v128.store(depths, greatest(oldDepth, depth));
  v128.store(ids, v128.bitselect(id, v128.load(ids), f32x4.gt(depth, oldDepth)));
}

/** Keeps the pixels of a span that are nearer than what is there. Most spans of small triangles take no branch. */
// @inline
export function testSpan(band: Band, span: usize, isCoarse: bool): void {
  const offset = (rowOf(span) - band.top) * band.rowBytes;
  const depths = band.depths + offset;
  const ids = band.ids + offset;
  const id = v128.load32_splat(span, ID);
  const right = rightOf(span);
  let x = leftOf(span);
  let columns = fourColumns(x);
  for (; x + 4 < right; x += 4) {
    const depth = depthsAt(span, columns);
    keepNearer(depths + (x << 2), ids + (x << 2), isCoarse ? coarsen(depth) : depth, id);
    columns = i32x4.add(columns, i32x4.splat(4));
  }
  const depth = v128.and(depthsAt(span, columns), i32x4.lt_s(columns, v128.load32_splat(span, RIGHT)));
  keepNearer(depths + (x << 2), ids + (x << 2), isCoarse ? coarsen(depth) : depth, id);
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
  const depths = depthRow(band, rowOf(span));
  for (let x = left; x < right; x += 4) {
    const exact = depthsAt(span, fourColumns(x));
    const isInSpan = i32x4.lt_s(fourColumns(x), i32x4.splat(right));
    const address = depths + (x << 2);
    v128.store(
      address,
      v128.bitselect(band.frame.hasCoarseDepth ? coarsen(exact) : exact, v128.load(address), isInSpan),
    );
  }
  if (band.frame.overdraw) countOverdraw(band, rowOf(span), left, right);
}

export function countOverdraw(band: Band, y: i32, left: i32, right: i32): void {
  const row = band.frame.overdraw + ((y * band.frame.width) << 1);
  for (let x = left; x < right; x++) store<u16>(row + (x << 1), load<u16>(row + (x << 1)) + 1);
}
