// The one component of the world itself: its kernel, its systems and its clock. It is held beside the world, not on
// it, so a game's own world is left as it is.
import { $internal, type World } from 'bitecs';
import { SightlineError } from '../src/errors.ts';
import type { Rasterizer } from '../src/raster/rasterizer.ts';

/** One step of a frame. See `getPipeline`. */
export type System = (world: World) => void;

/** A world's time, which `renderFrame` moves on. */
export interface Clock {
  /** Seconds that the frame in hand moves things on by. */
  delta: number;
  /** The sum of every frame's delta. */
  elapsed: number;
  /** Frames begun by `renderFrame`. */
  frame: number;
}

export interface Renderer {
  rasterizer: Rasterizer;
  pipeline: System[];
  clock: Clock;
  /** The name under which the running system's time is counted, while `renderFrame` runs one. */
  runningSystem: string | undefined;
  /** Whether that system has timed each camera apart. */
  isTimedByCamera: boolean;
  /** Run in reverse order when the renderer is destroyed. */
  cleanUps: Set<() => void>;
  /** Run in reverse order when bitECS's `resetWorld` has dropped every entity and observer. */
  resets: Set<() => void>;
  /** Why there are fewer threads than were asked for, if that was known from the start. */
  whyOneThread: string | undefined;
}

export const renderers = new WeakMap<World, Renderer>();

export function rendererOf(world: World): Renderer {
  const renderer = renderers.get(world);
  if (!renderer)
    throw new SightlineError(
      'this world has no renderer, or it was destroyed: await createRenderWorld() or installRenderer(world)',
    );
  if (!($internal in world))
    throw new SightlineError("bitECS's deleteWorld has ended this world: call destroyRenderer before it");
  return renderer;
}

/**
 * Gives each world its own value, made on first use. Entity ids start at 1 in every world, so nothing can be global.
 */
export function perWorld<Value>(create: (world: World) => Value): (world: World) => Value {
  const values = new WeakMap<Renderer, Value>();
  return (world) => {
    const renderer = rendererOf(world);
    if (!values.has(renderer)) values.set(renderer, create(world));
    return values.get(renderer) as Value;
  };
}

/** The world's clock. To run systems without `renderFrame`, set `delta` first. */
export function getClock(world: World): Clock {
  return rendererOf(world).clock;
}
