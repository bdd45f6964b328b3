import type { Plane } from '../bsp/pieces.ts';
import type { Vec3 } from '../vectors.ts';

/** Where a triangle or another convex shape is nearest to an upright line segment, the axis of a capsule. */
export interface Contact {
  /** Negative when the axis pierces the shape: how far it must move along `normal` to come free. */
  distance: number;
  /** On the shape. */
  point: Vec3;
  /** From the shape towards the axis, of unit length. */
  normal: Vec3;
}

/** An axis that misses an edge by less than this share of the numbers involved has no clear direction from it. */
const TOUCHING = 1e-12;

/**
 * Finds the contact between a triangle, whose nine numbers start at `corners[at]`, and the axis that reaches
 * `halfAxis` above and below `centre`. It is either on one of the triangle's edges, or on its face and under one of the
 * axis's ends, unless the axis goes right through.
 */
export function findContact(
  contact: Contact,
  corners: Float64Array,
  at: number,
  plane: Plane,
  centre: Vec3,
  halfAxis: number,
): void {
  const x = centre[0];
  const y = centre[1];
  const z = centre[2];
  const { point, normal } = contact;
  const height = plane[0] * x + plane[1] * y + plane[2] * z + plane[3];
  const side = height < 0 ? -1 : 1;
  const lowerEnd = side * plane[1] > 0 ? y - halfAxis : y + halfAxis;
  const lowerHeight = Math.abs(height) - Math.abs(plane[1]) * halfAxis;
  // The point of the plane that is under the axis's nearer end, or else the point where the axis crosses it.
  const drop = side * Math.max(lowerHeight, 0);
  const faceX = x - drop * plane[0];
  const faceY = lowerHeight >= 0 ? lowerEnd - drop * plane[1] : y - height / plane[1];
  const faceZ = z - drop * plane[2];
  if (isOverFace(corners, at, plane, faceX, faceY, faceZ)) {
    contact.distance = lowerHeight;
    point[0] = faceX;
    point[1] = faceY;
    point[2] = faceZ;
  } else {
    contact.distance = Infinity;
    for (let k = 0; k < 9; k += 3) tryEdge(contact, corners, at + k, at + ((k + 3) % 9), centre, halfAxis);
    if (contact.distance > TOUCHING * (Math.abs(x) + Math.abs(y) + Math.abs(z) + halfAxis)) {
      for (let axis = 0; axis < 3; axis++) normal[axis] /= contact.distance;
      return;
    }
  }
  for (let axis = 0; axis < 3; axis++) normal[axis] = side * plane[axis];
}

/** Keeps the edge's nearest point if it is the nearest so far. It leaves `normal` as long as the distance. */
function tryEdge(contact: Contact, corners: Float64Array, p: number, q: number, centre: Vec3, halfAxis: number): void {
  const startX = corners[p] - centre[0];
  const startY = corners[p + 1] - centre[1];
  const startZ = corners[p + 2] - centre[2];
  const runX = corners[q] - corners[p];
  const runY = corners[q + 1] - corners[p + 1];
  const runZ = corners[q + 2] - corners[p + 2];
  // Find the nearest point as seen from above; then the axis's point nearest to that; then the edge's nearest to that.
  const levelRun = runX * runX + runZ * runZ;
  const levelLead = -(startX * runX + startZ * runZ);
  const fromAbove = levelRun > 0 ? clamp(levelLead / levelRun, 0, 1) : 0;
  const onAxis = clamp(startY + fromAbove * runY, -halfAxis, halfAxis);
  const t = clamp((levelLead + (onAxis - startY) * runY) / (levelRun + runY * runY), 0, 1);

  const x = startX + t * runX;
  const y = startY + t * runY;
  const z = startZ + t * runZ;
  const beyondEnd = y - clamp(y, -halfAxis, halfAxis);
  const distance = Math.sqrt(x * x + beyondEnd * beyondEnd + z * z);
  if (distance >= contact.distance) return;
  contact.distance = distance;
  contact.point[0] = centre[0] + x;
  contact.point[1] = centre[1] + y;
  contact.point[2] = centre[2] + z;
  contact.normal[0] = -x;
  contact.normal[1] = -beyondEnd;
  contact.normal[2] = -z;
}

export function isOverFace(corners: Float64Array, at: number, plane: Plane, x: number, y: number, z: number): boolean {
  for (let k = 0; k < 9; k += 3) {
    if (windingAbout(plane, x, y, z, corners, at + k, at + ((k + 3) % 9)) < 0) return false;
  }
  return true;
}

/**
 * Positive when the edge from corner p to corner q passes counter-clockwise round the line through (x, y, z), seen from
 * where `direction` points. Swapping p and q gives exactly the opposite, so no line slips between two neighbours.
 */
export function windingAbout(
  direction: ArrayLike<number>,
  x: number,
  y: number,
  z: number,
  corners: Float64Array,
  p: number,
  q: number,
): number {
  const px = corners[p] - x;
  const py = corners[p + 1] - y;
  const pz = corners[p + 2] - z;
  const qx = corners[q] - x;
  const qy = corners[q + 1] - y;
  const qz = corners[q + 2] - z;
  return direction[0] * (py * qz - pz * qy) + direction[1] * (pz * qx - px * qz) + direction[2] * (px * qy - py * qx);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
