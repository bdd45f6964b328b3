import { SightlineError } from '../../../errors.ts';
import { createTexture, type Picture, type Texture } from '../../../scene/texture.ts';
import type { Vec2 } from '../../../vectors.ts';

const LARGEST_SIDE = 8192;

/** Both games store light at half strength, so that it can brighten a texture as well as darken it. */
export const OVERBRIGHT = 2;

/** Levels were lit for screens with the brightness turned up. This lifts the shadows, and leaves full light as it is. */
export function liftShadow(light: number): number {
  return light < 1 ? light ** 0.7 : light;
}

const LIFTED = new Uint8ClampedArray(256).map((_, level) => 128 * liftShadow(level / 128));

export interface Atlas {
  texture: Texture;
  /** The top left texel of each lightmap. */
  corners: Map<Picture, Vec2>;
}

export function checkLightmapTexels(count: number): void {
  if (count > LARGEST_SIDE ** 2) {
    throw new SightlineError(`the lightmaps do not fit in the limit of ${LARGEST_SIDE}×${LARGEST_SIDE} texels`);
  }
}

/** Packs lightmaps on shelves, tallest first. They need no margins: a face stays within its outer texels' centres. */
export function packAtlas(lightmaps: Set<Picture>): Atlas {
  const sorted = [...lightmaps].sort((a, b) => b.height - a.height);
  const area = sorted.reduce((sum, { width, height }) => sum + width * height, 0);
  const least = sorted.reduce((widest, { width }) => Math.max(widest, width), Math.max(1, Math.sqrt(area)));
  const width = 2 ** Math.ceil(Math.log2(least));
  const corners = new Map<Picture, Vec2>();
  let [left, top, height] = [0, 0, 1];
  for (const lightmap of sorted) {
    if (left + lightmap.width > width) [left, top] = [0, height];
    corners.set(lightmap, [left, top]);
    left += lightmap.width;
    height = Math.max(height, top + lightmap.height);
  }
  checkLightmapTexels(width * height);
  const data = new Uint8Array(4 * width * height);
  for (const [lightmap, [x, y]] of corners) {
    const rowSize = 4 * lightmap.width;
    for (let row = 0; row < lightmap.height; row++) {
      data.set(lightmap.data.subarray(row * rowSize, (row + 1) * rowSize), 4 * (x + (y + row) * width));
    }
  }
  for (let at = 0; at < data.length; at++) data[at] = (at & 3) === 3 ? 255 : LIFTED[data[at]];
  return {
    texture: createTexture({ width, height, data }, { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false }),
    corners,
  };
}
