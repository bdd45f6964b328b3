import { type BspTree, NO_NODE, ROOT_NODE } from '../bsp/tree.ts';
import type { Vec3 } from '../vectors.ts';
import type { Convex } from './convex.ts';

/** A tree, or a plain list of triangles with nine world-space numbers each. */
export type Surfaces = BspTree | Float64Array;

/** Says whether a triangle counts, given its place in the list. It may be asked about one more than once. */
export type TriangleFilter = (triangle: number) => boolean;

/** Least x, y, z and greatest x, y, z. */
export type Box = number[];

/** A box whose centre goes from `from` to `from + limit × motion`, in the coordinates of the triangles. */
export interface Path {
  from: Vec3;
  motion: Vec3;
  halfSize: Vec3;
  /** Lowered as hits are found, which cuts the search short. */
  limit: number;
  /** What moves, if that is not a ray, a sphere or an upright capsule. Its own `centre` is not used. */
  shape?: Convex;
}

/** Widens a plain triangle's box by this share of the path's numbers, so that rounding cannot miss a flat one. */
const ROUNDING_MARGIN = 1e-12;

/** Where the coordinates of the triangles start from. */
export function originOf(surfaces: Surfaces): Vec3 {
  return surfaces instanceof Float64Array ? [0, 0, 0] : surfaces.origin;
}

/** Calls `visit` for each triangle that the path may touch, roughly from near to far if there is a tree. */
export function searchAlong(
  surfaces: Surfaces,
  path: Path,
  filter: TriangleFilter | undefined,
  visit: (triangles: Float64Array, triangle: number) => void,
): void {
  const triangles = surfaces instanceof Float64Array ? surfaces : surfaces.triangles;
  const offer = (triangle: number): void => {
    if (meetsTriangleBox(path, triangles, 9 * triangle) && (!filter || filter(triangle))) visit(triangles, triangle);
  };
  if (surfaces instanceof Float64Array) {
    for (let triangle = 0; 9 * triangle < triangles.length; triangle++) offer(triangle);
    return;
  }

  const { planes, front, back, bounds, firstPiece, pieceCount, pieceTriangle } = surfaces;
  const [x, y, z] = path.from;
  const waiting = surfaces.nodeCount > 0 ? [ROOT_NODE] : [];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (node === NO_NODE || !meetsBoxAt(path, bounds, 6 * node)) continue;
    // The whole source triangle stands in for its piece: a hit on any part of it is a true hit.
    for (let k = 0; k < pieceCount[node]; k++) offer(pieceTriangle[firstPiece[node] + k]);
    const startsInFront =
      planes[4 * node] * x + planes[4 * node + 1] * y + planes[4 * node + 2] * z + planes[4 * node + 3] > 0;
    if (startsInFront) waiting.push(back[node], front[node]);
    else waiting.push(front[node], back[node]);
  }
}

const triangleBox = new Float64Array(6);

function meetsTriangleBox(path: Path, triangles: Float64Array, at: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const a = triangles[at + axis];
    const b = triangles[at + axis + 3];
    const c = triangles[at + axis + 6];
    const margin = ROUNDING_MARGIN * Math.abs(a - path.from[axis]);
    triangleBox[axis] = Math.min(a, b, c) - margin;
    triangleBox[axis + 3] = Math.max(a, b, c) + margin;
  }
  return meetsBoxAt(path, triangleBox, 0);
}

/**
 * Whether the path meets the box whose six numbers start at `boxes[at]`. It is within the box's span on each axis for
 * a time, and those three times must overlap.
 */
export function meetsBoxAt({ from, motion, halfSize, limit }: Path, boxes: ArrayLike<number>, at: number): boolean {
  let enters = 0;
  let leaves = limit;
  for (let axis = 0; axis < 3; axis++) {
    const low = boxes[at + axis] - halfSize[axis] - from[axis];
    const high = boxes[at + axis + 3] + halfSize[axis] - from[axis];
    const speed = motion[axis];
    if (speed === 0) {
      if (low > 0 || high < 0) return false;
      continue;
    }
    enters = Math.max(enters, (speed > 0 ? low : high) / speed);
    leaves = Math.min(leaves, (speed > 0 ? high : low) / speed);
    if (enters > leaves) return false;
  }
  return enters <= leaves;
}

/** Sets a box to the one around all of a path. */
export function boundPath(box: Box, { from, motion, halfSize }: Path): Box {
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = from[axis] + Math.min(motion[axis], 0) - halfSize[axis];
    box[axis + 3] = from[axis] + Math.max(motion[axis], 0) + halfSize[axis];
  }
  return box;
}

/** A path that stands still, and fills a box and a margin around it. */
export function pathOfBox(box: Box, margin: number): Path {
  const halfSize: Vec3 = [(box[3] - box[0]) / 2, (box[4] - box[1]) / 2, (box[5] - box[2]) / 2];
  const from: Vec3 = [box[0] + halfSize[0], box[1] + halfSize[1], box[2] + halfSize[2]];
  for (let axis = 0; axis < 3; axis++) halfSize[axis] += margin;
  return { from, motion: [0, 0, 0], halfSize, limit: 1 };
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a[0] <= b[3] && b[0] <= a[3] && a[2] <= b[5] && b[2] <= a[5] && a[1] <= b[4] && b[1] <= a[4];
}

export function holdsBox(outer: Box, inner: Box): boolean {
  for (let axis = 0; axis < 3; axis++) if (inner[axis] < outer[axis] || inner[axis + 3] > outer[axis + 3]) return false;
  return true;
}

/** A box that holds nothing. */
export function emptyBox(): Box {
  return [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
}
