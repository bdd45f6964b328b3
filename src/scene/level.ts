import { vec3 } from 'gl-matrix';
import type { Bounds, Vec3 } from '../vectors.ts';

/** How a node of a game's level moves for a visitor, or for `moveNode`. Until then, it stands where the file put it. */
export interface Mover {
  /** A door or a button gets out of the way, and a lift carries. A door that could be ridden is taken for a lift. */
  kind: 'door' | 'lift';
  /** Two or more offsets from the node's position. It waits at the first, and goes through the rest in straight lines. */
  path: Vec3[];
  /** How fast `moveNode` moves it, unless told otherwise: so many of the path's units a second. */
  speed?: number;
}

export function lengthOfPath(path: Vec3[]): number {
  return path.slice(1).reduce((sum, point, k) => sum + vec3.distance(point, path[k]), 0);
}

/** The point at a share of a mover's path, by length. */
export function offsetAlong(path: Vec3[], share: number): Vec3 {
  let left = share * lengthOfPath(path);
  for (let k = 1; k < path.length; k++) {
    const leg = vec3.distance(path[k - 1], path[k]);
    if (left < leg) return vec3.lerp([0, 0, 0], path[k - 1], path[k], left / leg) as Vec3;
    left -= leg;
  }
  return path[path.length - 1];
}

/** Whoever touches its bounds is put at `eye`, facing `target`. */
export interface Teleporter {
  bounds: Bounds;
  eye: Vec3;
  target: Vec3;
}

/** Whoever touches its bounds is thrown, at so many metres a second. */
export interface JumpPad {
  bounds: Bounds;
  velocity: Vec3;
}

/** What a game's level does to a visitor, in the scene's coordinates. */
export interface Level {
  /** In metres a second for each second. The jump pads are aimed for it. */
  gravity: number;
  teleporters: Teleporter[];
  jumpPads: JumpPad[];
}
