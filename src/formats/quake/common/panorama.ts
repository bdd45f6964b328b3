import { createTexture, type Texture } from '../../../scene/texture.ts';
import type { GameFolder, LoadContext } from '../../context.ts';
import { findImage, samplePicture } from './pictures.ts';

/** Writes the colour of the sky along a unit direction in Quake's axes, from 0 to 1. */
export type SkyPainter = (x: number, y: number, z: number, color: Float64Array) => void;

/** Makes the equirectangular texture that `sky` shading reads. */
export function paintPanorama(width: number, painter: SkyPainter): Texture {
  const height = width / 2;
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const color = new Float64Array(4);
  const headings = Array.from({ length: width }, (_, column) => 2 * Math.PI * ((column + 0.5) / width - 0.5));
  const [sines, cosines] = [headings.map(Math.sin), headings.map(Math.cos)];
  for (let row = 0, at = 0; row < height; row++) {
    const fromZenith = (Math.PI * (row + 0.5)) / height;
    const [level, up] = [Math.sin(fromZenith), Math.cos(fromZenith)];
    for (let column = 0; column < width; column++, at += 4) {
      painter(level * sines[column], level * cosines[column], up, color);
      for (let channel = 0; channel < 3; channel++) data[at + channel] = 255 * color[channel];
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
  return (x, y, z, color) => {
    const depth = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
    if (depth === x) sample(0, -y, -z, depth, color);
    else if (depth === -x) sample(1, y, -z, depth, color);
    else if (depth === y) sample(2, x, -z, depth, color);
    else if (depth === -y) sample(3, -x, -z, depth, color);
    else if (depth === z) sample(4, -y, x, depth, color);
    else sample(5, -y, -x, depth, color);
  };
}
