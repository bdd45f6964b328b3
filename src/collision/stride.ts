import type { Vec3 } from '../vectors.ts';
import { dot, lengthOf, moved } from './arithmetic.ts';
import { type Move, SLACK, type Slider } from './slide.ts';
import { isInCrowd } from './solid-index.ts';
import type { BodyHit } from './trace.ts';

/** Shares of a stride. A body that leans hard on a wall gains very little from the step that it needs. */
const LEAST_GAIN = 1e-6;
const WHOLE_WAY = 0.999;
const MOST_RUNGS = 8;
/** The upward part of a wall's normal that is only rounding. */
const UPRIGHT = 1e-6;

/**
 * Walks level; or else up, over and down; or along a slope: whichever gets furthest. The move has no `hit` if it ends
 * in the air.
 */
export function strideOnGround(slider: Slider, feet: Vec3, motion: Vec3): Move {
  const { radius, stepHeight, slopeLimit } = slider.body;
  const slack = SLACK * radius;
  const length = lengthOf(motion);
  // Reaching down keeps the feet on the ground when they go down stairs and slopes.
  const reach = Math.max(stepHeight, Math.min(length * Math.tan(slopeLimit), radius)) + slack;
  const level = slider.across(feet, motion);
  const settled = slider.down(level.feet, reach);
  let best = settled.hit ? settled : { feet: level.feet, hit: undefined };
  if (level.hits.every((hit) => isTooHigh(hit, feet[1] + stepHeight + 2 * radius + slack))) return best;

  const progressOf = (end: Vec3): number => dot(moved(end, feet, -1), motion) / (length * length);
  const groundHeight = slider.down(feet, slack).hit?.point[1] ?? feet[1];
  const highest = groundHeight + stepHeight + slack;
  const attempt = (lift: number, wish: Vec3): void => {
    const toBeat = progressOf(best.feet);
    if (toBeat > WHOLE_WAY) return;
    const over = slider.across(lift > 0 ? slider.straight(feet, [0, lift, 0]).feet : feet, wish);
    if (progressOf(over.feet) <= toBeat + LEAST_GAIN) return;
    const landed = slider.down(over.feet, lift + reach);
    if (landed.hit && landed.hit.point[1] <= highest && progressOf(landed.feet) > toBeat) best = landed;
  };
  for (const lift of listLifts(level.hits, feet, highest - feet[1], radius)) attempt(lift, motion);
  // Between a ramp and a low ceiling there is no room to lift, so the stride itself is tilted.
  const slope = level.hits.find(({ normal }) => slider.isGentle(Math.abs(normal[1])))?.normal;
  if (slope) attempt(0, [motion[0], -dot(motion, slope) / slope[1], motion[2]]);
  return best;
}

/** An upright wall that is touched at that height would meet the body's side at any lift, as would another walker. */
function isTooHigh({ solid, normal, point }: BodyHit, height: number): boolean {
  return (solid !== undefined && isInCrowd(solid)) || (Math.abs(normal[1]) < UPRIGHT && point[1] >= height);
}

/**
 * The full lift comes first, but under a low lintel there may be room only to clear the sill. A sill that the round
 * foot has touched gives its own height. A higher one is felt for in rungs, close enough that the foot meets its edge.
 */
function listLifts(hits: BodyHit[], feet: Vec3, fullLift: number, radius: number): number[] {
  const sills = hits.filter(({ normal }) => normal[1] > 0).map(({ point }) => point[1] - feet[1] + SLACK * radius);
  const rungCount = Math.min(Math.ceil(fullLift / radius), MOST_RUNGS);
  const rungs = Array.from({ length: rungCount }, (_, rung) => fullLift * (rung / rungCount));
  return [fullLift, ...new Set([...sills, ...rungs].filter((lift) => lift > 0 && lift < fullLift))];
}
