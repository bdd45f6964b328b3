// A range of rows is one word: the first row in the low half, and the row after the last in the high half. 0 is empty.
// There are no lists of triangles for each band. A band finds its own by comparing these words, 64 at a time.

// @inline
export function packRows(top: i32, bottom: i32): i32 {
  return top < bottom ? top | (bottom << 16) : 0;
}

// @inline
export function topOf(rows: i32): i32 {
  return rows & 0xffff;
}

// @inline
export function bottomOf(rows: i32): i32 {
  return rows >>> 16;
}

// @inline
export function sharedRows(a: i32, b: i32): i32 {
  return packRows(max(topOf(a), topOf(b)), min(bottomOf(a), bottomOf(b)));
}

// @inline
export function overlaps(a: i32, b: i32): bool {
  // Both differences are negative just when the ranges overlap, so one branch serves for two.
  return ((topOf(a) - bottomOf(b)) & (topOf(b) - bottomOf(a))) < 0;
}

/** A bit for each of the 64 ranges from `first` on that shares a row with `rows`. */
export function findOverlaps(ranges: usize, first: i32, rows: i32): u64 {
  // Inverting the tops turns "top < other bottom" into a second "greater than", so one comparison does both.
  const invertTops = i32x4.splat(0xffff);
  const limits = v128.xor(i32x4.splat(rotl<i32>(rows, 16)), invertTops);
  let found: u64 = 0;
  for (let k = 0; k < 64; k += 8) {
    const address = ranges + ((first + k) << 2);
    const low = i16x8.gt_s(v128.xor(v128.load(address), invertTops), limits);
    const high = i16x8.gt_s(v128.xor(v128.load(address, 16), invertTops), limits);
    const bothHold = i16x8.eq(i8x16.narrow_i16x8_s(low, high), i16x8.splat(-1));
    found |= (<u64>i16x8.bitmask(bothHold)) << k;
  }
  return found;
}
