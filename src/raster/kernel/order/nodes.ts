// What every walk of the tree asks: which side of a node is the viewer on, and where is a node or a piece on screen?
import { recordAt, tripleAt, vectorAt, wordAt } from '../arrays';
import { PASS_ORDERED } from '../constants';
import { Frame } from '../frame-records';
import { cornerOf, drawOf } from '../geometry/draws';
import { boxOf, needsClipping, screenVertex } from '../geometry/vertices';
import { sharedRows } from '../rows';
import { Piece, Tree } from '../scene-records';
import { dot3, wOf } from '../simd';
import { OUTSIDE_FRUSTUM, packRect, projectBox, rowsOf } from './rects';

export const ROOT = 1;

/** The viewer is a homogeneous point, so one sum serves for an eye and for a direction of projection. */
// @inline
export function isViewerInFront(frame: Frame, tree: Tree, node: i32): bool {
  const plane = vectorAt(tree.planes, node);
  return dot3(plane, frame.viewerInTree) + wOf(plane) * wOf(frame.viewerInTree) > 0;
}

/** The id of a piece's triangle, or 0 if its mesh is not drawn or has left the tree. */
// @inline
export function idOfPiece(frame: Frame, piece: Piece): i32 {
  const firstId = wordAt(frame.memberIds, piece.member);
  return firstId === 0 ? 0 : firstId + piece.triangle;
}

/** The pixels that a subtree might touch. Threads may race to fill in the cache, but they write the same word. */
// @inline
export function rectOfNode(frame: Frame, tree: Tree, node: i32): u64 {
  const address = frame.nodeRects + (node << 3);
  let rect = load<u64>(address);
  if (rect === 0) {
    rect = projectBox(frame, tripleAt(tree.bounds, 2 * node), tripleAt(tree.bounds, 2 * node + 1));
    store<u64>(address, rect);
  }
  return rect;
}

function findRectOfPiece(frame: Frame, tree: Tree, index: i32): u64 {
  const piece = recordAt<Piece>(tree.pieces, index);
  const id = idOfPiece(frame, piece);
  const rows = wordAt(frame.rows, id);
  if (rows === 0) return OUTSIDE_FRUSTUM;
  const draw = drawOf(frame, id);
  if (draw.pass !== PASS_ORDERED) return OUTSIDE_FRUSTUM;
  const a = screenVertex(draw, cornerOf(draw, id, 0));
  const b = screenVertex(draw, cornerOf(draw, id, 1));
  const c = screenVertex(draw, cornerOf(draw, id, 2));
  if (!piece.cut && !needsClipping(a, b, c)) return packRect(boxOf(frame, a, b, c));
  const rect = projectBox(frame, tripleAt(tree.pieceBounds, 2 * index), tripleAt(tree.pieceBounds, 2 * index + 1));
  return <u64>(<u32>rect) | ((<u64>sharedRows(rowsOf(rect), rows)) << 32);
}

/** The same for an opaque piece. It has no rows if its triangle was culled, or is blended. */
// @inline
export function rectOfPiece(frame: Frame, tree: Tree, index: i32): u64 {
  const address = frame.pieceRects + (index << 3);
  let rect = load<u64>(address);
  if (rect === 0) {
    rect = findRectOfPiece(frame, tree, index);
    store<u64>(address, rect);
  }
  return rect;
}
