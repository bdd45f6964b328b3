// Draws a list that is already in order: the BSP painter's, a depth sort's, or the blended triangles.
import { recordAt, wordAt } from '../arrays';
import { Band } from '../band';
import { PASS_TESTED } from '../constants';
import { Item, Order } from '../frame-records';
import { drawOf } from '../geometry/draws';
import { findOverlaps, sharedRows } from '../rows';
import { drainSpans, TEST, useConsumer } from './consumers';
import { coverTriangle } from './cover';

export function drawInOrder(band: Band, order: Order, consumer: i32): void {
  for (let first = 0; first < order.count; first += 64) {
    const listed = u64.MAX_VALUE >> max(first + 64 - order.count, 0);
    for (let rest = findOverlaps(order.rows, first, band.rows) & listed; rest !== 0; rest &= rest - 1) {
      const index = first + <i32>ctz(rest);
      const item = recordAt<Item>(order.items, index);
      const draw = drawOf(band.frame, item.id);
      const rows = sharedRows(wordAt(order.rows, index), band.rows);
      // Only a replay lists triangles that belong to the z-buffer.
      useConsumer(band, draw.pass === PASS_TESTED ? TEST : consumer);
      coverTriangle(band, draw, item.id, item.cut, rows);
    }
  }
  drainSpans(band);
}
