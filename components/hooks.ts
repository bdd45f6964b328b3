// How a renderer hears from bitECS. Observers do not tell it all that it must know, such as that a world has been reset.
// All that reaches into bitECS's own context for the rest is in this file.
import {
  $internal,
  type ComponentData,
  type ComponentRef,
  entityExists,
  type InternalWorld,
  type ObservableHook,
  observe,
  type Query,
  registerComponent,
  type World,
} from 'bitecs';
import { rendererOf, renderers } from './renderer.ts';

/** `resetWorld` drops every entity and observer, and tells nobody. The last thing that it does is replace this cache. */
export function watchForResets(world: World): void {
  const context = (world as InternalWorld)[$internal];
  let cache = context.hierarchyQueryCache;
  Object.defineProperty(context, 'hierarchyQueryCache', {
    get: () => cache,
    set(value: typeof cache): void {
      cache = value;
      for (const reset of [...(renderers.get(world)?.resets ?? [])].reverse()) reset();
    },
  });
}

/** `start` begins some listening and gives a way to stop it. It is begun again after a reset, and ends with the renderer. */
function keepListening(world: World, start: () => () => unknown): void {
  const { cleanUps, resets } = rendererOf(world);
  let stop = start();
  resets.add(() => {
    stop = start();
  });
  cleanUps.add(() => stop());
}

/** As bitECS's `observe`, but it outlasts `resetWorld`, and ends with the renderer. */
export function keepObserving(
  world: World,
  hook: ObservableHook,
  hear: (entity: number, values: object) => unknown,
): void {
  keepListening(world, () => observe(world, hook, hear));
}

/**
 * Hears of each entity that gains or loses a component, or without one, of each entity that is removed. It hears after
 * every observer, and it hears of prefabs, which observers do not.
 *
 * bitECS goes through a set of queries, asking each whether it has the entity. This joins them as a query that matches
 * nothing. When it is first asked, it moves to the end of the set, and so it is asked once more.
 */
export function hearLast(world: World, hear: (entity: number) => void, component?: ComponentRef): void {
  keepListening(world, () => {
    const context = (world as InternalWorld)[$internal];
    const { queries } = component
      ? (context.componentMap.get(component) ?? registerComponent(world, component))
      : context;
    const asked = new Set<number>();
    const listener = {
      generations: [],
      orMasks: [1],
      toRemove: { remove(): void {} },
      has(entity: number): void {
        if (asked.delete(entity)) hear(entity);
        else {
          asked.add(entity);
          queries.delete(listener);
          queries.add(listener);
        }
      },
    } as unknown as Query;
    queries.add(listener);
    return () => queries.delete(listener);
  });
}

/** Runs `make` as if the entity did not have the component yet, so that no query finds it there without its record. */
export function hideWhile(world: World, entity: number, component: ComponentRef, make: () => void): void {
  const { componentMap, entityMasks } = (world as InternalWorld)[$internal];
  const { generationId, bitflag } = componentMap.get(component) as ComponentData;
  entityMasks[generationId][entity] &= ~bitflag;
  try {
    make();
  } finally {
    if (entityExists(world, entity)) entityMasks[generationId][entity] |= bitflag;
  }
}

/** An object that lasts as long as an entity does, and that a later entity with the same id does not get. */
export function lifeOf(world: World, entity: number): object {
  return (world as InternalWorld)[$internal].entityComponents.get(entity) as object;
}
