// Puts splats in the order that they are drawn in.
import { recordAt, setWord, wordAt } from '../../raster/kernel/arrays';
import { LONGEST_SIDE } from '../../raster/kernel/constants';
import { Splat, SplatList } from '../../raster/kernel/frame-records';
import { bottomOf, packRows, topOf } from '../../raster/kernel/rows';
import { DIGIT_BITS, ROWS_PADDING } from './constants';

/** A positive float's bits sort as its value does. */
// @inline
function digitOf(address: i32, shift: i32): i32 {
  return (reinterpret<i32>(changetype<Splat>(address).depth) >> shift) & ((1 << DIGIT_BITS) - 1);
}

/** One pass of a radix sort, from one list of addresses to another. */
function sortByDigit(from: usize, to: usize, count: i32, shift: i32, starts: usize): void {
  memory.fill(starts, 0, 4 << DIGIT_BITS);
  for (let k = 0; k < count; k++) {
    const digit = digitOf(wordAt(from, k), shift);
    setWord(starts, digit, wordAt(starts, digit) + 1);
  }
  for (let digit = 0, start = 0; digit < 1 << DIGIT_BITS; digit++) {
    const size = wordAt(starts, digit);
    setWord(starts, digit, start);
    start += size;
  }
  for (let k = 0; k < count; k++) {
    const digit = digitOf(wordAt(from, k), shift);
    setWord(to, wordAt(starts, digit), wordAt(from, k));
    setWord(starts, digit, wordAt(starts, digit) + 1);
  }
}

/** Fills in a list. With room to count digits in, it goes from back to front, by the top two digits of the depths. */
export function listInOrder(list: SplatList, splats: usize, starts: usize): void {
  const addresses = list.addresses;
  const rows = list.rows;
  const count = list.count;
  for (let k = 0; k < count; k++) setWord(addresses, k, changetype<i32>(recordAt<Splat>(splats, k)));
  if (starts) {
    sortByDigit(addresses, rows, count, 31 - 2 * DIGIT_BITS, starts);
    sortByDigit(rows, addresses, count, 31 - DIGIT_BITS, starts);
  }
  let top = LONGEST_SIDE;
  let bottom = 0;
  for (let k = 0; k < count; k++) {
    const own = changetype<Splat>(wordAt(addresses, k)).rows;
    setWord(rows, k, own);
    top = min(top, topOf(own));
    bottom = max(bottom, bottomOf(own));
  }
  list.allRows = packRows(top, bottom);
  memory.fill(rows + 4 * count, 0, 4 * ROWS_PADDING);
}
