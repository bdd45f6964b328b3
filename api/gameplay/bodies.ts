// Orbiting, paths, walking and traces.
export type { OrbitControlsData, OrbitOptions } from '../../components/orbit-controls.ts';
export type { FollowOptions, PathFollowerData } from '../../components/path-follower.ts';
export type { WalkControlsData, WalkOptions } from '../../components/walk-controls.ts';
export type { BodyTrace, RayTrace } from '../../src/collision/trace.ts';
export { createPath, type Path, type PathOptions, samplePath } from '../../src/viewing/path.ts';
export { orbitCameraSystem } from '../../systems/orbit-camera.ts';
export { pathSystem } from '../../systems/path.ts';
export { walkSystem } from '../../systems/walk.ts';
export { addOrbitControls, addWalkControls, followPath } from './start.ts';
export {
  type BodyHit,
  findStandingPlace,
  type RayHit,
  type StandingPlaceOptions,
  type TraceOptions,
  traceBody,
  traceRay,
} from './trace.ts';
