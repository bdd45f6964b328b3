import { checkFinite, checkVector, SightlineError } from '../errors.ts';
import type { Vec2, Vec3 } from '../vectors.ts';
import { levelLength, scaled, turned } from './arithmetic.ts';
import type { Crowd } from './crowd.ts';
import { SKIN, Slider } from './slide.ts';
import { findRoomNear } from './stand.ts';
import { strideOnGround } from './stride.ts';
import type { BodyHit } from './trace.ts';
import { checkWalkSettings, type Sweep, type Walker } from './walker.ts';

/** The points of a way, in order. Undefined stands for a teleport between two of them. */
export type Trail = (Vec3 | undefined)[];

export interface WalkInput {
  /** The wished speed along the world's x and z, in metres a second. */
  velocity: Vec2;
  /** How far `velocity` swings about the vertical meanwhile, in radians. It is given as it is half way through. */
  turn?: number;
  /** Jumps, if the walker is on the ground. */
  jump?: boolean;
  /** The walkers that are in its way. */
  crowd?: Crowd;
  /** A cap on the work. Strides grow longer to keep to it, and when they can grow no more, time is lost. */
  mostStrides?: number;
  /** Is given the feet after each stride. */
  trail?: Trail;
}

/** A frame is cut into strides no longer than these, so that stairs and corners are the same at any frame rate. */
const STRIDE_SECONDS = 1 / 60;
const STRIDE_RADII = 0.5;
/** Strides grow longer rather than pass this rate, or this many in a frame. They are still swept, so still safe. */
const MOST_STRIDES_A_SECOND = 160;
const MOST_STRIDES = 4096;
/** So many are allowed in a frame however short. */
const FREE_STRIDES = 32;
/** Of a stride that has grown to keep to `mostStrides`. A longer one might pass over a pit. */
const LONGEST_STRIDE_SECONDS = 0.1;
const MOST_PUSHES = 8;
/** What is left after these is the others' to make good, or the next frame's. */
const MOST_SHOVES = 2;
/** A body that pushing leaves this many radii deep in a surface is trapped. */
const TRAPPED = 0.25;

/** Moves a walker on by some seconds: along walls, up and down stairs and slopes, and through the air. Gives what it has come to stand on. */
export function stepWalker(walker: Walker, input: WalkInput, frameSeconds: number, sweep: Sweep): BodyHit | undefined {
  checkWalkSettings(walker);
  checkVector('walker.feet', walker.feet, 3);
  checkFinite('walker.verticalSpeed', walker.verticalSpeed);
  checkVector('velocity', input.velocity, 2);
  if (!(Number.isFinite(frameSeconds) && frameSeconds >= 0)) {
    throw new SightlineError(`seconds must be zero or more, but is ${frameSeconds}`);
  }
  if (frameSeconds === 0) return undefined;
  const { mostStrides = Infinity } = input;
  const seconds = Math.min(frameSeconds, mostStrides * LONGEST_STRIDE_SECONDS);

  // A door that closes pushes a walker into the crowd, which then makes way.
  const alone = new Slider(walker, sweep);
  walker.feet = pushOut(alone, walker.feet);
  if (input.crowd) partFromCrowd(alone, walker, input.crowd);
  const slider = new Slider(walker, sweep, input.crowd);
  if (input.jump && walker.isOnGround) walker.verticalSpeed = walker.jumpSpeed;
  if (walker.verticalSpeed > 0) walker.isOnGround = false;

  const [x, z] = input.velocity;
  const needed = seconds * Math.max(1 / STRIDE_SECONDS, levelLength(x, z) / (STRIDE_RADII * walker.radius));
  const allowed = Math.min(Math.max(seconds * MOST_STRIDES_A_SECOND, FREE_STRIDES), MOST_STRIDES, mostStrides);
  const strides = Math.ceil(Math.min(needed, allowed));
  const midway = scaled([x, 0, z], seconds / strides);
  let ground: BodyHit | undefined;
  for (let stride = 0; stride < strides; stride++) {
    const motion = input.turn ? turned(midway, input.turn * ((stride + 0.5) / strides - 0.5)) : midway;
    if (walker.isOnGround) {
      const move = strideOnGround(slider, walker.feet, motion);
      walker.feet = move.feet;
      ground = move.hit;
      walker.isOnGround = ground !== undefined;
    } else {
      walker.feet = slider.across(walker.feet, motion).feet;
    }
    if (!walker.isOnGround) ground = fall(slider, walker, seconds / strides);
    input.trail?.push(walker.feet);
  }
  return ground;
}

/** Frees a body that starts in a surface, as when it is put down carelessly or a door closes on it. */
export function pushOut(slider: Slider, start: Vec3): Vec3 {
  const { radius } = slider.body;
  let feet = start;
  for (let push = 0; ; push++) {
    const hit = slider.findOverlap(feet);
    if (!hit) return feet;
    if (push === MOST_PUSHES) {
      // What another walker carries will move on, and the nearest room may be on top of it.
      const isTrapped = hit.overlap > TRAPPED * radius && !hit.solid?.carrier;
      return (isTrapped && findRoomNear(slider, feet)) || feet;
    }
    feet = slider.freely(feet, scaled(hit.normal, hit.overlap + SKIN * radius));
  }
}

/** It may be shoved into a third, who then makes way in turn. The slider knows nothing of the crowd. */
function partFromCrowd(slider: Slider, walker: Walker, crowd: Crowd): void {
  for (let shove = 0; shove < MOST_SHOVES; shove++) {
    const motion = crowd.findShove();
    if (!motion) return;
    walker.feet = slider.across(walker.feet, motion).feet;
  }
}

function fall(slider: Slider, walker: Walker, seconds: number): BodyHit | undefined {
  // The exact distance under steady gravity, so that a jump is as high at any frame rate.
  const rise = (walker.verticalSpeed - (walker.gravity * seconds) / 2) * seconds;
  walker.verticalSpeed -= walker.gravity * seconds;
  if (rise > 0) {
    const feet = slider.freely(walker.feet, [0, rise, 0]);
    const hitsHead = feet[1] - walker.feet[1] < rise / 2;
    if (hitsHead) walker.verticalSpeed = Math.min(walker.verticalSpeed, 0);
    walker.feet = feet;
    return undefined;
  }
  const move = slider.down(walker.feet, -rise);
  walker.feet = move.feet;
  walker.isOnGround = move.hit !== undefined;
  if (walker.isOnGround) walker.verticalSpeed = 0;
  return move.hit;
}
