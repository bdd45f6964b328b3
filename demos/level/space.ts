import type { Vec3 } from 'sightline';

/** Two opposite corners of a box with its sides along the axes, the lesser first. */
export type Box = [min: Vec3, max: Vec3];

/** `a + scale × b`. */
export function add(a: Vec3, b: Vec3, scale = 1): Vec3 {
  return [a[0] + scale * b[0], a[1] + scale * b[1], a[2] + scale * b[2]];
}

export function mix(a: Vec3, b: Vec3, share: number): Vec3 {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])];
}

export function times(a: Vec3, scale: number): Vec3 {
  return [scale * a[0], scale * a[1], scale * a[2]];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function lengthOf(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

export function unit(a: Vec3): Vec3 {
  return times(a, 1 / lengthOf(a));
}

export function clamp(value: number, least = 0, most = 1): number {
  return Math.min(Math.max(value, least), most);
}

/** A box from its extent along x, then y, then z. */
export function span(x0: number, x1: number, y0: number, y1: number, z0: number, z1: number): Box {
  return [
    [Math.min(x0, x1), Math.min(y0, y1), Math.min(z0, z1)],
    [Math.max(x0, x1), Math.max(y0, y1), Math.max(z0, z1)],
  ];
}

/** A box of square plan, centred on x and z. */
export function post(x: number, z: number, width: number, bottom: number, top: number): Box {
  return span(x - width / 2, x + width / 2, bottom, top, z - width / 2, z + width / 2);
}

export function contains([min, max]: Box, [x, y, z]: Vec3): boolean {
  return x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1] && z >= min[2] && z <= max[2];
}

export const SIDES = ['north', 'east', 'south', 'west'] as const;
export type Side = (typeof SIDES)[number];

/** Carries a point from the north side of the courtyard (−Z) round to another side. */
export function turn(side: Side, [x, y, z]: Vec3): Vec3 {
  if (side === 'east') return [-z, y, x];
  if (side === 'south') return [-x, y, -z];
  return side === 'west' ? [z, y, -x] : [x, y, z];
}

export function turnBox(side: Side, [min, max]: Box): Box {
  const [a, b] = [turn(side, min), turn(side, max)];
  return span(a[0], b[0], a[1], b[1], a[2], b[2]);
}

/** A number from 0 up to 1 that looks random, and is always the same for the same whole numbers. */
export function hash(a: number, b = 0): number {
  let bits = Math.imul(a + 0x3c6e, 0x9e3779b1) ^ Math.imul(b + 0x51ed, 0x85ebca77);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 13), 0x297a2d39);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}
