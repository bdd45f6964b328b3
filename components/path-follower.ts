import type { World } from 'bitecs';
import { checkFinite, SightlineError } from '../src/errors.ts';
import type { Path } from '../src/viewing/path.ts';
import { defineSteering } from './controls.ts';

export interface PathFollowerData {
  readonly path: Path;
  /** Metres a second. Zero pauses it, and less goes backwards. */
  speed: number;
  /** How far along it is. On an open path it stops at zero or at the path's `length`. */
  distance: number;
}

export const pathFollowers = defineSteering<PathFollowerData>('PathFollower');

export function addPathFollower(
  world: World,
  entity: number,
  path: Path,
  { speed = 2, distance = 0 }: Partial<Omit<PathFollowerData, 'path'>>,
): void {
  if (!path?.spans) throw new SightlineError('path must come from createPath');
  checkFinite('speed', speed);
  checkFinite('distance', distance);
  pathFollowers.add(world, entity, { path, speed, distance });
}
