// From an entity back to the node of a scene that it was made from.
import type { World } from 'bitecs';
import type { SceneNode } from '../src/scene/scene.ts';
import { type ModelState, models } from './model.ts';
import { type TransformState, transforms } from './transform.ts';

// By record and not by id, since the id of a removed node may go to something else.
const nodes = new WeakMap<TransformState, SceneNode>();
const indexed = new WeakSet<ModelState>();

/** Call it before `nodeOf`. A model is gone through once, and only if a game asks about nodes. */
export function indexNodes(world: World): void {
  for (const entity of models.entities(world)) {
    const model = models.get(world, entity);
    if (indexed.has(model)) continue;
    indexed.add(model);
    for (const [k, transform] of model.nodes.entries()) nodes.set(transform, model.scene.nodes[k]);
  }
}

/** Says that a model has other nodes than it had. */
export function reindexNodes(model: ModelState): void {
  indexed.delete(model);
}

export function nodeOf(world: World, entity: number): SceneNode | undefined {
  return nodes.get(transforms.get(world, entity));
}
