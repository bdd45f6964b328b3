// The `sightline/gameplay` entry point. A page that only draws, or only flies, does not download it.

// Cameras, paths, walking, colliders, triggers and traces.

export type { ColliderData, ColliderOptions } from '../../components/collider.ts';
export type { FollowControlsData, FollowControlsOptions } from '../../components/follow-controls.ts';
export type { OrbitControlsData, OrbitOptions } from '../../components/orbit-controls.ts';
export type { FollowOptions, PathFollowerData } from '../../components/path-follower.ts';
export type { TriggerData, TriggerOptions } from '../../components/trigger.ts';
export type { WalkControlsData, WalkOptions } from '../../components/walk-controls.ts';
export type { Shape } from '../../src/collision/convex.ts';
export type { BodyTrace, RayTrace } from '../../src/collision/trace.ts';
export { createPath, type Path, type PathOptions, samplePath } from '../../src/viewing/path.ts';
export { colliderSystem } from '../../systems/collider.ts';
export { followCameraSystem } from '../../systems/follow-camera.ts';
export { orbitCameraSystem } from '../../systems/orbit-camera.ts';
export { pathSystem } from '../../systems/path.ts';
export { triggerSystem } from '../../systems/trigger.ts';
export { walkSystem } from '../../systems/walk.ts';
export { addCollider, addTrigger, teleport } from './colliders.ts';
export { addFollowControls, addOrbitControls, addWalkControls, followPath } from './start.ts';
export {
  type BodyHit,
  type Bump,
  type ColliderMove,
  findStandingPlace,
  moveCollider,
  type RayHit,
  type StandingPlaceOptions,
  type TraceOptions,
  traceBody,
  traceRay,
} from './trace.ts';

// Animation.

export {
  type AnimationData,
  type AnimationEnd,
  type AnimationOptions,
  type MixOptions,
  seekAnimation,
} from '../../components/animation.ts';
export { animationSystem } from '../../systems/animation.ts';
export { wakeSystem } from '../../systems/wake.ts';
export { mixAnimation, onAnimationEnd, playAnimation, poseNow, stopAnimation } from './animation.ts';

// Levels.

export type { MoveOptions, MoverData } from '../../components/mover.ts';
export { levelLightSystem } from '../../systems/level-light.ts';
export { moverSystem } from '../../systems/mover.ts';
export {
  addLevelLight,
  findNodes,
  getNode,
  moveNode,
  type NodeFilter,
  type NodeInfo,
  removeLevelLight,
} from './levels.ts';

// Saving.

export { loadWorld, type SaveOptions, saveWorld } from './saving.ts';
