// Patches as a mesh. Its vertices are their corners, in turn, and each patch is a fan of triangles.
import { PLACE_BITS } from '../raster/kernel/constants.ts';
import type { Vec3 } from '../vectors.ts';
import type { Patch } from './wrap.ts';

export function listFans(patches: Patch[]): Uint32Array {
  const indices: number[] = [];
  let hub = 0;
  for (const { corners } of patches) {
    for (let k = 2; k < corners.length; k++) indices.push(hub, hub + k - 1, hub + k);
    hub += corners.length;
  }
  return Uint32Array.from(indices);
}

/** One of the host's streams, at each vertex. On the back of a face it is multiplied by `onBack`. */
export function mixStream(
  patches: Patch[],
  indices: Uint32Array,
  stream: Float32Array,
  width: number,
  onBack = 1,
): Float32Array {
  const mixed = new Float32Array(width * patches.reduce((sum, { corners }) => sum + corners.length, 0));
  let at = 0;
  for (const { triangle, isOnBack, corners } of patches) {
    const a = width * indices[3 * triangle];
    const b = width * indices[3 * triangle + 1];
    const c = width * indices[3 * triangle + 2];
    const sign = isOnBack ? onBack : 1;
    for (const { weights } of corners) {
      for (let k = 0; k < width; k++)
        mixed[at++] = sign * (weights[0] * stream[a + k] + weights[1] * stream[b + k] + weights[2] * stream[c + k]);
    }
  }
  return mixed;
}

function mixPlace(places: Uint32Array, weights: Vec3): number {
  const isSingleTexel = places[0] >= 2 ** 31;
  if (isSingleTexel) return places[weights.indexOf(Math.max(...weights))];
  const mix = (shift: number): number =>
    Math.round(weights.reduce((sum, weight, k) => sum + weight * ((places[k] >> shift) & (2 ** PLACE_BITS - 1)), 0));
  return mix(0) | (mix(PLACE_BITS) << PLACE_BITS);
}

/** Places in the host's baked light (src/scene/baked-light.ts). A triangle's back is never drawn, and repeats its front. */
export function mixPlaces(patches: Patch[], hostPlaces: Uint32Array): Uint32Array {
  const places = patches.flatMap(({ triangle, isOnBack, corners }) => {
    const ofTriangle = hostPlaces.subarray(6 * triangle + (isOnBack ? 3 : 0));
    const [hub, ...rim] = corners.map(({ weights }) => mixPlace(ofTriangle, weights));
    return rim.slice(1).flatMap((last, k) => [hub, rim[k], last, hub, rim[k], last]);
  });
  return Uint32Array.from(places);
}
