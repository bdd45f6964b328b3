// Boxes within boxes. Nothing is sorted: things that are listed together mostly lie together, and their order settles ties.
import { recordAt, setWord, tripleAt, wordAt } from '../arrays';
import { BATCH_SIZE, FIRST_USES_BYTES, SEEN_BYTES } from '../constants';
import { Box, Geometry } from '../scene-records';
import { add, dot3, greatest, least, splat, sub } from '../simd';
import { findCone } from './cones';

const CHILDREN = 16;
/** In a smaller mesh, a batch goes too far round it to face one way. */
const WORTH_CONES = 8 * BATCH_SIZE;
const SEEN = SEEN_BYTES / 4;

export function setBox(box: Box, low: v128, high: v128, first: i32, count: i32): void {
  box.low = low;
  box.high = high;
  box.childCount = 0;
  box.first = first;
  box.count = count;
}

/** Puts boxes round a row of boxes, and more round those, in the room after them. Returns the one that holds all. */
export function stackBoxes(row: usize, count: i32): Box | null {
  for (; count > 1; count = (count + CHILDREN - 1) / CHILDREN) {
    const above = changetype<usize>(recordAt<Box>(row, count));
    for (let k = 0; k < count; k++) {
      const child = recordAt<Box>(row, k);
      const parent = recordAt<Box>(above, k / CHILDREN);
      if (k % CHILDREN === 0) {
        setBox(parent, child.low, child.high, child.first, 0);
        parent.children = changetype<usize>(child);
      }
      parent.low = least(parent.low, child.low);
      parent.high = greatest(parent.high, child.high);
      parent.count += child.count;
      parent.childCount++;
    }
    row = above;
  }
  return changetype<Box | null>(count > 0 ? row : 0);
}

/**
 * Finds each batch's box, cone and vertices. `boxes` has room for twice the batches. Returns their mean size, as a
 * share of the whole.
 */
export function findClusters(geometry: Geometry, boxes: usize, seen: usize): f32 {
  const perBatch = geometry.corners * BATCH_SIZE;
  const indexCount = geometry.corners * geometry.primitiveCount;
  const hasCones = geometry.corners === 3 && geometry.primitiveCount > WORTH_CONES;
  geometry.cones = hasCones ? boxes : 0;
  let batch = 0;
  let sizes = splat(0);
  for (let first = 0; first < indexCount; first += perBatch, batch++) {
    const firstUses = geometry.firstUses + FIRST_USES_BYTES * batch;
    let low = splat(Infinity);
    let high = splat(-Infinity);
    memory.fill(seen, 255, SEEN_BYTES);
    memory.fill(firstUses, 0, FIRST_USES_BYTES);
    for (let k = 0; k < min(perBatch, indexCount - first); k++) {
      const vertex = wordAt(geometry.indices, first + k);
      if (wordAt(seen, vertex & (SEEN - 1)) === vertex) continue;
      setWord(seen, vertex & (SEEN - 1), vertex);
      setWord(firstUses, k >> 5, wordAt(firstUses, k >> 5) | (1 << k));
      low = least(low, tripleAt(geometry.positions, vertex));
      high = greatest(high, tripleAt(geometry.positions, vertex));
    }
    setBox(recordAt<Box>(boxes, batch), low, high, batch, 1);
    sizes = add(sizes, sub(high, low));
    if (hasCones) recordAt<Box>(boxes, batch).cone = findCone(geometry, batch, seen);
  }
  geometry.box = stackBoxes(boxes, batch);
  return dot3(sizes, splat(0.5)) / dot3(geometry.reach, splat(<f32>batch));
}
