// The few triangles of the BSP tree that are around one walker. It traces many times in much the same place, so they
// are gathered once, with their boxes and planes, and again only when it has walked out of them.
import { findTrianglePlane } from '../bsp/planes.ts';
import type { BspTree } from '../bsp/tree.ts';
import type { Vec3 } from '../vectors.ts';
import { lengthOf } from './arithmetic.ts';
import { isOverFace } from './contact.ts';
import { boundPath, emptyBox, holdsBox, type Path, pathOfBox, searchAlong, type TriangleFilter } from './search.ts';
import { ARRIVED, type BodyHit, createHit, isSooner, meetByBody, PARALLEL } from './trace.ts';

/** Among more than this, the tree is the quicker. */
const MOST_TRIANGLES = 2048;
/** The share of the margin that the short list covers: about a stride. */
const SHORT_MARGIN = 0.25;
/** A record has a triangle's box, its plane, and its place in the tree's list. */
const PLANE = 6;
const TRIANGLE = 10;
const RECORD = 11;
/** Two triangles that are reached within this share of a motion lie in one plane. */
const SAME_TIME = 1e-12;

const swept = emptyBox();
const plane = new Float64Array(4);
/** The triangles that may be met on an edge, and the share of the motion that comes before each one's plane. */
const edgeTriangles = new Uint32Array(MOST_TRIANGLES);
const edgeTimes = new Float64Array(MOST_TRIANGLES);

export class Patch {
  /** How far it reaches beyond the trace that it was gathered for. */
  margin = 0;
  private tree: BspTree | undefined;
  private readonly region = emptyBox();
  private records = new Float64Array(32 * RECORD);
  private count = 0;
  /** Where the records start that are nearer still, and the column that those were chosen for. */
  private readonly shortList: number[] = [];
  private shortCount = 0;
  private readonly column = emptyBox();

  /** Whether `trace` will serve for a body's path, which is in the tree's coordinates. It moves there if need be. */
  covers(tree: BspTree, path: Path): boolean {
    if (!(holdsBox(this.region, boundPath(swept, path)) && tree === this.tree)) {
      if (lengthOf(path.motion) > 2 * this.margin) return false;
      this.gather(tree, pathOfBox(swept, this.margin));
    }
    return this.count <= MOST_TRIANGLES;
  }

  /**
   * The first triangle that the body touches, on the path that `covers` has just passed. Most touches are on a face, and take one division to find. Edges take
   * far longer, so they are left until last, when few can still come sooner.
   */
  trace(path: Path, filter: TriangleFilter): BodyHit | undefined {
    const { records, shortList } = this;
    const { from, motion, halfSize } = path;
    const radius = halfSize[0];
    const halfAxis = halfSize[1] - radius;
    if (!holdsBox(this.column, swept)) this.shorten();
    const left = swept[0];
    const bottom = swept[1];
    const back = swept[2];
    const right = swept[3];
    const top = swept[4];
    const front = swept[5];
    let best: BodyHit | undefined;
    let edgeCount = 0;
    for (let k = 0; k < this.shortCount; k++) {
      const at = shortList[k];
      if (records[at] > right || records[at + 3] < left || records[at + 2] > front || records[at + 5] < back) continue;
      if (records[at + 1] > top || records[at + 4] < bottom) continue;
      const x = records[at + PLANE];
      const y = records[at + PLANE + 1];
      const z = records[at + PLANE + 2];
      const height = x * from[0] + y * from[1] + z * from[2] + records[at + PLANE + 3];
      const side = height < 0 ? -1 : 1;
      const gap = side * height - Math.abs(y) * halfAxis - radius;
      const closing = -side * (x * motion[0] + y * motion[1] + z * motion[2]);
      const isClear = gap > 2 * ARRIVED * radius;
      if (isClear && gap - Math.max(closing, 0) * path.limit > 2 * ARRIVED * radius) continue;

      const time = isClear ? gap / closing : 0;
      if (isClear && time >= path.limit - SAME_TIME && best) continue;
      const hit = isClear && time <= path.limit ? this.meetFace(at, path, time, side, closing) : undefined;
      if (!hit) {
        edgeTriangles[edgeCount] = records[at + TRIANGLE];
        edgeTimes[edgeCount++] = time;
      } else if (filter(hit.triangle)) {
        best = hit;
        path.limit = time;
      }
    }
    for (let k = 0; k < edgeCount; k++) {
      if (best && edgeTimes[k] > 0 && edgeTimes[k] >= path.limit - SAME_TIME) continue;
      const hit = meetByBody((this.tree as BspTree).triangles, edgeTriangles[k], path);
      if (!(hit && isSooner(hit, best) && filter(hit.triangle))) continue;
      best = hit;
      path.limit = hit.fraction;
    }
    return best;
  }

  /** The hit at the time when the body reaches a triangle's plane, if that is on its face. */
  private meetFace(at: number, path: Path, time: number, side: number, closing: number): BodyHit | undefined {
    const { from, motion, halfSize } = path;
    const length = lengthOf(motion);
    if (closing <= PARALLEL * length) return undefined;
    for (let k = 0; k < 4; k++) plane[k] = this.records[at + PLANE + k];
    const radius = halfSize[0];
    // An upright wall is touched all along the axis. The top end is the one that says that it is no step.
    const end = side * plane[1] > PARALLEL ? radius - halfSize[1] : halfSize[1] - radius;
    const x = from[0] + time * motion[0] - side * radius * plane[0];
    const y = from[1] + time * motion[1] - side * radius * plane[1] + end;
    const z = from[2] + time * motion[2] - side * radius * plane[2];
    const triangle = this.records[at + TRIANGLE] | 0;
    if (!isOverFace((this.tree as BspTree).triangles, 9 * triangle, plane, x, y, z)) return undefined;
    const normal: Vec3 = [side * plane[0], side * plane[1], side * plane[2]];
    return createHit(time, length, [x, y, z], normal, triangle, side > 0);
  }

  private gather(tree: BspTree, around: Path): void {
    this.tree = tree;
    this.count = 0;
    this.column[0] = Infinity;
    boundPath(this.region, around);
    const seen = new Set<number>();
    searchAlong(tree, around, undefined, (corners, triangle) => {
      if (this.count > MOST_TRIANGLES) around.limit = -1;
      else if (!seen.has(triangle) && findTrianglePlane(plane, corners, 9 * triangle)) this.add(corners, triangle);
      seen.add(triangle);
    });
  }

  private shorten(): void {
    const { records, column, shortList } = this;
    for (let k = 0; k < 6; k++)
      column[k] = swept[k] + (k < 3 ? -1 : 1) * (k % 3 === 1 ? Infinity : SHORT_MARGIN * this.margin);
    const left = column[0];
    const back = column[2];
    const right = column[3];
    const front = column[5];
    let count = 0;
    for (let at = 0; at < RECORD * this.count; at += RECORD)
      if (records[at] <= right && records[at + 3] >= left && records[at + 2] <= front && records[at + 5] >= back)
        shortList[count++] = at;
    this.shortCount = count;
  }

  private add(corners: Float64Array, triangle: number): void {
    const at = RECORD * this.count++;
    if (at === this.records.length) {
      const full = this.records;
      this.records = new Float64Array(2 * at);
      this.records.set(full);
    }
    const { records } = this;
    for (let axis = 0, k = 9 * triangle; axis < 3; axis++, k++) {
      records[at + axis] = Math.min(corners[k], corners[k + 3], corners[k + 6]);
      records[at + axis + 3] = Math.max(corners[k], corners[k + 3], corners[k + 6]);
    }
    for (let k = 0; k < 4; k++) records[at + PLANE + k] = plane[k];
    records[at + TRIANGLE] = triangle;
  }
}
