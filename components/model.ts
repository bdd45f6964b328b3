import type { World } from 'bitecs';
import { SightlineError } from '../src/errors.ts';
import type { StoredLight } from '../src/raster/baked-lights.ts';
import type { BakedLight } from '../src/scene/baked-light.ts';
import type { Scene, ScenePart } from '../src/scene/scene.ts';
import type { Mat4 } from '../src/vectors.ts';
import { defineComponent } from './define.ts';
import { lights } from './light.ts';
import { type MeshState, meshesBySlot } from './mesh.ts';
import { rendererOf } from './renderer.ts';
import { type TransformState, transforms } from './transform.ts';

/** Marks the root entity of a scene that was added to the world. */
export interface ModelData {
  readonly scene: Scene;
}

export interface ModelPart {
  part: ScenePart;
  /** A place in the scene's list of nodes. */
  node: number;
  mesh: MeshState;
  /** Where the file put it. Kept only if the scene has visible sets, which say nothing of a part that has moved. */
  sceneFromPart?: Mat4;
}

/** It holds records and not entity ids, because the id of a removed node may go to something else. */
export interface ModelState extends ModelData {
  root: TransformState;
  nodes: TransformState[];
  parts: ModelPart[];
  /** Those of the parts that have a skin or morph targets. */
  bendable: ModelPart[];
  /** By node. Each list is replaced and never written to, so a pose may keep it. */
  morphWeights: (readonly number[] | undefined)[];
  /** The scene's own lights that do not move, and so are in any baked light. */
  stillLights: TransformState[];
  baked?: StoredLight;
  /** It is neither posed nor bent: see sleep.ts. */
  isAsleep?: boolean;
  /** What `baked` was last made from. */
  bakedFrom?: BakedLight;
}

export const models = defineComponent<ModelState>('Model', dropBakedLight, {
  fields: ['scene'],
  add(): never {
    throw new SightlineError("bitECS's addComponent and set cannot make Model here: call addScene");
  },
});

export function markLights(world: World, { stillLights }: ModelState, isBaked: boolean): void {
  for (const place of stillLights) {
    const light = transforms.find(world, place.entity) === place && lights.find(world, place.entity);
    if (light) light.isBaked = isBaked;
  }
}

export function dropBakedLight(world: World, model: ModelState): void {
  if (!model.baked) return;
  const { rasterizer } = rendererOf(world);
  for (const { mesh } of model.parts)
    if (meshesBySlot(world)[mesh.slot] === mesh) rasterizer.instances.setBakedLight(mesh.slot);
  markLights(world, model, false);
  rasterizer.bakedLights.delete(model.baked);
  rasterizer.revision++;
  model.baked.free();
  model.baked = undefined;
}
