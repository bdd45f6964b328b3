import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../../vectors.ts';
import { polygonNormal } from '../triangulate.ts';
import type { Polygons } from './polygons.ts';
import { TripleTable } from './triple-table.ts';

/** The cosine past which a face is taken to be wound against its neighbours, and would cancel their normal. */
const OPPOSED = -0.8;

/**
 * Gives normals to the polygons that are in a smoothing group and have none. At each vertex, it is the sum of the
 * group's face normals, each weighted by its corner's angle, so that the way the faces were cut up does not show.
 */
export function addSmoothNormals(model: Polygons): void {
  const { normals, corners, starts, smoothingOf } = model;
  const positions = model.positions.data;
  const first = normals.length / 3;
  const sums = new TripleTable();
  const ring: number[] = [];
  const [sum, toNext, toPrevious]: Vec3[] = [0, 1, 2].map(() => [0, 0, 0]);

  const findSum = (vertex: number, group: number, side: number): number => {
    const index = first + sums.add(vertex, group, side);
    if (3 * index === normals.length) normals.push3(0, 0, 0);
    for (let axis = 0; axis < 3; axis++) sum[axis] = normals.data[3 * index + axis];
    return index;
  };

  for (let element = 0; element < model.count; element++) {
    const group = smoothingOf.data[element];
    if (group === 0 || !model.isPolygon(element) || model.hasNormals(element)) continue;
    const normal = polygonNormal(positions, model.readRing(element, ring));
    vec3.normalize(normal, normal);
    for (let k = 0; k < ring.length; k++) {
      let index = findSum(ring[k], group, 0);
      if (vec3.dot(sum, normal) < OPPOSED * vec3.length(sum)) index = findSum(ring[k], group, 1);
      const next = ring[(k + 1) % ring.length];
      const previous = ring[(k || ring.length) - 1];
      for (let axis = 0; axis < 3; axis++) {
        toNext[axis] = positions[3 * next + axis] - positions[3 * ring[k] + axis];
        toPrevious[axis] = positions[3 * previous + axis] - positions[3 * ring[k] + axis];
      }
      const angle = vec3.angle(toNext, toPrevious);
      for (let axis = 0; axis < 3; axis++) normals.data[3 * index + axis] += angle * normal[axis];
      corners.data[starts.data[element] + 3 * k + 2] = index;
    }
  }
}
