import type { AlphaMode, MaterialOptions } from '../../scene/material.ts';
import { createTexture, type Picture, type Texture } from '../../scene/texture.ts';
import type { Vec2 } from '../../vectors.ts';
import { bleedColors, samplePicture } from '../quake/common/pictures.ts';
import { applyBlend, isBlend, REPLACE } from './blend.ts';
import type { Stage } from './script.ts';

const LARGEST_SIDE = 512;
/** A difference in colour too small to see. */
const FAINT = 0.02;
/** Stands in for what lies behind a surface that brightens it, which no alpha mode does. */
const USUAL_BACKDROP = 0.25;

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

export function passesAlphaTest({ alphaTest }: Stage, alpha: number): boolean {
  return !alphaTest || (alphaTest === 'gt0' ? alpha > 0 : alpha < 0.5 === (alphaTest === 'lt128'));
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
  const isCutout = first.alphaTest !== undefined && (first.alphaTest !== 'gt0' || isBlend(first, REPLACE));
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
  const color = new Float64Array(4);
  for (const layer of layers) {
    const { picture, blend, color: tint, isLit } = layer;
    // Only a whole number of repeats tiles without a seam.
    const [across, down] = [0, 1].map((axis) => Math.round(layer.scale[axis] / scale[axis]) || 1);
    const isEven = picture.width * picture.height === 1;
    for (let texel = 0; texel < count; texel++) {
      if (texel === 0 || !isEven) {
        const u = (across * ((texel % width) + 0.5)) / width;
        samplePicture(picture, u, (down * (Math.floor(texel / width) + 0.5)) / height, !layer.clamps, color);
      }
      const alpha = color[3] * tint[3];
      if (layer === layers[0]) mask[texel] = alpha;
      if (!passesAlphaTest(layer, alpha)) continue;
      for (let channel = 0, at = 3 * texel; channel < 3; channel++, at++) {
        const source = color[channel] * tint[channel];
        glow[at] = applyBlend(blend, isLit ? 0 : source, alpha, glow[at]);
        lit[at] = applyBlend(blend, source, alpha, lit[at]);
        through[at] = applyBlend(blend, source, alpha, through[at]);
      }
    }
  }
  for (let at = 0; at < lit.length; at++) {
    through[at] -= lit[at];
    lit[at] -= glow[at];
    glow[at] += USUAL_BACKDROP * Math.max(0, through[at] - 1);
  }
  return { width, height, lit, glow, through, mask };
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
