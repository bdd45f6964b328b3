// How far an animated model can reach, in any pose of some clips. Rotations change no lengths, so they are left out:
// a point is never further from the root than the sum of the bones that lead to it.
import type { Mat4 } from '../vectors.ts';
import type { AnimationChannel, Skin } from './animation.ts';
import type { Geometry } from './geometry.ts';

/** The tangents of a cubic move it by at most this share of themselves, times the span between its keys. */
const TANGENT_SHARE = 4 / 27;

/** No less than the most by which a matrix lengthens any vector, even if it shears. */
export function stretchOf(m: Mat4 | Float32Array): number {
  const dot = (a: number, b: number): number => Math.abs(m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2]);
  const [xy, yz, zx] = [dot(0, 4), dot(4, 8), dot(8, 0)];
  return Math.sqrt(Math.max(dot(0, 0) + xy + zx, dot(4, 4) + xy + yz, dot(8, 8) + yz + zx));
}

/** The length of a position, or else the greatest of the numbers. */
export function sizeOf(property: AnimationChannel['property'], value: ArrayLike<number>): number {
  if (property === 'position') return Math.hypot(value[0], value[1], value[2]);
  let size = 0;
  for (let k = 0; k < value.length; k++) size = Math.max(size, Math.abs(value[k]));
  return size;
}

const channelSizes = new WeakMap<AnimationChannel, number>();

/** The greatest `sizeOf` any value that a channel takes. */
export function sizeOfChannel(channel: AnimationChannel): number {
  const known = channelSizes.get(channel);
  if (known !== undefined) return known;
  const { property, interpolation, times, values } = channel;
  const width = values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
  const row = (k: number): number => sizeOf(property, values.subarray(k * width, (k + 1) * width));
  let size = 0;
  for (let key = 0; key < times.length; key++) {
    if (interpolation !== 'cubic') size = Math.max(size, row(key));
    else if (key + 1 === times.length) size = Math.max(size, row(3 * key + 1));
    else {
      const swing = TANGENT_SHARE * (times[key + 1] - times[key]) * (row(3 * key + 2) + row(3 * key + 3));
      size = Math.max(size, swing + Math.max(row(3 * key + 1), row(3 * key + 4)));
    }
  }
  channelSizes.set(channel, size);
  return size;
}

/** How far a geometry's vertices lie from an origin: with no morphs, and further for each unit of their weights. */
export interface Radius {
  plain: number;
  perWeight: number;
}

export interface GeometryReach {
  /** From its own origin; or if it is skinned, from each joint that moves any vertex. */
  radii: (Radius | undefined)[];
  /** The greatest sum of a vertex's joint weights. */
  pull: number;
}

function measureGeometry(
  { positions, joints, weights, morphTargets = [] }: Geometry,
  skin: Skin | undefined,
): GeometryReach {
  const reach: GeometryReach = { radii: [], pull: 1 };
  const grow = (origin: number, plain: number, perWeight: number): void => {
    const old = reach.radii[origin];
    reach.radii[origin] = {
      plain: Math.max(plain, old?.plain ?? 0),
      perWeight: Math.max(perWeight, old?.perWeight ?? 0),
    };
  };
  const binds = skin?.joints.map((_, joint) => skin.jointFromBind.subarray(16 * joint, 16 * joint + 16));
  for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
    const [x, y, z] = positions.subarray(3 * vertex, 3 * vertex + 3);
    const morph = morphTargets.reduce(
      (sum, target) => sum + sizeOf('position', target.positions.subarray(3 * vertex)),
      0,
    );
    if (!binds || !joints || !weights) {
      grow(0, Math.hypot(x, y, z), morph);
      continue;
    }
    let pull = 0;
    for (let k = 4 * vertex; k < 4 * vertex + 4; k++) {
      if (weights[k] === 0) continue;
      const m = binds[joints[k]];
      const along = (row: number): number => m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row];
      grow(joints[k], Math.hypot(along(0), along(1), along(2)), morph && morph * stretchOf(m));
      pull += Math.abs(weights[k]);
    }
    reach.pull = Math.max(reach.pull, pull);
  }
  return reach;
}

const geometryReaches = new WeakMap<Geometry, WeakMap<object, GeometryReach & { checksum: number }>>();

/** It is measured once, and again if its positions are edited. */
export function reachOfGeometry(geometry: Geometry, skin: Skin | undefined): GeometryReach {
  const { positions } = geometry;
  let checksum = 0;
  for (let k = 0; k < positions.length; k++) checksum += (1 + (k % 7)) * Math.abs(positions[k]);
  const bySkin = geometryReaches.get(geometry) ?? new WeakMap();
  geometryReaches.set(geometry, bySkin);
  const key = skin ?? geometry;
  const old = bySkin.get(key);
  const reach = old?.checksum === checksum ? old : { ...measureGeometry(geometry, skin), checksum };
  bySkin.set(key, reach);
  return reach;
}
