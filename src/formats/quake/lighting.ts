import type { Picture } from '../../scene/texture.ts';
import type { LoadContext } from '../context.ts';
import { hasMagic } from '../text.ts';
import { checkLightmapTexels } from './common/atlas.ts';
import { classOf, type Entity, numbersOf } from './common/entities.ts';
import type { FaceRecord, QuakeFile } from './file.ts';

/** A lightmap has a sample at every sixteenth texel of the texture. */
const SPACING = 16;
const LIT_HEADER = 8;
/** Styles from here on belong to lights that a switch turns on and off. */
const FIRST_SWITCHED_STYLE = 32;

export interface Lighting {
  samples: Uint8Array;
  /** One for the level's own white light, or three for coloured. */
  channels: number;
  /** The styles that are off as the level starts. */
  darkStyles: Set<number>;
  texelsMade: number;
}

/** Takes coloured light from a `.lit` file beside the level, if there is one. */
export async function loadLighting(file: QuakeFile, entities: Entity[], context: LoadContext): Promise<Lighting> {
  const startsOff = (entity: Entity): boolean =>
    classOf(entity).startsWith('light') && (numbersOf(entity, 'spawnflags')[0] & 1) !== 0;
  const styles = entities.filter(startsOff).map((entity) => numbersOf(entity, 'style')[0]);
  const darkStyles = new Set(styles.filter((style) => style >= FIRST_SWITCHED_STYLE));
  const white = { samples: file.lighting.bytes, channels: 1, darkStyles, texelsMade: 0 };
  const name = `${context.name.replace(/\.[^.]*$/, '')}.lit`;
  const lit = (await context.read(name)) ?? (await (await context.openGameFolder()).read(`maps/${name}`));
  if (!lit) return white;
  const isVersionOne = hasMagic(lit.bytes, 'QLIT\x01\0\0\0');
  if (isVersionOne && lit.bytes.length === LIT_HEADER + 3 * file.lighting.count) {
    return { ...white, samples: lit.bytes.subarray(LIT_HEADER), channels: 3 };
  }
  context.warn(`${name} is not a version 1 .lit file for this level, so the light is white`);
  return white;
}

export interface FaceLight {
  lightmap: Picture;
  /** Where a point of the texture falls in the lightmap, in the texels of each. */
  locate(s: number, t: number): [number, number];
}

/** The sum of a face's lightmaps. `coordinates` are its corners' places in the texture, from which their size follows. */
export function lightFace(
  face: FaceRecord,
  coordinates: number[][],
  lighting: Lighting,
  context: LoadContext,
): FaceLight {
  const { samples, channels, darkStyles } = lighting;
  if (face.lightOffset < 0 || face.styles.length === 0) return evenLight(0);
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const first = Math.floor(coordinates.reduce((least, st) => Math.min(least, st[axis]), Infinity) / SPACING);
    const last = Math.ceil(coordinates.reduce((most, st) => Math.max(most, st[axis]), -Infinity) / SPACING);
    return [first, last - first + 1];
  });
  const count = width * height;
  if (!(channels * (face.lightOffset + count * face.styles.length) <= samples.length)) {
    context.warn('some lightmaps lie outside the lighting data, so their faces are evenly lit');
    return evenLight(128);
  }
  lighting.texelsMade += count;
  checkLightmapTexels(lighting.texelsMade);
  const data = new Uint8ClampedArray(4 * count);
  face.styles.forEach((style, layer) => {
    if (darkStyles.has(style)) return;
    for (let texel = 0; texel < count; texel++) {
      const sample = channels * (face.lightOffset + layer * count + texel);
      for (let channel = 0; channel < 3; channel++) data[4 * texel + channel] += samples[sample + (channel % channels)];
    }
  });
  return { lightmap: { width, height, data }, locate: (s, t) => [s / SPACING - left + 0.5, t / SPACING - top + 0.5] };
}

function evenLight(level: number): FaceLight {
  return { lightmap: { width: 1, height: 1, data: new Uint8Array(4).fill(level) }, locate: () => [0.5, 0.5] };
}
