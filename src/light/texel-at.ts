import type { Wrap } from '../scene/texture.ts';

/** The column or row that a coordinate falls in, of a texture that is `size` texels that way. NaN falls in the first. */
export function texelAt(coordinate: number, size: number, mode: Wrap): number {
  const folded = mode === 'mirror' ? Math.abs(coordinate - 2 * Math.round(coordinate / 2)) : coordinate;
  const share = mode === 'repeat' ? folded - Math.floor(folded) : folded;
  return Math.min(Math.max(Math.floor(share * size), 0), size - 1) || 0;
}
