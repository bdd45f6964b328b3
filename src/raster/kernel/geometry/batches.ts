// A mesh is got ready, and each of its batches is projected and culled, only when it is first asked for.
import { recordAt, recordBytes, setWord, wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE, BATCHES_PER_JOB, PASS_ORDERED, PASS_STROKED, PASS_TESTED } from '../constants';
import { Batch, Draw, Frame } from '../frame-records';
import { begin, finish, isDone, stateOf, takeFrom } from '../once';
import { isWithinFrame, OUTSIDE_FRUSTUM, projectBox } from '../order/rects';
import { Box } from '../scene-records';
import { add, combine, scale, spanOf, sub } from '../simd';
import { facesAway } from './cones';
import { cullPrimitives } from './cull';
import { chooseShading, drawOf, setMatrices } from './draws';
import { batchCountOf, SLACK } from './instances';
import { projectVertices } from './vertices';

// @inline
export function batchOf(frame: Frame, id: i32): Batch {
  return recordAt<Batch>(frame.batches, <u32>id / BATCH_SIZE);
}

/** The rows that a primitive touches, or none if it was culled. Its batch must have been. */
// @inline
export function rowsOfId(frame: Frame, id: i32): i32 {
  return (batchOf(frame, id).kept >> id) & 1 ? wordAt(frame.rows, id) : 0;
}

/** The primitives that one of a draw's batches has, less any outside the visible set. */
function wantedOf(draw: Draw, batch: i32): u64 {
  const all = u64.MAX_VALUE >> max((batch + 1) * BATCH_SIZE - draw.geometry.primitiveCount, 0);
  return draw.visibleSet ? all & load<u64>(draw.visibleSet + 8 * batch) : all;
}

/** Leaves in `band.box` a box in the world that holds one of a draw's. */
export function placeBox(band: Band, draw: Draw, box: Box): Box {
  const offset = sub(scale(add(box.low, box.high), 0.5), draw.anchor);
  const center = add(combine(draw.worldX, draw.worldY, draw.worldZ, offset), draw.worldW);
  const sizes = add(add(f32x4.abs(box.low), f32x4.abs(box.high)), f32x4.abs(draw.anchor));
  const halves = add(scale(sub(box.high, box.low), 0.5), scale(sizes, SLACK));
  const reach = add(spanOf(draw.worldX, draw.worldY, draw.worldZ, halves), scale(f32x4.abs(center), SLACK));
  band.box.low = sub(center, reach);
  band.box.high = add(center, reach);
  return band.box;
}

/** Frustum culling within a mesh: batches whose box is off screen are done with at once. */
function dropOffScreen(band: Band, draw: Draw, box: Box): void {
  const frame = band.frame;
  const placed = placeBox(band, draw, box);
  const rect = projectBox(frame, placed.low, placed.high);
  if (rect === OUTSIDE_FRUSTUM) {
    for (let k = box.first; k < box.first + box.count; k++) {
      const batch = batchOf(frame, draw.firstId + k * BATCH_SIZE);
      batch.offScreen = wantedOf(draw, k);
      batch.state = frame.round;
      band.tally.offScreen += <f64>popcnt(batch.offScreen);
    }
  } else if (!isWithinFrame(frame, rect)) {
    for (let k = 0; k < box.childCount; k++) dropOffScreen(band, draw, recordAt<Box>(box.children, k));
  }
}

export function prepareDraw(band: Band, draw: Draw): void {
  const frame = band.frame;
  if (!begin(frame, stateOf(draw))) return;
  const box = draw.clusters.box;
  const count = batchCountOf(draw.geometry);
  // Room is taken in the order of need, so that what one band draws lies together.
  const firstVertex = takeFrom(frame, offsetof<Frame>('verticesTaken'), draw.geometry.vertexCount);
  draw.vertices = frame.vertices + (firstVertex << 4);
  setMatrices(frame, draw);
  chooseShading(frame, draw);
  for (let k = 0, first = <u32>draw.firstId / BATCH_SIZE; k < count; k++) {
    const batch = changetype<usize>(recordAt<Batch>(frame.batches, first + k));
    for (let offset = 0; offset < recordBytes<Batch>(); offset += 16) v128.store(batch + offset, i32x4.splat(0));
    setWord(frame.batchDraws, first + k, changetype<i32>(draw));
  }
  // A wide line reaches out of its box.
  if (box !== null && count > 1 && draw.pass !== PASS_STROKED) dropOffScreen(band, draw, box);
  finish(frame, stateOf(draw));
}

/** Reads a word from each of so many lines of the cache. WebAssembly has no other way to fetch them early. */
// @inline
function touch(address: usize, lines: i32): i32 {
  let sum = 0;
  for (let k = 0; k < lines; k++) sum += load<i32>(address + (k << 6));
  return sum;
}

/** Brings into the cache the records that a mesh will need. The sum is kept only so that no compiler drops the reads. */
// @inline
export function warmDraw(band: Band, draw: Draw): void {
  const records = touch(changetype<usize>(draw), 4) + touch(changetype<usize>(draw.instance), 3);
  store<i32>(band.spareRow, records + batchOf(band.frame, draw.firstId).state);
}

function cullBatch(band: Band, draw: Draw, batch: Batch, firstId: i32): void {
  const frame = band.frame;
  if (!begin(frame, stateOf(batch))) return;
  const index = <u32>(firstId - draw.firstId) / BATCH_SIZE;
  const wanted = wantedOf(draw, index);
  const cones = draw.clusters.cones;
  if (cones !== 0 && facesAway(frame, draw, recordAt<Box>(cones, index))) batch.facingAway = wanted;
  else if (wanted !== 0) {
    projectVertices(frame, draw, index);
    cullPrimitives(band, draw, batch, firstId, wanted);
  }
  if (draw.geometry.corners === 3) {
    const tally = band.tally;
    tally.offScreen += <f64>popcnt(batch.offScreen);
    tally.facingAway += <f64>popcnt(batch.facingAway);
    tally.betweenPixels += <f64>popcnt(wanted & ~(batch.offScreen | batch.facingAway | batch.kept));
    if (!mayBeHidden(frame, draw)) markReached(band, batch, batch.kept);
  }
  finish(frame, stateOf(batch));
}

/** The batch of an id, projected and culled. Its draw must have been prepared. */
// @inline
export function culledBatchOf(band: Band, draw: Draw, id: i32): Batch {
  const batch = batchOf(band.frame, id);
  if (!isDone(band.frame, stateOf(batch))) cullBatch(band, draw, batch, id & -BATCH_SIZE);
  return batch;
}

/** Whether its triangles count as drawn only once a band has reached them. */
// @inline
function mayBeHidden(frame: Frame, draw: Draw): bool {
  return draw.pass === PASS_TESTED ? frame.cullsOccluded : draw.pass === PASS_ORDERED && frame.skipsCovered;
}

/** Several bands may reach one triangle, and the first counts it. */
// @inline
export function markReached(band: Band, batch: Batch, bits: u64): void {
  let before = batch.reached;
  if ((bits & ~before) === 0) return;
  if (band.frame.isShared) before = atomic.or<u64>(changetype<usize>(batch), bits, offsetof<Batch>('reached'));
  else batch.reached = before | bits;
  band.tally.drawn += <f64>popcnt(bits & ~before);
}

export function cullEarlyBatches(band: Band, job: i32): void {
  const frame = band.frame;
  for (let k = job * BATCHES_PER_JOB; k < min((job + 1) * BATCHES_PER_JOB, frame.earlyCount); k++) {
    const id = wordAt(frame.early, k) * BATCH_SIZE;
    prepareDraw(band, drawOf(frame, id));
    culledBatchOf(band, drawOf(frame, id), id);
  }
}
