import { IsA, onAdd, Wildcard, type World } from 'bitecs';
import { type AnimationState, animations } from '../../components/animation.ts';
import { type Access, type Component, copyFields, findBase, isPrefab } from '../../components/define.ts';
import { keepObserving } from '../../components/hooks.ts';
import { lights } from '../../components/light.ts';
import { addMesh, MESH_CHANGES, meshes, poseMesh } from '../../components/mesh.ts';
import { type ModelPart, type ModelState, models } from '../../components/model.ts';
import { perWorld } from '../../components/renderer.ts';
import {
  addTransform,
  checkTransform,
  copyTransform,
  listDescendants,
  removeWithDescendants,
  TRANSFORM_ACCESS,
  TRANSFORM_CHANGES,
  type TransformChanges,
  type TransformState,
  transforms,
} from '../../components/transform.ts';
import { checkOptions } from '../../src/errors.ts';
import { withOptions } from '../../src/options.ts';
import type { FadingPlayback } from '../../src/scene/playback.ts';

/** Each transform that was copied, and the entity of its copy. */
type Copies = Map<TransformState, number>;

/** What copies each of the optional components that a clone takes along. */
const copiersOf = perWorld(() => new Map<object, (from: number, to: number) => void>());

/** As `component.allow`, for one that is as much a part of a thing as its mesh is, and so is cloned with it. */
export function allowAndClone<Data extends object>(world: World, component: Component<Data>, access: Access): void {
  component.allow(world, access);
  copiersOf(world).set(component, (from, to) => {
    const data = component.find(world, from);
    if (data && !component.find(world, to)) access.add(world, to, copyFields(data, access.fields));
  });
}

function copyAnimation<Playing extends FadingPlayback & Partial<AnimationState>>(playing: Playing): Playing {
  const { earlier, mixed } = playing;
  return { ...playing, earlier: earlier && copyAnimation(earlier), mixed: mixed?.map((each) => ({ ...each })) };
}

/** A node or part that has been removed, or taken out from under the model, counts as removed in the copy. */
function copyModel(world: World, model: ModelState, copies: Copies): ModelState {
  const copyNode = (node: TransformState): TransformState =>
    transforms.find(world, copies.get(node) ?? 0) ?? { ...structuredClone(node), entity: 0, parent: 0 };
  const copyParts = (parts: ModelPart[]): ModelPart[] =>
    parts.flatMap((part) => {
      const { entity } = part.mesh;
      const copy =
        meshes.find(world, entity) === part.mesh && copies.get(transforms.find(world, entity) as TransformState);
      return copy ? [{ ...part, mesh: meshes.get(world, copy) }] : [];
    });
  return {
    scene: model.scene,
    root: copyNode(model.root),
    nodes: model.nodes.map(copyNode),
    parts: copyParts(model.parts),
    bendable: copyParts(model.bendable),
    morphWeights: [...model.morphWeights],
    stillLights: model.stillLights.map(copyNode),
  };
}

function copyParts(world: World, from: number, entity: number): void {
  const mesh = meshes.find(world, from);
  if (mesh && !meshes.find(world, entity)) {
    addMesh(world, { geometry: mesh.geometry, ...copyFields(mesh, MESH_CHANGES), entity });
    if (mesh.bent) poseMesh(world, meshes.get(world, entity), mesh.bent.pose);
  }
  const light = lights.find(world, from);
  if (light && !lights.find(world, entity)) lights.add(world, entity, { ...structuredClone(light), isBaked: false });
  for (const copier of copiersOf(world).values()) copier(from, entity);
}

/** Makes `root` a copy of the first of the originals, but for what it has already, and copies the rest below it. */
function copyFamily(world: World, [first, ...rest]: number[], root: number): void {
  const copies: Copies = new Map([[transforms.get(world, first), root]]);
  for (const entity of rest) {
    const original = transforms.get(world, entity);
    const parent = copies.get(transforms.get(world, original.parent));
    copies.set(original, addTransform(world, { ...copyTransform(world, original), parent }));
  }
  for (const [original, copy] of copies) copyParts(world, original.entity, copy);
  for (const [original, copy] of copies) {
    const model = models.find(world, original.entity);
    if (!model || models.find(world, copy)) continue;
    models.add(world, copy, copyModel(world, model, copies));
    const playing = animations.find(world, original.entity);
    if (playing) animations.add(world, copy, copyAnimation(playing));
  }
}

/** Makes an entity a copy of what it is an instance of. bitECS then hands down the components that it still lacks. */
function instantiate(world: World, entity: number): void {
  const base = findBase(world, entity, transforms.storeOf(world));
  if (!base) return;
  const originals = listDescendants(world, base);
  if (!transforms.find(world, entity))
    addTransform(world, { ...copyTransform(world, transforms.get(world, base)), entity });
  copyFamily(world, originals, entity);
}

/** bitECS's `IsA` hands down an entity's components. This adds its descendants. */
export function watchForInstances(world: World): void {
  keepObserving(world, onAdd(IsA(Wildcard)), (entity) => instantiate(world, entity));
  // Nothing is heard of a prefab that is made from another, until it is handed a transform.
  transforms.allow(world, {
    ...TRANSFORM_ACCESS,
    add(_, entity, options): void {
      if (isPrefab(world, entity)) instantiate(world, entity);
      TRANSFORM_ACCESS.add(world, entity, options);
    },
  });
}

/**
 * Copies an entity and its descendants, with their meshes, lights, colliders, triggers and emitters, and returns the copy.
 * Geometry and materials are shared; a model's copy plays its own animation from then on. Cameras, controls, baked light
 * and your own components are left out. The copy has the same parent and place, but for `changes`.
 */
export function cloneEntity(world: World, entity: number, changes: TransformChanges = {}): number {
  const originals = listDescendants(world, entity);
  checkOptions('cloneEntity', changes, TRANSFORM_CHANGES);
  checkTransform(world, changes);
  // It is given its changes at once, so that observers see it where it will be.
  const root = addTransform(world, withOptions(copyTransform(world, transforms.get(world, entity)), changes));
  try {
    copyFamily(world, originals, root);
  } catch (error) {
    removeWithDescendants(world, root);
    throw error;
  }
  return root;
}
