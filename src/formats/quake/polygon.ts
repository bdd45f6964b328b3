import { vec3 } from 'gl-matrix';

/** Past this many corners the search below is too slow, and no compiler writes such a face. */
const MOST_CORNERS = 128;
/** Twice the area of a triangle that counts as flat, in square units. */
const FLAT = 0.05;

/**
 * Cuts a convex polygon into triangles. Quake's have extra corners along their sides, where neighbours meet them. A fan
 * would give those only triangles of no area, and leave cracks; here, every corner is part of a real triangle.
 */
export function triangulateConvex(points: number[][]): number[] {
  const left = points.map((_, k) => k);
  const corners: number[] = [];
  if (left.length > MOST_CORNERS) return left.slice(2).flatMap((k) => [0, k - 1, k]);
  const areaOf = (a: number, b: number, c: number): number =>
    vec3.length(vec3.cross([], vec3.subtract([], points[b], points[a]), vec3.subtract([], points[c], points[a])));
  let area = left.slice(2).reduce((sum, k) => sum + areaOf(0, k - 1, k), 0);
  while (left.length >= 3) {
    const earAt = (k: number): [number, number, number] => [
      left[(k || left.length) - 1],
      left[k],
      left[(k + 1) % left.length],
    ];
    const ear = left.findIndex((_, k) => {
      const cut = areaOf(...earAt(k));
      return cut > FLAT && area - cut > FLAT;
    });
    const triangle = earAt(Math.max(ear, 0));
    corners.push(...triangle);
    area -= areaOf(...triangle);
    left.splice(Math.max(ear, 0), 1);
  }
  return corners;
}
