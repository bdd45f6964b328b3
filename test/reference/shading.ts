// The reference for colour, in float64: unlit materials, the largest level of each texture, and an opaque background.
import type { Texture } from 'sightline';
import { type Hit, interpolate, type Point, plus, scaled } from './ray-caster.ts';

function wrapIndex(index: number, size: number, mode: Texture['wrapU']): number {
  if (mode === 'clamp') return Math.min(Math.max(index, 0), size - 1);
  const period = mode === 'mirror' ? 2 * size : size;
  const place = ((index % period) + period) % period;
  return place < size ? place : period - 1 - place;
}

/** Red, green, blue and alpha, from 0 to 255. */
export function sampleTexture(texture: Texture, [u, v]: Point): number[] {
  const { width, height, data, wrapU, wrapV } = texture;
  const texel = (column: number, row: number): number[] => {
    const first = 4 * (wrapIndex(row, height, wrapV) * width + wrapIndex(column, width, wrapU));
    return Array.from(data.subarray(first, first + 4));
  };
  if (texture.filter === 'nearest') return texel(Math.floor(u * width), Math.floor(v * height));
  const [x, y] = [u * width - 0.5, v * height - 0.5];
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const along = (row: number): number[] => mix(texel(left, row), texel(left + 1, row), x - left);
  return mix(along(top), along(top + 1), y - top);
}

export function mix(from: Point, to: Point, share: number): number[] {
  return plus(scaled(from, 1 - share), to, share);
}

const times = (a: Point, b: Point): number[] => a.map((value, k) => value * b[k]);

/** `nudge` moves the texture by that share of a texel, across and down. */
export function colorOfHit(hit: Hit, nudge: Point = [0, 0]): number[] {
  const { geometry, material } = hit.triangle.shape;
  const { texture } = material;
  const color = geometry.colors ? times(material.color, interpolate(hit, geometry.colors, 4)) : material.color;
  if (!texture || !geometry.uvs) return scaled(color, 255);
  const uv = plus(interpolate(hit, geometry.uvs, 2), [nudge[0] / texture.width, nudge[1] / texture.height]);
  return times(color, sampleTexture(texture, uv));
}

/** Whether a hit hides what is behind it. */
export function isSolid(hit: Hit, nudge?: Point): boolean {
  const { alphaMode, alphaCutoff } = hit.triangle.shape.material;
  return alphaMode === 'opaque' || (alphaMode === 'cutout' && colorOfHit(hit, nudge)[3] >= 255 * alphaCutoff);
}

/** The red, green and blue of a ray's hits, laid over each other from the furthest. */
export function composite(hits: Hit[], background: Point, nudge?: Point): number[] {
  return hits.reduceRight<number[]>(
    (under, hit) => {
      const [red, green, blue, alpha] = colorOfHit(hit, nudge);
      const over = [red, green, blue];
      const { alphaMode } = hit.triangle.shape.material;
      if (alphaMode === 'blend') return mix(under, over, alpha / 255);
      if (alphaMode === 'add') return plus(under, over, alpha / 255).map((value) => Math.min(value, 255));
      if (alphaMode === 'multiply') return mix(under, scaled(times(under, over), 1 / 255), alpha / 255);
      return isSolid(hit, nudge) ? over : under;
    },
    background.slice(0, 3),
  );
}
