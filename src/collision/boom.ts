// A camera on a boom is a ball that holds its near plane. The ball sets out from the middle of the body that it
// follows, where there is surely room, and every move is swept. So it is never on the far side of a wall.
import { mat4, vec3 } from 'gl-matrix';
import { identityMatrix, type Mat4, type Vec3 } from '../vectors.ts';
import { isParallel } from '../viewing/projection.ts';
import { moved, scaled, UP } from './arithmetic.ts';
import { sliderOfBall } from './slide.ts';
import { pushOut } from './walk.ts';
import type { Sweep } from './walker.ts';

/** The ball is this much larger than the near plane needs. */
const CLEARANCE = 1.1;
/** In metres. A parallel view's near plane is as large as all that it shows, so only its eye is kept clear. */
const PARALLEL_RADIUS = 0.1;

/** The radius of a ball about the eye that holds the corners of the near plane. */
export function measureLens(clipFromView: Mat4): number {
  const viewFromClip = identityMatrix();
  if (isParallel(clipFromView) || !mat4.invert(viewFromClip, clipFromView)) return PARALLEL_RADIUS;
  const corners = [-1, 1].flatMap((x) => [-1, 1].map((y) => vec3.transformMat4([0, 0, 0], [x, y, -1], viewFromClip)));
  return CLEARANCE * Math.max(...corners.map((corner) => vec3.length(corner)));
}

/** As near to the goal as the ball gets from the middle of the body. */
export function findPivot(sweep: Sweep, middle: Vec3, goal: Vec3, radius: number): Vec3 {
  const slider = sliderOfBall(sweep, radius);
  const start = pushOut(slider, moved(middle, UP, -radius));
  return slider.middleOf(slider.straight(start, moved(goal, slider.middleOf(start), -1)).feet);
}

/** How far the ball goes back from the pivot, up to `length`. */
export function measureBoom(sweep: Sweep, pivot: Vec3, back: Vec3, length: number, radius: number): number {
  const start = moved(pivot, UP, -radius);
  return vec3.distance(start, sliderOfBall(sweep, radius).straight(start, scaled(back, length)).feet);
}
