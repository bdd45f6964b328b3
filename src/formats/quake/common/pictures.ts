import type { Picture, Texture } from '../../../scene/texture.ts';
import type { GameFolder, LoadContext } from '../../context.ts';

/** The games take an image in any of their formats, whichever one is named. */
export async function findImage(name: string, game: GameFolder, context: LoadContext): Promise<Texture | undefined> {
  const stem = name.replaceAll('\\', '/').replace(/\.(tga|jpe?g|png)$/i, '');
  const file = await game.read(...['tga', 'jpg', 'png', 'jpeg'].map((extension) => `${stem}.${extension}`));
  return file && context.decodeTexture(file);
}

/** Writes the filtered red, green, blue and alpha at (u, v) to `color`, from 0 to 1. */
export function samplePicture(picture: Picture, u: number, v: number, repeats: boolean, color: Float64Array): void {
  const { width, height, data } = picture;
  const x = placeTexel(u, width, repeats);
  const y = placeTexel(v, height, repeats);
  const left = Math.floor(x);
  const top = Math.floor(y);
  const right = left + 1 < width ? left + 1 : 0;
  const upper = top * width;
  const lower = top + 1 < height ? upper + width : 0;
  for (let channel = 0; channel < 4; channel++) {
    const above =
      data[4 * (upper + left) + channel] * (left + 1 - x) + data[4 * (upper + right) + channel] * (x - left);
    const below =
      data[4 * (lower + left) + channel] * (left + 1 - x) + data[4 * (lower + right) + channel] * (x - left);
    color[channel] = (above + (y - top) * (below - above)) / 255;
  }
}

/** From 0 up to, but short of, `size`, with each texel's centre on a whole number. */
function placeTexel(coordinate: number, size: number, repeats: boolean): number {
  const place = coordinate * size - 0.5;
  if (!repeats) return Math.min(Math.max(place, 0), size - 1);
  const wrapped = place - size * Math.floor(place / size);
  return wrapped >= 0 && wrapped < size ? wrapped : 0;
}

/** Gives clear texels the colour of the nearest that is not, so that filtering draws no fringe round a cut-out. */
export function bleedColors({ width, height, data }: Picture): void {
  const count = width * height;
  const isColored = new Uint8Array(count).map((_, texel) => (data[4 * texel + 3] > 0 ? 1 : 0));
  const queue = new Uint32Array(count);
  let end = 0;
  for (let texel = 0; texel < count; texel++) if (isColored[texel]) queue[end++] = texel;
  for (let next = 0; next < end && end < count; next++) {
    const texel = queue[next];
    for (const step of [1, count - 1, width, count - width]) {
      const neighbour = (texel + step) % count;
      if (isColored[neighbour]) continue;
      data.copyWithin(4 * neighbour, 4 * texel, 4 * texel + 3);
      isColored[neighbour] = 1;
      queue[end++] = neighbour;
    }
  }
}
