// The z-buffer's way to put a span in the id buffer: at each pixel, only if it is nearer than what is there.
//
// A pixel is known by the address of its depth. Its id and its x lie at a fixed distance from that, all along a row.
import { Band } from '../band';
import { ALPHA_BLEND } from '../constants';
import { drawOf } from '../geometry/draws';
import { add, advance, greatest, least, scale, splat, sub } from '../simd';
import { coarsen } from './depth';
import { DEPTH, ID, idOf, leftOf, MARGIN, rightOf, rowOf, SLOPE } from './queue';

/** Long spans are tried so many pixels at a time, since nearly all of those lose or win together. */
const BLOCK = 16;
/** With 16 bits, only equal depths tie. */
const COARSE_MARGIN: f32 = 1e-6;

/**
 * The depth test, for four pixels. A depth of NaN loses to everything, which is how pixels outside a span are left alone.
 * The span wins a tie against ids above `rank`.
 */
// @inline
function keepNearer(depths: usize, ids: usize, exact: v128, id: v128, margin: v128, rank: v128, isCoarse: bool): void {
  const depth = isCoarse ? coarsen(exact) : exact;
  const oldDepth = v128.load(depths);
  const oldId = v128.load(ids);
  // The comparison's top bit turns the margin from a handicap into a head start.
  const handicap = v128.xor(margin, i32x4.shl(i32x4.lt_s(rank, oldId), 31));
  const wins = f32x4.gt(sub(depth, handicap), oldDepth);
  v128.store(depths, greatest(oldDepth, depth));
  v128.store(ids, v128.bitselect(id, oldId, wins));
}

/** Tests a long span from `pixel` up to its last few pixels, and returns where those start. */
// @inline
function testBlocks(span: usize, pixel: usize, end: usize, toIds: usize, toColumns: usize): usize {
  const atOrigin = v128.load32_splat(span, DEPTH);
  const slope = v128.load32_splat(span, SLOPE);
  const id = v128.load32_splat(span, ID);
  const margin = v128.load32_splat(span, MARGIN);
  const step = scale(slope, 4);
  do {
    const ids = pixel + toIds;
    const columns = pixel + toColumns;
    // The old depths, each moved back along the span's slope to the block's first four pixels.
    const a = v128.load(pixel);
    const b = sub(v128.load(pixel, 16), step);
    const c = v128.load(pixel, 32);
    const d = sub(v128.load(pixel, 48), step);
    const first = advance(atOrigin, slope, v128.load(columns));
    const furthest = least(least(a, b), sub(least(c, d), add(step, step)));
    if (i32x4.bitmask(f32x4.gt(sub(furthest, first), add(margin, margin))) !== 15) {
      const nearest = greatest(greatest(a, b), sub(greatest(c, d), add(step, step)));
      if (i32x4.bitmask(f32x4.gt(sub(first, nearest), add(margin, margin))) === 15) {
        v128.store(pixel, first);
        v128.store(pixel, advance(atOrigin, slope, v128.load(columns, 16)), 16);
        v128.store(pixel, advance(atOrigin, slope, v128.load(columns, 32)), 32);
        v128.store(pixel, advance(atOrigin, slope, v128.load(columns, 48)), 48);
        v128.store(ids, id);
        v128.store(ids, id, 16);
        v128.store(ids, id, 32);
        v128.store(ids, id, 48);
      } else {
        for (let k = 0; k < 4 * BLOCK; k += 16)
          keepNearer(pixel + k, ids + k, advance(atOrigin, slope, v128.load(columns + k)), id, margin, id, false);
      }
    }
    pixel += 4 * BLOCK;
  } while (pixel + 4 * BLOCK < end);
  return pixel;
}

/** In picking, glass wins its ties as it does in the picture. */
function isFavoured(band: Band, span: usize): bool {
  return band.frame.isPicking && drawOf(band.frame, idOf(span)).instance.alphaMode >= ALPHA_BLEND;
}

/** Most spans of small triangles take no inner loop. */
// @inline
function testEach(band: Band, first: usize, filled: u64, isSpecial: bool): void {
  const rowBytes = band.rowBytes;
  const rowZero = band.depths - band.top * rowBytes;
  const toIds = band.ids - band.depths;
  const columns = band.columns;
  const endMasks = band.endMasks + 16;
  const isCoarse = isSpecial && band.frame.hasCoarseDepth;
  do {
    const span = first + ((<usize>ctz(filled)) << 2);
    const row = rowZero + rowOf(span) * rowBytes;
    const toColumns = columns - row;
    const end = row + (rightOf(span) << 2);
    let pixel = row + (leftOf(span) << 2);
    if (!isSpecial && pixel + 4 * BLOCK < end) pixel = testBlocks(span, pixel, end, toIds, toColumns);
    const atOrigin = v128.load32_splat(span, DEPTH);
    const slope = v128.load32_splat(span, SLOPE);
    const id = v128.load32_splat(span, ID);
    const margin = isCoarse ? splat(COARSE_MARGIN) : v128.load32_splat(span, MARGIN);
    const rank = isSpecial && isFavoured(band, span) ? i32x4.splat(0) : id;
    for (; pixel + 16 < end; pixel += 16) {
      const depths = advance(atOrigin, slope, v128.load(pixel + toColumns));
      keepNearer(pixel, pixel + toIds, depths, id, margin, rank, isCoarse);
    }
    const last = v128.or(advance(atOrigin, slope, v128.load(pixel + toColumns)), v128.load(endMasks + pixel - end));
    keepNearer(pixel, pixel + toIds, last, id, margin, rank, isCoarse);
    filled &= filled - 1;
  } while (filled !== 0);
}

/** Tests those of the 64 spans from `first` on that have a bit in `filled`. At least one must. */
export function testSpans(band: Band, first: usize, filled: u64): void {
  testEach(band, first, filled, false);
}

/** The same for picking, and for a depth of 16 bits. */
export function testSpansSpecially(band: Band, first: usize, filled: u64): void {
  testEach(band, first, filled, true);
}
