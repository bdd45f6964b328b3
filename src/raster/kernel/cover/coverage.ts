// Drawing front to back needs no depth, only a bit for each pixel that is still open.
import { setWord, wordAt } from '../arrays';
import { Band } from '../band';
import { BAND_ROWS } from '../constants';
import { bottomOf, topOf } from '../rows';
import { paintSpan } from './fill';
import { leftOf, rightOf, rowOf } from './queue';

// @inline
function openWord(band: Band, column: i32, row: i32): usize {
  return band.open + ((column * BAND_ROWS + row) << 3);
}

/** The bits of a word from pixel `left` on. A shift takes its count modulo 64. */
// @inline
function bitsFrom(left: i32): u64 {
  return u64.MAX_VALUE << left;
}

/** The bits of a word before pixel `right`, which ends in that word. */
// @inline
function bitsBefore(right: i32): u64 {
  return u64.MAX_VALUE >> -right;
}

export function openBand(band: Band): void {
  const width = band.frame.width;
  const height = band.bottom - band.top;
  const lastColumn = (width - 1) >> 6;
  for (let column = 0; column <= lastColumn; column++) {
    setWord(band.openRows, column, <i32>(u32.MAX_VALUE >> (32 - height)));
    const bits = column === lastColumn ? bitsBefore(width) : u64.MAX_VALUE;
    for (let row = 0; row < height; row++) store<u64>(openWord(band, column, row), bits);
  }
  band.openPixels = width * height;
}

/** Whether any pixel is still open in a rectangle, whose rows must lie in the band. */
export function isAnyOpen(band: Band, left: i32, right: i32, rows: i32): bool {
  const rowBits =
    <i32>(u32.MAX_VALUE << (topOf(rows) - band.top)) & <i32>(u32.MAX_VALUE >> (32 - (bottomOf(rows) - band.top)));
  const lastColumn = (right - 1) >> 6;
  let bits = bitsFrom(left);
  for (let column = left >> 6; column <= lastColumn; column++) {
    if (column === lastColumn) bits &= bitsBefore(right);
    for (let rest = wordAt(band.openRows, column) & rowBits; rest !== 0; rest &= rest - 1) {
      if (load<u64>(openWord(band, column, ctz(rest))) & bits) return true;
    }
    bits = u64.MAX_VALUE;
  }
  return false;
}

/** Paints the open pixels of a span that is not empty, and closes them. */
// @inline
export function claimSpan(band: Band, span: usize): void {
  const left = leftOf(span);
  const right = rightOf(span);
  const row = rowOf(span) - band.top;
  const lastColumn = (right - 1) >> 6;
  let bits = bitsFrom(left);
  for (let column = left >> 6; column <= lastColumn; column++) {
    const open = load<u64>(openWord(band, column, row));
    let claimed = open & bits & (column === lastColumn ? bitsBefore(right) : u64.MAX_VALUE);
    bits = u64.MAX_VALUE;
    if (claimed === 0) continue;
    store<u64>(openWord(band, column, row), open ^ claimed);
    setWord(band.openRows, column, wordAt(band.openRows, column) ^ (i32(open === claimed) << row));
    band.openPixels -= <i32>popcnt(claimed);
    do {
      // Adding its lowest bit carries through the lowest run of ones, and leaves a one just past it.
      const carried = claimed + (claimed & -claimed);
      paintSpan(band, span, (column << 6) + <i32>ctz(claimed), (column << 6) + <i32>ctz(carried));
      claimed &= carried;
    } while (claimed !== 0);
  }
}
