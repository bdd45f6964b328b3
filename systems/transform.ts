// Reads: Transform's position, rotation, scale and parent; the Moving tag; which entities setTransform has marked.
// Writes: Transform's worldFromObject and isMoving; each mesh's matrix and bounds in the kernel.
import { query, type World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { markShapeChanged, meshes, NO_SLOT } from '../components/mesh.ts';
import { rendererOf } from '../components/renderer.ts';
import {
  beforePlacing,
  isTaggedMoving,
  movedEntities,
  movingTag,
  type TransformState,
  transforms,
} from '../components/transform.ts';
import { checkVector } from '../src/errors.ts';
import { identityMatrix } from '../src/vectors.ts';

const parentFromObject = identityMatrix();

export function place(world: World, transform: TransformState, parent: TransformState | undefined): void {
  if (transform.isAsleep) return;
  const { entity, position, rotation, scale, worldFromObject } = transform;
  mat4.fromRotationTranslationScale(parentFromObject, rotation, position, scale);
  // NaN or infinity anywhere shows in the sum. The entity then stays where it was.
  if (
    !Number.isFinite(
      parentFromObject[0] +
        parentFromObject[5] +
        parentFromObject[10] +
        position[0] +
        position[1] +
        position[2] +
        rotation[3],
    )
  ) {
    for (const field of ['position', 'rotation', 'scale'] as const) {
      checkVector(`entity ${entity}'s ${field}`, transform[field], field === 'rotation' ? 4 : 3);
    }
  }
  if (parent) mat4.multiply(worldFromObject, parent.worldFromObject, parentFromObject);
  else worldFromObject.set(parentFromObject);
  transform.isMoving = parent?.isMoving || isTaggedMoving(world, entity);

  const mesh = meshes.find(world, entity);
  if (!mesh || mesh.slot === NO_SLOT) return;
  rendererOf(world).rasterizer.instances.place(mesh.slot, worldFromObject);
  markShapeChanged(world, mesh);
}

/** The next entity below `root` in an order that has parents before their children, or undefined after the last. */
function nextBelow(
  store: readonly TransformState[],
  root: TransformState,
  node: TransformState,
): TransformState | undefined {
  if (node.firstChild !== 0) return store[node.firstChild];
  while (node !== root && node.nextSibling === 0) node = store[node.parent];
  return node === root ? undefined : store[node.nextSibling];
}

function isReachedFromAbove(world: World, entity: number): boolean {
  const store = transforms.storeOf(world);
  for (let above = store[entity].parent; above !== 0; above = store[above].parent) {
    if (movedEntities(world).has(above) || isTaggedMoving(world, above)) return true;
  }
  return false;
}

/**
 * Works out the matrix of everything that has moved, as its parent's times its own. What has not moved costs nothing.
 */
export function transformSystem(world: World): void {
  for (const system of beforePlacing(world)) {
    beforePlacing(world).delete(system);
    system(world);
  }
  const store = transforms.storeOf(world);
  const moved = movedEntities(world);
  let firstError: unknown;
  const placeSubtree = (entity: number): void => {
    if (store[entity].isAsleep || isReachedFromAbove(world, entity)) return;
    for (let node: TransformState | undefined = store[entity]; node; node = nextBelow(store, store[entity], node)) {
      try {
        place(world, node, store[node.parent]);
      } catch (error) {
        firstError ??= error;
      }
    }
  };
  for (const entity of moved) {
    if (!isTaggedMoving(world, entity)) placeSubtree(entity);
  }
  for (const entity of query(world, [store, movingTag(world)])) placeSubtree(entity);
  moved.clear();
  if (firstError) throw firstError;
}
