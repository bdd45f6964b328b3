// Lists of triangles in drawing order, and how they are sorted.
import { recordAt, setVector, setWord, vectorAt, wordAt } from '../arrays';
import { Band } from '../band';
import { Draw, Frame, Item, Order } from '../frame-records';
import { cornerOf } from '../geometry/draws';
import { distanceFromCamera, toWorld } from '../geometry/vertices';
import { Cut } from '../scene-records';
import { add, scale } from '../simd';

// @inline
export function appendItem(order: Order, id: i32, cut: Cut | null, rows: i32, distanceKey: u32, rank: u32): void {
  if (order.count < order.capacity) {
    const item = recordAt<Item>(order.items, order.count);
    item.id = id;
    item.cut = cut;
    item.distanceKey = distanceKey;
    item.rank = rank;
    setWord(order.rows, order.count, rows);
  }
  order.count++;
}

/** A key that is lower for a triangle whose centre is further away. */
export function distanceKeyOf(frame: Frame, draw: Draw, id: i32): u32 {
  const sum = add(
    add(toWorld(draw, cornerOf(draw, id, 0)), toWorld(draw, cornerOf(draw, id, 1))),
    toWorld(draw, cornerOf(draw, id, 2)),
  );
  const bits = reinterpret<i32>(-distanceFromCamera(frame, scale(sum, 1.0 / 3.0)));
  // A float's bits sort as unsigned integers once the sign of a positive one, or the whole of a negative one, is
  // flipped.
  return bits ^ ((bits >> 31) | 0x80000000);
}

/** A radix sort, a byte at a time from the lowest. It is stable, so ties stay in the order of their ids. */
export function sortItems(band: Band, order: Order): void {
  const count = order.count;
  if (count === 0 || count > order.capacity) return;
  const histogram = band.histogram;
  for (let byte = offsetof<Item>('distanceKey'); byte < offsetof<Item>(); byte++) {
    const source = order.items;
    memory.fill(histogram, 0, 4 * 256);
    for (let k = 0; k < count; k++) {
      const digit = load<u8>(source + (k << 4) + byte);
      setWord(histogram, digit, wordAt(histogram, digit) + 1);
    }
    if (wordAt(histogram, load<u8>(source + byte)) === count) continue;
    for (let digit = 0, start = 0; digit < 256; digit++) {
      const size = wordAt(histogram, digit);
      setWord(histogram, digit, start);
      start += size;
    }
    for (let k = 0; k < count; k++) {
      const digit = load<u8>(source + (k << 4) + byte);
      setVector(order.spareItems, wordAt(histogram, digit), vectorAt(source, k));
      setWord(histogram, digit, wordAt(histogram, digit) + 1);
    }
    order.items = order.spareItems;
    order.spareItems = source;
  }
  for (let k = 0; k < count; k++) setWord(order.rows, k, wordAt(band.frame.rows, recordAt<Item>(order.items, k).id));
}
