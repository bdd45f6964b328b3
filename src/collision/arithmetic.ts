// gl-matrix has most of these, but its functions see every kind of array, which makes them several times as slow.
import type { Vec3 } from '../vectors.ts';

export const UP: Vec3 = [0, 1, 0];
/** Turning by this angle again and again spreads points evenly round a spiral. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** `point + times × motion`, as a new vector. */
export function moved(point: Vec3, motion: Vec3, times: number): Vec3 {
  return [point[0] + times * motion[0], point[1] + times * motion[1], point[2] + times * motion[2]];
}

export function scaled(vector: Vec3, times: number): Vec3 {
  // Adding zero turns a −0 into a 0.
  return [times * vector[0] + 0, times * vector[1] + 0, times * vector[2] + 0];
}

/** Turned about the vertical, as a new vector. */
export function turned(vector: Vec3, yaw: number): Vec3 {
  const sine = Math.sin(yaw);
  const cosine = Math.cos(yaw);
  return [vector[2] * sine + vector[0] * cosine + 0, vector[1], vector[2] * cosine - vector[0] * sine + 0];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function lengthOf(vector: Vec3): number {
  return Math.sqrt(dot(vector, vector));
}

export function distanceBetween(a: Vec3, b: Vec3): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** The length of a vector's part that is level. */
export function levelLength(x: number, z: number): number {
  return Math.sqrt(x * x + z * z);
}
