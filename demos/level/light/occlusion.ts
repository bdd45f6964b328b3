import type { Vec3 } from 'sightline';
import type { Box } from '../space.ts';
import { fillGrid, findNeighbours, stridesOf } from './grid.ts';

/**
 * How open a point on a surface is, from 1 down to about a half in a corner. The solids are blurred into a fog, which
 * is then sampled a little way off the surface: beyond the surface's own fog, but within that of its neighbours.
 */
export function createOcclusion(solids: Box[]): (point: Vec3, normal: Vec3) => number {
  const grid = fillGrid(solids, 0.25);
  const fog = new Float32Array(grid.filled.length);
  const [alongX, alongY, alongZ] = stridesOf(grid);
  blur(grid.filled, fog, alongX);
  blur(fog, grid.filled, alongY);
  blur(grid.filled, fog, alongZ);
  return (point, normal) => {
    const { cells, weights } = findNeighbours(grid, point, normal, 0.4);
    let density = 0;
    for (let k = 0; k < 8; k++) density += weights[k] * fog[cells[k]];
    return 1 - 0.95 * density;
  };
}

function blur(values: Float32Array, blurred: Float32Array, stride: number): void {
  for (let i = 2 * stride; i < values.length - 2 * stride; i++) {
    const near = values[i - stride] + values[i + stride];
    blurred[i] = 0.3 * values[i] + 0.24 * near + 0.11 * (values[i - 2 * stride] + values[i + 2 * stride]);
  }
}
