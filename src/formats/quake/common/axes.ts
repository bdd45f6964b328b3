import type { Vec3 } from '../../../vectors.ts';

/** At this scale the player, 56 units tall, is 1.75 m. A power of two also converts without rounding. */
export const METRES_PER_UNIT = 1 / 32;

/** Quake has +Z up. Its +Y becomes our −Z. */
export function toSceneDirection([x, y, z]: readonly number[]): Vec3 {
  return [x, z, 0 - y];
}

export function toScenePoint(point: readonly number[]): Vec3 {
  return toSceneDirection([point[0] * METRES_PER_UNIT, point[1] * METRES_PER_UNIT, point[2] * METRES_PER_UNIT]);
}
