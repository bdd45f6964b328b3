// Which of a level's entities become nodes, and where those stand.
import { quat, vec3 } from 'gl-matrix';
import { LIMITS } from '../../../limits.ts';
import { createSceneNode, type SceneNode } from '../../../scene/scene.ts';
import type { Quat, Vec3 } from '../../../vectors.ts';
import type { LoadContext } from '../../context.ts';
import { LimitError } from '../../failure.ts';
import { toScenePoint } from './axes.ts';
import { classOf, type Entity, numbersOf, yawOf } from './entities.ts';
import { toSceneBounds, type Workings } from './workings.ts';

const RADIANS = Math.PI / 180;

/** Turns a node's −Z the way that an entity faces. Quake's pitch is downwards, and an angle of −1 is up and −2 down. */
function rotationOf(entity: Entity): Quat {
  const [pitch, , roll] = numbersOf(entity, 'angles');
  const yaw = yawOf(entity);
  const rotation: Quat = [0, 0, 0, 1];
  if (!entity.has('angles') && (yaw === -1 || yaw === -2))
    quat.rotateX(rotation, rotation, (yaw === -1 ? 90 : -90) * RADIANS);
  else {
    quat.rotateY(rotation, rotation, (yaw - 90) * RADIANS);
    quat.rotateX(rotation, rotation, -pitch * RADIANS);
    quat.rotateZ(rotation, rotation, -roll * RADIANS);
  }
  return rotation;
}

/** The angles of a brush are the way that it moves, so only a point is turned. */
function placeEntity(entity: Entity, workings: Workings): Partial<SceneNode> {
  const origin = toScenePoint(numbersOf(entity, 'origin'));
  const box = workings.boxOf(entity);
  if (!box) return { position: origin, rotation: rotationOf(entity) };
  const { min, max } = toSceneBounds(box);
  // An origin is what a brush turns about. Most have none.
  const position = origin.some(Boolean) ? origin : (vec3.lerp([0, 0, 0], min, max, 0.5) as Vec3);
  const within = (corner: Vec3): Vec3 => vec3.subtract(corner, corner, position) as Vec3;
  const mover = workings.findGameMover(entity);
  return { position, bounds: { min: within(min), max: within(max) }, ...(mover && { mover }) };
}

/** A level's nodes. The first is the world, and the parent of the rest. */
export class LevelNodes {
  readonly list: SceneNode[];
  private readonly byEntity = new Map<Entity, SceneNode>();

  constructor(
    entities: Entity[],
    private readonly workings: Workings,
    private readonly context: LoadContext,
  ) {
    const world = entities.find((entity) => classOf(entity) === 'worldspawn');
    this.list = [createSceneNode({ name: context.name, ...(world && { properties: Object.fromEntries(world) }) })];
    if (!context.wantsEntities) return;
    if (entities.length > LIMITS.nodes)
      throw new LimitError(`the level has ${entities.length} entities; the limit is ${LIMITS.nodes}`);
    for (const entity of entities) {
      if (entity !== world)
        this.add(entity, { name: entity.get('targetname') || classOf(entity), ...placeEntity(entity, workings) });
    }
  }

  /** The node for an entity's faces. Unless every entity has one, a door or a lift gets its own here. */
  holderOf(entity: Entity): SceneNode {
    const known = this.byEntity.get(entity);
    if (known || this.context.wantsEntities) return known ?? this.list[0];
    const mover = this.workings.findMover(entity);
    if (mover) return this.add(entity, { name: mover.kind, mover });
    this.byEntity.set(entity, this.list[0]);
    return this.list[0];
  }

  private add(entity: Entity, fields: Partial<SceneNode>): SceneNode {
    const node = createSceneNode({ parent: 0, ...fields, properties: Object.fromEntries(entity) });
    this.list.push(node);
    this.byEntity.set(entity, node);
    return node;
  }
}
