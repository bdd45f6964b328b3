import type { Scene, ScenePart } from '../src/scene/scene.ts';
import type { Mat4 } from '../src/vectors.ts';
import { defineComponent } from './define.ts';
import type { MeshState } from './mesh.ts';
import type { TransformState } from './transform.ts';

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
}

export const models = defineComponent<ModelState>('Model');
