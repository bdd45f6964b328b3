// What moves in a level, and what moves the player. Keys and triggers are left to a game: a visitor needs none.
import { vec3 } from 'gl-matrix';
import type { JumpPad, Level, Mover, Teleporter } from '../../../scene/level.ts';
import { type Bounds, emptyBounds, growBounds, type Vec3 } from '../../../vectors.ts';
import { METRES_PER_UNIT, toSceneDirection, toScenePoint } from './axes.ts';
import { classOf, type Entity, modelOf, numbersOf, placeEye, yawOf } from './entities.ts';
import type { Lump } from './lumps.ts';

/** All in Quake's units. */
const GRAVITY = 800;
const USUAL_LIP = 8;
const BUTTON_LIP = 4;
const STEP = 18;
/** What Quake's `speed` of a push is multiplied by, and what it is if not given. */
const PUSH_SCALE = 10;
const USUAL_PUSH = 1000;
const MOST_CORNERS = 256;
const USUAL_SPEEDS = new Map([
  ['func_button', 40],
  ['func_door_secret', 50],
  ['func_plat', 150],
]);
const USUAL_SPEED = 100;
/** Spawn flags. */
const STARTS_OPEN = 1;
const SECRET_GOES_LEFT = 2;
const SECRET_GOES_DOWN = 4;

const STILL: Vec3 = [0, 0, 0];
const DOWN: Vec3 = [0, 0, -1];

const times = (vector: Vec3, factor: number): Vec3 => vec3.scale([0, 0, 0], vector, factor) as Vec3;
const less = (a: Vec3, b: Vec3): Vec3 => vec3.subtract([0, 0, 0], a, b) as Vec3;
const numberOf = (entity: Entity, key: string): number => numbersOf(entity, key)[0];

/** An angle of −1 is up, and −2 is down. */
function directionOf(entity: Entity): Vec3 {
  const degrees = yawOf(entity);
  if (degrees === -1 || degrees === -2) return times(DOWN, degrees === -1 ? -1 : 1);
  const [pitch, yaw] = [numberOf(entity, 'angles'), degrees].map((angle) => (angle * Math.PI) / 180);
  const direction = [Math.cos(pitch) * Math.cos(yaw), Math.cos(pitch) * Math.sin(yaw), -Math.sin(pitch)];
  return direction.map((share) => (Math.abs(share) < 1e-9 ? 0 : share)) as Vec3;
}

export function toSceneBounds({ min, max }: Bounds): Bounds {
  const bounds = emptyBounds();
  for (const corner of [min, max]) growBounds(bounds, ...toScenePoint(corner));
  return bounds;
}

export class Workings {
  private readonly named = new Map<string | undefined, Entity>();
  private readonly removed: Set<string | undefined>;

  constructor(
    private readonly entities: Entity[],
    private readonly models: Lump,
  ) {
    for (const entity of entities.toReversed())
      if (entity.has('origin') && entity.get('targetname')) this.named.set(entity.get('targetname'), entity);
    this.removed = new Set(entities.flatMap((entity) => entity.get('killtarget') || []));
  }

  /** A game has buttons and bridges too, and moves each thing at the speed that the level gives it. */
  findGameMover(entity: Entity): Mover | undefined {
    const mover = this.findMover(entity, true);
    const given = numberOf(entity, 'speed');
    const speed = given > 0 ? given : (USUAL_SPEEDS.get(classOf(entity)) ?? USUAL_SPEED);
    return mover && { ...mover, speed: speed * METRES_PER_UNIT };
  }

  findMover(entity: Entity, isForGame = false): Mover | undefined {
    const box = this.boxOf(entity);
    const path = box && this.findPath(entity, box, isForGame);
    if (!path?.some((offset) => !vec3.equals(offset, path[0]))) return undefined;
    return { kind: /^func_(plat|train)$/.test(classOf(entity)) ? 'lift' : 'door', path: path.map(toScenePoint) };
  }

  /** `eyeHeight` is from a teleporter's destination to the eyes of whoever arrives. */
  describeLevel(eyeHeight: number): Level {
    const teleporters: Teleporter[] = [];
    const jumpPads: JumpPad[] = [];
    for (const entity of this.entities) {
      const box = this.boxOf(entity);
      if (!box) continue;
      const bounds = toSceneBounds(box);
      const target = this.named.get(entity.get('target'));
      if (classOf(entity) === 'trigger_teleport' && target)
        teleporters.push({ bounds, ...placeEye(target, eyeHeight) });
      const velocity = classOf(entity) === 'trigger_push' && findPush(entity, box, target);
      if (velocity) jumpPads.push({ bounds, velocity: toSceneDirection(velocity, METRES_PER_UNIT) });
    }
    return { gravity: GRAVITY * METRES_PER_UNIT, teleporters, jumpPads };
  }

  /** Both games grow a model's recorded box by a unit all round. */
  boxOf(entity: Entity): Bounds | undefined {
    const model = modelOf(entity);
    if (!(model > 0 && model < this.models.count)) return undefined;
    const origin = numbersOf(entity, 'origin');
    const corner = (at: number, growth: number): Vec3 =>
      origin.map((start, axis) => start + this.models.float(model, at + 4 * axis) + growth) as Vec3;
    const [min, max] = [corner(0, -1), corner(12, 1)];
    return [...min, ...max].every((value) => Math.abs(value) < 1e9) ? { min, max } : undefined;
  }

  private findPath(entity: Entity, { min, max }: Bounds, isForGame: boolean): Vec3[] | undefined {
    const size = less(max, min);
    const flags = numberOf(entity, 'spawnflags');
    const extentAlong = (direction: Vec3): number => vec3.dot(direction.map(Math.abs), size);
    const ahead = directionOf(entity);
    const slide = (lip: number): Vec3[] => [STILL, times(ahead, extentAlong(ahead) - (numberOf(entity, 'lip') || lip))];
    if (isForGame && classOf(entity) === 'func_button') return slide(BUTTON_LIP);
    switch (classOf(entity)) {
      case 'func_door': {
        // Such a slab was compiled where it ends up, as a bridge.
        if (!isForGame && flags & STARTS_OPEN && ahead[2] === 0 && size[2] <= STEP) return undefined;
        return slide(USUAL_LIP);
      }
      case 'func_door_secret': {
        const aside =
          flags & SECRET_GOES_DOWN ? DOWN : times([ahead[1], -ahead[0], 0], flags & SECRET_GOES_LEFT ? -1 : 1);
        const first = times(aside, numberOf(entity, 't_width') || extentAlong(aside));
        return [STILL, first, less(first, times(ahead, -(numberOf(entity, 't_length') || extentAlong(ahead))))];
      }
      case 'func_plat':
        return [STILL, times(DOWN, numberOf(entity, 'height') || size[2] - USUAL_LIP)];
      case 'func_train': {
        const origin = numbersOf(entity, 'origin');
        return this.listCorners(entity).map((corner) => less(corner, origin.some(Boolean) ? origin : min));
      }
      default:
        // A wall that the game takes away at some point sinks instead.
        return this.removed.has(entity.get('targetname')) && size[2] > STEP ? [STILL, times(DOWN, size[2])] : undefined;
    }
  }

  private listCorners(train: Entity): Vec3[] {
    const corners = new Set([train]);
    for (const corner of corners) {
      const next = this.named.get(corner.get('target'));
      if (next && corners.size < MOST_CORNERS) corners.add(next);
    }
    return [...corners].slice(1).map((corner) => numbersOf(corner, 'origin'));
  }
}

/** Quake gives a direction and a speed. Quake 3 gives the top of the arc. */
function findPush(entity: Entity, { min, max }: Bounds, apex: Entity | undefined): Vec3 | undefined {
  if (!apex) return times(directionOf(entity), PUSH_SCALE * (numberOf(entity, 'speed') || USUAL_PUSH));
  const [x, y, rise] = less(numbersOf(apex, 'origin'), vec3.lerp([0, 0, 0], min, max, 0.5) as Vec3);
  const seconds = Math.sqrt((2 * rise) / GRAVITY);
  return rise > 0 ? [x / seconds, y / seconds, GRAVITY * seconds] : undefined;
}
