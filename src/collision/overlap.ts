// Whether two convex shapes touch while one moves past the other. It is Gilbert, Johnson and Keerthi's idea: they
// touch if the set of all differences between their cores' points comes within their radii of the origin. With the
// motion added in, that set is still a middle and a sum of spokes, each taken from −1 to 1 times.
import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../vectors.ts';
import { moved, scaled } from './arithmetic.ts';
import type { Convex } from './convex.ts';

const MOST_STEPS = 32;
/** As a share of the lengths involved. */
const CLOSE_ENOUGH = 1e-9;

/** Whether `mover`, which has just come by `motion` to where it is, touched `other` on the way. */
export function touchesOnTheWay(mover: Convex, motion: Vec3, other: Convex): boolean {
  const middle = moved(moved(mover.centre, other.centre, -1), motion, -0.5);
  const spokes = [scaled(motion, 0.5)];
  for (const { axes, half } of [mover, other])
    for (let k = 0; k < 3; k++) if (half[k] > 0) spokes.push(scaled(axes[k], half[k]));
  const size = spokes.reduce((sum, spoke) => sum + vec3.length(spoke), 0);
  const reach = mover.radius + other.radius + CLOSE_ENOUGH * size;

  let best: Nearest = { point: middle, corners: [middle] };
  for (let step = 0; step < MOST_STEPS; step++) {
    const { point, corners } = best;
    const distance = vec3.length(point);
    if (distance <= reach) return true;
    // The whole set lies beyond its corner that reaches farthest towards the origin.
    const corner = spokes.reduce((sum, spoke) => moved(sum, spoke, vec3.dot(spoke, point) > 0 ? -1 : 1), middle);
    if (vec3.dot(corner, point) > reach * distance) return false;
    best = findNearest([corner, ...corners]);
  }
  // The bounds from either side have closed in on the reach itself.
  return true;
}

interface Nearest {
  point: Vec3;
  /** The fewest that the point lies among. */
  corners: Vec3[];
}

/** The point of a line, a triangle or a tetrahedron that is nearest to the origin. */
function findNearest(corners: Vec3[]): Nearest {
  const point = projectWithin(corners);
  if (point) return { point, corners };
  const sides = corners.map((_, left) => findNearest(corners.filter((_, k) => k !== left)));
  return sides.reduce((best, side) => (vec3.squaredLength(side.point) < vec3.squaredLength(best.point) ? side : best));
}

/** The origin, dropped onto the line, plane or space through some corners, if it lands among them. */
function projectWithin([first, ...others]: Vec3[]): Vec3 | undefined {
  if (others.length === 0) return first;
  const edges = others.map((corner) => moved(corner, first, -1));
  if (edges.length === 1) {
    const share = -vec3.dot(first, edges[0]) / vec3.squaredLength(edges[0]);
    return share > 0 && share < 1 ? moved(first, edges[0], share) : undefined;
  }
  // Cramer's rule. A triangle's third edge is its normal, whose share is left out.
  const [u, v, w = vec3.cross([0, 0, 0], u, v) as Vec3] = edges;
  const volume = (a: Vec3, b: Vec3, c: Vec3): number => vec3.dot(a, vec3.cross([0, 0, 0], b, c));
  const shares = [volume(first, v, w), volume(u, first, w), volume(u, v, first)]
    .slice(0, edges.length)
    .map((part) => -part / volume(u, v, w));
  if (!(shares.every((share) => share > 0) && shares.reduce((sum, share) => sum + share) < 1)) return undefined;
  return shares.reduce((point: Vec3, share, k) => moved(point, edges[k], share), first);
}
