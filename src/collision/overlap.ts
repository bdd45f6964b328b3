// How near two convex shapes are, in any pose. It is Gilbert, Johnson and Keerthi's idea: their distance is that of the
// origin from the set of all differences between their points, and that set is known by its farthest corner in any
// direction. A core is a middle and a sum of spokes, each taken from −1 to 1 times, and so is a core that moves.
import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../vectors.ts';
import { dot, lengthOf, moved, scaled } from './arithmetic.ts';
import type { Convex } from './convex.ts';
import type { Path } from './search.ts';
import { advanceToContact, type BodyHit } from './trace.ts';

const MOST_STEPS = 32;
/** As a share of the lengths involved. */
const CLOSE_ENOUGH = 1e-11;

function listSpokes({ axes, half }: Convex): Vec3[] {
  return axes.map((axis, k) => scaled(axis, half[k])).filter((_, k) => half[k] > 0);
}

/** Whether `mover`, which has just come by `motion` to where it is, touched `other` on the way. */
export function touchesOnTheWay(mover: Convex, motion: Vec3, other: Convex): boolean {
  const middle = moved(moved(mover.centre, other.centre, -1), motion, -0.5);
  const reach = mover.radius + other.radius;
  return lengthOf(findGap([middle], [scaled(motion, 0.5), ...listSpokes(mover), ...listSpokes(other)], reach)) <= reach;
}

/**
 * Where the path's `shape` first touches a collider or the corners of a triangle. What its core is already in does not
 * stop it, since no way out is known. A hit's `point` means nothing.
 */
export function meetByShape(other: Convex | Vec3[], path: Path): BodyHit | undefined {
  const shape = path.shape as Convex;
  const isTriangle = Array.isArray(other);
  const corners = isTriangle ? other : [other.centre];
  const spokes = isTriangle ? listSpokes(shape) : [...listSpokes(shape), ...listSpokes(other)];
  const reach = shape.radius + (isTriangle ? 0 : other.radius);
  return advanceToContact(
    path,
    (contact, centre) => {
      const gap = findGap(
        corners.map((corner) => moved(centre, corner, -1)),
        spokes,
      );
      contact.distance = lengthOf(gap);
      vec3.normalize(contact.normal, gap);
    },
    reach,
    shape.radius,
  );
}

export function meetTriangleByShape(corners: Float64Array, triangle: number, path: Path): BodyHit | undefined {
  const points = [0, 3, 6].map((k) => [...corners.subarray(9 * triangle + k, 9 * triangle + k + 3)] as Vec3);
  const hit = meetByShape(points, path);
  if (hit) hit.triangle = triangle;
  return hit;
}

/**
 * The point nearest to the origin of what lies among some middles, with the spokes added; or zero, if that holds the
 * origin. Given a `reach`, it is only as exact as is needed to say whether the point is within it.
 */
function findGap(middles: Vec3[], spokes: Vec3[], reach?: number): Vec3 {
  const noise = CLOSE_ENOUGH * [...middles, ...spokes].reduce((sum, vector) => sum + lengthOf(vector), 0);
  let best: Nearest = { point: middles[0], corners: [middles[0]] };
  for (let step = 0; step < MOST_STEPS; step++) {
    const { point, corners } = best;
    const distance = lengthOf(point);
    if (distance <= noise) return [0, 0, 0];
    // The whole set lies beyond its corner that reaches farthest towards the origin.
    const middle = middles.reduce((a, b) => (dot(b, point) < dot(a, point) ? b : a));
    const corner = spokes.reduce((sum, spoke) => moved(sum, spoke, dot(spoke, point) > 0 ? -1 : 1), middle);
    const least = dot(corner, point) / distance;
    if (distance - least <= noise || (reach !== undefined && (distance <= reach || least > reach))) break;
    const nearer = findNearest([corner, ...corners]);
    if (!(lengthOf(nearer.point) < distance)) break;
    best = nearer;
  }
  return best.point;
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
