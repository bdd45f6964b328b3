// The tree walked front to back. Each band walks it for itself, skips every subtree whose rectangle is already covered,
// and stops when no pixel is open.
import { recordAt, setWord, wordAt } from '../arrays';
import { Band } from '../band';
import { PASS_ORDERED } from '../constants';
import { cornerOf, drawOf } from '../geometry/draws';
import { needsClipping, screenVertex } from '../geometry/vertices';
import { idOfPiece, isViewerInFront, leftOf, ROOT, rectOfNode, rightOf, rowsOf } from '../order/nodes';
import { sharedRows } from '../rows';
import { Piece, Tree } from '../scene-records';
import { CLAIM, drainSpans, useConsumer } from './consumers';
import { boxOf, coverTriangle } from './cover';
import { isAnyOpen } from './coverage';

function coverPieces(band: Band, tree: Tree, node: i32): void {
  const frame = band.frame;
  const rect = rectOfNode(frame, tree, node);
  const nodeRows = sharedRows(rowsOf(rect), band.rows);
  const first = wordAt(tree.firstPiece, node);
  for (let k = first, end = first + wordAt(tree.pieceCount, node); k < end; k++) {
    const piece = recordAt<Piece>(tree.pieces, k);
    const id = idOfPiece(frame, piece);
    const rows = sharedRows(wordAt(frame.rows, id), nodeRows);
    if (rows === 0) continue;
    const draw = drawOf(frame, id);
    if (draw.pass !== PASS_ORDERED) continue;

    const a = screenVertex(draw, cornerOf(draw, id, 0));
    const b = screenVertex(draw, cornerOf(draw, id, 1));
    const c = screenVertex(draw, cornerOf(draw, id, 2));
    if (!needsClipping(a, b, c)) {
      const box = boxOf(band, a, b, c);
      const left = max(i32x4.extract_lane(box, 0), leftOf(rect));
      const right = min(i32x4.extract_lane(box, 2), rightOf(rect));
      if (left >= right || !isAnyOpen(band, left, right, rows)) continue;
    }
    const wasOpen = band.openPixels;
    coverTriangle(band, draw, id, piece.cut, rows);
    drainSpans(band);
    if (band.openPixels < wasOpen) store<u8>(frame.reached + id, 1);
  }
}

export function coverFrontToBack(band: Band, tree: Tree): void {
  const frame = band.frame;
  useConsumer(band, CLAIM);
  // The stack holds the nodes whose near side is in hand. Their own pieces and their far side are still to come.
  let height = 0;
  let node = tree.nodeCount > 0 ? ROOT : 0;
  while (true) {
    while (node !== 0) {
      const rect = rectOfNode(frame, tree, node);
      const rows = sharedRows(rowsOf(rect), band.rows);
      if (rows === 0 || !isAnyOpen(band, leftOf(rect), rightOf(rect), rows)) break;
      const isInFront = isViewerInFront(frame, tree, node);
      setWord(band.stack, height++, node);
      setWord(band.stack, height++, wordAt(isInFront ? tree.back : tree.front, node));
      node = wordAt(isInFront ? tree.front : tree.back, node);
    }
    if (height === 0 || band.openPixels === 0) return;
    node = wordAt(band.stack, --height);
    coverPieces(band, tree, wordAt(band.stack, --height));
  }
}
