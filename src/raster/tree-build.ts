// A build of a tree over some meshes, as steps that can be spread over frames. Each step yields its progress, from 0 to
// 1. The old tree stays in use until the new one is whole.
import { buildTreeSteps, type TreeOptions } from '../bsp/build.ts';
import type { MeshOrigin } from '../bsp/source.ts';
import type { BspTree } from '../bsp/tree.ts';
import { chooseWhole } from '../bsp/whole.ts';
import { placeTriangles } from '../scene/triangles.ts';
import { GeometryRecord } from './kernel.generated.ts';
import type { Rasterizer } from './rasterizer.ts';
import { type StoredTree, storeTree } from './stored-tree.ts';
import type { TreeCandidate } from './tree-members.ts';

const TRIANGLES_PER_STEP = 16_384;

export class TreeBuild {
  readonly #rasterizer: Rasterizer;
  readonly #baked: BspTree | undefined;
  readonly #meshes: TreeCandidate[];
  readonly #versions: number[];
  readonly #whole: Uint8Array;
  /** Mesh k has the source triangles from `starts[k]` up to `starts[k + 1]`: none, if it is kept whole. */
  readonly #starts: Uint32Array;
  /** Of all the meshes, and of those that are split. */
  triangleCount = 0;
  readonly sourceCount: number;

  constructor(rasterizer: Rasterizer, meshes: TreeCandidate[], baked: BspTree | undefined) {
    const { heap, resources, instances } = rasterizer;
    this.#rasterizer = rasterizer;
    this.#baked = baked;
    this.#meshes = meshes;
    this.#versions = meshes.map((mesh) => mesh.version);
    this.#whole = baked
      ? (baked.whole ?? new Uint8Array())
      : chooseWhole(meshes.map(({ geometry, slot }) => ({ geometry, isBlended: instances.isBlended(slot) })));
    this.#starts = new Uint32Array(meshes.length + 1);
    meshes.forEach((mesh, k) => {
      // The kernel's own count, which pieces must stay within even if another world has changed the geometry since.
      const address = resources.geometries.items.get(mesh.geometry)?.address ?? 0;
      const count = heap.read(GeometryRecord, address, 'primitiveCount');
      this.#starts[k + 1] = this.#starts[k] + (this.#whole[k] ? 0 : count);
      this.triangleCount += count;
    });
    this.sourceCount = this.#starts[meshes.length];
  }

  /**
   * Builds the tree, or takes one that was baked from these meshes, and copies it to the kernel. `takeUp` then puts it
   * to use, with the meshes that are still as the tree has them.
   */
  *steps(
    options: TreeOptions,
    takeUp: (tree: StoredTree, listUnchanged: () => (TreeCandidate | undefined)[]) => Generator<number, void>,
  ): Generator<number, void> {
    const { heap, members } = this.#rasterizer;
    const listUnchanged = (): (TreeCandidate | undefined)[] =>
      this.#meshes.map((mesh, k) => (mesh.version === this.#versions[k] ? mesh : undefined));
    let stored: StoredTree | undefined;
    try {
      const origins: MeshOrigin[] = [];
      const tree = this.#baked ?? (yield* buildTreeSteps(yield* this.#gatherTriangles(origins), options, origins));
      stored = yield* storeTree(heap, { ...tree, whole: this.#whole }, this.#starts);
      yield* takeUp(stored, listUnchanged);
      members.refused.clear();
    } catch (error) {
      if (listUnchanged().every(Boolean)) members.refused = new Set(this.#meshes);
      throw error;
    } finally {
      if (stored !== this.#rasterizer.tree) stored?.blocks.releaseAll();
    }
  }

  *#gatherTriangles(origins: MeshOrigin[]): Generator<number, Float64Array> {
    const meshes = this.#meshes;
    const versions = this.#versions;
    const starts = this.#starts;
    const triangles = new Float64Array(9 * this.sourceCount);
    let sincePause = 0;
    for (const [k, mesh] of meshes.entries()) {
      const count = starts[k + 1] - starts[k];
      // A mesh that changes meanwhile will not be admitted, so it does not matter what is left of it here.
      for (let first = 0; first < count && mesh.version === versions[k]; first += TRIANGLES_PER_STEP) {
        const end = Math.min(first + TRIANGLES_PER_STEP, count);
        const matrix = this.#rasterizer.instances.matrixOf(mesh.slot);
        if (first === 0) origins.push({ firstTriangle: starts[k], origin: [matrix[12], matrix[13], matrix[14]] });
        placeTriangles(triangles, 9 * (starts[k] + first), mesh.geometry, matrix, first, end);
        sincePause += end - first;
        if (sincePause < TRIANGLES_PER_STEP) continue;
        sincePause = 0;
        yield 0;
      }
    }
    return triangles;
  }
}
