import type { Plane } from '../bsp/pieces.ts';
import { findTrianglePlane, squaredDistance } from '../bsp/planes.ts';
import { checkPositive, checkVector, SightlineError } from '../errors.ts';
import type { Vec3 } from '../vectors.ts';
import { dot, lengthOf, moved, scaled } from './arithmetic.ts';
import { type Contact, findContact, windingAbout } from './contact.ts';
import { originOf, type Path, type Surfaces, searchAlong, type TriangleFilter } from './search.ts';
import type { Solid } from './solid-index.ts';

export type { Surfaces, TriangleFilter };

/** A ray to trace. */
export interface RayTrace {
  origin: Vec3;
  /** Of any length but zero. */
  direction: Vec3;
  /** `Infinity` unless given. */
  maxDistance?: number;
}

/** A sphere or an upright capsule, moved in a straight line. */
export interface BodyTrace {
  /** Where its middle starts. */
  from: Vec3;
  /** How far it moves. With no motion at all, the trace finds the body's deepest overlap. */
  motion: Vec3;
  radius: number;
  /** From its bottom to its top. Twice the radius, which makes a sphere, unless given. */
  height?: number;
}

/** The first surface in the way. Both sides of a triangle count. */
export interface TraceHit {
  /** How far the ray or body went. */
  distance: number;
  /** Where the surface was touched. */
  point: Vec3;
  /** Of unit length, and pointing from the surface towards the ray's origin or the body. */
  normal: Vec3;
  /** The triangle's place in the list, or in the list that the tree was built from. */
  triangle: number;
  /** Whether the triangle was met on its counter-clockwise side. */
  isFrontFace: boolean;
}

export interface BodyHit extends TraceHit {
  /** The share of the motion that is free, from 0 to 1. */
  fraction: number;
  /** If the body started in the surface, how far along `normal` it must move to come out. Otherwise 0. */
  overlap: number;
  /** What was hit, if the trace was through a world's solids. `triangle` is then one of its own. */
  solid: Solid | undefined;
}

/** Puts in `contact` where some convex shape is nearest to the axis of a body with that middle. */
export type Locate = (contact: Contact, centre: Vec3, halfAxis: number) => void;

/** The `triangle` of a hit on a collider. */
const NO_TRIANGLE = -1;
/** A ray or body that closes on a surface at a smaller angle than this is sliding along it, but for rounding. */
export const PARALLEL = 1e-9;
const WINDING_NOISE = 4 * Number.EPSILON;
/** A body has arrived when the gap is this share of its radius. */
export const ARRIVED = 1e-7;
const MOST_ADVANCES = 48;

const plane: Plane = new Float64Array(4);
const contact: Contact = { distance: 0, point: [0, 0, 0], normal: [0, 0, 0] };
const centre: Vec3 = [0, 0, 0];

/** Finds the first triangle that a ray meets, in world coordinates. */
export function traceRay(surfaces: Surfaces, ray: RayTrace, filter?: TriangleFilter): TraceHit | undefined {
  const path = pathOfRay(ray, originOf(surfaces));
  let hit: TraceHit | undefined;
  searchAlong(surfaces, path, filter, (corners, triangle) => {
    hit = meetByRay(corners, triangle, path) ?? hit;
    if (hit) path.limit = hit.distance;
  });
  if (hit) hit.point = moved(ray.origin, path.motion, hit.distance);
  return hit;
}

/**
 * Finds the first triangle that a moving body touches, in world coordinates. A triangle that the body touches or
 * overlaps from the start stops it only if the motion goes further in, so that the body can slide or back out.
 */
export function traceBody(surfaces: Surfaces, body: BodyTrace, filter?: TriangleFilter): BodyHit | undefined {
  const origin = originOf(surfaces);
  const path = pathOfBody(body, origin);
  let best: BodyHit | undefined;
  searchAlong(surfaces, path, filter, (corners, triangle) => {
    const hit = meetByBody(corners, triangle, path);
    if (!hit || !isSooner(hit, best)) return;
    best = hit;
    path.limit = hit.fraction;
  });
  if (best) best.point = moved(best.point, origin, 1);
  return best;
}

/** Every hit is made here, with every field, so that the code that reads them sees one shape. */
export function createHit(
  fraction: number,
  length: number,
  point: Vec3,
  normal: Vec3,
  triangle = NO_TRIANGLE,
  isFrontFace = true,
): BodyHit {
  return { fraction, distance: fraction * length, overlap: 0, point, normal, triangle, isFrontFace, solid: undefined };
}

/** Among hits that are as near, the deeper comes first. */
export function isSooner(hit: BodyHit, other: BodyHit | undefined): boolean {
  return !other || (hit.fraction - other.fraction || other.overlap - hit.overlap) < 0;
}

/** Where a ray meets one triangle, within its limit. Its motion is a metre, so the fraction is the distance. */
export function meetByRay(corners: Float64Array, triangle: number, path: Path): BodyHit | undefined {
  const { from, motion: direction } = path;
  const [x, y, z] = from;
  const at = 9 * triangle;
  const ab = windingAbout(direction, x, y, z, corners, at, at + 3);
  const bc = windingAbout(direction, x, y, z, corners, at + 3, at + 6);
  const ca = windingAbout(direction, x, y, z, corners, at + 6, at);
  // Where many edges meet, rounding could put the ray outside every triangle. So a near miss is a hit.
  const noise = WINDING_NOISE * (squaredDistance(corners, at, from, 0) + squaredDistance(corners, at + 3, from, 0));
  if (Math.min(ab, bc, ca) < -noise && Math.max(ab, bc, ca) > noise) return undefined;
  if (!findTrianglePlane(plane, corners, at)) return undefined;
  const closing = -alongNormal(direction);
  const distance = (alongNormal(from) + plane[3]) / closing;
  if (!(Math.abs(closing) > PARALLEL && distance >= 0 && distance <= path.limit)) return undefined;
  const normal = scaled([plane[0], plane[1], plane[2]], Math.sign(closing));
  const point = moved(from, direction, distance);
  return createHit(distance, 1, point, normal, triangle, closing > 0);
}

/** Where a body touches one triangle, within its limit. */
export function meetByBody(corners: Float64Array, triangle: number, path: Path): BodyHit | undefined {
  const at = 9 * triangle;
  if (!findTrianglePlane(plane, corners, at) || staysClearOfPlane(path)) return undefined;
  const hit = advanceToContact(path, (contact, centre, halfAxis) =>
    findContact(contact, corners, at, plane, centre, halfAxis),
  );
  if (!hit) return undefined;
  hit.triangle = triangle;
  hit.isFrontFace = alongNormal(hit.normal) > 0;
  return hit;
}

/** Whether a body keeps to one side of `plane`, as it does of a floor or a wall that it glides along. */
function staysClearOfPlane({ from, motion, halfSize, limit }: Path): boolean {
  const start = alongNormal(from) + plane[3];
  const end = start + limit * alongNormal(motion);
  const reach = (1 + 2 * ARRIVED) * halfSize[0] + Math.abs(plane[1]) * (halfSize[1] - halfSize[0]);
  return start > 0 ? start > reach && end > reach : start < -reach && end < -reach;
}

/** Checks a ray, and gives its path in coordinates that start from `zero`. */
export function pathOfRay({ origin, direction, maxDistance = Infinity }: RayTrace, zero: Vec3 = [0, 0, 0]): Path {
  checkVector('ray.origin', origin, 3);
  checkVector('ray.direction', direction, 3);
  const length = Math.hypot(...direction);
  checkPositive('the length of ray.direction', length);
  if (!(maxDistance >= 0)) throw new SightlineError(`ray.maxDistance must be zero or more, but is ${maxDistance}`);
  return {
    from: moved(origin, zero, -1),
    motion: scaled(direction, 1 / length),
    halfSize: [0, 0, 0],
    limit: maxDistance,
  };
}

/** Likewise for a body. */
export function pathOfBody({ from, motion, radius, height = 2 * radius }: BodyTrace, zero: Vec3 = [0, 0, 0]): Path {
  checkVector('body.from', from, 3);
  checkVector('body.motion', motion, 3);
  checkCapsule(radius, height);
  return { from: moved(from, zero, -1), motion, halfSize: [radius, height / 2, radius], limit: 1 };
}

export function checkCapsule(radius: number, height: number): void {
  checkPositive('body.radius', radius);
  if (!(Number.isFinite(height) && height >= 2 * radius)) {
    throw new SightlineError(`body.height must be at least twice the radius of ${radius}, but is ${height}`);
  }
}

/**
 * Where a body first touches a convex shape, within its limit. The body's radius is the path's unless given, and
 * `size` sets how close is close enough.
 *
 * Both shapes are convex, so all of the other lies beyond the plane that passes through its nearest point and faces
 * the body. The body can safely advance to that plane and look again. This is Newton's method, coming from the safe
 * side: it takes one advance for a face and a few for an edge, and cannot overshoot at any speed.
 */
export function advanceToContact(
  { from, motion, halfSize, limit }: Path,
  locate: Locate,
  radius = halfSize[0],
  size = radius,
): BodyHit | undefined {
  const length = lengthOf(motion);
  const { point, normal } = contact;
  let fraction = 0;
  for (let advance = 0; fraction <= limit; advance++) {
    for (let axis = 0; axis < 3; axis++) centre[axis] = from[axis] + fraction * motion[axis];
    locate(contact, centre, halfSize[1] - halfSize[0]);
    const gap = contact.distance - radius;
    const closing = -dot(motion, normal);
    if (length === 0 ? gap >= 0 : closing <= PARALLEL * length && (advance === 0 || gap > -ARRIVED * size)) break;
    if (gap <= ARRIVED * size || advance === MOST_ADVANCES) {
      const hit = createHit(fraction, length, [point[0], point[1], point[2]], [normal[0], normal[1], normal[2]]);
      if (fraction === 0) hit.overlap = Math.max(-gap, 0);
      return hit;
    }
    fraction += gap / closing;
  }
  return undefined;
}

function alongNormal(vector: Vec3): number {
  return plane[0] * vector[0] + plane[1] * vector[1] + plane[2] * vector[2];
}
