// A world as plain data and assets: what a save holds, and what a load compares itself with.
import { getAllEntities, getRelationTargets, hasComponent, isRelation, type World } from 'bitecs';
import { copyFields, isPrefab } from '../../../components/define.ts';
import { lifeOf } from '../../../components/hooks.ts';
import { meshes } from '../../../components/mesh.ts';
import { type ModelState, models } from '../../../components/model.ts';
import { getClock, perWorld } from '../../../components/renderer.ts';
import { sections } from '../../../components/section.ts';
import {
  isTaggedMoving,
  listDescendants,
  TRANSFORM_ACCESS,
  type TransformData,
  transforms,
} from '../../../components/transform.ts';
import type { BakedLight } from '../../../src/scene/baked-light.ts';
import type { Scene } from '../../../src/scene/scene.ts';
import { type GameComponents, readTables, type Table } from './game-components.ts';
import type { Kind } from './kinds.ts';
import { listMembers, type Members } from './members.ts';

export interface Scope {
  kinds: Kind[];
  components: GameComponents;
  skip(entity: number): unknown;
}

export type Pose = Pick<TransformData, 'name' | 'position' | 'rotation' | 'scale' | 'parent'>;

export interface SavedModel extends Pick<ModelState, 'scene' | 'morphWeights'> {
  /** By which another scene under the same name is noticed. */
  outline: string;
  members: Members;
  bakedLight: BakedLight | undefined;
}

export interface SavedEntity {
  id: number;
  /** Tells it from every other entity, in any world. Ids are used again, so they do not. */
  stamp?: number;
  isPrefab: boolean;
  isMoving: boolean;
  /** Its mesh's place in the order of drawing, which settles ties. */
  slot?: number;
  pose?: Pose;
  model?: SavedModel;
  /** By the component's name. */
  values: Record<string, object>;
}

export interface SavedWorld {
  elapsed: number;
  /** Parents come before their children. */
  entities: SavedEntity[];
  tables: Table[];
}

/** An entity is stamped when it is first saved, and takes the stamp of any that is loaded into it. */
export const stamps = new WeakMap<object, number>();
const stampCounterOf = perWorld(() => ({ last: Math.floor(Math.random() * 2 ** 52) }));

export function stampEntity(world: World, saved: SavedEntity): void {
  saved.stamp ??= ++stampCounterOf(world).last;
  stamps.set(lifeOf(world, saved.id), saved.stamp);
}

export function outlineOf({ nodes }: Scene): string {
  return `${nodes.length} nodes and ${nodes.reduce((sum, { parts }) => sum + parts.length, 0)} parts`;
}

export function readPose(world: World, entity: number): Pose | undefined {
  const transform = transforms.find(world, entity);
  return transform && (copyFields(transform, TRANSFORM_ACCESS.fields) as Pose);
}

function readEntity(world: World, id: number, kinds: Kind[]): SavedEntity {
  const model = models.find(world, id);
  const values: SavedEntity['values'] = {};
  for (const { component, read } of kinds) if (component.find(world, id)) values[component.name] = read(world, id);
  return {
    id,
    stamp: stamps.get(lifeOf(world, id)),
    isPrefab: isPrefab(world, id),
    isMoving: isTaggedMoving(world, id),
    slot: meshes.find(world, id)?.slot,
    pose: readPose(world, id),
    model: model && {
      scene: model.scene,
      outline: outlineOf(model.scene),
      members: listMembers(world, model),
      morphWeights: [...model.morphWeights],
      bakedLight: model.baked && model.bakedFrom,
    },
    values,
  };
}

/** Those with any component that is saved, and the targets of their relations; but for what is skipped. */
function listEntities(world: World, { kinds, components, skip }: Scope): number[] {
  const all = getAllEntities(world);
  const fillings = sections.entities(world).map((camera) => sections.get(world, camera).filling.entity);
  const skipped = new Set<number>();
  const found = new Set<number>();
  const consider = (entity: number): void => {
    const isSkipped =
      skipped.has(transforms.find(world, entity)?.parent ?? 0) || fillings.includes(entity) || skip(entity);
    (isSkipped ? skipped : found).add(entity);
  };
  for (const root of all)
    if (transforms.find(world, root)?.parent === 0) listDescendants(world, root).forEach(consider);

  const relations = Object.values(components).filter(isRelation);
  const targetsOf = (entity: number): number[] => relations.flatMap((each) => getRelationTargets(world, entity, each));
  for (const entity of all) {
    if (transforms.find(world, entity)) continue;
    const isOurs = kinds.some(({ component }) => component.find(world, entity));
    const isTheirs = Object.values(components).some((component) => hasComponent(world, entity, component));
    if (isOurs || isTheirs || targetsOf(entity).length > 0) consider(entity);
  }
  for (const entity of found)
    for (const target of targetsOf(entity)) if (typeof target === 'number' && !skipped.has(target)) consider(target);
  return [...found];
}

export function readWorld(world: World, scope: Scope): SavedWorld {
  const ids = listEntities(world, scope);
  return {
    elapsed: getClock(world).elapsed,
    entities: ids.map((id) => readEntity(world, id, scope.kinds)),
    tables: readTables(world, scope.components, ids),
  };
}
