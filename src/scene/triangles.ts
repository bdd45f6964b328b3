import type { Mat4 } from '../vectors.ts';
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
