import { createTexture, type Texture } from '../../../scene/texture.ts';
import type { GameFolder, LoadContext } from '../../context.ts';
import { findImage, samplePicture } from './pictures.ts';

export const BOX_PANORAMA_WIDTH = 2048;
export const CLOUD_PANORAMA_WIDTH = 1024;

/** Writes red, green and blue, from 0 to 1, for a ring of unit directions in Quake's axes that share one z. */
export type SkyPainter = (xs: Float64Array, ys: Float64Array, z: number, row: Float32Array) => void;

/** Paints each direction with the colour that `sample` writes for it. */
export function paintEach(sample: (x: number, y: number, z: number, color: Float64Array) => void): SkyPainter {
  const color = new Float64Array(4);
  return (xs, ys, z, row) => {
    for (let k = 0; k < xs.length; k++) {
      sample(xs[k], ys[k], z, color);
      for (let channel = 0; channel < 3; channel++) row[3 * k + channel] = color[channel];
    }
  };
}

/** Makes the equirectangular texture that `sky` shading reads. */
export function paintPanorama(width: number, painter: SkyPainter): Texture {
  const height = width / 2;
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const colors = new Float32Array(3 * width);
  const [xs, ys] = [new Float64Array(width), new Float64Array(width)];
  const headings = xs.map((_, column) => 2 * Math.PI * ((column + 0.5) / width - 0.5));
  const [sines, cosines] = [headings.map(Math.sin), headings.map(Math.cos)];
  for (let row = 0, at = 0; row < height; row++) {
    const fromZenith = (Math.PI * (row + 0.5)) / height;
    const level = Math.sin(fromZenith);
    for (let column = 0; column < width; column++) {
      xs[column] = level * sines[column];
      ys[column] = level * cosines[column];
    }
    painter(xs, ys, Math.cos(fromZenith), colors);
    for (let from = 0; from < colors.length; from += 3, at += 4) {
      for (let channel = 0; channel < 3; channel++) data[at + channel] = 255 * colors[from + channel];
    }
  }
  return createTexture({ width, height, data }, { wrapV: 'clamp', mipmaps: false });
}

/** Six images whose paths are `stem` and then `rt`, `lf`, `bk`, `ft`, `up` and `dn`. Nothing, if there are none. */
export async function loadSkyBox(
  stem: string,
  game: GameFolder,
  context: LoadContext,
): Promise<SkyPainter | undefined> {
  const sides: (Texture | undefined)[] = [];
  for (const suffix of ['rt', 'lf', 'bk', 'ft', 'up', 'dn']) sides.push(await findImage(stem + suffix, game, context));
  if (!sides.some(Boolean)) return undefined;
  const sample = (side: number, right: number, down: number, depth: number, color: Float64Array): void => {
    const picture = sides[side];
    if (picture) samplePicture(picture, 0.5 + right / depth / 2, 0.5 + down / depth / 2, false, color);
    else color.fill(0);
  };
  return paintEach((x, y, z, color) => {
    const depth = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
    if (depth === x) sample(0, -y, -z, depth, color);
    else if (depth === -x) sample(1, y, -z, depth, color);
    else if (depth === y) sample(2, x, -z, depth, color);
    else if (depth === -y) sample(3, -x, -z, depth, color);
    else if (depth === z) sample(4, -y, x, depth, color);
    else sample(5, -y, -x, depth, color);
  });
}
