import earcut from 'earcut';
import type { Vec3 } from '../vectors.ts';

/**
 * Cuts a polygon, convex or not, into triangles that keep its winding. `corners` are vertex numbers in `positions`,
 * which holds x, y and z for each vertex. The result has three places in `corners` for each triangle.
 */
export function triangulate(positions: ArrayLike<number>, corners: ArrayLike<number>): number[] {
  if (corners.length <= 3) return fan(corners.length);
  const normal = polygonNormal(positions, corners);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  if (!(sizes[axis] > 0)) return fan(corners.length);

  // Seen down the normal's longest axis, and mirrored if need be, the outline runs counter-clockwise.
  const mirror = Math.sign(normal[axis]);
  const outline: number[] = [];
  for (let i = 0; i < corners.length; i++) {
    outline.push(mirror * positions[3 * corners[i] + ((axis + 1) % 3)], positions[3 * corners[i] + ((axis + 2) % 3)]);
  }
  if (corners.length === 4 && turn(outline, 0, 1, 2) > 0 && turn(outline, 0, 2, 3) > 0) return fan(4);

  const triangles = earcut(outline);
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = [triangles[i], triangles[i + 1], triangles[i + 2]];
    if (turn(outline, a, b, c) < 0) [triangles[i + 1], triangles[i + 2]] = [c, b];
  }
  return triangles;
}

/** A polygon's normal, as long as twice its area. Corners in a line, and concave ones, do not mislead it. */
export function polygonNormal(positions: ArrayLike<number>, corners: ArrayLike<number>): Vec3 {
  const normal: Vec3 = [0, 0, 0];
  for (let i = 0; i < corners.length; i++) {
    const a = 3 * corners[i];
    const b = 3 * corners[(i + 1) % corners.length];
    normal[0] += (positions[a + 1] - positions[b + 1]) * (positions[a + 2] + positions[b + 2]);
    normal[1] += (positions[a + 2] - positions[b + 2]) * (positions[a] + positions[b]);
    normal[2] += (positions[a] - positions[b]) * (positions[a + 1] + positions[b + 1]);
  }
  return normal;
}

function fan(cornerCount: number): number[] {
  const triangles: number[] = [];
  for (let i = 2; i < cornerCount; i++) triangles.push(0, i - 1, i);
  return triangles;
}

/** Positive where a, b, c turn counter-clockwise. */
function turn(points: number[], a: number, b: number, c: number): number {
  const [x, y] = [points[2 * a], points[2 * a + 1]];
  return (points[2 * b] - x) * (points[2 * c + 1] - y) - (points[2 * b + 1] - y) * (points[2 * c] - x);
}
