// Counts that can only be taken once every band is done, since several bands may meet the same node or triangle.
import { wordAt } from '../arrays';
import { BATCH_SIZE, PASS_ORDERED } from '../constants';
import { Frame } from '../frame-records';
import { drawOf } from '../geometry/draws';
import { splat } from '../simd';

export function countVisitedNodes(frame: Frame, nodeCount: i32): i32 {
  let count = 0;
  for (let node = 1; node <= nodeCount; node++) count += i32(load<u64>(frame.nodeRects + (node << 3)) !== 0);
  return count;
}

/** The triangles that survived culling, and of which `bsp-front` then drew no pixel. */
export function countHiddenTriangles(frame: Frame): i32 {
  let count = 0;
  for (let batch = 1; batch < frame.batchCount; batch++) {
    if (wordAt(frame.batchRows, batch) === 0 || drawOf(frame, batch * BATCH_SIZE).pass !== PASS_ORDERED) continue;
    for (let id = batch * BATCH_SIZE; id < (batch + 1) * BATCH_SIZE; id += 4) {
      const reached = i32x4.extend_low_i16x8_u(v128.load8x8_u(frame.reached + id));
      const isCulled = i32x4.eq(v128.load(frame.rows + (id << 2)), splat(0));
      count += popcnt(i32x4.bitmask(v128.andnot(i32x4.eq(reached, splat(0)), isCulled)));
    }
  }
  return count;
}
