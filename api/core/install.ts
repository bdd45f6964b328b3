import { $internal, createWorld, type World } from 'bitecs';
import { watchForResets } from '../../components/hooks.ts';
import { type Renderer, rendererOf, renderers } from '../../components/renderer.ts';
import { checkOptions, SightlineError } from '../../src/errors.ts';
import { createRasterizer, type Rasterizer } from '../../src/raster/rasterizer.ts';
import { countThreads, stopWorkers, type Workers, whyNoThreads } from '../../src/raster/workers.ts';
import { watchForInstances } from './clone.ts';
import { listStandardSystems } from './world-pipeline.ts';

/** What `createRenderWorld` and `installRenderer` take. */
export interface RendererOptions {
  /** How many threads draw, this one included. `'auto'` is one for each core, up to 8. The default is 1. */
  threads?: number | 'auto';
}

/** What `getRendererInfo` gives. */
export interface RendererInfo {
  /** How many threads are drawing. */
  threads: number;
  /** Why that is fewer than were asked for, if it is. */
  whyFewerThreads: string | undefined;
  /** The size of the kernel's memory, which never shrinks, and how much of that is in use. */
  memoryBytes: number;
  usedBytes: number;
}

/** Stops the workers of a world that was dropped without `destroyRenderer`. */
const abandoned = /* @__PURE__ */ new FinalizationRegistry<Workers>((workers) =>
  stopWorkers(workers, 'the world was dropped'),
);
const installing = new WeakSet<World>();

async function startRasterizer(threads: number): Promise<{ rasterizer: Rasterizer; whyOneThread?: string }> {
  let whyOneThread = threads > 1 ? whyNoThreads() : undefined;
  if (threads > 1 && !whyOneThread) {
    try {
      return { rasterizer: await createRasterizer(threads) };
    } catch (error) {
      // Shared memory is reserved whole at the start, which a phone may refuse. Any other cause will come up again.
      if (!(error instanceof SightlineError)) throw error;
      whyOneThread = `with shared memory, ${error.message}`;
    }
  }
  return { rasterizer: await createRasterizer(1), whyOneThread };
}

/** Adds a renderer to a bitECS world of your own. Its entities, components and systems are left alone. */
export async function installRenderer<W extends World>(world: W, options: RendererOptions = {}): Promise<W> {
  if (!($internal in Object(world))) throw new SightlineError("world must come from bitECS's createWorld");
  if ($internal in Object(options)) throw new SightlineError('to use a world of your own, call installRenderer(world)');
  checkOptions('a renderer', options, ['threads']);
  const wanted = await countThreads(options.threads ?? 1);
  if (renderers.has(world) || installing.has(world)) throw new SightlineError('this world has a renderer already');
  installing.add(world);
  const { rasterizer, whyOneThread } = await startRasterizer(wanted).finally(() => installing.delete(world));
  const renderer: Renderer = {
    rasterizer,
    pipeline: listStandardSystems(),
    clock: { delta: 0, elapsed: 0, frame: 0 },
    runningSystem: undefined,
    isTimedByCamera: false,
    cleanUps: new Set(),
    resets: new Set(),
    whyOneThread,
  };
  renderers.set(world, renderer);
  watchForResets(world);
  watchForInstances(world);
  if (rasterizer.crew.workers) abandoned.register(world, rasterizer.crew.workers);
  return world;
}

/** Makes a bitECS world with a renderer in it. */
export function createRenderWorld(options?: RendererOptions): Promise<World> {
  return installRenderer(createWorld(), options);
}

/**
 * Frees everything: viewports, workers, the kernel's memory, and Sightline's components. The entities themselves stay.
 */
export function destroyRenderer(world: World): void {
  if (!renderers.has(world)) return;
  const renderer = rendererOf(world);
  for (const cleanUp of [...renderer.cleanUps].reverse()) cleanUp();
  const { workers } = renderer.rasterizer.crew;
  if (workers) stopWorkers(workers, 'the renderer was destroyed');
  renderers.delete(world);
}

/** How many threads a world draws on, and how much memory its kernel has. */
export function getRendererInfo(world: World): RendererInfo {
  const { rasterizer, whyOneThread } = rendererOf(world);
  const { crew, heap } = rasterizer;
  return {
    threads: 1 + (crew.workers?.threads.length ?? 0),
    whyFewerThreads: whyOneThread ?? crew.workers?.failure,
    memoryBytes: heap.bytes.length,
    usedBytes: heap.usedBytes,
  };
}
