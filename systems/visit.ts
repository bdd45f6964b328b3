// Reads: Visitor, Controls, the solid meshes and the tree, the clock.
// Writes: Transform's position and rotation, of visitors and of doors and lifts; whether those are solid.
// The parts: src/building/visit/. The walking is the walk system's.
import type { World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { type ControlsData, controls, takeTurn } from '../components/controls.ts';
import { machines, poseMachine } from '../components/machines.ts';
import { getClock } from '../components/renderer.ts';
import { keepSolids, markSolid, wantTree } from '../components/solids.ts';
import { type TransformState, transforms } from '../components/transform.ts';
import { type VisitorState, visitors } from '../components/visitor.ts';
import { EYE_HEIGHT, FULL_HEIGHT } from '../src/building/body.ts';
import { gapTo, levelDistance } from '../src/building/shapes.ts';
import { findStandingView } from '../src/building/survey/survey.ts';
import { runMachine } from '../src/building/visit/machinery.ts';
import { settleEye, stepWithCare, withImaginedFloor } from '../src/building/visit/step.ts';
import { findWayThrough } from '../src/building/visit/way-through.ts';
import { moved, UP } from '../src/collision/arithmetic.ts';
import { Solids } from '../src/collision/solids.ts';
import { stepWalker } from '../src/collision/walk.ts';
import type { Sweep } from '../src/collision/walker.ts';
import { forEachDespiteErrors } from '../src/errors.ts';
import type { Bounds, Vec2, Vec3 } from '../src/vectors.ts';
import { lookRotation, rotationToYawPitchRoll } from '../src/viewing/placement.ts';
import { turnUpright } from '../src/viewing/turning.ts';
import { findVelocity, isTeleported, putDown, rescue, takeUp } from './walk.ts';

/** A long frame is cut into ticks, so that doors, routes and edges are the same at any frame rate. */
const TICK_SECONDS = 1 / 20;
const MOST_TICKS = 400;
/** A visitor is blocked after this long at under this share of the speed that it asks for. */
const BLOCKED_SECONDS = 0.3;
const BLOCKED_SHARE = 0.35;
/** A trip turns the head by this share of what is left in each second, but by no more than so many radians. */
const TURN_RATE = 3;
const FASTEST_TURN = 2;
/** In metres: how far below an eye that is put down its floor may be, and how far a way through is left behind. */
const TALLEST = 2.6;
const WANDER = 0.3;

/** Opens the doors and works the lifts for each entity that has `Visitor`, and then walks it. */
export function visitSystem(world: World): void {
  const { delta } = getClock(world);
  const ticks = Math.min(Math.ceil(delta / TICK_SECONDS - 1e-9), MOST_TICKS) || 1;
  for (const entity of visitors.entities(world)) visitors.get(world, entity).hasMoved = false;
  for (let tick = 0; tick < ticks; tick++) {
    runMachines(world, delta / ticks);
    forEachDespiteErrors(visitors.entities(world), (entity) => visit(world, entity, delta / ticks));
  }
}

/** The visitor's feet, even if it has just been put somewhere else. */
export function findFeet(visitor: VisitorState, transform: TransformState): Vec3 {
  return moved(transform.position, UP, isTeleported(visitor, transform) ? -EYE_HEIGHT : -visitor.eyeHeight);
}

/** What stops a visitor just now. */
export function findSolidsAround(world: World, entity: number): Solids {
  const keeper = keepSolids(world);
  wantTree(world);
  keeper.lookAhead();
  return new Solids(
    keeper.index,
    keeper.filter(visitors.get(world, entity), (other) => other === entity),
  );
}

function runMachines(world: World, seconds: number): void {
  for (const model of machines.entities(world)) {
    const present = visitors
      .entities(world)
      .filter((entity) => visitors.get(world, entity).model.root.entity === model);
    const feet = present.map((entity) => findFeet(visitors.get(world, entity), transforms.get(world, entity)));
    for (const machine of machines.get(world, model)) {
      const { progress, isSolid } = machine;
      runMachine(machine.mechanism, machine, feet, seconds);
      if (machine.progress !== progress) poseMachine(world, machine);
      if (machine.isSolid === isSolid) continue;
      for (const mesh of machine.solidMeshes) {
        mesh.solid = machine.isSolid;
        markSolid(world, mesh.entity);
      }
    }
  }
}

/** Stands a visitor whose eye has been put somewhere new: on the floor below, or else near by, or else at the start. */
export function settleIn(visitor: VisitorState, transform: TransformState, sweep: Sweep): void {
  if (!isTeleported(visitor, transform)) return;
  const { survey, radius } = visitor;
  const eye = transform.position;
  const feet = findFeet(visitor, transform);
  const floor = withImaginedFloor(
    sweep,
    survey.floors,
    feet,
  )({ from: eye, motion: [0, -TALLEST, 0], radius: radius / 2 });
  if (!floor && !survey.isLevel) {
    const view = findStandingView(survey, feet) ?? survey.start;
    if (view) Object.assign(transform, { position: [...view.eye], rotation: lookRotation(view) });
  }
  visitor.eyeHeight = floor ? floor.distance + 0.49 * radius : EYE_HEIGHT;
  visitor.feet = moved(transform.position, UP, -visitor.eyeHeight);
  visitor.footing ??= { feet: visitor.feet };
  visitor.lastPosition = [...transform.position];
  visitor.isOnGround = Boolean(floor);
  visitor.verticalSpeed = visitor.blockedSeconds = 0;
  visitor.ride = visitor.trip = visitor.wayThrough = visitor.passingTo = visitor.flight = undefined;
  visitor.touching = survey.scene.level?.teleporters.filter(({ bounds }) => touches(visitor, bounds)) ?? [];
}

function visit(world: World, entity: number, seconds: number): void {
  const visitor = visitors.get(world, entity);
  const wishes = controls.get(world, entity);
  const transform = transforms.get(world, entity);
  const [yawBy, pitchBy] = takeTurn(wishes, seconds);
  turnUpright(transform.rotation, yawBy, pitchBy);
  if (visitor.trip && yawBy !== 0) visitor.trip.turnsHead = false;

  const eye: Vec3 = [...transform.position];
  const solids = findSolidsAround(world, entity);
  settleIn(visitor, transform, solids.traceBody);
  takeUp(world, visitor, transform, solids);
  if (seconds > 0 && visitor.passingTo) pass(visitor, visitor.passingTo, seconds);
  else if (seconds > 0) step(visitor, wishes, transform, seconds, solids.traceBody);
  rescue(visitor, solids);
  putDown(world, visitor, transform, solids);
  meetLevel(visitor, transform);
  visitor.hasMoved ||= vec3.distance(eye, transform.position) > 1e-6;
}

function pass(visitor: VisitorState, to: Vec3, seconds: number): void {
  const share = (visitor.speed * seconds) / vec3.distance(visitor.feet, to);
  visitor.feet = share < 1 ? (vec3.lerp([0, 0, 0], visitor.feet, to, share) as Vec3) : [...to];
  if (share >= 1) visitor.passingTo = undefined;
}

function step(
  visitor: VisitorState,
  wishes: ControlsData,
  transform: TransformState,
  seconds: number,
  sweep: Sweep,
): void {
  const { survey, feet, isOnGround } = visitor;
  const wished = findVelocity(visitor, wishes, rotationToYawPitchRoll(transform.rotation).yaw);
  if (wished.some(Boolean)) visitor.trip = undefined;
  const steered = followTrip(visitor, transform, seconds) ?? wished;
  const velocity: Vec2 = visitor.flight
    ? (steered.map((speed, k) => speed / 2 + (visitor.flight as Vec2)[k]) as Vec2)
    : steered;
  if (survey.isLevel) stepWalker(visitor, { velocity, jump: wishes.jump }, seconds, sweep);
  else stepWithCare(visitor, { velocity, jump: wishes.jump }, seconds, sweep, survey.floors);

  // The eye stays behind as the feet take a stair, and then catches up.
  const rise = isOnGround && visitor.isOnGround ? visitor.feet[1] - feet[1] : 0;
  visitor.eyeHeight = settleEye(visitor.eyeHeight - rise, visitor.feet, velocity, seconds, sweep);

  if (visitor.wayThrough && vec3.distance(visitor.wayThrough.from, visitor.feet) > WANDER)
    visitor.wayThrough = undefined;
  const isHeld = levelDistance(feet, visitor.feet) < BLOCKED_SHARE * Math.hypot(...wished) * seconds;
  visitor.blockedSeconds = isHeld ? visitor.blockedSeconds + seconds : 0;
  if (visitor.blockedSeconds >= BLOCKED_SECONDS) lookForWayThrough(visitor, [wished[0], 0, wished[1]]);
}

function lookForWayThrough(visitor: VisitorState, [x, , z]: Vec3): void {
  const to = findWayThrough(visitor.survey, visitor.feet, vec3.normalize([0, 0, 0], [x, 0, z]) as Vec3);
  visitor.wayThrough = to && { from: visitor.feet, to };
  visitor.blockedSeconds = 0;
}

function followTrip(visitor: VisitorState, { rotation }: TransformState, seconds: number): Vec2 | undefined {
  const { trip, feet } = visitor;
  if (!trip) return undefined;
  const velocity = trip.steer(feet, visitor.speed, seconds);
  if (!velocity) {
    visitor.trip = undefined;
    // What was asked for may be a door that the file does not mark, or lie behind one.
    if (levelDistance(feet, trip.point) > WANDER) lookForWayThrough(visitor, moved(trip.point, feet, -1));
  }
  const { yaw } = rotationToYawPitchRoll(rotation);
  const left = (trip.findYaw(feet) ?? yaw) - yaw;
  const rate = TURN_RATE * Math.atan2(Math.sin(left), Math.cos(left));
  turnUpright(rotation, Math.min(Math.max(rate, -FASTEST_TURN), FASTEST_TURN) * seconds, 0);
  return velocity;
}

/** A game's player is half a metre from its middle to its side, and its triggers are made for that. */
function touches({ feet }: VisitorState, bounds: Bounds): boolean {
  return gapTo(bounds, feet) <= 0.5 && feet[1] <= bounds.max[1] && feet[1] + FULL_HEIGHT >= bounds.min[1];
}

function meetLevel(visitor: VisitorState, transform: TransformState): void {
  const { level } = visitor.survey.scene;
  if (!level) return;
  const pad = level.jumpPads.find(({ bounds }) => touches(visitor, bounds));
  if (pad)
    Object.assign(visitor, {
      verticalSpeed: pad.velocity[1],
      flight: [pad.velocity[0], pad.velocity[2]],
      trip: undefined,
    });
  else if (visitor.isOnGround || visitor.verticalSpeed === 0) visitor.flight = undefined;

  const touching = level.teleporters.filter(({ bounds }) => touches(visitor, bounds));
  const entered = touching.find((teleporter) => !visitor.touching.includes(teleporter));
  visitor.touching = touching;
  if (!entered) return;
  Object.assign(transform, { position: [...entered.eye], rotation: lookRotation({ ...entered, up: UP }) });
  visitor.lastPosition = undefined;
}
