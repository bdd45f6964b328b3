import type { Polygons } from './polygons.ts';
import { scramble, TripleTable } from './triple-table.ts';

/**
 * Marks each polygon that the model also has wound the other way. That is how SketchUp and others paint the two sides
 * of a wall differently, and the two would fight if both were drawn from both sides.
 */
export function findTwins(model: Polygons): Uint8Array {
  const twins = new Uint8Array(model.count);
  const seen = new TripleTable();
  const ring: number[] = [];
  // A polygon is known by its lowest vertex, the one after it, and a hash of them all. Its twin has the one before it.
  const identify = (element: number, step: number, lookUp: 'add' | 'find'): number => {
    model.readRing(element, ring);
    let lowest = 0;
    let hash = 0;
    for (let k = 0; k < ring.length; k++) {
      if (ring[k] < ring[lowest]) lowest = k;
      hash = (hash + scramble(ring[k] + 1)) | 0;
    }
    return seen[lookUp](ring[lowest], ring[(lowest + step + ring.length) % ring.length], hash);
  };
  for (let element = 0; element < model.count; element++) {
    if (model.isPolygon(element)) identify(element, 1, 'add');
  }
  for (let element = 0; element < model.count; element++) {
    if (model.isPolygon(element) && identify(element, -1, 'find') >= 0) twins[element] = 1;
  }
  return twins;
}
