// A thread's working memory for light.

import { Atlas, Light } from '../light-records';
import { Planes } from '../planes';
import { Triple } from './triple';

/** Four points of one surface, and the light at them as it is worked out. */
@unmanaged
export class Points {
  position: Triple;
  normal: Triple;
  /** Unit vectors, towards the viewer and towards the light in hand. */
  toViewer: Triple;
  toLight: Triple;
  /** What the part that is not metal reflects head on, in linear light. */
  reflectance: Triple;

  // The sums. Every light but the sun adds its sRGB level to `lamps`. Reflected light is kept in two parts, as
  // Schlick's formula has them: one that takes the surface's colour, and one at grazing angles that does not.
  lamps: Triple;
  diffuse: Triple;
  tinted: Triple;
  grazing: Triple;

  // The result: a pixel is its surface's colour × gain + offset. The steps lead from four pixels to the next four.
  gain: Triple;
  offset: Triple;
  gainStep: Triple;
  offsetStep: Triple;

  /** The far ends of four stretches that start at `position`. */
  end: Triple;
  spare: Triple;
  otherSpare: Triple;
  /** Where they are in a shadow map, and how their surface slopes there. */
  inMap: Triple;
  slopes: Triple;
  /** The baked light that falls on them. */
  baked: Triple;
  tap: Tap;

  roughness: v128;
  metallic: v128;
  specular: v128;
  occlusion: v128;
  /** The cosine between the normal and the viewer. */
  facing: v128;
  /** How far the curve that the normals stand for lies above the flat triangle. */
  bulge: v128;
  /** Four words or pixels on their way through memory. */
  scratch: v128;
}

export const POINT_TRIPLES = 19;

/** Some pixels in a row of one surface, counted from the first. */
@unmanaged
export class Run {
  /** Its first pixel, from the origin of the surface's planes. */
  from: v128;
  /** The surface's position, normal and baked planes there. */
  position: v128;
  normal: v128;
  baked: v128;
  /** The last pixel's number, in every lane. */
  last: v128;
  out: usize;
  /** The draw's, but for the lamps that add to a lightmap, which are always in sRGB levels. */
  isLinear: bool;
  /** What each of the material's maps holds at each pixel. */
  normals: usize;
  roughnesses: usize;
  speculars: usize;
  occlusions: usize;
  glows: usize;
  /** The lights that may reach it. */
  reaches: usize;
  reachEnd: usize;
}

/** A light that may reach the pixels in hand. Its bits stand for the four chunks of a block. */
@unmanaged
export class Reach {
  light: Light;
  /** Its shadow's edge may cross the surface. */
  isShadowed: bool;
  /** The chunks that it lights, and those of them in which each pixel has to ask the shadow map. */
  lit: i32;
  unsure: i32;
}

/** The same light all over a surface: as a gain and an offset, and as a pixel if the surface has one colour. */
@unmanaged
export class EvenLight {
  gain: v128;
  offset: v128;
  pixel: u32;
}

/** What a surface needs, if its light cannot be folded into the colours of its corners. */
@unmanaged
export class LitSurface {
  /** `color`, decoded. */
  linearColor: v128;
  /** Its unit normal, on the side that is seen. */
  face: v128;
  /** Planes of (x, y, z, 1), of the normal with its product with the position, and of the tangent with its sign. */
  positions: Planes;
  normals: Planes;
  tangents: Planes;
  /** Planes of its baked light; or, if it has an `atlas`, of its column and row there. */
  baked: Planes;
  atlas: Atlas | null;
  /** If it is even: its light where only steady lights reach, and where `sun` does too. */
  shade: EvenLight;
  sunlit: EvenLight;
  /** What a unit of baked light adds to either. */
  perBaked: EvenLight;
  sun: Light | null;
  /** Light k may reach it if bit k % 64 is set, and be partly hidden if it is set in the second. */
  lights: u64;
  shadowed: u64;
  /** How far apart two points may be, for its curve's sake, with light that is all but linear between them. */
  smoothLength: f32;
  /** The most that any point of it bulges. */
  bulge: f32;
  /** Its colour, if it has only one. */
  color: u32;
  isOneColor: bool;
  /** Its corners have one normal. */
  isFlat: bool;
  /** It is given one viewer for all its points. */
  isDull: bool;
  /** Light from one direction is the same all over it. */
  isEven: bool;
  /** It would be even but for its baked light, and no lamp reaches it. */
  hasBakedTones: bool;
  /** Light was worked out at its corners. `baked` then holds the planes of the gain, and `tangents` of the offset. */
  hasCornerLight: bool;
}

/** A triangle's corners, each as one vector. */
@unmanaged
export class Corners {
  a: v128;
  b: v128;
  c: v128;
  normalA: v128;
  normalB: v128;
  normalC: v128;
  /** From 0 to 255. They go in as the surface's own, and come out lit if that is all that it needs. */
  colorA: v128;
  colorB: v128;
  colorC: v128;
}

/** What a block's chunks need, as a bit for each. */
@unmanaged
export class Needs {
  /** Some light but the steady ones and the sun reaches it. */
  varying: i32;
  /** The sun reaches it, and its shadow's edge may. */
  sunlit: i32;
  sunUnsure: i32;
  /** Some light reaches it and not the whole block, or its shadow's edge may cross it. */
  partial: i32;
  unsure: i32;
  /** Light may be spread over sixteen pixels, or over four. */
  smoothForSixteen: i32;
  smoothForFour: i32;
}

/** One of the four texels of a shadow map around each point, and what is known of the surface there. */
@unmanaged
export class Tap {
  addresses: v128;
  /** The surface's height at the texel, and how far the texel rises above that. */
  heights: v128;
  rises: v128;
  /** How far the point is from it, across and down. */
  across: v128;
  down: v128;
  /** The points that some wall has been found to hide, whatever the other texels say. */
  isWalledOff: v128;
}

/** The probes' light at one mesh: from +X, −X, +Y, −Y, +Z and −Z, one after another from `faces`. */
@unmanaged
export class Cube {
  /** The draw that it was found for, and in which frame. */
  draw: usize;
  stamp: i32;
  faces: v128;
}
