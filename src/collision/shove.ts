// Moves a collider that is no walker: as far as it can go, and then along what is in its way.
import type { Vec3 } from '../vectors.ts';
import { lengthOf, moved, UP } from './arithmetic.ts';
import type { Convex } from './convex.ts';
import { SKIN, sliderOfBall } from './slide.ts';
import type { Solid } from './solid-index.ts';
import type { Solids } from './solids.ts';

export interface Shove {
  /** The part of the motion that was made. */
  travel: Vec3;
  /** The first thing that was in the way. */
  blocker: { solid: Solid; normal: Vec3 } | undefined;
}

export function shove(convex: Convex, motion: Vec3, solids: Solids): Shove {
  // A box gives up a sliver of its core for a padding, so that one which rests on a floor is still clear of it.
  const padding = convex.radius || SKIN * Math.min(...convex.half.filter(Boolean));
  const half = convex.half.map((reach) => (convex.radius ? reach : Math.max(reach - padding, 0))) as Vec3;
  const size = convex.radius + lengthOf(convex.half);
  if (size === 0) return { travel: [...motion], blocker: undefined };
  const sweep = solids.sweepShape({ ...convex, half, radius: padding });
  let blocker: Shove['blocker'];
  const slider = sliderOfBall((body) => {
    const hit = sweep(body);
    if (hit?.solid) blocker ??= { solid: hit.solid, normal: hit.normal };
    return hit;
  }, size);
  const start = moved(convex.centre, UP, -size);
  return { travel: moved(slider.freely(start, motion), start, -1), blocker };
}
