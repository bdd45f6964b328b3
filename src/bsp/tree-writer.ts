import { PagedList } from './paged-list.ts';
import { CORNER_SIZE, endOf, FIRST_CORNER, type PiecePool, type Plane, SIDE, SOURCE_EDGE, startOf } from './pieces.ts';
import type { Source } from './source.ts';
import { measureCut } from './split.ts';
import { type BspTree, NO_NODE, ROOT_NODE } from './tree.ts';

/** Twice the most that rounding to float32 changes a number by, as a share of it. */
const FLOAT32_STEP = 2 ** -23;
const NODES_IN_A_STEP = 4096;

/** Collects nodes and their pieces as the builder finds them, and packs them into a `BspTree`. */
export class TreeWriter {
  /** Node 0, which stands for an empty side, is not counted. */
  #nodeCount = -1;
  readonly #source: Source;
  readonly #planes = new PagedList();
  readonly #front = new PagedList();
  readonly #back = new PagedList();
  readonly #firstPiece = new PagedList();
  readonly #pieceCount = new PagedList();
  readonly #bounds = new PagedList();
  readonly #pieceTriangle = new PagedList();
  readonly #pieceBounds = new PagedList();
  readonly #box = new Float64Array(6);
  readonly #firstCut = new PagedList();
  readonly #cutDistances = new PagedList();
  readonly #cutKeepsFront = new PagedList();
  readonly #cuttingPlane: Plane = new Float64Array(4);
  readonly #measured = new Float32Array(3);

  constructor(source: Source) {
    this.#source = source;
    this.addNode(new Float64Array(4), NO_NODE);
    for (let k = 0; k < 6; k++) this.#bounds.set(k, 0);
    this.#firstCut.push(0);
  }

  /** `link` is +n for the front child of node n, −n for its back child, and `NO_NODE` for the root. */
  addNode(plane: Plane, link: number): number {
    const node = ++this.#nodeCount;
    for (let k = 0; k < 4; k++) this.#planes.push(plane[k]);
    for (let k = 0; k < 6; k++) this.#bounds.push(k < 3 ? Infinity : -Infinity);
    this.#front.push(NO_NODE);
    this.#back.push(NO_NODE);
    this.#firstPiece.push(this.#pieceTriangle.length);
    this.#pieceCount.push(0);
    if (link !== NO_NODE) (link > 0 ? this.#front : this.#back).set(Math.abs(link), node);
    return node;
  }

  /** Puts a piece in the newest node. */
  addPiece(pool: PiecePool, piece: number): void {
    const node = this.#nodeCount;
    const bounds = this.#bounds;
    const box = this.#box;
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    const page = pool.pageOf(piece);
    const triangle = pool.triangleOf(piece);
    for (let at = startOf(piece) + FIRST_CORNER, end = endOf(page, piece); at < end; at += CORNER_SIZE) {
      if (page[at + SIDE] !== SOURCE_EDGE) this.#addCut(triangle, page[at + SIDE] | 0);
      for (let axis = 0; axis < 3; axis++) {
        const value = page[at + axis];
        const margin = this.#source.tolerance + FLOAT32_STEP * Math.abs(value);
        box[axis] = Math.min(box[axis], value - margin);
        box[axis + 3] = Math.max(box[axis + 3], value + margin);
      }
    }
    for (let k = 0; k < 6; k++) {
      this.#pieceBounds.push(box[k]);
      bounds.set(6 * node + k, (k < 3 ? Math.min : Math.max)(bounds.get(6 * node + k), box[k]));
    }
    this.#pieceTriangle.push(triangle);
    this.#firstCut.push(this.#cutKeepsFront.length);
    this.#pieceCount.set(node, this.#pieceCount.get(node) + 1);
  }

  #addCut(triangle: number, cut: number): void {
    for (let k = 0; k < 4; k++) this.#cuttingPlane[k] = this.#planes.get(4 * Math.abs(cut) + k);
    measureCut(this.#measured, this.#cuttingPlane, this.#source.triangles, triangle);
    for (let corner = 0; corner < 3; corner++) this.#cutDistances.push(this.#measured[corner]);
    this.#cutKeepsFront.push(cut > 0 ? 1 : 0);
  }

  *finish(depth: number): Generator<void, BspTree> {
    const tree: BspTree = {
      origin: this.#source.origin,
      triangles: this.#source.triangles,
      nodeCount: this.#nodeCount,
      depth,
      planes: yield* this.#planes.drain(Float32Array),
      front: yield* this.#front.drain(Uint32Array),
      back: yield* this.#back.drain(Uint32Array),
      firstPiece: yield* this.#firstPiece.drain(Uint32Array),
      pieceCount: yield* this.#pieceCount.drain(Uint32Array),
      bounds: yield* this.#bounds.drain(Float32Array),
      pieceTriangle: yield* this.#pieceTriangle.drain(Uint32Array),
      pieceBounds: yield* this.#pieceBounds.drain(Float32Array),
      firstCut: yield* this.#firstCut.drain(Uint32Array),
      cutDistances: yield* this.#cutDistances.drain(Float32Array),
      cutKeepsFront: yield* this.#cutKeepsFront.drain(Uint8Array),
    };
    // Children come after their parents, so going backwards meets each subtree's bounds complete.
    for (let node = tree.nodeCount; node >= ROOT_NODE; node--) {
      encloseChild(tree.bounds, node, tree.front[node]);
      encloseChild(tree.bounds, node, tree.back[node]);
      if (node % NODES_IN_A_STEP === 0) yield;
    }
    return tree;
  }
}

function encloseChild(bounds: Float32Array, node: number, child: number): void {
  if (child === NO_NODE) return;
  for (let k = 0; k < 3; k++) {
    bounds[6 * node + k] = Math.min(bounds[6 * node + k], bounds[6 * child + k]);
    bounds[6 * node + k + 3] = Math.max(bounds[6 * node + k + 3], bounds[6 * child + k + 3]);
  }
}
