// Each `add…` function adds a component and, the first time in a world, the systems that read it.
import type { World } from 'bitecs';
import { type ColliderOptions, colliders } from '../../components/collider.ts';
import { checkEntity } from '../../components/define.ts';
import { describeShape, mergeShape, SHAPE_FIELDS } from '../../components/shape.ts';
import { markSolid } from '../../components/solids.ts';
import {
  ensureTransform,
  listDescendants,
  setTransform,
  type TransformChanges,
  transforms,
} from '../../components/transform.ts';
import { type TriggerOptions, triggers } from '../../components/trigger.ts';
import { checkMask, EVERY_LAYER } from '../../src/collision/solids.ts';
import { checkOptions } from '../../src/errors.ts';
import { colliderSystem } from '../../systems/collider.ts';
import { breakTrack, triggerSystem } from '../../systems/trigger.ts';
import { allowAndClone } from '../core/clone.ts';
import { joinOnce } from '../core/join-once.ts';

const COLLIDER_FIELDS = [...SHAPE_FIELDS, 'layers', 'solid'];
const TRIGGER_FIELDS = [...SHAPE_FIELDS, 'mask'];

/**
 * Gives an entity a capsule, a sphere or a box, which walkers and traces meet in place of its triangles and its
 * descendants'. With no options, it fits a walker's body, or else is a box round the entity's meshes.
 */
export function addCollider(world: World, entity: number, options: ColliderOptions = {}): void {
  checkOptions('addCollider', options, COLLIDER_FIELDS);
  checkEntity(world, 'entity', entity);
  const { layers = 1, solid = true } = options;
  checkMask('layers', layers);
  const { shape, radius, height, size, center } = describeShape(world, entity, options);
  if (!transforms.find(world, entity)) ensureTransform(world, { entity });
  joinOnce(world, 'collider', colliderSystem);
  allowAndClone(world, colliders, { fields: COLLIDER_FIELDS, add: addCollider, change: changeCollider });
  markSolid(world, entity);
  colliders.add(world, entity, { shape, radius, height, size, center, layers, solid });
}

function changeCollider(world: World, entity: number, changes: ColliderOptions): void {
  const old = colliders.get(world, entity);
  addCollider(world, entity, { layers: old.layers, solid: old.solid, ...mergeShape(old, changes) });
}

/** Gives an entity a volume that lists the walkers and colliders that enter it, are inside it, and leave it. */
export function addTrigger(world: World, entity: number, options: TriggerOptions = {}): void {
  checkOptions('addTrigger', options, TRIGGER_FIELDS);
  checkEntity(world, 'entity', entity);
  const { mask = EVERY_LAYER } = options;
  checkMask('mask', mask);
  const { shape, radius, height, size, center } = describeShape(world, entity, options);
  if (!transforms.find(world, entity)) ensureTransform(world, { entity });
  joinOnce(world, 'collider', colliderSystem);
  joinOnce(world, 'trigger', triggerSystem);
  allowAndClone(world, triggers, { fields: TRIGGER_FIELDS, add: addTrigger, change: changeTrigger });
  const { inside = [], entered = [], left = [] } = triggers.find(world, entity) ?? {};
  triggers.add(world, entity, { shape, radius, height, size, center, mask, inside, entered, left });
}

function changeTrigger(world: World, entity: number, changes: TriggerOptions): void {
  const old = triggers.get(world, entity);
  addTrigger(world, entity, { mask: old.mask, ...mergeShape(old, changes) });
}

/** As `setTransform`, but the entity and its descendants touch no trigger between where they were and where they are. */
export function teleport(world: World, entity: number, changes: TransformChanges): void {
  setTransform(world, entity, changes);
  for (const each of listDescendants(world, entity)) breakTrack(world, each);
}
