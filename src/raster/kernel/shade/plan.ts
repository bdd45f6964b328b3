// Texturing is done in three passes over a few hundred pixels at a time: segments.ts, addresses.ts and fetch.ts. One
// loop could do it all, but each step would wait for the last: a divide, a mip level, a divide, a texel from memory.
// Apart, the processor works on many at once, and the last and longest loop has no branch to guess wrongly.
import { FILTER_AUTO, FILTER_BILINEAR, LONGEST_SIDE, SHADING_SKY } from '../constants';
import { Material, MipLevel, Texture } from '../scene-records';

/** Some pixels in a row that read one mip level. */
@unmanaged
export class Segment {
  /** (u, v, 1) / w at its first pixel, and the change from one pixel to the next. */
  start: v128;
  step: v128;
  /** Its first pixel's red and blue, its green and alpha, and the step in each, as for the columns below. */
  tints: v128;
  texture: Texture;
  level: MipLevel;
  /** Its pixels, as offsets into the plan's. */
  first: usize;
  end: usize;
}

@unmanaged
export class Plan {
  segments: Segment;
  segmentEnd: Segment;
  /** Five columns with a word for each pixel. A pixel is known by the address of its word in the first. */
  pixels: usize;
}

/** Once this many pixels are planned they are drawn, while their plan is still in the nearest cache. */
export const ENOUGH_PLANNED = 256;
export const SHORTEST_SEGMENT = 8;
const MOST_PIXELS = ENOUGH_PLANNED + LONGEST_SIDE;
export const MOST_SEGMENTS = ENOUGH_PLANNED + LONGEST_SIDE / SHORTEST_SEGMENT;
/** The odd size keeps the columns from competing for the same lines of the cache. */
const COLUMN_BYTES = 4 * MOST_PIXELS + 320;

/** The address of its texel; for a bilinear filter, of the upper left of four, and then of the lower left. */
export const UPPER = 0;
export const LOWER = COLUMN_BYTES;
/** How far across those four it lies, from 0 to 255, in the lowest byte; and how far down, in the third. */
export const FRACTIONS = 2 * COLUMN_BYTES;
/** What to multiply it by: two 16-bit channels in each word, with 256 for full and TINT_FRACTION_BITS below that. */
export const RED_BLUE = 3 * COLUMN_BYTES;
export const GREEN_ALPHA = 4 * COLUMN_BYTES;
export const PLAN_BYTES = 5 * COLUMN_BYTES;

export const TINT_FRACTION_BITS = 7;

/**
 * A recipe says which textures a surface reads, and how; runs with the same one are drawn together. These are its bits.
 * Above them is what a lightmap is multiplied by, with 257 for 1.
 */
export const HAS_TEXTURE = 1;
export const FILTERS_TEXTURE = 2;
export const HAS_LIGHTMAP = 4;
export const FILTERS_LIGHTMAP = 8;
export const GAIN_SHIFT = 4;

// @inline
export function isBilinearIn(texture: Texture, filter: i32): bool {
  return (filter === FILTER_AUTO ? texture.filter : filter) === FILTER_BILINEAR;
}

// @inline
export function textureRecipe(texture: Texture | null, filter: i32): i32 {
  return texture ? HAS_TEXTURE | (isBilinearIn(texture, filter) ? FILTERS_TEXTURE : 0) : 0;
}

// @inline
export function materialRecipe(material: Material, filter: i32): i32 {
  const recipe = textureRecipe(material.texture, filter);
  const lightmap = material.lightmap;
  if (!lightmap || material.shading === SHADING_SKY) return recipe;
  return (
    recipe |
    HAS_LIGHTMAP |
    (lightmap.filter === FILTER_BILINEAR ? FILTERS_LIGHTMAP : 0) |
    (material.lightmapGain << GAIN_SHIFT)
  );
}
