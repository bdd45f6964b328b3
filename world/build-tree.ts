import type { World } from 'bitecs';
import { getTree, type Tree } from '../components/bsp-node.ts';
import { builderOf, listCandidates, startBuild, stepBuild } from '../components/tree-build.ts';
import { membershipOf } from '../components/tree-members.ts';
import { buildTreeSteps, type TreeOptions } from '../src/bsp/build.ts';
import { checkOptions } from '../src/errors.ts';
import { transformSystem } from '../systems/transform.ts';

/** How long the build holds the thread before it lets a page draw or take input. */
const SLICE_MS = 12;

/** What `buildTree` takes. Later rebuilds keep its `trials`, `seed` and `splitter`. */
export interface BuildTreeOptions extends TreeOptions {
  /** Aborting it rejects with its reason, and leaves the world with the tree that it had. */
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

/** A timer would wait at least 4 ms in a page, and a second in a hidden one. */
function letOthersRun(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => resolve(port1.close());
    port2.postMessage(0);
  });
}

/**
 * Builds the tree over the static meshes now, without freezing the page. Frames drawn meanwhile are right. If the tree
 * is up to date and no option asks for another, it is kept. Without this call, a camera that needs a tree builds one as
 * it draws.
 */
export async function buildTree(
  world: World,
  { signal, onProgress, ...options }: BuildTreeOptions = {},
): Promise<Tree> {
  signal?.throwIfAborted();
  checkOptions('buildTree', options, ['trials', 'seed', 'splitter', 'signal', 'onProgress']);
  // Its first step checks the options.
  buildTreeSteps(new Float64Array(), options).next();
  transformSystem(world);
  const builder = builderOf(world);
  const { members, memberCount, waiting } = membershipOf(world);
  const hasOptions = Object.values(options).some((value) => value !== undefined);
  const optionsBefore = builder.options;
  if (hasOptions) builder.options = options;
  if (hasOptions || waiting.size > 0 || memberCount < members.length || !getTree(world))
    startBuild(world, listCandidates(world));

  // A later call may put its own build in place of this one. Then both wait for that.
  for (const own = builder.build; builder.build; ) {
    const progress = stepBuild(world, builder.build, SLICE_MS);
    onProgress?.(progress);
    if (builder.build) await letOthersRun();
    if (!signal?.aborted || !builder.build) continue;
    if (builder.build === own) {
      own.steps.return();
      Object.assign(builder, { build: undefined, options: optionsBefore });
    }
    throw signal.reason;
  }
  return getTree(world) ?? buildTree(world, { signal, onProgress });
}
