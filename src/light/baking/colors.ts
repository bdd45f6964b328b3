// The mean colour, glow and opacity of each triangle. Light that has bounced shows no finer detail.

import { takesBakedLight } from '../../scene/baked-light.ts';
import { srgbToLinear } from '../../scene/color.ts';
import type { Material } from '../../scene/material.ts';
import type { ScenePart } from '../../scene/scene.ts';
import type { Texture } from '../../scene/texture.ts';
import { texelAt } from '../texel-at.ts';

const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => srgbToLinear(byte / 255));
const MOST_LOOKS = 32;
const TEXELS_PER_LOOK = 16;
/** As for shadows, a blended surface stops light only where it is all but opaque. */
const STOPPING_ALPHA = 0.9;

/** Multiplies a colour by a texture's mean over a triangle. Returns the share of it whose alpha reaches `cutoff`. */
function applyTexture(
  color: number[],
  texture: Texture,
  uvs: Float32Array | undefined,
  vertices: number[],
  cutoff: number,
): number {
  const { width, height, data, wrapU, wrapV } = texture;
  const [u, v] = [0, 1].map((axis) => vertices.map((vertex) => uvs?.[2 * vertex + axis] ?? 0));
  const area = Math.abs((u[1] - u[0]) * (v[2] - v[0]) - (u[2] - u[0]) * (v[1] - v[0])) * width * height;
  const looks = Math.min(Math.ceil(area / TEXELS_PER_LOOK) || 1, MOST_LOOKS);
  let [red, green, blue, solid] = [0, 0, 0, 0];
  for (let look = 0; look < looks; look++) {
    const out = Math.sqrt((look + 0.5) / looks);
    const across = (0.5 + 0.618034 * look) % 1;
    const x = texelAt(u[0] + out * (u[1] - u[0] + across * (u[2] - u[1])), width, wrapU);
    const y = texelAt(v[0] + out * (v[1] - v[0] + across * (v[2] - v[1])), height, wrapV);
    const at = 4 * (y * width + x);
    if (data[at + 3] < 255 * cutoff) continue;
    red += LINEAR[data[at]];
    green += LINEAR[data[at + 1]];
    blue += LINEAR[data[at + 2]];
    solid++;
  }
  for (const [k, sum] of [red, green, blue].entries()) color[k] *= sum / (solid || 1);
  return solid / looks;
}

/** The alpha that a texel needs to stop light, before the colour's own is counted. */
function cutoffOf({ alphaMode, alphaCutoff }: Material): number {
  return { opaque: 0, cutout: alphaCutoff, blend: STOPPING_ALPHA, add: Infinity, multiply: Infinity }[alphaMode];
}

/** Paints a part's triangles from `start` to `end`. Its first is `first` in the arrays, which have four numbers for each. */
export function paintTriangles(
  { albedos, glows }: Record<'albedos' | 'glows', Float32Array>,
  first: number,
  { geometry, material }: ScenePart,
  start: number,
  end: number,
): void {
  const { indices, colors, uvs, lightmapUvs } = geometry;
  const { texture, emissiveTexture, lightmap } = material;
  const [baseColor, baseGlow] = [material.color, material.emissive].map((color) => color.slice(0, 3).map(srgbToLinear));
  const needed = cutoffOf(material);
  const reflects = takesBakedLight(material);
  const gain = lightmap ? srgbToLinear(material.lightmapIntensity) : 1;
  for (let own = start; own < end; own++) {
    const vertices = [indices[3 * own], indices[3 * own + 1], indices[3 * own + 2]];
    const tint = (k: number): number =>
      colors ? vertices.reduce((sum, vertex) => sum + colors[4 * vertex + k], 0) / 3 : 1;
    const color = baseColor.map((value, k) => (colors ? value * srgbToLinear(tint(k)) : value));
    const glow = baseGlow.map((value) => value * (material.emissiveIntensity ?? 1));
    const cutoff = needed && needed / (material.color[3] * tint(3));
    const opacity = texture ? applyTexture(color, texture, uvs, vertices, cutoff) : Number(cutoff <= 1);
    if (emissiveTexture) applyTexture(glow, emissiveTexture, uvs, vertices, 0);
    if (lightmap) applyTexture(color, lightmap, lightmapUvs, vertices, 0);
    const at = 4 * (first + own);
    for (let k = 0; k < 3; k++) {
      // What takes no light looks the same whatever falls on it, just as a glow does.
      albedos[at + k] = reflects ? Math.min(Math.max(color[k], 0), 1) : 0;
      glows[at + k] = Math.max(glow[k] + (reflects ? 0 : color[k] * gain), 0);
    }
    albedos[at + 3] = opacity;
  }
}
