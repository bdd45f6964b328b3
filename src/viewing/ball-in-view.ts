// Whether a ball, or a shadow of it, may show. A wrong yes costs only time, so each test errs that way.
import type { VisibleSets } from '../scene/visible-sets.ts';
import type { Vec3 } from '../vectors.ts';

export interface Ball {
  center: Vec3;
  radius: number;
}

/** Where a light is, as (position, 1); or for one from far off, as (the direction towards it, 0). */
export type LightSource = [number, number, number, number];

/**
 * A ball that is wholly outside one of a frustum's planes does not show. Nor does its shadow, if that leads away from
 * the plane.
 */
export function reachesFrustum(planes: Float64Array, { center, radius }: Ball, light?: LightSource): boolean {
  for (let at = 0; at < planes.length; at += 4) {
    const [a, b, c, d] = [planes[at], planes[at + 1], planes[at + 2], planes[at + 3]];
    const nearest = a * center[0] + b * center[1] + c * center[2] + d + radius;
    if (nearest < 0 && (!light || a * light[0] + b * light[1] + c * light[2] + (d - nearest) * light[3] >= 0))
      return false;
  }
  return true;
}

/** Whether a ball touches a cell that may be seen from `cell`. One that is in no cell at all is not ruled out. */
export function isSeenFromCell(sets: VisibleSets, cell: number, { center, radius }: Ball): boolean {
  const { planes, children, visible, cellCount } = sets;
  const row = cell * Math.ceil(cellCount / 8);
  let isInCell = false;
  const waiting = [0];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (node < -1) {
      const other = -2 - node;
      if (visible[row + (other >> 3)] & (1 << (other & 7))) return true;
      isInCell = true;
    }
    if (node < 0) continue;
    const [a, b, c, d] = [planes[4 * node], planes[4 * node + 1], planes[4 * node + 2], planes[4 * node + 3]];
    const distance = (a * center[0] + b * center[1] + c * center[2] + d) / Math.sqrt(a * a + b * b + c * c);
    const [near, far] = distance >= 0 ? [0, 1] : [1, 0];
    if (!(Math.abs(distance) > radius)) waiting.push(children[2 * node + far]);
    waiting.push(children[2 * node + near]);
  }
  return !isInCell;
}
