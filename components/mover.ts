import type { World } from 'bitecs';
import { checkOptions, checkRange, checkVector, SightlineError } from '../src/errors.ts';
import type { Mover } from '../src/scene/level.ts';
import type { Vec3 } from '../src/vectors.ts';
import { defineComponent } from './define.ts';

/** How far a door, a lift or a button has gone along its node's `mover.path`. Write to its fields freely. */
export interface MoverData {
  /** From 0 at the path's start to 1 at its end. */
  progress: number;
  /** The progress that it is making for. It has arrived when the two are equal. */
  goal: number;
  /** In its parent's units a second. With `Infinity` it arrives in the next frame. */
  speed: number;
}

/** What `moveNode` takes. The speed is the last that was given, or else the level's own, or else 3. */
export type MoveOptions = Partial<Pick<MoverData, 'speed'>>;

export const movers = defineComponent<MoverData>('Mover');

const USUAL_SPEED = 3;

export function checkMover({ progress, goal, speed }: MoverData): void {
  checkRange('progress', progress, 0, 1);
  checkRange('goal', goal, 0, 1);
  checkRange('speed', speed, 0, Infinity);
}

function checkPath(path: Vec3[]): void {
  if (!(path?.length >= 2)) throw new SightlineError('mover.path must be a list of two or more offsets');
  for (const offset of path) checkVector('an offset of mover.path', offset, 3);
}

export function sendMover(world: World, entity: number, mover: Mover, goal: number, options: MoveOptions): void {
  checkOptions('moveNode', options, ['speed']);
  checkPath(mover.path);
  const old = movers.find(world, entity);
  const data = { progress: old?.progress ?? 0, goal, speed: options.speed ?? old?.speed ?? mover.speed ?? USUAL_SPEED };
  checkMover(data);
  if (old) Object.assign(old, data);
  else movers.add(world, entity, data);
}
