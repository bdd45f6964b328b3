// Drawing front to back needs no depth, only a bit for each pixel that is still open.
import { setWord, wordAt } from '../arrays';
import { Band, idRow } from '../band';
import { BAND_ROWS } from '../constants';
import { bottomOf, topOf } from '../rows';
import { paintSpan } from './fill';
import { idOf, leftOf, rightOf, rowOf } from './queue';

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
  memory.fill(band.starts, 0, 8 * BAND_ROWS * (lastColumn + 1));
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

/** The first bit of each run of ones. `carry` is 1 if a run comes in from the word before. */
// @inline
function firstBits(bits: u64, carry: u64): u64 {
  return bits & ~((bits << 1) | carry);
}

// @inline
function startWord(band: Band, column: i32, row: i32): usize {
  return band.starts + ((column * BAND_ROWS + row) << 3);
}

// @inline
function paintRuns(band: Band, span: usize, column: i32, claimed: u64): void {
  while (claimed !== 0) {
    // Adding its lowest bit carries through the lowest run of ones, and leaves a one just past it.
    const carried = claimed + (claimed & -claimed);
    paintSpan(band, span, (column << 6) + <i32>ctz(claimed), (column << 6) + <i32>ctz(carried));
    claimed &= carried;
  }
}

// @inline
function markStarts(band: Band, span: usize, column: i32, row: i32, starts: u64): void {
  store<u64>(startWord(band, column, row), load<u64>(startWord(band, column, row)) | starts);
  // There is nearly always one start or none, and which cannot be guessed. With none, the id goes to a spare word.
  do {
    const first = idRow(band, rowOf(span)) + (((column << 6) + <i32>ctz(starts)) << 2);
    store<i32>(select<usize>(first, band.layerRow, starts !== 0), idOf(span));
    starts &= starts - 1;
  } while (starts !== 0);
}

/**
 * Takes the open pixels of a span that is not empty, closes them, and counts them. They can never be drawn over, so
 * unless something will be depth-tested afterwards, it is enough to mark where each run of them starts.
 */
// @inline
export function claimSpan(band: Band, span: usize): i32 {
  const right = rightOf(span);
  const row = rowOf(span) - band.top;
  const lastColumn = (right - 1) >> 6;
  let bits = bitsFrom(leftOf(span));
  let carry: u64 = 0;
  let count = 0;
  let column = leftOf(span) >> 6;
  do {
    const open = load<u64>(openWord(band, column, row));
    const claimed = open & bits & select<u64>(bitsBefore(right), u64.MAX_VALUE, column === lastColumn);
    store<u64>(openWord(band, column, row), open ^ claimed);
    setWord(band.openRows, column, wordAt(band.openRows, column) & ~(i32(open === claimed) << row));
    if (band.marksStarts) markStarts(band, span, column, row, firstBits(claimed, carry));
    else paintRuns(band, span, column, claimed);
    count += <i32>popcnt(claimed);
    carry = claimed >> 63;
    bits = u64.MAX_VALUE;
  } while (column++ < lastColumn);
  return count;
}

/**
 * Lists where each run of a row starts, from the marks, and returns how many there are. What is still open is
 * background.
 */
export function listMarkedRuns(band: Band, y: i32): i32 {
  const row = y - band.top;
  const ids = idRow(band, y);
  const runStarts = band.runStarts;
  let count = 0;
  let lastId = -1;
  let carry: u64 = 0;
  for (let column = 0; column << 6 < band.frame.width; column++) {
    const open = load<u64>(openWord(band, column, row));
    for (let rest = load<u64>(startWord(band, column, row)) | firstBits(open, carry); rest !== 0; rest &= rest - 1) {
      const x = (column << 6) + <i32>ctz(rest);
      const id = select<i32>(0, wordAt(ids, x), (open & rest & -rest) !== 0);
      setWord(ids, x, id);
      setWord(runStarts, count, x);
      // Two pieces of one triangle make one run, as they would in any other method.
      count += i32(id !== lastId);
      lastId = id;
    }
    carry = open >> 63;
  }
  return count;
}
