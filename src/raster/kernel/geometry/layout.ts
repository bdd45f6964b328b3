// Gives each listed mesh its ids, and says when it is to be culled: at once, or when a band finds that it may show.
import { recordAt, recordBytes, setWord, wordAt } from '../arrays';
import { BATCH_SIZE, GROUP_SIZE, PASS_ORDERED, PASS_TESTED } from '../constants';
import { coordinatesNearEye } from '../cover/ties';
import { Draw, Frame } from '../frame-records';
import { Box, Extent, Group } from '../scene-records';
import { add, greatest, splat, sub } from '../simd';
import { setBox, stackBoxes } from './boxes';
import { describeDraw, setMatrices } from './draws';
import { batchCountOf, centerOf, isNearEye, reachOf } from './instances';

function forgetLastFrame(frame: Frame): void {
  const tree = frame.tree;
  frame.opaque.count = frame.blended.count = frame.blended.cutCount = 0;
  frame.earlyCount = frame.trianglesInTree = frame.outsideVisibleSet = 0;
  frame.coordinateSizes = splat(0);
  if (!tree) return;
  memory.fill(frame.memberDraws, 0, 4 * tree.memberCount);
  memory.fill(frame.nodeRects, 0, (tree.nodeCount + 1) << 3);
  memory.fill(frame.pieceRects, 0, tree.totalPieces << 3);
}

/** Starts the next draw's ids where this one's end. */
function followOn(draw: Draw, next: Draw, batchCount: i32): void {
  next.firstId = draw.firstId + batchCount * BATCH_SIZE;
}

/** Describes the draws of a group, from its first, which has its slot. */
export function describeGroup(frame: Frame, draws: usize): void {
  for (let k = 0, slot = changetype<Draw>(draws).slot; k < GROUP_SIZE; k++) {
    const draw = recordAt<Draw>(draws, k);
    describeDraw(frame, draw, slot + k);
    if (!frame.cullsOccluded) cullEarly(frame, draw);
    // Another thread may be reading the draw after the last.
    if (k < GROUP_SIZE - 1) followOn(draw, recordAt<Draw>(draws, k + 1), batchCountOf(draw.geometry));
  }
}

function cullEarly(frame: Frame, draw: Draw): void {
  for (let k = 0, batch = draw.firstId / BATCH_SIZE; k < batchCountOf(draw.geometry); k++, batch++) {
    setWord(frame.batchDraws, batch, changetype<i32>(draw));
    setWord(frame.early, frame.earlyCount++, batch);
  }
}

// @inline
function layOutMesh(frame: Frame, draw: Draw, extent: Extent): void {
  const batchCount = batchCountOf(draw.geometry);
  if (draw.isInTree) setWord(frame.memberDraws, draw.instance.member, changetype<i32>(draw));
  if (draw.instance.member !== -1) frame.trianglesInTree += extent.triangleCount;
  if (isNearEye(frame, extent)) {
    setMatrices(frame, draw);
    frame.coordinateSizes = greatest(frame.coordinateSizes, coordinatesNearEye(draw));
  }
  if (draw.visibleSet) {
    frame.outsideVisibleSet += extent.triangleCount;
    for (let k = 0; k < batchCount; k++) frame.outsideVisibleSet -= <i32>popcnt(load<u64>(draw.visibleSet + 8 * k));
  }
  // What is blended has to be sorted, and lines have no box to wait in.
  if (!frame.cullsOccluded || !(draw.pass & (PASS_ORDERED | PASS_TESTED))) cullEarly(frame, draw);
}

/** `frame.draws` has room for one more than there are. */
export function layOutDraws(frame: Frame): void {
  forgetLastFrame(frame);
  let draw = changetype<Draw>(frame.draws);
  let boxCount = 0;
  draw.firstId = BATCH_SIZE;
  for (let k = 0, index = 0; k < frame.listedCount; k++) {
    const slot = wordAt(frame.listed, k);
    const group = recordAt<Group>(frame.groups, ~slot);
    const extent = slot < 0 ? changetype<Extent>(group) : recordAt<Extent>(frame.extents, slot);
    const count = slot < 0 ? GROUP_SIZE : 1;
    const next = changetype<Draw>(changetype<usize>(draw) + count * recordBytes<Draw>());
    if (slot < 0) {
      draw.slot = ~slot * GROUP_SIZE;
      frame.trianglesInTree += group.trianglesInTree;
      if (!frame.cullsOccluded) describeGroup(frame, changetype<usize>(draw));
      followOn(draw, next, group.batchCount);
    } else {
      describeDraw(frame, draw, slot);
      layOutMesh(frame, draw, extent);
      followOn(draw, next, batchCountOf(draw.geometry));
    }
    if (slot < 0 || draw.pass === PASS_TESTED) {
      const center = centerOf(frame, extent);
      const reach = reachOf(extent, center);
      setBox(recordAt<Box>(frame.boxes, boxCount++), sub(center, reach), add(center, reach), index, count);
    }
    index += count;
    draw = next;
  }
  frame.root = stackBoxes(frame.boxes, boxCount);
}
