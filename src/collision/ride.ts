// A walker goes where its deck goes. The deck's pose is noted after each step and compared with its pose before the
// next, so it makes no difference what moved it, or when.
import { mat4, vec3 } from 'gl-matrix';
import { identityMatrix, type Mat4, type Vec3 } from '../vectors.ts';
import { moved, turned, UP } from './arithmetic.ts';
import { SLACK, Slider } from './slide.ts';
import { isInCrowd, poseAt, type Solid } from './solid-index.ts';
import type { Solids } from './solids.ts';
import { findSupport, followSupport, type Support } from './support.ts';
import type { BodyHit } from './trace.ts';
import type { Walker, WalkSettings } from './walker.ts';

/** What was around a walker after its last step. */
export interface Ride {
  /** What it stands on, or last stood on. */
  deck: Support | undefined;
  /** What is under it. In the air, it keeps to its deck only while this moves likewise. */
  beneath: Support | undefined;
  /** When that was, by the index's count. */
  moment: number;
}

interface Carried {
  feet: Vec3;
  /** How far it is turned about the vertical, in radians. */
  yaw: number;
  isTeleported?: boolean;
}

/** Two matrices that differ by this share of their numbers are one pose, worked out in two ways. */
const ROUNDING = 1e-11;
/** In body heights. */
const HIGHEST_LEAP = 8;
/** Metres a second. A mesh that goes faster, and by more than a body's height at once, has been teleported. */
const TELEPORT_SPEED = 100;
/** In radians. */
const LONGEST_ARC = 0.1;

/** `ground` is what it stands on, if that is known. */
export function noteRide(walker: Walker, solids: Solids, last: Ride | undefined, ground?: BodyHit): Ride {
  const { feet, radius, height, isOnGround } = walker;
  let hit = ground?.solid && !isInCrowd(ground.solid) ? ground : undefined;
  if (!hit && (isOnGround || last?.deck)) {
    const motion: Vec3 = [0, isOnGround ? -radius : -HIGHEST_LEAP * height, 0];
    hit = solids.sweep({ from: moved(feet, UP, height / 2), motion, radius, height });
  }
  const beneath = hit?.solid && findSupport(solids, hit.solid, hit.triangle, last?.beneath);
  const deck = isOnGround ? beneath : beneath && followSupport(solids, last?.deck);
  return { deck, beneath, moment: solids.index.noteMoment() };
}

/** Where a walker with these feet is taken by what has moved under it. Undefined if nothing has. */
export function ride(body: WalkSettings, feet: Vec3, last: Ride, solids: Solids, seconds: number): Carried | undefined {
  const leap = findLeap(body, seconds);
  let goal = carryOn(body, feet, last.deck, solids);
  if (goal && last.beneath?.solid !== last.deck?.solid) {
    const other = carryOn(body, feet, last.beneath, solids);
    if (!other || vec3.distance(other.feet, goal.feet) > SLACK * body.radius) goal = last.deck = undefined;
  }
  if (goal && vec3.distance(goal.feet, feet) > leap) return { ...goal, isTeleported: true };

  if (!goal && solids.index.lastMove <= last.moment) return undefined;
  const deck = goal && last.deck?.solid;
  for (const { solid, before } of solids.listMovedNear(feet, body.height, leap, last.moment)) {
    const carried = solid === deck ? undefined : carry(body, feet, before, solid.matrix);
    if (!carried || vec3.distance(carried.feet, feet) > leap) continue;
    const sweep = solids.sweepAmong((other) => other === solid);
    goal = catchUp(new Slider(body, sweep), feet, carried, goal) ?? goal;
  }
  if (!goal) return undefined;
  // What has moved is passed through: it may be the deck's own cabin, whose wall is now ahead of the walker.
  const isStill = (solid: Solid): boolean => !solid.leaf || (solid !== deck && !hasMovedSince(solid, last.moment));
  return { ...goal, feet: followArc(new Slider(body, solids.sweepAmong(isStill)), feet, goal) };
}

function findLeap({ height }: WalkSettings, seconds: number): number {
  return Math.max(TELEPORT_SPEED * seconds, height);
}

/** Whether a walker's deck, or anything near it, has moved since its last step. */
export function isDisturbed(walker: Walker, { deck, moment }: Ride, solids: Solids, seconds: number): boolean {
  if (deck && deck.solid.since > moment) return true;
  return solids.listMovedNear(walker.feet, walker.height, findLeap(walker, seconds), moment).length > 0;
}

function hasMovedSince(solid: Solid, moment: number): boolean {
  const before = poseAt(solid, moment);
  return before !== solid && (!before || findChange(before.matrix, solid.matrix) !== undefined);
}

/** Where feet would be if they had kept their place on a support. Undefined if that is still, or gone. */
export function carryOn(
  body: WalkSettings,
  feet: Vec3,
  support: Support | undefined,
  solids: Solids,
): Carried | undefined {
  const now = followSupport(solids, support);
  return support && now && carry(body, feet, support.pose, now.pose);
}

function carry({ radius }: WalkSettings, feet: Vec3, before: Mat4, after: Mat4): Carried | undefined {
  const change = findChange(before, after);
  if (!change) return undefined;
  // The middle of the round foot stays a radius from the deck, however that tilts or is stretched.
  const up = vec3.normalize([0, 0, 0], [change[4], change[5], change[6]]) as Vec3;
  const middle = moved(vec3.transformMat4([0, 0, 0], feet, change) as Vec3, up, radius);
  return { feet: moved(middle, UP, -radius), yaw: yawOf(change) };
}

/** The matrix that takes what was fixed to one pose to its place on another. Undefined if they are the same. */
export function findChange(before: Mat4, after: Mat4): Mat4 | undefined {
  if (before === after) return undefined;
  if (before.every((value, k) => Math.abs(value - after[k]) <= ROUNDING * (1 + Math.abs(value)))) return undefined;
  const change = identityMatrix();
  return mat4.invert(change, before) ? (mat4.multiply(change, after, change) as Mat4) : undefined;
}

/** The part of a change that turns about the vertical. */
export function yawOf(change: Mat4): number {
  return Math.atan2(change[8] - change[2], change[0] + change[10]);
}

/**
 * Another mesh takes the walker if it has risen past the feet, as a lift does under one who jumps, or if it lay flush
 * with a floor that has not moved. The slider meets that mesh alone.
 */
function catchUp(slider: Slider, feet: Vec3, carried: Carried, goal: Carried | undefined): Carried | undefined {
  const { radius } = slider.body;
  const slack = SLACK * radius;
  const rise = carried.feet[1] - (goal?.feet ?? feet)[1];
  if (goal && rise <= slack) return undefined;
  const landed = slider.straight(carried.feet, [0, -Math.max(rise, 0) - slack, 0]);
  if (!landed.hit || !slider.isGentle(landed.hit.normal[1])) return undefined;
  // A wheel that turns far in one frame may end up under a place that the walker was never near.
  const isNear = Math.hypot(landed.feet[0] - feet[0], landed.feet[2] - feet[2]) <= radius;
  return isNear || landed.hit.distance <= slack ? { ...carried, feet: landed.feet } : undefined;
}

/** A turning deck takes a body round an arc, and a straight line might meet the post in its middle. */
function followArc(slider: Slider, start: Vec3, { feet: end, yaw }: Carried): Vec3 {
  const pieces = Math.max(Math.ceil(Math.abs(yaw) / LONGEST_ARC), 1);
  const share = pieces === 1 ? 1 : Math.sin(yaw / (2 * pieces)) / Math.sin(yaw / 2);
  const [x, y, z] = moved(end, start, -1);
  const chord: Vec3 = [share * x, y / pieces, share * z];
  let feet = start;
  for (let piece = 0; piece < pieces; piece++) {
    feet = slider.freely(feet, turned(chord, yaw * ((piece + 0.5) / pieces - 0.5)));
  }
  return feet;
}
