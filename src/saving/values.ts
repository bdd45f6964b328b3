// Plain data to what JSON can hold, and back. What it cannot hold becomes a string that starts with a dollar sign.
import { SightlineError } from '../errors.ts';
import { kindOfAsset } from './assets.ts';

const ODD_VALUES: [text: string, value: unknown][] = [
  ['$undefined', undefined],
  ['$NaN', Number.NaN],
  ['$Infinity', Infinity],
  ['$-Infinity', -Infinity],
  ['$-0', -0],
];
const ASSET = '$asset ';
/** Only data that holds itself is as deep as this. */
const DEEPEST = 100;

/** `where` says what the value belongs to, for a refusal. */
export function encodeValue(value: unknown, names: Map<object, string>, where: string, depth = 0): unknown {
  if (typeof value === 'string') return value.startsWith('$') ? `$${value}` : value;
  if (value === null || typeof value === 'boolean' || (Number.isFinite(value) && !Object.is(value, -0))) return value;
  const odd = ODD_VALUES.find(([, each]) => Object.is(each, value));
  if (odd) return odd[0];
  if (depth > DEEPEST) throw new SightlineError(`${where} cannot be saved, because it holds itself`);
  const encode = (item: unknown): unknown => encodeValue(item, names, where, depth + 1);
  if (Array.isArray(value)) return Array.from(value, encode);
  if (typeof value === 'object') {
    const name = names.get(value as object);
    if (name !== undefined) return ASSET + name;
    const kind = kindOfAsset(value as object);
    if (kind)
      throw new SightlineError(`${where} has a ${kind} that is not in assets: put it there, or skip the entity`);
    if ([Object.prototype, null].includes(Object.getPrototypeOf(value))) return mapFields(value as object, encode);
  }
  throw new SightlineError(`${where} cannot be saved: it holds a ${Object(value).constructor.name}, not plain data`);
}

export function decodeValue(value: unknown, assets: Map<string, object>): unknown {
  if (Array.isArray(value)) return value.map((item) => decodeValue(item, assets));
  if (typeof value === 'object' && value) return mapFields(value, (item) => decodeValue(item, assets));
  if (typeof value !== 'string' || !value.startsWith('$')) return value;
  if (value.startsWith('$$')) return value.slice(1);
  if (!value.startsWith(ASSET)) return ODD_VALUES.find(([text]) => text === value)?.[1];
  const name = value.slice(ASSET.length);
  if (!assets.has(name)) throw new SightlineError(`the save needs "${name}", which is not in assets`);
  return assets.get(name);
}

export function mapFields<From, To>(
  object: Record<string, From> | object,
  map: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

/** Assets are the same only if they are one object. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (!Array.isArray(a) && kindOfAsset(a)) return false;
  const keys = Object.keys(a) as (keyof typeof a)[];
  return keys.length === Object.keys(b).length && keys.every((key) => isSameValue(a[key], b[key]));
}
