import { removeComponent, type World } from 'bitecs';
import { levelLights, lightByLevel } from '../../components/level-light.ts';
import {
  MOVER_FIELDS,
  type MoveOptions,
  type MoverData,
  movers,
  setMover,
  USUAL_SPEED,
} from '../../components/mover.ts';
import { indexNodes, nodeOf } from '../../components/nodes.ts';
import { listDescendants, transforms } from '../../components/transform.ts';
import { checkOptions, checkRange, SightlineError } from '../../src/errors.ts';
import { hasProperties, isPlainObject, type Properties } from '../../src/scene/properties.ts';
import type { SceneNode } from '../../src/scene/scene.ts';
import { levelLightSystem } from '../../systems/level-light.ts';
import { moverSystem } from '../../systems/mover.ts';
import { joinOnce } from '../core/join-once.ts';

/** What `findNodes` looks for: a `classname`; some properties, all of which must be equal; or a test of your own. */
export type NodeFilter = string | Properties | ((properties: Properties) => unknown);

/** What `getNode` gives. All but `entity` belongs to the scene, and is shared by every model that is made from it. */
export interface NodeInfo extends Readonly<Pick<SceneNode, 'bounds' | 'mover'>> {
  readonly entity: number;
  /** Empty if it has none. */
  readonly properties: Readonly<Properties>;
}

function toTest(filter: NodeFilter): (properties: Properties) => unknown {
  if (typeof filter === 'function') return filter;
  const wanted = typeof filter === 'string' ? { classname: filter } : filter;
  if (!isPlainObject(wanted))
    throw new SightlineError(
      `filter must be a classname, an object of properties or a function, but is ${String(filter)}`,
    );
  return (properties) => hasProperties(properties, wanted);
}

/**
 * The entities at or below `root` whose nodes have properties that match, parents first. With no filter, all that have
 * any. A Quake level has nodes for its monsters, items, buttons and triggers only if it was loaded with `entities: true`.
 */
export function findNodes(world: World, root: number, filter: NodeFilter = {}): number[] {
  const matches = toTest(filter);
  indexNodes(world);
  return listDescendants(world, root).filter((entity) => {
    const properties = nodeOf(world, entity)?.properties;
    return properties && matches(properties);
  });
}

/**
 * The nearest node at or above an entity that has properties, bounds or a mover. So the mesh that a trace or a pick met
 * leads to its door.
 */
export function getNode(world: World, entity: number): NodeInfo | undefined {
  indexNodes(world);
  do {
    const { properties, bounds, mover } = nodeOf(world, entity) ?? {};
    if (properties || bounds || mover) return { entity, properties: properties ?? {}, bounds, mover };
    entity = transforms.get(world, entity).parent;
  } while (entity !== 0);
  return undefined;
}

/**
 * Sends a door, a lift or a button along its `mover.path`: to 1 for the end, or 0 for the start. `entity` is its node, or
 * any mesh of it. The node gets a `Mover` component, which says how far it has gone.
 */
export function moveNode(world: World, entity: number, goal: number, options: MoveOptions = {}): void {
  checkOptions('moveNode', options, ['speed']);
  checkRange('goal', goal, 0, 1);
  const node = getNode(world, entity);
  const { speed = node?.mover?.speed ?? USUAL_SPEED } = options;
  addMover(world, node?.entity ?? entity, { speed, goal });
}

function addMover(world: World, entity: number, changes: Partial<MoverData>): void {
  indexNodes(world);
  const mover = nodeOf(world, entity)?.mover;
  if (!mover)
    throw new SightlineError(`entity ${entity} is not a node with a mover, such as a door; move it with setTransform`);
  setMover(world, entity, mover, changes);
  movers.allow(world, { fields: MOVER_FIELDS, add: addMover });
  joinOnce(world, 'mover', moverSystem);
}

/**
 * Joins a lightmapped level to what moves in it. Point and spot lights then add to the lightmaps of the meshes at or
 * below `root`, and every other lit mesh takes the level's light where it stands, in place of the default lights.
 * Light from `bakeLight` does both already.
 */
export function addLevelLight(world: World, root: number): void {
  lightByLevel(world, root);
  joinOnce(world, 'levelLight', levelLightSystem);
}

/** Undoes `addLevelLight`. Removing the level does so too. */
export function removeLevelLight(world: World, root: number): void {
  if (levelLights.find(world, root)) removeComponent(world, root, levelLights.storeOf(world));
}
