import type { AlphaMode, MaterialOptions } from '../../scene/material.ts';
import { createTexture, type Picture, type Texture } from '../../scene/texture.ts';
import type { Vec2 } from '../../vectors.ts';
import { bleedColors, samplePicture } from '../quake/common/pictures.ts';
import { applyBlend, DISCARDED, isBlend, MIX, REPLACE } from './blend.ts';
import type { Stage } from './script.ts';

const LARGEST_SIDE = 512;
/** A difference in colour too small to see. */
const FAINT = 0.02;
/** Stands in for what lies behind a surface that brightens it, which no alpha mode does. */
const USUAL_BACKDROP = 0.25;

const sample = new Float64Array(4);

/** A stage, with what it draws. */
export interface Layer extends Stage {
  picture: Picture;
  /** It is multiplied by the light on the face, from the lightmap or the vertices. */
  isLit: boolean;
}

/** Red, green and blue for each texel, such that the stages give `lit × light + glow + through × backdrop`. */
interface Response {
  width: number;
  height: number;
  lit: Float32Array;
  glow: Float32Array;
  through: Float32Array;
  /** The first stage's alpha. */
  mask: Float32Array;
}

/** Writes a layer's colour at (u, v) to `texels`, from `at` on, ready for `applyBlend`. */
export function sampleLayer(
  { picture, clamps, color, alphaTest }: Layer,
  u: number,
  v: number,
  texels: Float32Array,
  at: number,
): void {
  samplePicture(picture, u, v, !clamps, sample);
  for (let channel = 0; channel < 4; channel++) texels[at + channel] = sample[channel] * color[channel];
  const alpha = texels[at + 3];
  if (alphaTest && !(alphaTest === 'gt0' ? alpha > 0 : alpha < 0.5 === (alphaTest === 'lt128')))
    texels[at + 3] = DISCARDED;
}

/**
 * Reduces any stack of stages to one material, by running it for each texel in the dark, in the light, and over a
 * backdrop, and seeing what changes. One repeat of the result is `scale` repeats of the face's texture coordinates.
 */
export function flattenLayers(
  layers: Layer[],
  scale: Vec2,
  clamps: boolean,
): { material: MaterialOptions; isLit: boolean } {
  const [first] = layers;
  const isMask = isBlend(first, REPLACE) || (isBlend(first, MIX) && first.alphaTest !== 'gt0');
  const isCutout = first.alphaTest !== undefined && isMask;
  const stack = isCutout ? layers.with(0, { ...first, alphaTest: undefined, blend: REPLACE }) : layers;
  const response = measureResponse(stack, scale);
  const { width, height, lit, glow, through, mask } = response;
  const alphaMode = isCutout ? 'cutout' : chooseAlphaMode(response);
  const isLit = alphaMode !== 'multiply' && lit.some((value) => value > FAINT);
  const glows = isLit && glow.some((value) => value > FAINT);
  const base = new Uint8ClampedArray(4 * width * height);
  const emissive = new Uint8ClampedArray(glows ? base.length : 0).fill(255);
  for (let texel = 0; texel < width * height; texel++) {
    let alpha = alphaMode === 'blend' ? findOpacity(response, 3 * texel) : 1;
    const gain = 255 / (alpha || 1);
    if (isCutout) alpha = first.alphaTest === 'lt128' ? 1 - mask[texel] : mask[texel];
    for (let channel = 0; channel < 3; channel++) {
      const at = 3 * texel + channel;
      base[4 * texel + channel] = gain * (alphaMode === 'multiply' ? through[at] : isLit ? lit[at] : glow[at]);
      if (glows) emissive[4 * texel + channel] = gain * glow[at];
    }
    base[4 * texel + 3] = 255 * alpha;
  }
  if (isCutout || alphaMode === 'blend') bleedColors({ width, height, data: base });
  const wrap = clamps ? 'clamp' : 'repeat';
  const toTexture = (data: Uint8ClampedArray): Texture =>
    createTexture({ width, height, data }, { wrapU: wrap, wrapV: wrap });
  const alphaCutoff = first.alphaTest === 'gt0' ? 0.1 : 0.5;
  return {
    material: {
      texture: toTexture(base),
      emissiveTexture: glows ? toTexture(emissive) : undefined,
      alphaMode,
      alphaCutoff,
    },
    isLit,
  };
}

function measureResponse(layers: Layer[], scale: Vec2): Response {
  const [width, height] = (['width', 'height'] as const).map((side) =>
    Math.min(LARGEST_SIDE, Math.max(...layers.map(({ picture }) => picture[side]))),
  );
  const count = width * height;
  const [lit, glow, through] = [0, 0, 1].map((start) => new Float32Array(3 * count).fill(start));
  const mask = new Float32Array(count);
  const texels = new Float32Array(4 * count);
  for (const layer of layers) {
    drawLayer(layer, scale, width, texels);
    if (layer === layers[0]) for (let texel = 0; texel < count; texel++) mask[texel] = texels[4 * texel + 3];
    applyBlend(layer.blend, texels, lit);
    applyBlend(layer.blend, texels, through);
    if (layer.isLit) for (let at = 0; at < texels.length; at += 4) texels[at] = texels[at + 1] = texels[at + 2] = 0;
    applyBlend(layer.blend, texels, glow);
  }
  for (let at = 0; at < lit.length; at++) {
    through[at] -= lit[at];
    lit[at] -= glow[at];
    glow[at] += USUAL_BACKDROP * Math.max(0, through[at] - 1);
  }
  return { width, height, lit, glow, through, mask };
}

function drawLayer(layer: Layer, scale: Vec2, width: number, texels: Float32Array): void {
  if (layer.picture.width * layer.picture.height === 1) {
    sampleLayer(layer, 0.5, 0.5, texels, 0);
    for (let filled = 4; filled < texels.length; filled *= 2) texels.copyWithin(filled, 0, filled);
    return;
  }
  const height = texels.length / 4 / width;
  // Only a whole number of repeats tiles without a seam.
  const [across, down] = [0, 1].map((axis) => Math.round(layer.scale[axis] / scale[axis]) || 1);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      sampleLayer(layer, (across * (x + 0.5)) / width, (down * (y + 0.5)) / height, texels, 4 * (x + y * width));
    }
  }
}

function chooseAlphaMode({ lit, glow, through }: Response): AlphaMode {
  if (through.every((share) => share < FAINT)) return 'opaque';
  if (through.every((share) => share > 1 - FAINT)) return 'add';
  return lit.every((value, at) => value + glow[at] < FAINT) ? 'multiply' : 'blend';
}

/** Enough to hide what the stages hide, and to carry the colour that they add. */
function findOpacity({ lit, glow, through }: Response, at: number): number {
  const hidden = 1 - (through[at] + through[at + 1] + through[at + 2]) / 3;
  return Math.min(1, Math.max(0, hidden, lit[at] + glow[at], lit[at + 1] + glow[at + 1], lit[at + 2] + glow[at + 2]));
}
