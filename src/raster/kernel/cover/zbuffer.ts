// The z-buffer: at each pixel the nearest triangle wins, in whatever order they come. But the nearest boxes go first, so
// that one which turns out to be hidden can be left shut. The order is the same whether or not any is.
import { recordAt, setVector, setWord, vectorAt, wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE } from '../constants';
import { Batch, Candidate, Draw } from '../frame-records';
import { culledBatchOf, markReached, warmDraw } from '../geometry/batches';
import { idAt } from '../geometry/draws';
import { batchCountOf } from '../geometry/instances';
import { boxOf, needsClipping } from '../geometry/vertices';
import { isDone, stateOf } from '../once';
import { open, withMargin } from '../order/candidates';
import { leftOf, rightOf, rowsOf } from '../order/rects';
import { bottomOf, findOverlaps, overlaps, sharedRows, topOf } from '../rows';
import { greatest, wOf, zOf } from '../simd';
import { commitSpans, drainSpans, TEST, useConsumer } from './consumers';
import { coverTriangle } from './cover';
import { isOccluded, resetTiles } from './occlusion';
import { scanTriangle } from './spans';
import { isOrdinary } from './ties';

/** Fewer rows of a triangle than this are quicker to draw than to find hidden. */
const WORTH_TESTING = 12;

function isTriangleOccluded(band: Band, corners: usize, rows: i32): bool {
  const a = vectorAt(corners, 0);
  const b = vectorAt(corners, 1);
  const c = vectorAt(corners, 2);
  if (!band.frame.cullsOccluded || needsClipping(a, b, c)) return false;
  const box = boxOf(band.frame, a, b, c);
  const nearest = greatest(a, greatest(b, c));
  const depth = withMargin(band.frame, zOf(nearest), wOf(nearest));
  return isOccluded(band, i32x4.extract_lane(box, 0), i32x4.extract_lane(box, 2), rows, depth);
}

/** Loads every triangle's corners before it scans any, so that the waits for memory overlap. */
function coverBatch(band: Band, draw: Draw, batch: Batch, firstId: i32): void {
  const allRows = band.frame.rows;
  const vertices = draw.vertices;
  const indices = draw.clusters.indices + 12 * (firstId - draw.firstId);
  const inBand = findOverlaps(allRows, firstId, band.rows) & batch.kept;
  let reached = inBand;
  for (let rest = inBand, fetched = band.fetched; rest !== 0; rest &= rest - 1, fetched += 48) {
    const corners = indices + 12 * <i32>ctz(rest);
    setVector(fetched, 0, vectorAt(vertices, wordAt(corners, 0)));
    setVector(fetched, 1, vectorAt(vertices, wordAt(corners, 1)));
    setVector(fetched, 2, vectorAt(vertices, wordAt(corners, 2)));
  }
  for (let rest = inBand, fetched = band.fetched; rest !== 0; rest &= rest - 1, fetched += 48) {
    const place = firstId + <i32>ctz(rest);
    const id = idAt(draw, place);
    const rows = sharedRows(wordAt(allRows, place), band.rows);
    if (bottomOf(rows) - topOf(rows) >= WORTH_TESTING && isTriangleOccluded(band, fetched, rows)) {
      reached ^= rest & -rest;
      continue;
    }
    const a = vectorAt(fetched, 0);
    const b = vectorAt(fetched, 1);
    const c = vectorAt(fetched, 2);
    // Most need no clipping, alpha test or wider margin, and take a short cut to the queue.
    if (draw.alphaCutoff || !isOrdinary(band, a, b, c)) coverTriangle(band, draw, id, null, rows);
    else commitSpans(band, scanTriangle(band, band.spanEnd, id, a, b, c, rows));
  }
  markReached(band, batch, reached);
}

/** Whether any depth-tested mesh may reach the band. */
export function reachesBand(band: Band, candidate: Candidate): bool {
  const box = candidate.box;
  if (!overlaps(rowsOf(candidate.rect), band.rows)) return false;
  if (candidate.draw !== null || !box || box.childCount === 0) return true;
  open(band, candidate);
  for (let k = 0; k < candidate.childCount; k++)
    if (reachesBand(band, recordAt<Candidate>(candidate.children, k))) return true;
  return false;
}

/** Each bucket is a list of those that wait in it, which is a stack. An entry is a candidate and the entry under it. */
// @inline
function wait(band: Band, entry: usize, candidate: Candidate, bucket: i32): void {
  store<Candidate>(entry, candidate);
  store<i32>(entry, wordAt(band.buckets, bucket), 4);
  setWord(band.buckets, bucket, <i32>entry);
}

/** Neighbours in a bucket lie far apart in memory. Reading ahead for many at once makes the waits overlap. */
function warmEntries(band: Band, first: usize, last: usize): void {
  for (let entry = first; entry <= last; entry += 8) {
    const candidate = load<Candidate>(entry);
    if (candidate.draw) warmDraw(band, changetype<Draw>(candidate.draw));
  }
}

export function coverNearestFirst(band: Band): void {
  const frame = band.frame;
  let free = band.waiting;
  let warmed = free;
  useConsumer(band, TEST);
  resetTiles(band);
  wait(band, free, changetype<Candidate>(frame.candidates), 0);
  for (let bucket = 0, waitingCount = 1; waitingCount > 0; waitingCount--) {
    if (wordAt(band.buckets, bucket) === 0) {
      drainSpans(band);
      while (!v128.any_true(v128.load(band.buckets + (bucket << 2)))) bucket += 4;
      while (wordAt(band.buckets, bucket) === 0) bucket++;
      warmEntries(band, warmed + 8, free);
      warmed = free;
    }
    const entry = <usize>wordAt(band.buckets, bucket);
    const candidate = load<Candidate>(entry);
    setWord(band.buckets, bucket, load<i32>(entry, 4));

    const rect = candidate.rect;
    const rows = sharedRows(rowsOf(rect), band.rows);
    if (rows === 0 || (frame.cullsOccluded && isOccluded(band, leftOf(rect), rightOf(rect), rows, candidate.nearest)))
      continue;
    if (!isDone(frame, stateOf(candidate))) open(band, candidate);
    for (let k = candidate.childCount - 1; k >= 0; k--) {
      const child = recordAt<Candidate>(candidate.children, k);
      if (!overlaps(rowsOf(child.rect), band.rows)) continue;
      free += 8;
      wait(band, free, child, max(child.bucket, bucket));
      waitingCount++;
    }
    if (candidate.childCount > 0) continue;
    const draw = changetype<Draw>(candidate.draw);
    const box = candidate.box;
    const first = box ? box.first : 0;
    for (let k = first, end = box ? first + box.count : batchCountOf(draw.geometry); k < end; k++) {
      const batch = culledBatchOf(band, draw, draw.firstId + k * BATCH_SIZE);
      if (overlaps(batch.rows, band.rows)) coverBatch(band, draw, batch, draw.firstId + k * BATCH_SIZE);
    }
  }
  drainSpans(band);
}
