// Works the doors and lifts for whoever is near. Nothing waits for a key or a button, so nobody is locked out.
import { moved } from '../../collision/arithmetic.ts';
import { lengthOfPath, offsetAlong } from '../../scene/level.ts';
import type { Vec3 } from '../../vectors.ts';
import { FULL_HEIGHT, LEVEL_STEP } from '../body.ts';
import { gapTo } from '../shapes.ts';
import type { Lift, Mechanism, SlidingDoor, SwingingDoor } from '../survey/mechanisms.ts';

export interface MachineState {
  /** How far it has gone, from 0 to 1, and which of those it is making for. */
  progress: number;
  goal: number;
  /** Whether it stops a visitor. An opening door does not, and nor does a lift that is coming down on one. */
  isSolid: boolean;
  /** It is moving, or soon will. */
  isBusy: boolean;
  /** Which way a door swings: 1 is anticlockwise, seen from above. */
  swing: number;
  /** How many seconds a lift has yet to wait, and whether anyone is on it. */
  pause: number;
  isRidden: boolean;
}

/** In seconds. */
const OPENING = 0.6;
const BOARDING = 0.7;
const ALIGHTING = 3;
/** In metres. A door shuts only from further off than it opens. */
const DOOR_REACH = { swinging: 1.1, sliding: 2.5 };
const LINGER = 1.5;
const LIFT_REACH = 3;
const LIFT_SPEED = 3.5;
const WIDEST_SWING = (88 * Math.PI) / 180;

export function createMachineState(): MachineState {
  return { progress: 0, goal: 0, isSolid: true, isBusy: false, swing: 1, pause: BOARDING, isRidden: false };
}

const ease = (share: number): number => share * share * (3 - 2 * share);

export function offsetOf({ kind, path }: SlidingDoor | Lift, progress: number): Vec3 {
  return offsetAlong(path, kind === 'lift' ? progress : ease(progress));
}

export function angleOf({ progress, swing }: MachineState): number {
  return swing * WIDEST_SWING * ease(progress);
}

/** Moves a door or a lift on, given the feet of every visitor. */
export function runMachine(mechanism: Mechanism, state: MachineState, visitors: Vec3[], seconds: number): void {
  state.isBusy = false;
  if (mechanism.kind === 'lift') callLift(mechanism, state, visitors, seconds);
  else callDoor(mechanism, state, visitors);
  if (state.progress === state.goal) return;
  const step = seconds / (mechanism.kind === 'lift' ? lengthOfPath(mechanism.path) / LIFT_SPEED : OPENING) || 0;
  state.progress += Math.min(Math.max(state.goal - state.progress, -step), step);
  if (Math.abs(state.goal - state.progress) < 1e-9) state.progress = state.goal;
  state.isBusy = true;
}

function callDoor(door: SlidingDoor | SwingingDoor, state: MachineState, visitors: Vec3[]): void {
  const { min, max } = door.bounds;
  const reach = DOOR_REACH[door.kind] + (state.goal ? LINGER : 0);
  const caller = visitors.find(
    (feet) => feet[1] < max[1] - 0.1 && feet[1] + FULL_HEIGHT > min[1] && gapTo(door.bounds, feet) < reach,
  );
  if (caller && state.progress === 0 && door.kind === 'swinging') {
    const [x, , z] = moved(caller, door.hinge, -1);
    state.swing = door.along[0] * z - door.along[2] * x > 0 ? 1 : -1;
  }
  state.goal = caller ? 1 : 0;
  state.isSolid = !caller && state.progress === 0;
}

/** It comes to whoever waits at one end. With someone on it, or when it cannot tell the end, it goes to and fro. */
function callLift(lift: Lift, state: MachineState, visitors: Vec3[], seconds: number): void {
  const standing = (feet: Vec3, progress: number): { gap: number; rise: number } => {
    const local = moved(feet, offsetOf(lift, progress), -1);
    return { gap: gapTo(lift.bounds, local), rise: local[1] - lift.deck };
  };
  const over = visitors.map((feet) => standing(feet, state.progress)).filter(({ gap }) => gap === 0);
  state.isSolid = !over.some(({ rise }) => rise < -LEVEL_STEP);
  const isRidden = over.some(({ rise }) => Math.abs(rise) < LEVEL_STEP);
  if (isRidden && !state.isRidden) state.pause = BOARDING;
  state.isRidden = isRidden;

  const isBeside = (feet: Vec3, end: number): boolean => {
    const { gap, rise } = standing(feet, end);
    return gap < LIFT_REACH && rise > -lift.deck + lift.bounds.min[1] - FULL_HEIGHT && rise < FULL_HEIGHT;
  };
  const caller = visitors.find((feet) => isBeside(feet, 0) || isBeside(feet, 1));
  if (!isRidden && !caller) return;
  const ends = [0, 1].filter(
    (end) => caller && isBeside(caller, end) && Math.abs(standing(caller, end).rise) <= LEVEL_STEP,
  );
  if (!isRidden && ends.length === 1) state.goal = ends[0];
  else if (state.progress === state.goal) {
    state.isBusy = true;
    state.pause -= seconds;
    if (state.pause <= 0) [state.goal, state.pause] = [1 - state.goal, ALIGHTING];
  }
}
