// Reads: the static meshes, and which of them have changed.
// Writes: the BSPNode entities, and which meshes are in the tree; the visibility of each camera that has autoVisibility.
// The builder: src/bsp/build.ts.
import type { World } from 'bitecs';
import { addNodes, currentTreeOf, getTree, type Tree } from '../components/bsp-node.ts';
import { cameras } from '../components/camera.ts';
import { perWorld, rendererOf } from '../components/renderer.ts';
import type { TreeOptions } from '../src/bsp/build.ts';
import type { BspTree } from '../src/bsp/tree.ts';
import { SightlineError } from '../src/errors.ts';
import { usesTree } from '../src/raster/style.ts';
import { TreeBuild } from '../src/raster/tree-build.ts';
import type { TreeCandidate } from '../src/raster/tree-members.ts';
import { isWalkShort } from '../src/raster/walk-gauge.ts';

/** How much of each frame a build may take. */
const SLICE_MS = 3;
/** A mesh must have been still for this many frames to be worth a new tree. */
const SETTLING_FRAMES = 8;
/** Skipping the pieces of meshes that have left costs little, so a new tree pays only once this share has gone. */
const LOSS_WORTH_A_BUILD = 0.25;
/** A first tree over this few triangles takes no longer than a frame, so it is built at once. */
const FEW_TRIANGLES = 1000;
/** Even a few triangles can take far longer than that, if they all cross each other. */
const LONGEST_SLICE_MS = 500;
const MOST_WORTH_WALKING = 200_000;

interface Build {
  /** Yields its progress, from 0 to 1. When it ends, the new tree is in use. */
  steps: Generator<number, void>;
  sourceCount: number;
  spentMs: number;
}

/** The build in hand, and the options of the last one that was asked for. */
export const builderOf = perWorld((world) => {
  const builder: { build: Build | undefined; options: TreeOptions } = { build: undefined, options: {} };
  rendererOf(world).cleanUps.add(() => builder.build?.steps.return());
  return builder;
});

/** Keeps the tree in step with the static meshes, a few milliseconds a frame, for as long as anything uses it. */
export function bspTreeSystem(world: World): void {
  const { rasterizer, clock } = rendererOf(world);
  const { members } = rasterizer;
  if (members.count === 0 && members.hasLosses) {
    members.replaceTree(clock.frame);
    currentTreeOf(world).tree = undefined;
  }
  const isDrawn = isTreeDrawn(world);
  if (isDrawn || clock.frame - members.lastWanted <= 1) keepUp(world, isDrawn);
  for (const entity of cameras.entities(world)) {
    const camera = cameras.get(world, entity);
    if (camera.autoVisibility)
      camera.visibility = suitsTree(world) && isWalkShort(camera.frame) ? 'bsp-front' : 'zbuffer';
  }
}

/** The walk can be the quicker only while most of the still triangles lie in the tree's planes, and those are not too many. */
function suitsTree(world: World): boolean {
  const { keptTriangles } = rendererOf(world).rasterizer.members;
  return keptTriangles <= MOST_WORTH_WALKING && 2 * keptTriangles > (getTree(world)?.triangleCount ?? Infinity);
}

/** A tree that only walkers and traces use has no need of a mesh that is not solid. */
function keepUp(world: World, isDrawn: boolean): void {
  const { rasterizer, clock } = rendererOf(world);
  const { members } = rasterizer;
  const builder = builderOf(world);
  const isFirst = !rasterizer.tree;
  let slice = SLICE_MS;
  if (!builder.build && members.refused.size === 0) {
    const settledBy = isFirst ? Infinity : clock.frame - SETTLING_FRAMES;
    const isNeeded = (mesh: TreeCandidate): boolean => isDrawn || isFirst || mesh.solid;
    let oldestChange: number | undefined;
    for (const [mesh, frame] of members.waiting) {
      if (!isNeeded(mesh)) continue;
      oldestChange = frame;
      break;
    }
    if (oldestChange === undefined ? members.lostShare >= LOSS_WORTH_A_BUILD : oldestChange <= settledBy) {
      const { sourceCount } = startBuild(world, members.listCandidates(settledBy).filter(isNeeded));
      if (isFirst && sourceCount <= FEW_TRIANGLES) slice = LONGEST_SLICE_MS;
    }
  }
  try {
    if (builder.build) stepBuild(world, builder.build, slice);
  } catch (error) {
    // Meshes that no tree can hold are left to the depth buffer, so the frame is still right. `buildTree` gives the
    // reason.
    if (!(error instanceof SightlineError)) throw error;
  }
}

function isTreeDrawn(world: World): boolean {
  return cameras.entities(world).some((entity) => {
    const { enabled, visibility, autoVisibility } = cameras.get(world, entity);
    return enabled && (autoVisibility || usesTree(visibility));
  });
}

/** Starts a tree over some meshes, or takes up one that was baked from them, in place of any build in hand. */
export function startBuild(world: World, meshes: TreeCandidate[], baked?: BspTree): Build {
  const { rasterizer, clock } = rendererOf(world);
  const builder = builderOf(world);
  const work = new TreeBuild(rasterizer, meshes, baked);
  const steps = work.steps(builder.options, function* takeUp(stored, listUnchanged) {
    const nodes = yield* addNodes(rasterizer.heap, stored);
    rasterizer.members.replaceTree(clock.frame, stored, listUnchanged());
    // The step in hand is not yet in the total, which `stepBuild` brings up to date afterwards.
    const buildMs = { get: () => build.spentMs, enumerable: true };
    currentTreeOf(world).tree = Object.defineProperty(
      { ...nodes, triangleCount: work.triangleCount },
      'buildMs',
      buildMs,
    ) as Tree;
  });
  const build: Build = { steps, sourceCount: work.sourceCount, spentMs: 0 };
  builder.build?.steps.return();
  builder.build = build;
  return build;
}

/** Works on a build for about that long, and returns its progress. Once it has ended, it is no longer in hand. */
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
