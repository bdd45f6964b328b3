// Reads: WalkControls, Controls, the solids, the clock.
// Writes: Transform's position and rotation; WalkControls' verticalSpeed and isOnGround.
// The walking itself: src/collision/walk.ts. Being carried: src/collision/ride.ts.
import type { World } from 'bitecs';
import { mat4, quat, vec3 } from 'gl-matrix';
import { cameras } from '../components/camera.ts';
import { type ControlsData, controls, takeTurn } from '../components/controls.ts';
import { getClock } from '../components/renderer.ts';
import { keepSolids, type SolidKeeper, wantTree } from '../components/solids.ts';
import { beforePlacing, findWorldFromObject, type TransformState, transforms } from '../components/transform.ts';
import { type WalkState, walkControls } from '../components/walk-controls.ts';
import { distanceBetween, levelLength, moved, turned, UP } from '../src/collision/arithmetic.ts';
import { createCapsule } from '../src/collision/convex.ts';
import { Crowd } from '../src/collision/crowd.ts';
import { Patch } from '../src/collision/patch.ts';
import { carryOn, findChange, isDisturbed, noteRide, ride, yawOf } from '../src/collision/ride.ts';
import type { Solid } from '../src/collision/solid-index.ts';
import { checkMask, Solids } from '../src/collision/solids.ts';
import { findStandingPlaceNear } from '../src/collision/stand.ts';
import type { BodyHit } from '../src/collision/trace.ts';
import { stepWalker } from '../src/collision/walk.ts';
import type { Sweep } from '../src/collision/walker.ts';
import { forEachDespiteErrors } from '../src/errors.ts';
import { identityMatrix, type Mat4, type Quat, type Vec2, type Vec3 } from '../src/vectors.ts';
import { rotationToYawPitchRoll } from '../src/viewing/placement.ts';
import { turnUpright } from '../src/viewing/turning.ts';

/** A walker this many heights below everything solid has fallen out of the world. */
const LOST_DEPTH = 8;
/**
 * The walkers with colliders share this many strides in a frame, so that a crowd's work has a cap, and a long frame
 * cannot make the next one longer. Each has a few, however many they are.
 */
const CROWD_STRIDES = 256;
const LEAST_STRIDES = 2;
/** How far around a walker its patch of the tree reaches, in radii and heights added together. */
const PATCH_MARGIN = 0.35;
const NO_PARENT = identityMatrix();

const surroundings = new WeakMap<WalkState, { solids: Solids; patch: Patch }>();

/** What stops a walker. It never meets itself, nor what is below it. */
function solidsAround(keeper: SolidKeeper, entity: number, walker: WalkState): Solids {
  let around = surroundings.get(walker);
  if (!around) {
    const patch = new Patch();
    around = {
      patch,
      solids: new Solids(
        keeper.index,
        keeper.filter(walker, (other) => other === entity),
        patch,
      ),
    };
    surroundings.set(walker, around);
  }
  around.patch.margin = PATCH_MARGIN * (walker.radius + walker.height);
  return around.solids;
}

function findParentPose(world: World, parent: number): Mat4 {
  return parent === 0 ? NO_PARENT : findWorldFromObject(world, parent);
}

function findFeet({ eyeHeight }: WalkState, position: Vec3, worldFromParent: Mat4): Vec3 {
  const inWorld = worldFromParent === NO_PARENT ? position : vec3.transformMat4([0, 0, 0], position, worldFromParent);
  return moved(inWorld as Vec3, UP, -eyeHeight);
}

/** Most walkers only ever turn about the vertical, and their yaw takes a fraction of the time. */
function findYaw(rotation: Quat): number {
  const isLevel = rotation[0] === 0 && rotation[2] === 0;
  return isLevel ? 2 * Math.atan2(rotation[1], rotation[3]) : rotationToYawPitchRoll(rotation).yaw;
}

/** An eye that is put down too low has its body through the floor, and pushing could free it on the wrong side. */
function arrive(walker: WalkState, sweep: Sweep): void {
  const { feet, radius, height, eyeHeight } = walker;
  const overlap = sweep({ from: moved(feet, UP, height / 2), motion: [0, 0, 0], radius, height })?.overlap ?? 0;
  if (overlap > radius / 2)
    walker.feet = findStandingPlaceNear(moved(feet, UP, Math.max(eyeHeight, height / 2)), walker, sweep) ?? feet;
  if (walker.lastPosition) walker.verticalSpeed = 0;
  walker.isOnGround = false;
  walker.ride = undefined;
  walker.trail?.push(undefined);
}

export function isTeleported({ lastPosition, radius }: WalkState, { position }: TransformState): boolean {
  return !lastPosition || distanceBetween(position, lastPosition) > radius;
}

/** Finds the walker's feet from its transform, and moves and turns it with whatever has moved under it. */
export function takeUp(world: World, walker: WalkState, transform: TransformState, solids: Solids): void {
  const { position, rotation, parent } = transform;
  const worldFromParent = findParentPose(world, parent);
  walker.feet = findFeet(walker, position, worldFromParent);
  if (isTeleported(walker, transform)) arrive(walker, solids.traceBody);
  const last = walker.ride;
  if (last?.parent !== parent) return;

  // The deck's motion takes the place of the parent's, which is often the very same.
  const carried = ride(walker, findFeet(walker, position, last.worldFromParent), last, solids, getClock(world).delta);
  if (!carried) return;
  if (carried.isTeleported) walker.trail?.push(undefined);
  walker.feet = carried.feet;
  const parentChange = findChange(last.worldFromParent, worldFromParent);
  const yaw = carried.yaw - (parentChange ? yawOf(parentChange) : 0);
  quat.multiply(rotation, quat.setAxisAngle([0, 0, 0, 1], UP, yaw), rotation);
}

/** Writes the walker's feet to its transform, and notes what it stands on. */
export function putDown(
  world: World,
  walker: WalkState,
  { position, parent }: TransformState,
  solids: Solids,
  ground?: BodyHit,
): void {
  const worldFromParent = findParentPose(world, parent);
  const parentFromWorld = parent === 0 ? NO_PARENT : mat4.invert(identityMatrix(), worldFromParent);
  if (parentFromWorld) vec3.transformMat4(position, moved(walker.feet, UP, walker.eyeHeight), parentFromWorld);
  if (walker.trail && walker.trail.at(-1) !== walker.feet) walker.trail.push(walker.feet);
  walker.lastPosition = [position[0], position[1], position[2]];
  const { deck, beneath, moment } = noteRide(walker, solids, walker.ride, ground);
  walker.ride = { deck, beneath, moment, parent, worldFromParent };
  if (walker.isOnGround) walker.footing = { feet: walker.feet, deck };
}

/** The speed that the controls ask for along the world's x and z, of a walker that faces that way. */
export function findVelocity({ speed, boost }: WalkState, wishes: ControlsData, yaw: number): Vec2 {
  const right = wishes.move[0];
  const forward = wishes.move[2];
  const scale = (speed * (wishes.boost ? boost : 1)) / Math.max(levelLength(right, forward), 1);
  const velocity = turned([scale * right, 0, -scale * forward], yaw);
  return [velocity[0], velocity[2]];
}

/** Puts a walker that has fallen out of the world back where it last stood. */
export function rescue(walker: WalkState, solids: Solids): void {
  if (walker.isOnGround || !walker.footing) return;
  if (solids.reachesDownTo(walker.feet[1] + LOST_DEPTH * walker.height)) return;
  const { feet, deck } = walker.footing;
  walker.feet = carryOn(walker, feet, deck, solids)?.feet ?? feet;
  walker.verticalSpeed = 0;
  walker.trail?.push(undefined);
}

/** Its own collider is what meets the others', so that neither of two walkers can push into the other. */
function findCrowd({ index, counts }: Solids, own: Solid | undefined, walker: WalkState): Crowd | undefined {
  if (index.crowdSize === 0) return undefined;
  if (!own?.convex) return new Crowd(index, walker, createCapsule(walker, walker.feet), walker.feet, counts);
  const { matrix, convex } = own;
  return new Crowd(index, walker, convex, [matrix[12], matrix[13] - walker.eyeHeight, matrix[14]], counts);
}

function walk(world: World, keeper: SolidKeeper, entity: number, seconds: number): void {
  const walker = walkControls.get(world, entity);
  const wishes = controls.get(world, entity);
  const transform = transforms.get(world, entity);
  checkMask('walker.mask', walker.mask);
  const [yawBy, pitchBy] = takeTurn(wishes, seconds);
  turnUpright(transform.rotation, yawBy, pitchBy && cameras.find(world, entity) ? pitchBy : 0);

  const solids = solidsAround(keeper, entity, walker);
  const own = keeper.index.colliders.get(entity);
  if (own && yawBy) keeper.followWalker(entity);
  walker.trail &&= [walker.feet];
  takeUp(world, walker, transform, solids);
  walker.trail?.push(walker.feet);
  walker.footing ??= { feet: walker.feet };

  const worldFromParent = findParentPose(world, transform.parent);
  const parentYaw = Math.atan2(worldFromParent[8], worldFromParent[10]);
  const midwayYaw = parentYaw + findYaw(transform.rotation) - yawBy / 2;
  const input = {
    velocity: findVelocity(walker, wishes, midwayYaw),
    turn: yawBy,
    jump: wishes.jump,
    trail: walker.trail,
    crowd: findCrowd(solids, own, walker),
    mostStrides: own ? Math.max(Math.floor(CROWD_STRIDES / keeper.index.crowdSize), LEAST_STRIDES) : Infinity,
  };
  const ground = stepWalker(walker, input, seconds, solids.sweep);
  rescue(walker, solids);
  putDown(world, walker, transform, solids, ground);
  keeper.followWalker(entity);
}

/** A system that runs after the walk system may have moved the deck. The two must still be drawn together. */
function keepUp(world: World, keeper: SolidKeeper, entity: number): void {
  const walker = walkControls.get(world, entity);
  if (!walker.ride || keeper.index.lastMove <= walker.ride.moment) return;
  const transform = transforms.find(world, entity);
  // What is not a number is left for the transform system to report.
  if (!transform?.position.every(Number.isFinite) || isTeleported(walker, transform)) return;
  const solids = solidsAround(keeper, entity, walker);
  if (!isDisturbed(walker, walker.ride, solids, getClock(world).delta)) return;
  takeUp(world, walker, transform, solids);
  putDown(world, walker, transform, solids);
  keeper.followWalker(entity);
}

/** Walks each entity that has `WalkControls`. Gravity is along the world's −Y, whatever the entity's parent. */
export function walkSystem(world: World): void {
  const walkers = walkControls.entities(world);
  if (walkers.length === 0) return;
  const keeper = keepSolids(world);
  const seconds = getClock(world).delta;
  wantTree(world);
  keeper.lookAhead();
  beforePlacing(world).add(keepAllUp);
  forEachDespiteErrors(walkers, (entity) => walk(world, keeper, entity, seconds));
}

function keepAllUp(world: World): void {
  const keeper = keepSolids(world);
  keeper.lookAhead();
  for (const entity of walkControls.entities(world)) keepUp(world, keeper, entity);
}

/** For what must see the walkers where they will be drawn, and cannot wait for the transform system. */
export function finishWalking(world: World): void {
  if (beforePlacing(world).delete(keepAllUp)) keepAllUp(world);
}
