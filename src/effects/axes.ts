import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../vectors.ts';

/** Right, up and a direction itself, all of unit length, for someone whom it points at. Up is −Z on a floor. */
export function axesFacing(direction: Readonly<Vec3>): [right: Vec3, up: Vec3, outward: Vec3] {
  const outward = vec3.normalize([0, 0, 0], direction) as Vec3;
  const right = vec3.cross([0, 0, 0], Math.abs(outward[1]) < 0.999 ? [0, 1, 0] : [0, 0, -1], outward) as Vec3;
  vec3.normalize(right, right);
  return [right, vec3.cross([0, 0, 0], outward, right) as Vec3, outward];
}
