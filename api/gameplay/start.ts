// Each of these adds a component and, the first time in a world, the system that reads it.

import type { World } from 'bitecs';
import { cameras } from '../../components/camera.ts';
import { type FollowControlsOptions, type FollowState, followControls } from '../../components/follow-controls.ts';
import { addOrbit, ORBIT_LIMITS, type OrbitOptions, orbitControls } from '../../components/orbit-controls.ts';
import { addPathFollower, type FollowOptions, pathFollowers } from '../../components/path-follower.ts';
import { listDescendants, transforms } from '../../components/transform.ts';
import {
  addWalker,
  changeWalker,
  WALK_FIELDS,
  type WalkOptions,
  walkControls,
} from '../../components/walk-controls.ts';
import { EVERY_LAYER } from '../../src/collision/solids.ts';
import { checkOptions, SightlineError } from '../../src/errors.ts';
import { withOptions } from '../../src/options.ts';
import type { Path } from '../../src/viewing/path.ts';
import { checkFollowing, followCameraSystem, forgetRemovedTargets } from '../../systems/follow-camera.ts';
import { orbitCameraSystem } from '../../systems/orbit-camera.ts';
import { pathSystem } from '../../systems/path.ts';
import { walkSystem } from '../../systems/walk.ts';
import { joinOnce } from '../core/join-once.ts';

/** Lets a camera's `Controls` swing it round its target, pan and zoom. */
export function addOrbitControls(world: World, camera: number, options: OrbitOptions = {}): void {
  addOrbit(world, camera, options);
  orbitControls.allow(world, { fields: ORBIT_LIMITS, add: addOrbitControls });
  joinOnce(world, 'orbitCamera', orbitCameraSystem);
}

const FOLLOWING: Omit<FollowState, 'target' | 'boom'> = {
  offset: [0, 1.6, 0],
  distance: 5,
  yaw: 0,
  pitch: -0.25,
  turnsWithTarget: true,
  returnSpeed: 8,
  mask: EVERY_LAYER,
};
const FOLLOW_FIELDS = ['target', ...Object.keys(FOLLOWING)];

/** Keeps a camera behind an entity, and its eye and near plane out of all that is solid. Its `Controls` swing it round. */
export function addFollowControls(world: World, camera: number, options: FollowControlsOptions): void {
  checkOptions('addFollowControls', options, FOLLOW_FIELDS);
  cameras.get(world, camera);
  const { target } = options;
  if (target !== 0 && !transforms.find(world, target))
    throw new SightlineError(`target must be an entity with a Transform, but is ${target}`);
  if (listDescendants(world, camera).includes(target))
    throw new SightlineError(`target ${target} must not be the camera, nor below it`);
  const follower: FollowState = { target, ...withOptions(FOLLOWING, options), boom: undefined };
  checkFollowing(follower);
  followControls.add(world, camera, { ...follower, offset: [...follower.offset] });
  forgetRemovedTargets(world);
  followControls.allow(world, {
    fields: FOLLOW_FIELDS,
    add: (world, camera, options) => addFollowControls(world, camera, { target: 0, ...options }),
  });
  joinOnce(world, 'followCamera', followCameraSystem);
}

/** Lets an entity's `Controls` walk it over what is solid, as an upright capsule. Only a camera pitches. */
export function addWalkControls(world: World, entity: number, options: WalkOptions = {}): void {
  addWalker(world, entity, options);
  walkControls.allow(world, { fields: WALK_FIELDS, add: addWalkControls, change: changeWalker });
  joinOnce(world, 'walk', walkSystem);
}

/** Carries a camera or any other entity along a path in its parent's space, with its −Z towards the path's targets. */
export function followPath(world: World, entity: number, path: Path, options: FollowOptions = {}): void {
  addPathFollower(world, entity, path, options);
  pathFollowers.allow(world, {
    fields: ['path', 'speed', 'distance'],
    add(world, entity, { path, ...options }: FollowOptions & { path?: Path }): void {
      if (!path) throw new SightlineError('a PathFollower needs a path: call followPath');
      followPath(world, entity, path, options);
    },
  });
  joinOnce(world, 'path', pathSystem);
}
