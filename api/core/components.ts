import type { World } from 'bitecs';
import { type AnimationData, animations } from '../../components/animation.ts';
import { type CameraData, cameras } from '../../components/camera.ts';
import { type ColliderData, colliders } from '../../components/collider.ts';
import { type ControlsData, controls } from '../../components/controls.ts';
import { daylights } from '../../components/daylight.ts';
import type { ComponentStore } from '../../components/define.ts';
import { type FlyControlsData, flyControls } from '../../components/fly-controls.ts';
import { type FollowControlsData, followControls } from '../../components/follow-controls.ts';
import { lights } from '../../components/light.ts';
import { type MeshData, meshes } from '../../components/mesh.ts';
import { type ModelData, models } from '../../components/model.ts';
import { type MoverData, movers } from '../../components/mover.ts';
import { type OrbitControlsData, orbitControls } from '../../components/orbit-controls.ts';
import { type PathFollowerData, pathFollowers } from '../../components/path-follower.ts';
import { movingTag, type TransformData, transforms } from '../../components/transform.ts';
import { type TriggerData, triggers } from '../../components/trigger.ts';
import { type WalkControlsData, walkControls } from '../../components/walk-controls.ts';
import type { DaylightData } from '../../src/light/daylight.ts';
import type { LightData } from '../../src/scene/light.ts';

/** One world's bitECS components. Query them and remove them as any others; add them with the `add…` functions. */
export interface Components {
  Transform: ComponentStore<TransformData>;
  /** A tag with no data, which bitECS's `addComponent` may add. */
  Moving: object;
  Mesh: ComponentStore<MeshData>;
  Camera: ComponentStore<CameraData>;
  Light: ComponentStore<LightData>;
  Daylight: ComponentStore<DaylightData>;
  Model: ComponentStore<ModelData>;
  Controls: ComponentStore<ControlsData>;
  FlyControls: ComponentStore<FlyControlsData>;
  OrbitControls: ComponentStore<OrbitControlsData>;
  WalkControls: ComponentStore<WalkControlsData>;
  FollowControls: ComponentStore<FollowControlsData>;
  Collider: ComponentStore<ColliderData>;
  Trigger: ComponentStore<TriggerData>;
  PathFollower: ComponentStore<PathFollowerData>;
  Animation: ComponentStore<AnimationData>;
  Mover: ComponentStore<MoverData>;
}

/** The components of a world. `BSPNode` belongs to the tree: see `getTree`. */
export function getComponents(world: World): Components {
  return {
    Transform: transforms.storeOf(world),
    Moving: movingTag(world),
    Mesh: meshes.storeOf(world),
    Camera: cameras.storeOf(world),
    Light: lights.storeOf(world),
    Daylight: daylights.storeOf(world),
    Model: models.storeOf(world),
    Controls: controls.storeOf(world),
    FlyControls: flyControls.storeOf(world),
    OrbitControls: orbitControls.storeOf(world),
    WalkControls: walkControls.storeOf(world),
    FollowControls: followControls.storeOf(world),
    Collider: colliders.storeOf(world),
    Trigger: triggers.storeOf(world),
    PathFollower: pathFollowers.storeOf(world),
    Animation: animations.storeOf(world),
    Mover: movers.storeOf(world),
  };
}
