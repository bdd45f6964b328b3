import {
  CORNER_SIZE,
  countCorners,
  distanceFrom,
  endOf,
  FIRST_CORNER,
  type PiecePool,
  type Plane,
  SIDE,
  startOf,
} from './pieces.ts';

/**
 * Makes the part of a piece that lies on one side of a node's plane: in front if `cut` is +node, behind if it is −node.
 *
 *          kept  |  dropped
 *       A--------P------B          Walk round the piece. Keep each corner on the kept side (A, D), and add one
 *       |        |       \         wherever a side crosses the plane (P, Q). The new side, from where the walk
 *       |        | cut    \        leaves (P) to where it comes back (Q), is labelled with the cut. Every other
 *       D--------Q---------C       side keeps its label, and the label of B–C is gone with it.
 *                |
 *
 * The tolerance decides only whether a piece is split. The cut itself is made at a distance of exactly zero, where the
 * renderer will make it, and both parts work out P and Q by the same sum, so that no area is lost between them.
 */
export function cutPiece(pool: PiecePool, piece: number, plane: Plane, cut: number): number {
  const page = pool.pageOf(piece);
  const first = startOf(piece) + FIRST_CORNER;
  const end = endOf(page, piece);
  const sign = Math.sign(cut);
  // A convex piece gains one corner at most, but rounding can make a sliver cross the plane on any of its sides.
  const part = pool.open(pool.triangleOf(piece), 2 * countCorners(page, piece));

  for (let from = first; from < end; from += CORNER_SIZE) {
    const to = from + CORNER_SIZE < end ? from + CORNER_SIZE : first;
    const fromDistance = sign * distanceFrom(plane, page, from);
    const toDistance = sign * distanceFrom(plane, page, to);
    const side = page[from + SIDE];
    if (fromDistance >= 0) {
      const leavesHere = fromDistance === 0 && toDistance < 0;
      pool.addCorner(part, page[from], page[from + 1], page[from + 2], leavesHere ? cut : side);
    }
    if ((fromDistance > 0 && toDistance < 0) || (fromDistance < 0 && toDistance > 0)) {
      const t = fromDistance / (fromDistance - toDistance);
      pool.addCorner(
        part,
        page[from] + t * (page[to] - page[from]),
        page[from + 1] + t * (page[to + 1] - page[from + 1]),
        page[from + 2] + t * (page[to + 2] - page[from + 2]),
        fromDistance > 0 ? cut : side,
      );
    }
  }
  return part;
}
