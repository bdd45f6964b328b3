import { vec3 } from 'gl-matrix';

/** Past this many corners the search below is too slow, and no compiler writes such a face. */
const MOST_CORNERS = 128;
/** Twice the area of a triangle that counts as flat, in square units. */
const FLAT = 0.05;
const [SIDE, OTHER_SIDE, NORMAL] = [0, 1, 2].map(() => [0, 0, 0]);

/**
 * Cuts a convex polygon into triangles. Quake's have extra corners along their sides, where neighbours meet them. A fan
 * would give those only triangles of no area, and leave cracks; here, every corner is part of a real triangle.
 */
export function triangulateConvex(points: number[][]): number[] {
  const left = points.map((_, k) => k);
  const corners: number[] = [];
  if (left.length > MOST_CORNERS) return left.slice(2).flatMap((k) => [0, k - 1, k]);
  let area = 0;
  for (let k = 2; k < points.length; k++) area += doubleArea(points[0], points[k - 1], points[k]);
  const before = (k: number): number => left[(k || left.length) - 1];
  const after = (k: number): number => left[(k + 1) % left.length];
  const earArea = (k: number): number => doubleArea(points[before(k)], points[left[k]], points[after(k)]);
  const isEar = (_: number, k: number): boolean => {
    const cut = earArea(k);
    return cut > FLAT && area - cut > FLAT;
  };
  while (left.length >= 3) {
    const ear = left.length > 3 ? Math.max(left.findIndex(isEar), 0) : 0;
    corners.push(before(ear), left[ear], after(ear));
    area -= earArea(ear);
    for (let k = ear + 1; k < left.length; k++) left[k - 1] = left[k];
    left.pop();
  }
  return corners;
}

function doubleArea(a: number[], b: number[], c: number[]): number {
  return vec3.length(vec3.cross(NORMAL, vec3.subtract(SIDE, b, a), vec3.subtract(OTHER_SIDE, c, a)));
}
