import type { Vec3 } from '../../../vectors.ts';

/** At this scale the player, 56 units tall, is 1.75 m. A power of two also converts without rounding. */
export const METRES_PER_UNIT = 1 / 32;

/** Quake has +Z up. Its +Y becomes our −Z. */
export function toSceneDirection(direction: readonly number[], scale = 1): Vec3 {
  return [direction[0] * scale, direction[2] * scale, 0 - direction[1] * scale];
}

export function toScenePoint(point: readonly number[]): Vec3 {
  return toSceneDirection(point, METRES_PER_UNIT);
}
