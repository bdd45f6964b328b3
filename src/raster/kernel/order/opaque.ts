// Puts the opaque triangles in the order that the frame's method draws them in.
import { recordAt, setWord, wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE, METHOD_BSP, METHOD_BSP_FRONT, METHOD_DEPTH_SORT, PASS_ORDERED, PASS_TESTED } from '../constants';
import { Frame } from '../frame-records';
import { drawOf } from '../geometry/draws';
import { Piece, Tree } from '../scene-records';
import { appendItem, distanceKeyOf, sortItems } from './items';
import { idOfPiece, isViewerInFront, ROOT, rectOfNode, rectOfPiece } from './nodes';
import { rowsOf } from './rects';

function listPieces(frame: Frame, tree: Tree, node: i32, isBackToFront: bool): void {
  const count = wordAt(tree.pieceCount, node);
  for (let k = 0; k < count; k++) {
    // Of two pieces in the same place, the z-buffer shows the first. So the painter draws that one last.
    const index = wordAt(tree.firstPiece, node) + (isBackToFront ? count - 1 - k : k);
    const piece = recordAt<Piece>(tree.pieces, index);
    const rows = rowsOf(rectOfPiece(frame, tree, index));
    if (rows !== 0) appendItem(frame.opaque, idOfPiece(frame, piece), piece.cut, rows, 0, 0);
  }
}

/**
 * Nothing on the far side of a plane can hide anything on the viewer's side. So: the far side, then the pieces in the
 * plane, then the near side, is back to front from anywhere.
 */
function walkTree(band: Band, tree: Tree, isBackToFront: bool): void {
  const frame = band.frame;
  // The stack holds the nodes whose first side is in hand. Their own pieces and their second side are still to come.
  let height = 0;
  let node = tree.nodeCount > 0 ? ROOT : 0;
  while (true) {
    while (node !== 0 && rowsOf(rectOfNode(frame, tree, node)) !== 0) {
      const startsBehind = isViewerInFront(frame, tree, node) === isBackToFront;
      setWord(band.stack, height++, node);
      setWord(band.stack, height++, wordAt(startsBehind ? tree.front : tree.back, node));
      node = wordAt(startsBehind ? tree.back : tree.front, node);
    }
    if (height === 0) return;
    node = wordAt(band.stack, --height);
    listPieces(frame, tree, wordAt(band.stack, --height), isBackToFront);
  }
}

function listPass(frame: Frame, pass: i32): void {
  for (let batch = 1; batch < frame.batchCount; batch++) {
    const draw = drawOf(frame, batch * BATCH_SIZE);
    if (draw.pass !== pass) continue;
    for (let id = batch * BATCH_SIZE; id < (batch + 1) * BATCH_SIZE; id++) {
      const rows = wordAt(frame.rows, id);
      if (rows !== 0) appendItem(frame.opaque, id, null, rows, distanceKeyOf(frame, draw, id), 0);
    }
  }
}

/** The z-buffer needs no list, and `bsp-front` finds its order as it draws, unless they are being replayed. */
export function orderOpaque(band: Band): void {
  const frame = band.frame;
  const tree = frame.tree;
  frame.opaque.count = 0;
  if (tree) {
    memory.fill(frame.nodeRects, 0, (tree.nodeCount + 1) << 3);
    memory.fill(frame.pieceRects, 0, tree.totalPieces << 3);
    if (frame.method === METHOD_BSP || frame.isReplaying) walkTree(band, tree, frame.method === METHOD_BSP);
    if (frame.method === METHOD_BSP_FRONT) memory.fill(frame.reached, 0, frame.batchCount * BATCH_SIZE);
  }
  if (frame.method === METHOD_DEPTH_SORT) {
    listPass(frame, PASS_ORDERED);
    sortItems(band, frame.opaque);
  }
  if (frame.isReplaying) listPass(frame, PASS_TESTED);
}
