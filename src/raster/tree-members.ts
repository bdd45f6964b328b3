// Which meshes are in the BSP tree, and which are waiting for the next one. A mesh that changes leaves the tree at
// once and is drawn as a moving one, so every frame is right while a new tree is built.
import type { Geometry } from '../scene/geometry.ts';
import { KEPT_WHOLE } from './kernel/constants.ts';
import type { Rasterizer } from './rasterizer.ts';
import { countBlendedPieces, type StoredTree } from './stored-tree.ts';

export interface TreeCandidate {
  slot: number;
  geometry: Geometry;
  solid: boolean;
  /** Its place among the tree's members; or KEPT_WHOLE; or −1. */
  member: number;
  /** Goes up with each change, so that a build can tell if its copy of the triangles is out of date. */
  version: number;
}

export class TreeMembers {
  /** By place in the tree. One that has left is undefined. */
  list: (TreeCandidate | undefined)[] = [];
  count = 0;
  /** Those that the tree keeps whole. They have no place in it, and are depth-tested against what its walk leaves. */
  readonly whole = new Set<TreeCandidate>();
  /** Whether any has left the tree. */
  hasLosses = false;
  /** Static meshes outside the tree, each with the frame in which it last changed, oldest first. */
  readonly waiting = new Map<TreeCandidate, number>();
  /** The meshes of a build that was refused. Another is not worth trying until one of them changes. */
  refused = new Set<TreeCandidate>();
  /** Some member has turned blended or opaque since `countBlended`. */
  hasBlendingChanged = false;
  /** The last frame in which something other than a camera needed the tree. */
  lastWanted = -Infinity;
  /** The triangles that are still in its planes. */
  keptTriangles = 0;
  /** Hears of each mesh that has changed its shape, its place in the world, or its place in the tree. */
  onChange: ((mesh: TreeCandidate) => void) | undefined;
  readonly #rasterizer: Omit<Rasterizer, 'members'>;

  constructor(rasterizer: Omit<Rasterizer, 'members'>) {
    this.#rasterizer = rasterizer;
  }

  /** The share of the tree's triangles whose meshes have left it. */
  get lostShare(): number {
    const total = this.#rasterizer.tree?.memberStarts.at(-1);
    return total ? 1 - this.keptTriangles / total : 0;
  }

  /** Says that a mesh's triangles are no longer where they were. If it is static from some frame on, it waits. */
  leave(mesh: TreeCandidate, staticSince?: number): void {
    mesh.version++;
    this.#rasterizer.revision++;
    if (mesh.member >= 0) {
      this.list[mesh.member] = undefined;
      this.keptTriangles -= this.#countTriangles(mesh.member);
    }
    if (mesh.member !== -1) {
      this.whole.delete(mesh);
      this.count--;
      this.hasLosses = true;
      this.#setPlace(mesh, -1);
    }
    if (this.refused.has(mesh)) this.refused.clear();
    this.waiting.delete(mesh);
    if (staticSince !== undefined) this.waiting.set(mesh, staticSince);
    this.onChange?.(mesh);
  }

  /** Swaps the tree, or drops it. Members of the old one that the new one lacks wait from `frame` on. */
  replaceTree(frame: number, tree?: StoredTree, members: (TreeCandidate | undefined)[] = []): void {
    const rasterizer = this.#rasterizer;
    for (const mesh of [...this.list, ...this.whole]) {
      if (!mesh) continue;
      this.#setPlace(mesh, -1);
      this.waiting.set(mesh, frame);
    }
    this.whole.clear();
    this.hasLosses = members.includes(undefined);
    this.list = members.map((mesh, place) => {
      if (!mesh) return undefined;
      const isWhole = tree?.tree.whole?.[place];
      this.waiting.delete(mesh);
      this.#setPlace(mesh, isWhole ? KEPT_WHOLE : place);
      if (isWhole) this.whole.add(mesh);
      return isWhole ? undefined : mesh;
    });
    this.count = members.filter(Boolean).length;
    this.hasBlendingChanged = true;
    rasterizer.tree?.blocks.releaseAll();
    rasterizer.tree = tree;
    this.keptTriangles = members.reduce((sum, mesh, place) => sum + (mesh ? this.#countTriangles(place) : 0), 0);
    rasterizer.revision++;
    this.countBlended();
  }

  /** Brings the tree's counts of blended pieces up to date. */
  countBlended(): void {
    const { heap, instances, tree } = this.#rasterizer;
    if (!tree || !this.hasBlendingChanged) return;
    this.hasBlendingChanged = false;
    const isBlended = this.list.map((mesh) => mesh !== undefined && instances.isBlended(mesh.slot));
    countBlendedPieces(heap, tree, isBlended);
  }

  /** The members, and the meshes that have waited since `frame` or longer, in the z-buffer's order. */
  listCandidates(frame = Infinity): TreeCandidate[] {
    const settled = [...this.waiting].flatMap(([mesh, changed]) => (changed <= frame ? [mesh] : []));
    return [...this.list.filter((mesh) => mesh !== undefined), ...this.whole, ...settled].sort(
      (a, b) => a.slot - b.slot,
    );
  }

  #countTriangles(place: number): number {
    const starts = this.#rasterizer.tree?.memberStarts;
    return starts ? starts[place + 1] - starts[place] : 0;
  }

  #setPlace(mesh: TreeCandidate, place: number): void {
    mesh.member = place;
    this.#rasterizer.instances.setMember(mesh.slot, place);
    this.onChange?.(mesh);
  }
}
