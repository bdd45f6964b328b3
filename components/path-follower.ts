import type { World } from 'bitecs';
import { checkFinite, checkOptions } from '../src/errors.ts';
import { checkPath, type Path } from '../src/viewing/path.ts';
import { defineSteering } from './controls.ts';

/** The `PathFollower` component, which `followPath` adds. */
export interface PathFollowerData {
  readonly path: Path;
  /** Metres a second. Zero pauses it, and less goes backwards. */
  speed: number;
  /** How far along it is. On an open path it stops at zero or at the path's `length`. */
  distance: number;
}

/** What `followPath` takes. Unless given, `speed` is 2 and `distance` is 0. */
export type FollowOptions = Partial<Omit<PathFollowerData, 'path'>>;

export const pathFollowers = defineSteering<PathFollowerData>('PathFollower', 'followPath');

export function addPathFollower(world: World, entity: number, path: Path, options: FollowOptions): void {
  checkPath(path);
  checkOptions('followPath', options, ['speed', 'distance']);
  const { speed = 2, distance = 0 } = options;
  checkFinite('speed', speed);
  checkFinite('distance', distance);
  pathFollowers.add(world, entity, { path, speed, distance });
}
