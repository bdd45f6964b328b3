// The few triangles of the BSP tree that are around one walker. It traces many times in much the same place, so they
// are gathered once, and again only when it has walked out of them.
import { findTrianglePlane } from '../bsp/planes.ts';
import type { BspTree } from '../bsp/tree.ts';
import { boundPath, emptyBox, holdsBox, type Path, pathOfBox, searchAlong } from './search.ts';
import { staysClearOf } from './trace.ts';

/** Among more than this, the tree is the quicker. */
const MOST_TRIANGLES = 192;
/** A triangle's box, its plane, and its place in the tree's list. */
const [PLANE, TRIANGLE, RECORD] = [6, 10, 11];

const swept = emptyBox();
const plane = new Float64Array(4);

export class Patch {
  /** How far it reaches beyond the trace that it was gathered for. */
  margin = 0;
  private tree: BspTree | undefined;
  private readonly region = emptyBox();
  private records = new Float64Array(32 * RECORD);
  private count = 0;

  /** As `searchAlong`, for a body. */
  search(tree: BspTree, path: Path, visit: (triangles: Float64Array, triangle: number) => void): void {
    const isHeld = holdsBox(this.region, boundPath(swept, path)) && tree === this.tree;
    const isShort = Math.abs(path.motion[0]) + Math.abs(path.motion[1]) + Math.abs(path.motion[2]) <= 2 * this.margin;
    if (!isHeld && isShort) this.gather(tree, pathOfBox(swept, this.margin));
    if (!(isHeld || isShort) || this.count > MOST_TRIANGLES) {
      searchAlong(tree, path, undefined, visit);
      return;
    }
    const { records } = this;
    const [left, bottom, back, right, top, front] = swept;
    for (let at = 0; at < RECORD * this.count; at += RECORD) {
      if (records[at] > right || records[at + 3] < left || records[at + 2] > front || records[at + 5] < back) continue;
      if (records[at + 1] > top || records[at + 4] < bottom || staysClearOf(records, at + PLANE, path)) continue;
      visit(tree.triangles, records[at + TRIANGLE]);
    }
  }

  private gather(tree: BspTree, around: Path): void {
    this.tree = tree;
    this.count = 0;
    boundPath(this.region, around);
    searchAlong(tree, around, undefined, (corners, triangle) => {
      if (this.count > MOST_TRIANGLES) around.limit = -1;
      else if (!this.has(triangle) && findTrianglePlane(plane, corners, 9 * triangle)) this.add(corners, triangle);
    });
  }

  private has(triangle: number): boolean {
    for (let at = TRIANGLE; at < RECORD * this.count; at += RECORD) if (this.records[at] === triangle) return true;
    return false;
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
