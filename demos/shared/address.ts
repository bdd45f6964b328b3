// A page keeps its state in its address, so that a link shows the same thing.

/** The parameters by which the opener finds a file. */
export const SCENE_PARAMETERS = ['scene', 'map', 'up'];

/** Sets parameters, once for each item of a list; takes out those that are `undefined`; and keeps the rest. */
export function changeAddress(changes: Record<string, unknown>): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(changes)) {
    const values = [value ?? []].flat().map(String);
    url.searchParams.delete(name);
    for (const each of values) url.searchParams.append(name, each);
  }
  if (url.href !== location.href) history.replaceState(null, '', url);
}

/** The changes that take these parameters out. */
export function without(names: string[]): Record<string, undefined> {
  return Object.fromEntries(names.map((name) => [name, undefined]));
}
