import { SightlineError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import type { MaterialOptions } from '../../scene/material.ts';
import { createTexture, type Picture, type Texture } from '../../scene/texture.ts';
import type { Lump } from './common/lumps.ts';
import { CLOUD_PANORAMA_WIDTH, paintEach, paintPanorama } from './common/panorama.ts';
import { bleedColors, samplePicture } from './common/pictures.ts';

/** Palette entries from here on shine in the dark. */
const FIRST_FULLBRIGHT = 224;
/** The entry that is a hole in a texture whose name starts with `{`. */
const MASK = 255;

/** A texture as a level holds it. The name says how it is drawn. */
export interface IndexedTexture {
  name: string;
  width: number;
  height: number;
  /** Palette entries, unless the level was compiled without them. */
  texels?: Uint8Array;
}

/** Nothing, for a slot that was left empty. */
export function readTexture(lump: Lump, slot: number): IndexedTexture | undefined {
  const start = lump.count >= 4 && slot >= 0 && slot < lump.int(0) ? lump.int(4 + 4 * slot) : -1;
  if (start < 0) return undefined;
  const name = lump.text(start, 0, 16);
  const [width, height, offset] = [16, 20, 24].map((at) => lump.int(start, at));
  if (width === 0 || height === 0) return undefined;
  if (width < 0 || height < 0 || Math.max(width, height) > LIMITS.textureSide) {
    throw new SightlineError(`texture ${name} is ${width}×${height}; the limit is ${LIMITS.textureSide} a side`);
  }
  if (offset === 0) return { name, width, height };
  lump.checkRange(start + offset, width * height);
  return { name, width, height, texels: lump.bytes.subarray(start + offset, start + offset + width * height) };
}

/** Texels that are not `isShown` are black, and those of the entry `hole` are clear. */
function applyPalette(
  { width, height, texels = new Uint8Array() }: IndexedTexture,
  palette: Uint8Array,
  isShown: (index: number) => boolean,
  hole = -1,
): Picture {
  const colors = new Uint8Array(4 * 256);
  for (let index = 0; index < 256; index++) {
    if (index === hole) continue;
    if (isShown(index)) colors.set(palette.subarray(3 * index, 3 * index + 3), 4 * index);
    colors[4 * index + 3] = 255;
  }
  const words = new Uint32Array(colors.buffer);
  const picture = { width, height, data: new Uint8Array(Uint32Array.from(texels, (index) => words[index]).buffer) };
  if (hole >= 0) bleedColors(picture);
  return picture;
}

/** Where a lightmap dims the texture, its fullbright texels move to an emissive texture. */
export function paintSurface(source: IndexedTexture, palette: Uint8Array, hasLightmap: boolean): MaterialOptions {
  const hole = source.name.startsWith('{') ? MASK : -1;
  const glows = (index: number): boolean => hasLightmap && index >= FIRST_FULLBRIGHT && index !== hole;
  return {
    texture: createTexture(applyPalette(source, palette, (index) => !glows(index), hole)),
    emissiveTexture: source.texels?.some(glows) ? createTexture(applyPalette(source, palette, glows, hole)) : undefined,
    alphaMode: hole < 0 ? 'opaque' : 'cutout',
  };
}

/** A sky texture is two layers side by side: clouds with holes on the left, and what lies behind them on the right. */
export function paintSky(source: IndexedTexture, palette: Uint8Array): Texture {
  const { height, texels = new Uint8Array() } = source;
  const width = Math.max(1, source.width >> 1);
  const merged = new Uint8Array(width * height).map((_, texel) => {
    const left = Math.floor(texel / width) * source.width + (texel % width);
    return texels[left] || texels[left + source.width - width];
  });
  const clouds = applyPalette({ ...source, width, texels: merged }, palette, () => true);
  return paintPanorama(
    CLOUD_PANORAMA_WIDTH,
    paintEach((x, y, z, color) => {
      // The dome is a third as high as it is wide, and the texture repeats about three times from its top to its rim.
      const scale = 3 / Math.sqrt(x * x + y * y + 9 * z * z);
      samplePicture(clouds, scale * x, scale * y, true, color);
    }),
  );
}
