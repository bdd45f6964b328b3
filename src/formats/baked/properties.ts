// A node's properties are stored as JSON within the JSON, so that no key of an author's is taken for one of ours.
import { SightlineError } from '../../errors.ts';
import { findFlaw, isPlainObject, type Properties } from '../../scene/properties.ts';

export function formatProperties(properties: unknown): string {
  const flaw = isPlainObject(properties) ? findFlaw(properties) : 'are not a plain object';
  if (flaw) throw new SightlineError(`the scene cannot be baked: a node's properties ${flaw}`);
  return JSON.stringify(properties);
}

/** Gives nothing if the text is not an object in JSON. */
export function parseProperties(text: string): Properties | undefined {
  try {
    const properties: unknown = JSON.parse(text);
    return isPlainObject(properties) ? (properties as Properties) : undefined;
  } catch {
    return undefined;
  }
}
