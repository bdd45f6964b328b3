import { createTexture, type Texture } from '../scene/texture.ts';

const SIDE = 32;

let spot: Texture | undefined;

/** A white disc with a soft rim, for a decal that is given no picture. */
export function spotTexture(): Texture {
  if (spot) return spot;
  const data = new Uint8ClampedArray(4 * SIDE * SIDE).fill(255);
  const offsetOf = (texel: number): number => (2 * texel) / (SIDE - 1) - 1;
  for (let k = 0; k < SIDE * SIDE; k++)
    data[4 * k + 3] = 3 * 255 * (1 - Math.hypot(offsetOf(k % SIDE), offsetOf(Math.floor(k / SIDE))));
  spot = createTexture({ width: SIDE, height: SIDE, data }, { wrapU: 'clamp', wrapV: 'clamp' });
  return spot;
}
