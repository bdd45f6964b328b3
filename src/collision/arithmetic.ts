import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../vectors.ts';

export const UP: Vec3 = [0, 1, 0];
/** Turning by this angle again and again spreads points evenly round a spiral. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** `point + times × motion`, as a new vector. */
export function moved(point: Vec3, motion: Vec3, times: number): Vec3 {
  return [point[0] + times * motion[0], point[1] + times * motion[1], point[2] + times * motion[2]];
}

export function scaled(vector: Vec3, times: number): Vec3 {
  return moved([0, 0, 0], vector, times);
}

/** Turned about the vertical, as a new vector. */
export function turned(vector: Vec3, yaw: number): Vec3 {
  return vec3.rotateY([0, 0, 0], vector, [0, 0, 0], yaw) as Vec3;
}
