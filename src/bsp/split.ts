import {
  CORNER_SIZE,
  countCorners,
  distanceFrom,
  endOf,
  FIRST_CORNER,
  type PiecePool,
  type Plane,
  SECOND_SHARE,
  SIDE,
  startOf,
  THIRD_SHARE,
} from './pieces.ts';

export const NO_PIECE = -1;

/** A cut as the tree stores it: the distances of the source triangle's corners from the plane, rounded to float32. */
export function measureCut(cutDistances: Float32Array, plane: Plane, triangles: Float64Array, triangle: number): void {
  for (let k = 0; k < 3; k++) cutDistances[k] = distanceFrom(plane, triangles, 9 * triangle + 3 * k);
}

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
 * The tolerance decides only whether a piece is split. The cut itself is made where the stored distances blend to zero,
 * just as the renderer makes it. Both parts work out P and Q by the same sum, so that no area is lost between them.
 * Rounding can leave nothing on one side of a huge triangle, which gives `NO_PIECE`.
 */
export function cutPiece(pool: PiecePool, piece: number, cutDistances: Float32Array, cut: number): number {
  const page = pool.pageOf(piece);
  const first = startOf(piece) + FIRST_CORNER;
  const end = endOf(page, piece);
  const sign = Math.sign(cut);
  // A convex piece gains one corner at most, but rounding can make a sliver cross the plane on any of its sides.
  const part = pool.open(pool.triangleOf(piece), 2 * countCorners(page, piece));

  for (let from = first; from < end; from += CORNER_SIZE) {
    const to = from + CORNER_SIZE < end ? from + CORNER_SIZE : first;
    const fromDistance = sign * blendDistances(cutDistances, page, from);
    const toDistance = sign * blendDistances(cutDistances, page, to);
    const side = page[from + SIDE];
    if (fromDistance >= 0) {
      const leavesHere = fromDistance === 0 && toDistance < 0;
      addBetween(pool, part, leavesHere ? cut : side, page, from, to, 0);
    }
    if ((fromDistance > 0 && toDistance < 0) || (fromDistance < 0 && toDistance > 0)) {
      addBetween(pool, part, fromDistance > 0 ? cut : side, page, from, to, fromDistance / (fromDistance - toDistance));
    }
  }
  return countCorners(pool.pageOf(part), part) < 3 ? NO_PIECE : part;
}

function blendDistances(distances: Float32Array, page: Float64Array, corner: number): number {
  const second = page[corner + SECOND_SHARE];
  const third = page[corner + THIRD_SHARE];
  return (1 - second - third) * distances[0] + second * distances[1] + third * distances[2];
}

/** Gives `part` the corner that lies a share `t` of the way between two corners in `page`. */
function addBetween(
  pool: PiecePool,
  part: number,
  side: number,
  page: Float64Array,
  from: number,
  to: number,
  t: number,
): void {
  const partPage = pool.pageOf(part);
  const at = pool.addCorner(part, side);
  for (let k = 0; k < SIDE; k++) partPage[at + k] = page[from + k] + t * (page[to + k] - page[from + k]);
}
