import { vec3 } from 'gl-matrix';
import { emptyBounds, growBounds, type Mat4 } from '../vectors.ts';
import type { Geometry } from './geometry.ts';

/** Writes nine numbers for each triangle from `first` up to `end`, carried by a matrix, from `out[at]` on. */
export function placeTriangles(
  out: Float64Array,
  at: number,
  { positions, indices }: Geometry,
  m: Mat4,
  first = 0,
  end = indices.length / 3,
): void {
  for (let corner = 3 * first; corner < 3 * end; corner++, at += 3) {
    const x = positions[3 * indices[corner]];
    const y = positions[3 * indices[corner] + 1];
    const z = positions[3 * indices[corner] + 2];
    for (let row = 0; row < 3; row++) out[at + row] = m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row];
  }
}

/** Triangles that are neighbours in a list are mostly neighbours in space, so a box round each run saves most of a search. */
export const RUN_LENGTH = 32;

/** Least x, y, z and greatest x, y, z for each run of triangles that `placeTriangles` wrote. */
export function boundRuns(triangles: Float64Array): Float64Array {
  const boxes = new Float64Array(6 * Math.ceil(triangles.length / (9 * RUN_LENGTH)));
  for (let run = 0; 6 * run < boxes.length; run++) {
    const end = Math.min(9 * RUN_LENGTH * (run + 1), triangles.length);
    const bounds = emptyBounds();
    for (let at = 9 * RUN_LENGTH * run; at < end; at += 3)
      growBounds(bounds, triangles[at], triangles[at + 1], triangles[at + 2]);
    // Without a margin, rounding could slip a ray past a flat box.
    const margin = 1e-9 * vec3.distance(bounds.min, bounds.max);
    boxes.set([...bounds.min.map((least) => least - margin), ...bounds.max.map((most) => most + margin)], 6 * run);
  }
  return boxes;
}
