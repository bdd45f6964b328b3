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
