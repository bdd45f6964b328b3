// Reads: the static meshes, and which of them have changed.
// Writes: the BSPNode entities, and which meshes are in the tree.
// The builder: src/bsp/build.ts.
import type { World } from 'bitecs';
import { cameras } from '../components/camera.ts';
import { rendererOf } from '../components/renderer.ts';
import { builderOf, listCandidates, replaceTree, startBuild, stepBuild } from '../components/tree-build.ts';
import { membershipOf } from '../components/tree-members.ts';
import { SightlineError } from '../src/errors.ts';
import { usesTree } from '../src/raster/style.ts';

/** How much of each frame a build may take. */
const SLICE_MS = 3;
/** A mesh must have been still for this many frames to be worth a new tree. */
const SETTLING_FRAMES = 8;
/** A first tree over this few triangles takes no longer than a frame, so it is built at once. */
const FEW_TRIANGLES = 1000;
/** Even a few triangles can take far longer than that, if they all cross each other. */
const LONGEST_SLICE_MS = 500;

function isTreeWanted(world: World): boolean {
  if (rendererOf(world).clock.frame - membershipOf(world).lastWanted <= 1) return true;
  return cameras.entities(world).some((entity) => {
    const { enabled, visibility } = cameras.get(world, entity);
    return enabled && usesTree(visibility);
  });
}

/** Keeps the tree in step with the static meshes, a few milliseconds a frame, for as long as anything uses it. */
export function bspTreeSystem(world: World): void {
  const { rasterizer, clock } = rendererOf(world);
  const membership = membershipOf(world);
  const builder = builderOf(world);
  if (membership.memberCount === 0 && membership.members.length > 0) replaceTree(world);
  if (!isTreeWanted(world)) return;

  const isFirst = !rasterizer.tree;
  let slice = SLICE_MS;
  if (!builder.build && membership.refused.size === 0) {
    const settledBy = isFirst ? Infinity : clock.frame - SETTLING_FRAMES;
    const [oldestChange] = membership.waiting.values();
    const hasLosses = membership.memberCount < membership.members.length;
    if (oldestChange === undefined ? hasLosses : oldestChange <= settledBy) {
      const { triangleCount } = startBuild(world, listCandidates(world, settledBy));
      if (isFirst && triangleCount <= FEW_TRIANGLES) slice = LONGEST_SLICE_MS;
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
