// A collider in the world. All three shapes are one: a box, which is its core, padded all round by a radius. A
// sphere's core is a point, a capsule's is a line, and a box has no padding.
import { vec3 } from 'gl-matrix';
import type { Mat4, Vec3 } from '../vectors.ts';
import { cross, lengthOf, scaled } from './arithmetic.ts';
import { type Contact, clamp } from './contact.ts';
import type { Box, Path } from './search.ts';
import { advanceToContact, type BodyHit, type Locate } from './trace.ts';

export const SHAPES = ['capsule', 'sphere', 'box'] as const;

/** The shape of a collider or a trigger, in its entity's space. */
export interface Shape {
  /** A capsule's length is along the entity's Y. */
  shape: (typeof SHAPES)[number];
  /** Of a sphere or a capsule. */
  radius: number;
  /** Of a capsule, from end to end: at least twice the radius. */
  height: number;
  /** Of a box: its width, height and depth. */
  size: Vec3;
  /** Where its middle is. */
  center: Vec3;
}

export interface Convex {
  centre: Vec3;
  /** Of unit length, and square to each other. */
  axes: [Vec3, Vec3, Vec3];
  /** How far the core reaches along each axis. */
  half: Vec3;
  radius: number;
}

/** Enough to find a point on a body's axis as exactly as a float64 can. */
const HALVINGS = 52;
/** A ray has arrived far nearer than a body has, since it has no skin to keep. */
const RAY_FINENESS = 1e-3;

export function createConvex(): Convex {
  return {
    centre: [0, 0, 0],
    axes: [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    half: [0, 0, 0],
    radius: 0,
  };
}

/** A walker's body. */
export function createCapsule({ radius, height }: { radius: number; height: number }, [x, y, z]: Vec3): Convex {
  return { centre: [x, y + height / 2, z], axes: createConvex().axes, half: [0, height / 2 - radius, 0], radius };
}

/** What is round stays round: a radius grows by the greatest of the scales across it. Any shear is lost. */
export function placeConvex(convex: Convex, { shape, radius, height, size, center }: Shape, m: Mat4): void {
  const { centre, axes, half } = convex;
  for (let k = 0; k < 3; k++) {
    centre[k] = m[k] * center[0] + m[4 + k] * center[1] + m[8 + k] * center[2] + m[12 + k];
    for (let row = 0; row < 3; row++) axes[k][row] = m[4 * k + row];
    half[k] = lengthOf(axes[k]);
  }
  const across = cross(axes[0], axes[1]);
  const area = lengthOf(across);
  // An entity that is scaled flat has lost an axis.
  axes[1] = area > 0 ? scaled(axes[1], 1 / half[1]) : [0, 1, 0];
  axes[2] = area > 0 ? scaled(across, 1 / area) : [0, 0, 1];
  axes[0] = cross(axes[1], axes[2]);

  if (shape === 'box') {
    for (let k = 0; k < 3; k++) half[k] *= size[k] / 2;
    convex.radius = 0;
  } else {
    convex.radius = radius * Math.max(half[0], half[2], shape === 'sphere' ? half[1] : 0);
    half[1] = shape === 'sphere' ? 0 : Math.max((half[1] * height) / 2 - convex.radius, 0);
    half[0] = half[2] = 0;
  }
}

/** How far the core reaches from its middle along one of the world's axes. */
export function reachOfCore({ axes, half }: Convex, axis: number): number {
  return half[0] * Math.abs(axes[0][axis]) + half[1] * Math.abs(axes[1][axis]) + half[2] * Math.abs(axes[2][axis]);
}

export function boundConvex(box: Box, convex: Convex): Box {
  for (let axis = 0; axis < 3; axis++) {
    const reach = reachOfCore(convex, axis) + convex.radius;
    box[axis] = convex.centre[axis] - reach;
    box[axis + 3] = convex.centre[axis] + reach;
  }
  return box;
}

/** Where a body or a ray first touches it. A ray that starts inside meets nothing, as one from its bearer's eye does. */
export function meetConvex(convex: Convex, path: Path): BodyHit | undefined {
  const locate: Locate = (contact, centre, halfAxis) => findConvexContact(contact, convex, centre, halfAxis);
  const radius = path.halfSize[0];
  const hit = advanceToContact(
    path,
    locate,
    radius,
    radius || RAY_FINENESS * (convex.radius + vec3.length(convex.half)),
  );
  return radius === 0 && hit?.overlap ? undefined : hit;
}

/** The body's middle and the world's up, along the convex's axes; and a point's offset from the core. */
const middle: Vec3 = [0, 0, 0];
const up: Vec3 = [0, 0, 0];
const offset: Vec3 = [0, 0, 0];

/** Sets `offset` for the point of the body's axis at that height, and gives how fast that grows with the height. */
function slopeAt(half: Vec3, height: number): number {
  for (let k = 0; k < 3; k++) {
    const along = middle[k] + height * up[k];
    offset[k] = along - clamp(along, -half[k], half[k]);
  }
  return vec3.dot(offset, up);
}

/** The distance from a convex core has one lowest stretch along a line, which halving finds. */
function findNearestHeight(half: Vec3, halfAxis: number): number {
  let low = -halfAxis;
  let high = halfAxis;
  if (slopeAt(half, low) >= 0) return low;
  if (slopeAt(half, high) <= 0) return high;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const slope = slopeAt(half, (low + high) / 2);
    if (slope === 0) break;
    if (slope < 0) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return (low + high) / 2;
}

function findConvexContact(contact: Contact, convex: Convex, centre: Vec3, halfAxis: number): void {
  const { axes, half, radius } = convex;
  const { point, normal } = contact;
  vec3.subtract(point, centre, convex.centre);
  for (let k = 0; k < 3; k++) {
    middle[k] = vec3.dot(point, axes[k]);
    up[k] = axes[k][1];
  }
  const height = findNearestHeight(half, halfAxis);
  slopeAt(half, height);
  let distance = Math.sqrt(vec3.squaredLength(offset));
  if (distance > 1e-12 * halfAxis) vec3.scale(offset, offset, 1 / distance);
  else distance = findWayOut(half, halfAxis);

  vec3.zero(normal);
  for (let k = 0; k < 3; k++) vec3.scaleAndAdd(normal, normal, axes[k], offset[k]);
  contact.distance = distance - radius;
  vec3.scaleAndAdd(point, centre, normal, -contact.distance);
  point[1] += height;
}

/** For an axis that is in the core: sets `offset` to the face that is soonest cleared, and gives minus the way there. */
function findWayOut(half: Vec3, halfAxis: number): number {
  let best = -Infinity;
  for (let k = 0; k < 3; k++) {
    const clearance = Math.abs(middle[k]) - Math.abs(up[k]) * halfAxis - half[k];
    if (clearance <= best) continue;
    best = clearance;
    vec3.zero(offset)[k] = middle[k] < 0 ? -1 : 1;
  }
  return best;
}
