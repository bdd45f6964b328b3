/** a, b, c, d, with (a, b, c) of unit length. A point is in front when ax + by + cz + d > 0. */
export type Plane = Float64Array;

// A piece's record: its source triangle, how many corners it has, and then the corners in order.
const TRIANGLE = 0;
const CORNER_COUNT = 1;
export const FIRST_CORNER = 2;
// A corner's record: x, y, z; the shares in it of the source triangle's second and third corners; and what made the
// side that leads to the next corner.
export const SECOND_SHARE = 3;
export const THIRD_SHARE = 4;
export const SIDE = 5;
export const CORNER_SIZE = 6;

/**
 * A side is part of the source's edge, or else +n where the piece is in front of node n's plane and −n where behind.
 */
export const SOURCE_EDGE = 0;

export const IN_PLANE = 0;
export const IN_FRONT = 1;
export const BEHIND = 2;
export const ACROSS = IN_FRONT | BEHIND;

const PAGE_BITS = 16;
const PAGE_SIZE = 1 << PAGE_BITS;

/**
 * The convex polygons that the builder has yet to place, each known by its address. They lie in pages, so that the
 * pool grows without a pause to copy. Lowering `top` frees every piece made since it had that value.
 */
export class PiecePool {
  top = 0;
  readonly #pages: Float64Array[] = [];

  pageOf(piece: number): Float64Array {
    return this.#pages[piece >>> PAGE_BITS];
  }

  /** Starts a piece with no corners. Give it them before opening another. */
  open(triangle: number, mostCorners: number): number {
    const room = PAGE_SIZE - startOf(this.top);
    if (room < FIRST_CORNER + CORNER_SIZE * mostCorners) this.top += room;
    const piece = this.top;
    if (piece >>> PAGE_BITS === this.#pages.length) this.#pages.push(new Float64Array(PAGE_SIZE));
    const page = this.pageOf(piece);
    page[startOf(piece) + TRIANGLE] = triangle;
    page[startOf(piece) + CORNER_COUNT] = 0;
    this.top += FIRST_CORNER;
    return piece;
  }

  /** Adds a corner to the newest piece, and returns its place in the page for the caller to fill. */
  addCorner(piece: number, side: number): number {
    const page = this.pageOf(piece);
    const at = startOf(this.top);
    page[at + SIDE] = side;
    page[startOf(piece) + CORNER_COUNT]++;
    this.top += CORNER_SIZE;
    return at;
  }

  triangleOf(piece: number): number {
    return this.pageOf(piece)[startOf(piece) + TRIANGLE] | 0;
  }
}

/** Where a piece's record starts in its page. */
export function startOf(piece: number): number {
  return piece & (PAGE_SIZE - 1);
}

export function countCorners(page: Float64Array, piece: number): number {
  return page[startOf(piece) + CORNER_COUNT] | 0;
}

/** Where a piece's corners end in its page. */
export function endOf(page: Float64Array, piece: number): number {
  return startOf(piece) + FIRST_CORNER + CORNER_SIZE * countCorners(page, piece);
}

/** The signed distance from a plane of the point whose x is `points[at]`. */
export function distanceFrom(plane: Plane, points: Float64Array, at: number): number {
  return plane[0] * points[at] + plane[1] * points[at + 1] + plane[2] * points[at + 2] + plane[3];
}

/** `IN_PLANE`, `IN_FRONT`, `BEHIND` or `ACROSS`. A corner within `tolerance` of the plane has no say. */
export function classifyPiece(pool: PiecePool, piece: number, plane: Plane, tolerance: number): number {
  const page = pool.pageOf(piece);
  let sides = IN_PLANE;
  for (let at = startOf(piece) + FIRST_CORNER, end = endOf(page, piece); at < end; at += CORNER_SIZE) {
    const distance = distanceFrom(plane, page, at);
    // Numbers in place of branches, which would be mispredicted half of the time.
    sides |= (+(distance > tolerance) * IN_FRONT) | (+(distance < -tolerance) * BEHIND);
  }
  return sides;
}
