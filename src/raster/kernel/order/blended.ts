// Puts the blended triangles back to front. With no tree, that is by their centres, which can be wrong where they
// cross.
//
// With a tree it is exact. A node's blended pieces get the odd rank 2n + 1, where n such pieces are drawn before them.
// A moving triangle is sent down the tree, and cut wherever it crosses a plane, until each part is in a gap between
// static ones; it gets the even rank of that gap. Sorting by rank, and then by distance, interleaves the two.
import { recordAt, vectorAt, wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE, DECAL_ON_TOP, PASS_BLENDED } from '../constants';
import { Draw, Frame, Order } from '../frame-records';
import { batchOf, rowsOfId } from '../geometry/batches';
import { cornerOf, drawOf } from '../geometry/draws';
import { toWorld } from '../geometry/vertices';
import { Cut, Piece, Tree } from '../scene-records';
import { add, dot3, greatest, wOf } from '../simd';
import { appendItem, distanceKeyOf, sortItems } from './items';
import { drawOfPiece, isViewerInFront, ROOT } from './nodes';

/** A triangle lies in a plane if it is off it by no more than this share of its coordinates. */
const IN_PLANE: f32 = 1.0 / 524288.0;

/** A subtree that is still to be visited. */
@unmanaged
class Visit {
  node: i32;
  /** The static blended pieces that are drawn before anything in it. */
  before: i32;
  cut: Cut | null;
}

// @inline
function blendedBelow(tree: Tree, node: i32): i32 {
  return wordAt(tree.blendedBelow, node);
}

function setVisit(band: Band, place: i32, node: i32, before: i32, cut: Cut | null): void {
  const visit = recordAt<Visit>(band.stack, place);
  visit.node = node;
  visit.before = before;
  visit.cut = cut;
}

/** Stacks one side of a node. The near side comes after everything else below that node. */
function visitSide(band: Band, tree: Tree, place: i32, node: i32, before: i32, isFront: bool, cut: Cut | null): void {
  const child = wordAt(isFront ? tree.front : tree.back, node);
  const isNear = isViewerInFront(band.frame, tree, node) === isFront;
  setVisit(band, place, child, isNear ? before + blendedBelow(tree, node) - blendedBelow(tree, child) : before, cut);
}

function listStatic(band: Band, tree: Tree): void {
  const frame = band.frame;
  setVisit(band, 0, ROOT, 0, null);
  for (let height = 1; height > 0; ) {
    const node = recordAt<Visit>(band.stack, --height).node;
    const before = recordAt<Visit>(band.stack, height).before;
    if (blendedBelow(tree, node) === 0) continue;
    const farSide = wordAt(isViewerInFront(frame, tree, node) ? tree.back : tree.front, node);
    const rank = 2 * (before + blendedBelow(tree, farSide)) + 1;
    for (let k = 0; k < wordAt(tree.pieceCount, node); k++) {
      const piece = recordAt<Piece>(tree.pieces, wordAt(tree.firstPiece, node) + k);
      const draw = drawOfPiece(frame, piece);
      if (!draw || draw.pass !== PASS_BLENDED) continue;
      const rows = rowsOfId(frame, draw.firstId + piece.triangle);
      if (rows !== 0) appendItem(frame.blended, draw.firstId + piece.triangle, piece.cut, rows, 0, rank);
    }
    visitSide(band, tree, height++, node, before, true, null);
    visitSide(band, tree, height++, node, before, false, null);
  }
}

function addCut(order: Order, a: f32, b: f32, c: f32, keepsFront: bool, next: Cut | null): Cut | null {
  if (order.cutCount++ >= order.cutCapacity) return null;
  const cut = recordAt<Cut>(order.cuts, order.cutCount - 1);
  cut.distanceA = a;
  cut.distanceB = b;
  cut.distanceC = c;
  cut.keepsFront = keepsFront;
  cut.next = next;
  return cut;
}

// @inline
function cornerInTree(frame: Frame, draw: Draw, id: i32, corner: i32): v128 {
  return add(toWorld(draw, cornerOf(draw, id, corner)), frame.anchorInTree);
}

function listMoving(band: Band, tree: Tree, draw: Draw, id: i32): void {
  const frame = band.frame;
  const order = frame.blended;
  const distanceKey = distanceKeyOf(frame, draw, id);
  const cornerA = cornerInTree(frame, draw, id, 0);
  const cornerB = cornerInTree(frame, draw, id, 1);
  const cornerC = cornerInTree(frame, draw, id, 2);
  const furthest = greatest(f32x4.abs(cornerA), greatest(f32x4.abs(cornerB), f32x4.abs(cornerC)));
  const sizes = add(add(furthest, f32x4.abs(frame.anchorInTree)), frame.coordinateSizes);
  setVisit(band, 0, ROOT, 0, null);
  for (let height = 1; height > 0; ) {
    const visit = recordAt<Visit>(band.stack, --height);
    const node = visit.node;
    const before = visit.before;
    const cut = visit.cut;
    if (blendedBelow(tree, node) === 0) {
      appendItem(order, id, cut, wordAt(frame.rows, id), distanceKey, 2 * before);
      continue;
    }
    const plane = vectorAt(tree.planes, node);
    const a = dot3(plane, cornerA) + wOf(plane);
    const b = dot3(plane, cornerB) + wOf(plane);
    const c = dot3(plane, cornerC) + wOf(plane);
    const reachesFront = max(a, max(b, c)) > 0;
    if (max(abs(a), max(abs(b), abs(c))) <= IN_PLANE * dot3(f32x4.abs(plane), sizes)) {
      // Rounding must not choose its side. It goes over the static glass that it lies on.
      visitSide(band, tree, height++, node, before, isViewerInFront(frame, tree, node), cut);
    } else if (reachesFront && min(a, min(b, c)) < 0) {
      visitSide(band, tree, height++, node, before, true, addCut(order, a, b, c, true, cut));
      visitSide(band, tree, height++, node, before, false, addCut(order, a, b, c, false, cut));
    } else visitSide(band, tree, height++, node, before, reachesFront, cut);
  }
}

export function orderBlended(band: Band): void {
  const frame = band.frame;
  const order = frame.blended;
  const tree = frame.tree;
  const hasStatic = tree !== null && tree.nodeCount > 0 && blendedBelow(tree, ROOT) > 0;
  if (tree && hasStatic) listStatic(band, tree);
  for (let k = 0; k < frame.earlyCount; k++) {
    const firstId = wordAt(frame.early, k) * BATCH_SIZE;
    const draw = drawOf(frame, firstId);
    if (draw.pass !== PASS_BLENDED || draw.isInTree) continue;
    // What is in front comes last. A decal comes first, since all that shows at its pixels is nearer; unless it is on glass.
    const decalKey = draw.instance.decalKey;
    const rank = draw.isInFront ? u32.MAX_VALUE : decalKey & DECAL_ON_TOP;
    for (let rest = batchOf(frame, firstId).kept; rest !== 0; rest &= rest - 1) {
      const id = firstId + <i32>ctz(rest);
      if (tree && hasStatic && !(rank | decalKey)) listMoving(band, tree, draw, id);
      else appendItem(order, id, null, wordAt(frame.rows, id), decalKey || distanceKeyOf(frame, draw, id), rank);
    }
  }
  sortItems(band, order);
}
