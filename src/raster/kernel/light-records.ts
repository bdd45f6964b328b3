// What the host stores for light: the lights of a frame, the surroundings, and the shadow maps.

@unmanaged
export class Light {
  /** What it adds to a surface that faces it: linear light for the sun, and an sRGB level for any other. */
  color: v128;
  /** The same in linear light, for highlights. */
  radiance: v128;
  position: v128;
  /** The unit vector against which it shines. */
  backward: v128;
  /** Where the frame's anchor lies in its shadow map. */
  anchorInMap: v128;
  range: f32;
  /** A spot's strength is cos(angle) × scale + offset, held between 0 and 1. */
  coneScale: f32;
  coneOffset: f32;
  /** The angle over which its light changes much: 1, or less at a spot's rim. */
  softness: f32;
  shadow: ShadowMap | null;
  isDirectional: bool;
  isSun: bool;
}

/** A square of `cells` × `cells`, with a vector of four floats at each of their corners. */
@unmanaged
export class Grid {
  corners: usize;
  cells: f32;
  rowBytes: i32;
}

/** One size of a shadow map's summary. Each word stands for a square of texels: see shadow/summary.ts. */
@unmanaged
export class Summary {
  words: usize;
  width: i32;
}

/**
 * What a light sees. Each texel is a word that holds two heights, from 0 for nothing up to 65,535 at the light: in its
 * low half the highest still caster's, and in its high half the highest of all.
 */
@unmanaged
export class ShadowMap {
  /** The columns that take a point in the world to (u × w, v × w, height, w). Texels are centred on whole u and v. */
  mapX: v128;
  mapY: v128;
  mapZ: v128;
  /** The columns of the inverse of their first three rows. */
  worldU: v128;
  worldV: v128;
  worldHeight: v128;
  /** Width, height, width, height. */
  size: v128;
  /** A spot's w is its distance, which falls by this much for each unit of height. The sun's is always 1. */
  wPerHeight: f32;
  /** A step in height under `flatness` + `flatnessPerDrop` × (65,535 − height) is too small to cast a shadow. */
  flatness: f32;
  flatnessPerDrop: f32;
  /** The most that one metre adds to u × w or v × w, and to the height. */
  texelsPerMetre: f32;
  heightPerMetre: f32;
  /** For a spot, a height is 65,535 less this ÷ depth. For the sun it is 0, and a height is 65,535 × depth. */
  dropAtNear: f32;
  texels: usize;
  width: i32;
  height: i32;
  summaries: usize;
  summaryCount: i32;
  /** A byte for each tile, set if it is to be drawn again. */
  staleTiles: usize;
}

/** The texels of a scene's baked light. */
@unmanaged
export class Atlas {
  /** The number of probes along each axis. */
  probeCounts: v128;
  texels: usize;
  cuts: usize;
  width: i32;
  /** The number of its last texel. */
  last: i32;
  firstProbe: i32;
  /** The grid serves this many steps beyond its last probes. */
  probeMargin: f32;
  /** In the world's units. */
  texelSize: f32;
}
