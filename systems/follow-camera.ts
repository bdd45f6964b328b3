// Reads: FollowControls, Controls, the target's Transform, the Camera's projection, the solids, the clock.
// Writes: the camera's position, rotation and target; FollowControls' yaw and pitch.
// The boom itself: src/collision/boom.ts.
import { onRemove, type World } from 'bitecs';
import { mat4, quat, vec3 } from 'gl-matrix';
import { cameras } from '../components/camera.ts';
import { controls, takeTurn } from '../components/controls.ts';
import { type FollowState, followControls } from '../components/follow-controls.ts';
import { keepObserving } from '../components/hooks.ts';
import { getClock, perWorld } from '../components/renderer.ts';
import { keepSolids, wantTree } from '../components/solids.ts';
import { beforePlacing, findWorldFromObject, transforms } from '../components/transform.ts';
import { walkControls } from '../components/walk-controls.ts';
import { moved, turned, UP } from '../src/collision/arithmetic.ts';
import { findPivot, measureBoom, measureLens } from '../src/collision/boom.ts';
import { clamp } from '../src/collision/contact.ts';
import { checkMask, Solids } from '../src/collision/solids.ts';
import { checkFinite, checkPositive, checkRange, checkVector, forEachDespiteErrors } from '../src/errors.ts';
import { identityMatrix, type Vec3 } from '../src/vectors.ts';
import { yawPitchRollRotation } from '../src/viewing/placement.ts';
import { projectionMatrix } from '../src/viewing/projection.ts';
import { STEEPEST_PITCH } from '../src/viewing/turning.ts';
import { finishWalking } from './walk.ts';

export function checkFollowing({ offset, distance, yaw, pitch, returnSpeed, mask }: FollowState): void {
  checkVector('offset', offset, 3);
  checkPositive('distance', distance);
  checkFinite('yaw', yaw);
  checkRange('pitch', pitch, -Math.PI / 2, Math.PI / 2);
  checkRange('returnSpeed', returnSpeed, 0, Infinity);
  checkMask('mask', mask);
}

/** From its first call on. The id of a removed entity is soon another's. */
export const forgetRemovedTargets = perWorld((world) =>
  keepObserving(world, onRemove(transforms.storeOf(world)), (removed) => {
    for (const follower of Object.values(followControls.storeOf(world)))
      if (follower.target === removed) follower.target = 0;
  }),
);

/** Turns each camera that has `FollowControls`. It is put in place once all else has moved, in whatever order. */
export function followCameraSystem(world: World): void {
  if (followControls.entities(world).length === 0) return;
  const ready: number[] = [];
  beforePlacing(world).add(() => {
    finishWalking(world);
    keepSolids(world).lookAhead();
    for (const entity of ready) follow(world, entity);
  });
  forEachDespiteErrors(followControls.entities(world), (entity) => {
    const follower = followControls.get(world, entity);
    checkFollowing(follower);
    const [yawBy, pitchBy] = takeTurn(controls.get(world, entity), getClock(world).delta);
    follower.yaw += yawBy;
    follower.pitch = clamp(follower.pitch + pitchBy, -STEEPEST_PITCH, STEEPEST_PITCH);
    ready.push(entity);
  });
}

function follow(world: World, entity: number): void {
  const follower = followControls.find(world, entity);
  const camera = cameras.find(world, entity);
  if (!(follower && camera && transforms.find(world, entity) && transforms.find(world, follower.target))) return;
  const { target, offset, distance, pitch, returnSpeed, boom } = follower;
  const pose = findWorldFromObject(world, target);
  // What is not a number is left for the transform system to report.
  if (!pose.every(Number.isFinite)) return;
  const yaw = follower.yaw + (follower.turnsWithTarget ? Math.atan2(-pose[2], pose[0]) : 0);
  const rotation = yawPitchRollRotation(yaw, pitch, 0);
  const back = vec3.transformQuat([0, 0, 0], [0, 0, 1], rotation) as Vec3;

  wantTree(world);
  const keeper = keepSolids(world);
  const { traceBody } = new Solids(
    keeper.index,
    keeper.filter(follower, (other) => other === target || other === entity),
  );
  const radius = measureLens(projectionMatrix(identityMatrix(), camera.projection, camera.width / camera.height));
  const origin: Vec3 = [pose[12], pose[13], pose[14]];
  const goal = moved(origin, turned(offset, yaw), 1);
  const walker = walkControls.find(world, target);
  const middle = walker
    ? moved(origin, UP, walker.height / 2 - walker.eyeHeight)
    : (keeper.index.colliders.get(target)?.convex?.centre ?? goal);
  const pivot = findPivot(traceBody, middle, goal, radius);

  const isSameView = boom && vec3.distance(boom.pivot, pivot) < distance && returnSpeed < Infinity;
  const wanted = isSameView ? Math.min(boom.length + returnSpeed * getClock(world).delta, distance) : distance;
  const length = measureBoom(traceBody, pivot, back, wanted, radius);
  follower.boom = { length, pivot };
  camera.targetDistance = Math.max(length, radius);

  const transform = transforms.get(world, entity);
  const parentFromWorld = identityMatrix();
  mat4.invert(parentFromWorld, findWorldFromObject(world, transform.parent));
  vec3.transformMat4(transform.position, moved(pivot, back, length), parentFromWorld);
  quat.multiply(transform.rotation, mat4.getRotation([0, 0, 0, 1], parentFromWorld), rotation);
}
