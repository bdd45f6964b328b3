import { removeComponent, type World } from 'bitecs';
import { checkFinite, checkOptions, checkVector } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
import type { Vec2, Vec3 } from '../src/vectors.ts';
import { type Access, type Component, copyFields, defineComponent } from './define.ts';
import { setTransform } from './transform.ts';

/**
 * What the player is asking an entity to do, whatever the device. Input writes it, or your own code does, and the fly,
 * orbit and walk systems read it.
 */
export interface ControlsData {
  /** Held: right, up and forward, each from −1 to 1. */
  move: Vec3;
  /** Held: yaw, pitch and roll, in radians a second. */
  turnRate: Vec3;
  boost: boolean;
  jump: boolean;
  /** Added up since the last frame, which uses it up: yaw, pitch and roll, in radians. */
  turn: Vec3;
  /** Likewise: right and up, in heights of the picture. */
  pan: Vec2;
  /** Likewise: 1 halves the distance to an orbit's centre, and −1 doubles it. */
  zoom: number;
}

export function createControls(): ControlsData {
  return { move: [0, 0, 0], turnRate: [0, 0, 0], boost: false, jump: false, turn: [0, 0, 0], pan: [0, 0], zoom: 0 };
}

const FIELDS = Object.keys(createControls());

export const controls = defineComponent<ControlsData>('Controls', undefined, {
  fields: FIELDS,
  add(world, entity, options): void {
    checkOptions('Controls', options, FIELDS);
    const wishes = withOptions(createControls(), options);
    for (const field of ['move', 'turnRate', 'turn', 'pan'] as const)
      checkVector(`controls.${field}`, wishes[field], field === 'pan' ? 2 : 3);
    checkFinite('controls.zoom', wishes.zoom);
    controls.add(world, entity, { ...wishes, ...copyFields(wishes, FIELDS) });
  },
});

/** Gives an entity `Controls` if it has none, and tags it as moving. */
export function ensureControls(world: World, entity: number): ControlsData {
  setTransform(world, entity, { moving: true });
  return controls.find(world, entity) ?? controls.add(world, entity, createControls());
}

const steerings: Component<unknown>[] = [];

/** Defines a way to steer an entity, such as flying. An entity has one at a time, so adding it removes any other. */
export function defineSteering<Data>(name: string, way?: Access | string): Component<Data> {
  const component = defineComponent<Data>(name, undefined, way);
  steerings.push(component);
  return {
    ...component,
    add(world, entity, data) {
      // What the last one had no use for has been adding up, and would come out as a jump.
      Object.assign(ensureControls(world, entity), { turn: [0, 0, 0], pan: [0, 0], zoom: 0 });
      for (const other of steerings)
        if (other !== component && other.find(world, entity)) removeComponent(world, entity, other.storeOf(world));
      return component.add(world, entity, data);
    },
  };
}

/** The yaw, pitch and roll asked for in a frame that long. */
export function takeTurn(wishes: ControlsData, seconds: number): Vec3 {
  const turn = wishes.turn.map((angle, k) => angle + wishes.turnRate[k] * seconds) as Vec3;
  wishes.turn.fill(0);
  checkVector('controls.turn', turn, 3);
  checkVector('controls.move', wishes.move, 3);
  return turn;
}

/** How many inputs write each record. What those hold is the state of real keys, which a save has no part in. */
export const inputCounts = /* @__PURE__ */ new WeakMap<ControlsData, number>();
