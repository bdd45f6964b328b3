import type { Vec3 } from '../vectors.ts';
import { cross, distanceBetween, dot, lengthOf, levelLength, moved, scaled } from './arithmetic.ts';
import type { Crowd } from './crowd.ts';
import { type BodyHit, type BodyTrace, isSooner } from './trace.ts';
import { DEFAULT_WALK_SETTINGS, type Gait, type Sweep } from './walker.ts';

/** The gap that a body keeps from surfaces, in radii, so that it glides over the seams between them. */
export const SKIN = 1e-3;
/** A surface within this many radii counts as touching. */
export const SLACK = 4 * SKIN;
const MOST_BOUNCES = 8;
/** Rounding, as a share of a length or of a unit vector. */
const NOISE = 1e-10;
/** The radius and reach of the probe that feels beyond a ledge, in body radii. */
const PROBE_RADIUS = 0.002;
const PROBE_REACH = 0.25;
/** One that starts this far off the surface clears a round nosing. It must go further to find a slope. */
const NOSING_GAP = 0.05;
const NOSING_REACH = 0.6;

export interface Move {
  feet: Vec3;
  /** For `straight`, the first thing in the way. For `down`, what the body stands on. */
  hit?: BodyHit;
}

/** Moves one body through one world. Each move is a chain of swept lines, so none can pass through a surface. */
export class Slider {
  readonly body: Gait;
  readonly sweep: Sweep;
  private readonly crowd: Crowd | undefined;

  constructor(body: Gait, sweep: Sweep, crowd?: Crowd) {
    this.body = body;
    this.sweep = sweep;
    this.crowd = crowd;
  }

  middleOf(feet: Vec3): Vec3 {
    return [feet[0], feet[1] + this.body.height / 2, feet[2]];
  }

  findOverlap(feet: Vec3): BodyHit | undefined {
    return this.sweep(this.describe(feet, [0, 0, 0]));
  }

  /** Goes straight, and stops a skin short of the first thing in the way. */
  straight(feet: Vec3, motion: Vec3): Move {
    const hit = this.trace(feet, motion);
    if (!hit) return { feet: moved(feet, motion, 1), hit };
    return { feet: moved(feet, motion, this.findFreeShare(hit, motion)), hit };
  }

  /** Slides along whatever is in the way. */
  freely(feet: Vec3, motion: Vec3): Vec3 {
    return this.slide(feet, motion, (hit, normals) => void normals.push(hit.normal)).feet;
  }

  /** Slides up gentle slopes, and along steep ones as if they were upright walls. It lists all that it meets. */
  across(feet: Vec3, motion: Vec3): { feet: Vec3; hits: BodyHit[] } {
    const hits: BodyHit[] = [];
    const end = this.slide(feet, motion, (hit, normals) => {
      hits.push(hit);
      const { normal } = hit;
      const level = levelLength(normal[0], normal[2]);
      normals.push(normal);
      if (normal[1] !== 0 && !this.isGentle(normal[1]) && level > NOISE)
        normals.push([normal[0] / level, 0, normal[2] / level]);
      return undefined;
    });
    return { feet: end.feet, hits };
  }

  /** Slides down steep surfaces until there is something to stand on. */
  down(feet: Vec3, distance: number): Move {
    return this.slide(feet, [0, -distance, 0], (hit, normals, reached) => {
      if (this.isGentle(hit.normal[1]) || this.isLedge(hit, reached)) return hit;
      normals.push(hit.normal);
      // Two steep sides can make a gentle gully, and three a pit. Either holds the body up.
      const [x, y, z] = clipMotion([0, -1, 0], normals);
      return Math.abs(y) <= NOISE + Math.tan(this.body.slopeLimit) * levelLength(x, z) ? hit : undefined;
    });
  }

  isGentle(normalY: number): boolean {
    return normalY >= Math.cos(this.body.slopeLimit) - NOISE;
  }

  private findFreeShare({ fraction, normal }: BodyHit, motion: Vec3): number {
    return Math.max(fraction - (SKIN * this.body.radius) / Math.abs(dot(motion, normal)), 0);
  }

  private trace(feet: Vec3, motion: Vec3): BodyHit | undefined {
    const body = this.describe(feet, motion);
    const bump = this.crowd?.sweep(body);
    // In a crush most moves end before they begin, and nothing else can stop one sooner.
    if (bump && this.findFreeShare(bump, motion) <= NOISE) return bump;
    const hit = this.sweep(body);
    return bump && isSooner(bump, hit) ? bump : hit;
  }

  private describe(feet: Vec3, motion: Vec3): BodyTrace {
    return { from: this.middleOf(feet), motion, radius: this.body.radius, height: this.body.height };
  }

  /** `meet` adds the planes that a hit puts in the way, or returns the hit to end the move there. */
  private slide(
    start: Vec3,
    wish: Vec3,
    meet: (hit: BodyHit, normals: Vec3[], feet: Vec3) => BodyHit | undefined,
  ): Move {
    const normals: Vec3[] = [];
    const wishedLength = lengthOf(wish);
    let feet = start;
    let motion = wish;
    let shareLeft = 1;
    for (let bounce = 0; bounce < MOST_BOUNCES && lengthOf(motion) > NOISE * wishedLength; bounce++) {
      const move = this.straight(feet, motion);
      const travelled = distanceBetween(feet, move.feet);
      feet = move.feet;
      if (!move.hit) break;
      // Planes that the body has left well behind are no longer in its way.
      if (travelled > this.body.radius / 4) normals.length = 0;
      if (meet(move.hit, normals, feet)) return move;
      shareLeft *= Math.max(1 - travelled / lengthOf(motion), 0);
      motion = scaled(clipMotion(wish, normals), shareLeft);
    }
    return { feet, hit: undefined };
  }

  /**
   * The round foot meets a stair's edge at a steep angle, just as it meets a steep slope. A small probe tells them
   * apart: it goes on from the point of contact, rising at the slope limit, and only a slope gets in its way.
   */
  private isLedge({ point, normal }: BodyHit, feet: Vec3): boolean {
    const { radius, stepHeight, slopeLimit } = this.body;
    if (normal[1] < 0.01 || point[1] - feet[1] > stepHeight) return false;
    const onwards = -Math.cos(slopeLimit) / levelLength(normal[0], normal[2]);
    const direction: Vec3 = [onwards * normal[0], Math.sin(slopeLimit), onwards * normal[2]];
    const isFree = (gap: number, reach: number): boolean =>
      !this.sweep({
        from: moved(point, normal, gap * radius),
        motion: scaled(direction, reach * radius),
        radius: PROBE_RADIUS * radius,
      });
    return (
      isFree(1.5 * PROBE_RADIUS, PROBE_REACH) ||
      (Boolean(this.body.takesRoundNosings) && isFree(NOSING_GAP, NOSING_REACH))
    );
  }
}

/** For what has no feet: `freely` and `straight` then take and give the point that is a radius below its middle. */
export function sliderOfBall(sweep: Sweep, radius: number): Slider {
  return new Slider({ ...DEFAULT_WALK_SETTINGS, radius, height: 2 * radius }, sweep);
}

/**
 * The motion nearest to `wish` that goes into none of the planes: along one, along the crease of two, or none at all.
 */
function clipMotion(wish: Vec3, normals: Vec3[]): Vec3 {
  let best = chooseMotion([0, 0, 0], wish, wish, normals);
  for (let k = 0; k < normals.length; k++) {
    best = chooseMotion(best, moved(wish, normals[k], -dot(wish, normals[k])), wish, normals);
    for (let other = 0; other < k; other++) {
      const crease = cross(normals[k], normals[other]);
      const squaredLength = dot(crease, crease);
      if (squaredLength > NOISE * NOISE)
        best = chooseMotion(best, scaled(crease, dot(wish, crease) / squaredLength), wish, normals);
    }
  }
  return best;
}

function chooseMotion(best: Vec3, motion: Vec3, wish: Vec3, normals: Vec3[]): Vec3 {
  if (!(dot(motion, wish) > dot(best, wish))) return best;
  const allowance = -NOISE * lengthOf(motion);
  for (const normal of normals) if (dot(motion, normal) < allowance) return best;
  return motion;
}
