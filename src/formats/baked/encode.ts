import { SightlineError } from '../../errors.ts';
import { MATERIAL_TEXTURES } from '../../scene/material.ts';
import type { Scene } from '../../scene/scene.ts';
import { remember } from '../memo.ts';
import { checkBakedScene } from './check-scene.ts';
import { sealContents } from './container.ts';
import { type Contents, joinContents, type StoredArray } from './contents.ts';
import { formatProperties } from './properties.ts';
import { readScene } from './schema.ts';

type Table = 'textures' | 'materials' | 'geometries' | 'skins';

/** What is found under these keys may be shared, so it is stored once in a table and referred to by its place. */
const TABLE_FOR_KEY = new Map<string, Table>([
  ...MATERIAL_TEXTURES.map((name) => [name, 'textures'] as const),
  ['sky', 'textures'],
  ['material', 'materials'],
  ['geometry', 'geometries'],
  ['skin', 'skins'],
]);

/** Packs a scene, with its `tree` if it has one, into the bytes of one file that `loadScene` opens. */
export function encodeBaked(scene: Scene): Uint8Array {
  checkBakedScene(scene);
  const contents = describeScene(scene);
  // Never write a file that would be refused.
  readScene(contents, (cause) => new SightlineError(`the scene cannot be baked: ${cause}`));
  return sealContents(joinContents(contents));
}

function describeScene(scene: Scene): Contents {
  const arrays: StoredArray[] = [];
  const tables: Record<Table, unknown[]> = { textures: [], materials: [], geometries: [], skins: [] };
  const places = new Map<object, number>();

  function describe(value: unknown, key = ''): unknown {
    if (key === 'properties' && value !== undefined) return formatProperties(value);
    // JSON has no infinity. The fields that may be infinite hold null for it.
    if (value === Infinity) return null;
    if (typeof value !== 'object' || value === null) return value;
    if (key === 'clipFromView') return Array.from(value as ArrayLike<number>);
    if (Array.isArray(value)) return value.map((item) => describe(item));
    if (ArrayBuffer.isView(value)) return remember(places, value, () => arrays.push(unclamp(value)) - 1);
    // A daylight's sky is no texture.
    const table = 'radiance' in value ? undefined : TABLE_FOR_KEY.get(key);
    return table ? remember(places, value, () => tables[table].push(describeFields(value)) - 1) : describeFields(value);
  }

  function describeFields(object: object): object {
    return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, describe(value, key)]));
  }

  return { description: { scene: describe(scene), ...tables }, arrays };
}

function unclamp(array: ArrayBufferView): StoredArray {
  const isClamped = array instanceof Uint8ClampedArray;
  return isClamped ? new Uint8Array(array.buffer, array.byteOffset, array.byteLength) : (array as StoredArray);
}
