// A build of the world's tree, as steps that can be spread over frames. The old tree stays in use until the new one is
// whole.
import type { World } from 'bitecs';
import { buildTreeSteps, type TreeOptions } from '../src/bsp/build.ts';
import type { BspTree } from '../src/bsp/tree.ts';
import { GeometryRecord } from '../src/raster/kernel.generated.ts';
import { countBlendedPieces, type StoredTree, storeTree } from '../src/raster/stored-tree.ts';
import { placeTriangles } from '../src/scene/triangles.ts';
import { addNodes, currentTreeOf, type Tree } from './bsp-node.ts';
import type { MeshState } from './mesh.ts';
import { perWorld, rendererOf } from './renderer.ts';
import { transforms } from './transform.ts';
import { membershipOf } from './tree-members.ts';

const TRIANGLES_PER_STEP = 16_384;

export interface Build {
  /** Yields its progress, from 0 to 1. When it ends, the new tree is in use. */
  steps: Generator<number, void>;
  triangleCount: number;
  spentMs: number;
}

/** The build in hand, and the options of the last one that was asked for. */
export const builderOf = perWorld((world) => {
  const builder: { build: Build | undefined; options: TreeOptions } = { build: undefined, options: {} };
  rendererOf(world).cleanUps.add(() => builder.build?.steps.return());
  return builder;
});

function* gatherTriangles(
  world: World,
  meshes: MeshState[],
  versions: number[],
  starts: Uint32Array,
): Generator<number, Float64Array> {
  const triangles = new Float64Array(9 * starts[meshes.length]);
  let sincePause = 0;
  for (const [k, mesh] of meshes.entries()) {
    const count = starts[k + 1] - starts[k];
    // A mesh that changes meanwhile will not be admitted, so it does not matter what is left of it here.
    for (let first = 0; first < count && mesh.version === versions[k]; first += TRIANGLES_PER_STEP) {
      const end = Math.min(first + TRIANGLES_PER_STEP, count);
      const matrix = transforms.find(world, mesh.entity)?.worldFromObject;
      if (matrix) placeTriangles(triangles, 9 * (starts[k] + first), mesh.geometry, matrix, first, end);
      sincePause += end - first;
      if (sincePause < TRIANGLES_PER_STEP) continue;
      sincePause = 0;
      yield 0;
    }
  }
  return triangles;
}

function* reporting<Result>(progress: number, steps: Generator<void, Result>): Generator<number, Result> {
  try {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      yield progress;
    }
  } finally {
    steps.return(undefined as Result);
  }
}

/** Swaps the tree, or with no arguments drops it. Only the meshes that are still as it has them become its members. */
export function replaceTree(
  world: World,
  stored?: StoredTree,
  tree?: Tree,
  members: (MeshState | undefined)[] = [],
): void {
  const { rasterizer, clock } = rendererOf(world);
  const membership = membershipOf(world);
  for (const mesh of membership.members) {
    if (!mesh) continue;
    mesh.member = -1;
    rasterizer.instances.setMember(mesh.slot, -1);
    membership.waiting.set(mesh, clock.frame);
  }
  members.forEach((mesh, member) => {
    if (!mesh) return;
    mesh.member = member;
    rasterizer.instances.setMember(mesh.slot, member);
    membership.waiting.delete(mesh);
  });
  Object.assign(membership, { members, memberCount: members.filter(Boolean).length, hasBlendingChanged: false });
  rasterizer.tree?.blocks.releaseAll();
  rasterizer.tree = stored;
  rasterizer.revision++;
  currentTreeOf(world).tree = tree;
  recountBlended(world);
}

export function recountBlended(world: World): void {
  const { heap, instances, tree } = rendererOf(world).rasterizer;
  const membership = membershipOf(world);
  membership.hasBlendingChanged = false;
  if (tree)
    countBlendedPieces(
      heap,
      tree,
      membership.members.map((mesh) => mesh !== undefined && instances.isBlended(mesh.slot)),
    );
}

/**
 * Starts to build a tree over some meshes, or to take up one that was baked from them, in place of any build in hand.
 */
export function startBuild(world: World, meshes: MeshState[], baked?: BspTree): Build {
  const builder = builderOf(world);
  const { heap, resources } = rendererOf(world).rasterizer;
  const versions = meshes.map((mesh) => mesh.version);
  const starts = new Uint32Array(meshes.length + 1);
  meshes.forEach((mesh, k) => {
    // The kernel's own count, which pieces must stay within even if another world has changed the geometry since.
    const address = resources.geometries.items.get(mesh.geometry)?.address ?? 0;
    starts[k + 1] = starts[k] + heap.read(GeometryRecord, address, 'primitiveCount');
  });

  function* steps(): Generator<number, void> {
    let stored: StoredTree | undefined;
    try {
      const tree =
        baked ?? (yield* buildTreeSteps(yield* gatherTriangles(world, meshes, versions, starts), builder.options));
      stored = yield* reporting(1, storeTree(heap, tree, starts));
      const nodes = yield* reporting(1, addNodes(heap, stored));
      // The step in hand is not yet in the total, which `stepBuild` brings up to date afterwards.
      const built = Object.defineProperty(nodes, 'buildMs', { get: () => build.spentMs, enumerable: true }) as Tree;
      replaceTree(
        world,
        stored,
        built,
        meshes.map((mesh, k) => (mesh.version === versions[k] ? mesh : undefined)),
      );
      stored = undefined;
      membershipOf(world).refused.clear();
    } catch (error) {
      if (meshes.every((mesh, k) => mesh.version === versions[k])) membershipOf(world).refused = new Set(meshes);
      throw error;
    } finally {
      stored?.blocks.releaseAll();
    }
  }

  builder.build?.steps.return();
  const build: Build = { steps: steps(), triangleCount: starts[meshes.length], spentMs: 0 };
  builder.build = build;
  return build;
}

/**
 * Works on a build for about that long, and returns its progress. Once it has ended, it is no longer the one in hand.
 */
export function stepBuild(world: World, build: Build, milliseconds: number): number {
  const builder = builderOf(world);
  const start = performance.now();
  let step: IteratorResult<number, void> = { done: true, value: undefined };
  let hasEnded = true;
  try {
    do step = build.steps.next();
    while (!step.done && performance.now() - start < milliseconds);
    hasEnded = step.done === true;
  } finally {
    build.spentMs += performance.now() - start;
    if (hasEnded && builder.build === build) builder.build = undefined;
  }
  return step.value ?? 1;
}

/** The tree's members and the static meshes that have waited since `frame` or longer, in the z-buffer's order. */
export function listCandidates(world: World, frame = Infinity): MeshState[] {
  const { members, waiting } = membershipOf(world);
  const settled = [...waiting].flatMap(([mesh, changed]) => (changed <= frame ? [mesh] : []));
  return ([...members.filter(Boolean), ...settled] as MeshState[]).sort((a, b) => a.slot - b.slot);
}
