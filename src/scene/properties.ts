/** Anything that JSON can hold. */
export type PropertyValue = string | number | boolean | null | PropertyValue[] | { [key: string]: PropertyValue };

/** What an author attached to a node. Every key is the object's own, even one such as `__proto__`. */
export type Properties = Record<string, PropertyValue>;

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

const DEEPEST = 256;

/** Why some properties would not come back from JSON as they are, if they would not. */
export function findFlaw(value: unknown, name = '', depth = 0): string | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return;
  if (depth > DEEPEST) return `hold themselves, or are more than ${DEEPEST} levels deep`;
  const isList = Array.isArray(value);
  if (!isList && !isPlainObject(value)) return `have a value at "${name.slice(0, 80)}" that JSON cannot hold`;
  for (const [key, item] of isList ? value.entries() : Object.entries(value)) {
    const flaw = (isList || item !== undefined) && findFlaw(item, isList ? name : String(key), depth + 1);
    if (flaw) return flaw;
  }
  return undefined;
}

/** A Quake level has only text, so a number is taken to equal the text that spells it. */
function isSame(value: PropertyValue, wanted: PropertyValue): boolean {
  if (typeof wanted === 'number' && typeof value === 'string') return value.trim() !== '' && Number(value) === wanted;
  if (typeof wanted !== 'object' || typeof value !== 'object' || !wanted || !value) return value === wanted;
  const isAlike = Array.isArray(value) === Array.isArray(wanted);
  const hasAsMany = Object.keys(value).length === Object.keys(wanted).length;
  return isAlike && hasAsMany && hasProperties(value as Properties, wanted as Properties);
}

export function hasProperties(properties: Properties, wanted: Properties): boolean {
  return Object.entries(wanted).every(
    ([key, value]) => Object.hasOwn(properties, key) && isSame(properties[key], value),
  );
}
