// Each of these adds a component and, the first time in a world, the system that reads it.

import type { World } from 'bitecs';
import { addOrbit, type OrbitOptions } from '../../components/orbit-controls.ts';
import { addPathFollower, type FollowOptions } from '../../components/path-follower.ts';
import { addWalker, type WalkOptions } from '../../components/walk-controls.ts';
import type { Path } from '../../src/viewing/path.ts';
import { orbitCameraSystem } from '../../systems/orbit-camera.ts';
import { pathSystem } from '../../systems/path.ts';
import { walkSystem } from '../../systems/walk.ts';
import { joinOnce } from '../core/join-once.ts';

/** Lets a camera's `Controls` swing it round its target, pan and zoom. */
export function addOrbitControls(world: World, camera: number, options: OrbitOptions = {}): void {
  addOrbit(world, camera, options);
  joinOnce(world, 'orbitCamera', orbitCameraSystem);
}

/** Lets an entity's `Controls` walk it over what is solid, as an upright capsule. Only a camera pitches. */
export function addWalkControls(world: World, entity: number, options: WalkOptions = {}): void {
  addWalker(world, entity, options);
  joinOnce(world, 'walk', walkSystem);
}

/** Carries a camera or any other entity along a path in its parent's space, with its −Z towards the path's targets. */
export function followPath(world: World, entity: number, path: Path, options: FollowOptions = {}): void {
  addPathFollower(world, entity, path, options);
  joinOnce(world, 'path', pathSystem);
}
