// The depth-tested meshes as boxes on screen. A box is opened when the first band finds that it may show, so what is
// in a hidden one is never looked at. Boxes of meshes hold meshes, which hold boxes of batches.
import { recordAt } from '../arrays';
import { Band } from '../band';
import { GROUP_SIZE } from '../constants';
import { Candidate, Draw, Frame } from '../frame-records';
import { placeBox, prepareDraw } from '../geometry/batches';
import { centerOf, reachOf } from '../geometry/instances';
import { describeGroup } from '../geometry/layout';
import { begin, finish, stateOf, takeFrom } from '../once';
import { packRows } from '../rows';
import { Box, Extent } from '../scene-records';
import { add, combine, dot3, greatest, scale, spanOf, splat, sub, wOf, zOf } from '../simd';
import { areaOf, OUTSIDE_FRUSTUM, projectBox } from './rects';

/** A bucket is the top bits of the square of a distance: sixteen to each doubling, from the least float to the greatest. */
export const BUCKETS = 2048;
const BUCKET_SHIFT = 20;

/** So few batches, with fewer pixels each than this, are quicker to take in the order that they lie in memory. */
const FEW_BATCHES = 256;
const SMALL_BATCH = 1000;

/** No span with this depth, where 1 / w is `nearness`, has a margin that reaches further. See cover/ties.ts. */
// @inline
export function withMargin(frame: Frame, depth: f32, nearness: f32): f32 {
  return depth + 2.5 * wOf(frame.tieWeights) * nearness;
}

function place(frame: Frame, candidate: Candidate, low: v128, high: v128, box: Box | null, draw: Draw | null): void {
  const center = add(combine(frame.clipX, frame.clipY, frame.clipZ, scale(add(low, high), 0.5)), frame.clipW);
  const reach = spanOf(frame.clipX, frame.clipY, frame.clipZ, scale(sub(high, low), 0.5));
  const nearness: f32 = 1 / wOf(sub(center, reach));
  const gaps = greatest(splat(0), greatest(sub(low, frame.viewer), sub(frame.viewer, high)));
  candidate.rect = projectBox(frame, low, high);
  candidate.nearest = nearness > 0 ? withMargin(frame, zOf(add(center, reach)) * nearness, nearness) : Infinity;
  const beyond = max<f32>(1 - candidate.nearest, 0);
  const square = wOf(frame.viewer) !== 0 ? dot3(gaps, gaps) : beyond * beyond;
  // Picking goes in the order of the ids, in which glass wins its ties.
  candidate.bucket = frame.isPicking ? 0 : (reinterpret<i32>(square) >> BUCKET_SHIFT) & (BUCKETS - 1);
  candidate.box = box;
  candidate.draw = draw;
  candidate.state = 0;
  // A mesh that passed the frustum's planes may still be off screen. It is opened, so as to be counted as that.
  if (candidate.rect === OUTSIDE_FRUSTUM && !(box && draw)) {
    candidate.rect = ((<u64>packRows(0, 1)) << 32) | (1 << 16);
    candidate.nearest = Infinity;
  }
}

/** For one of the frame's boxes. */
function placeMeshes(frame: Frame, candidate: Candidate, box: Box): void {
  const isOne = box.childCount === 0 && box.count === 1;
  place(frame, candidate, box.low, box.high, isOne ? null : box, isOne ? recordAt<Draw>(frame.draws, box.first) : null);
}

export function placeRoot(frame: Frame): void {
  const root = frame.root;
  frame.candidateCount = 1;
  frame.verticesTaken = 0;
  if (root) placeMeshes(frame, changetype<Candidate>(frame.candidates), root);
}

function openGroup(frame: Frame, children: usize, first: i32): void {
  if (frame.cullsOccluded) describeGroup(frame, changetype<usize>(recordAt<Draw>(frame.draws, first)));
  for (let k = 0; k < GROUP_SIZE; k++) {
    const draw = recordAt<Draw>(frame.draws, first + k);
    const extent = recordAt<Extent>(frame.extents, draw.slot);
    const center = centerOf(frame, extent);
    const reach = reachOf(extent, center);
    place(frame, recordAt<Candidate>(children, k), sub(center, reach), add(center, reach), null, draw);
  }
}

/** Finds its children. If it has none, it is some batches of its draw: those of its box, or with no box, all. */
export function open(band: Band, candidate: Candidate): void {
  const frame = band.frame;
  if (!begin(frame, stateOf(candidate))) return;
  const draw = candidate.draw;
  if (draw !== null && !candidate.box) {
    prepareDraw(band, draw);
    candidate.box = draw.clusters.box;
  }
  const box = candidate.box;
  let count = box ? box.childCount : 0;
  if (!draw && count === 0) count = GROUP_SIZE;
  if (draw !== null && box !== null && box.count <= FEW_BATCHES && areaOf(candidate.rect) < box.count * SMALL_BATCH)
    count = 0;
  candidate.childCount = count;
  if (box !== null && count > 0) {
    const first = takeFrom(frame, offsetof<Frame>('candidateCount'), count);
    candidate.children = changetype<usize>(recordAt<Candidate>(frame.candidates, first));
    if (box.childCount === 0) openGroup(frame, candidate.children, box.first);
    for (let k = 0; k < box.childCount; k++) {
      const child = recordAt<Candidate>(candidate.children, k);
      const inner = recordAt<Box>(box.children, k);
      if (draw) place(frame, child, placeBox(band, draw, inner).low, band.box.high, inner, draw);
      else placeMeshes(frame, child, inner);
    }
  }
  finish(frame, stateOf(candidate));
}
