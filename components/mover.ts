import type { World } from 'bitecs';
import { checkOptions, checkRange, checkVector, SightlineError } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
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

/** What `moveNode` takes. Unless given, the speed is the level's own, or else 3. */
export type MoveOptions = Partial<Pick<MoverData, 'speed'>>;

export const movers = defineComponent<MoverData>('Mover', undefined, 'moveNode');

export const USUAL_SPEED = 3;

export function checkMover({ progress, goal, speed }: MoverData): void {
  checkRange('progress', progress, 0, 1);
  checkRange('goal', goal, 0, 1);
  checkRange('speed', speed, 0, Infinity);
}

function checkPath(path: Vec3[]): void {
  if (!(path?.length >= 2)) throw new SightlineError('mover.path must be a list of two or more offsets');
  for (const offset of path) checkVector('an offset of mover.path', offset, 3);
}

export const MOVER_FIELDS = ['progress', 'goal', 'speed'];

/** What is not given stays as it was. */
export function setMover(world: World, entity: number, mover: Mover, changes: Partial<MoverData>): void {
  checkOptions('a Mover', changes, MOVER_FIELDS);
  checkPath(mover.path);
  const old = movers.find(world, entity);
  const data = withOptions(old ?? { progress: 0, goal: 0, speed: mover.speed ?? USUAL_SPEED }, changes);
  checkMover(data);
  if (old) Object.assign(old, data);
  else movers.add(world, entity, data);
}
