// What one camera's frame is made of. The host fills in `Frame` and gives it room; the kernel writes the rest.
//
// Screen space has pixel centres at whole x and y, with y down. Depth is reversed: 1 at the near plane and 0 at the far
// one, where a float is finest. A clip-space vertex here is (x, y, depth, 1) × w.
//
// World positions are taken from the frame's anchor, a point beside the eye, so that float32 is exact where it shows.
import { Atlas, Grid, ShadowMap } from './light-records';
import { Box, Cut, Geometry, Instance, Material, Texture, Tree } from './scene-records';

/** One instance as one camera sees it. */
@unmanaged
export class Draw {
  // What each of its triangles needs comes first, in one line of the cache.
  /** Material colour × tint. */
  color: v128;
  /** Its vertices on screen: (x, y, depth, 1 / w) each. */
  vertices: usize;
  /** Its geometry's indices, moved back so that a triangle's id finds its corners. */
  cornersById: usize;
  colors: usize;
  /** The id of its first primitive. The others follow on. */
  firstId: i32;
  pass: i32;
  /** The least alpha that is drawn, or 0 if alpha is not tested. */
  alphaCutoff: i32;
  shader: i32;
  recipe: i32;
  material: Material;
  /** The material's texture, or its faded one. */
  texture: Texture | null;
  /** It is blended, by a filter whose every pixel depends on where its run starts, so its spans are shaded whole. */
  blendsUncut: bool;
  geometry: Geometry;
  /** It is lit, or its colours are exposed as light. */
  takesLight: bool;
  /** There is a glow or fog to apply afterwards. */
  hasLayers: bool;
  isInTree: bool;
  /** Point and spot lights are added to the light that it brings. */
  addsLamps: bool;
  /** It is on one of the frame's `frontLayers`. */
  isInFront: bool;
  /** −1 if its matrix mirrors it, and otherwise 1. */
  handedness: f32;

  instance: Instance;
  slot: i32;
  /** Whether its matrices, its shading and its batches have been set up: see once.ts. */
  state: i32;
  visibleSet: usize;
  /** The geometry, or its sorted copy: the one whose order its batches are in. */
  clusters: Geometry;
  /** The anchor in object space. It is taken from each position before either matrix is applied. */
  anchor: v128;
  clipX: v128;
  clipY: v128;
  clipZ: v128;
  clipW: v128;
  worldX: v128;
  worldY: v128;
  worldZ: v128;
  worldW: v128;

  isLit: bool;
  /** Its light is summed in linear units. Otherwise its sRGB levels are multiplied by the lamps'. */
  isLinear: bool;
  isGlossy: bool;
  /** It is glossy, but so rough that it looks all but the same from anywhere. */
  isDull: bool;
  /** A texture changes how it takes light from pixel to pixel. */
  hasMaps: bool;
  takesShadows: bool;
  /** It takes baked light, its own or the probes', in place of the sky's. */
  isBaked: bool;
  /** About the angle that its highlights cover, up to 1. */
  lobeWidth: f32;
}

/** BATCH_SIZE primitives of one draw. Each of its masks has a bit for each. */
@unmanaged
export class Batch {
  /** Those that culling left, and those of them that were not found hidden. */
  kept: u64;
  reached: u64;
  /** Why the others went, unless they were too small. */
  offScreen: u64;
  facingAway: u64;
  /** The rows that those that are left touch. */
  rows: i32;
  /** Whether it has been projected and culled. */
  state: i32;
}

/** A box on screen: of several meshes, of one, or of some of its batches. What is in it is looked at only if it shows. */
@unmanaged
export class Candidate {
  rect: u64;
  /** Nothing in it is nearer than this depth, or could tie with what is. */
  nearest: f32;
  /** Its distance, in steps. */
  bucket: i32;
  /** A whole mesh has no box until it is opened, and several have no draw. */
  box: Box | null;
  draw: Draw | null;
  /** Whether it has been opened, and what was in it. */
  state: i32;
  children: usize;
  childCount: i32;
}

/** A triangle, or a piece of one, in a list that is drawn in order. Sorting is by rank, and then by distance key. */
@unmanaged
export class Item {
  id: i32;
  cut: Cut | null;
  distanceKey: u32;
  rank: u32;
}

/** A particle on screen: a round spot that fades towards its rim, all at one depth. */
@unmanaged
export class Splat {
  /** The x and y of its centre, and what to multiply the distances from those by. Their squares are taken from `peak`. */
  ellipse: v128;
  /** Its alpha at the centre, up to SPLAT_PEAK. */
  peak: f32;
  depth: f32;
  color: u32;
  alphaMode: i32;
  left: i32;
  right: i32;
  rows: i32;
}

/** A frame's splats from back to front: the address of each, and the rows that it touches. */
@unmanaged
export class SplatList {
  addresses: usize;
  /** Padded with zeros to a multiple of 64. */
  rows: usize;
  count: i32;
  /** From the top of the highest to the bottom of the lowest. */
  allRows: i32;
}

@unmanaged
export class Order {
  items: usize;
  /** As much room again, for sorting. */
  spareItems: usize;
  /** The rows that each item touches. */
  rows: usize;
  capacity: i32;
  /** Past `capacity`, items are counted and not stored. The host then makes room and asks again. */
  count: i32;
  /** Room for the cuts made in this frame, counted in the same way. */
  cuts: usize;
  cutCapacity: i32;
  cutCount: i32;
}

@unmanaged
export class Frame {
  // The view.
  anchorX: f64;
  anchorY: f64;
  anchorZ: f64;
  clipX: v128;
  clipY: v128;
  clipZ: v128;
  clipW: v128;
  /** A vertex needs no clipping when guardLow × w < vertex ≤ guardHigh × w. */
  guardLow: v128;
  guardHigh: v128;
  /** If the camera has a cut, what is kept has a dot product with this of 0 or more, in clip space. */
  cut: v128;
  hasCut: bool;
  /** The camera's axes. */
  right: v128;
  up: v128;
  backward: v128;
  /** The centre of projection: (eye, 1), or (direction towards the viewer, 0) in a parallel view. */
  viewer: v128;
  /** Its dot product with (x, y, z, 1) is the distance in front of the camera. */
  distancePlane: v128;
  /** For ties: what `marginOf` multiplies by, and the distance whose rounding that allows for where w is 1. */
  tieWeights: v128;
  /** In pixels, in every lane. Across a triangle thinner than this, a change in depth is mostly rounding. */
  thinnest: v128;
  /** The greatest of the draws' `coordinatesNearEye`. */
  coordinateSizes: v128;
  tieDistance: f32;
  /** The sign of a front face's area on screen. */
  frontSign: f32;
  layers: u32;
  /** Meshes on these are drawn over all others. */
  frontLayers: u32;

  // The picture.
  /** Width, height, width, height. */
  size: v128;
  width: i32;
  height: i32;
  pixels: usize;
  /** Whole-frame copies of each band's ids and depths, and a u16 count of the spans over each pixel. All optional. */
  keptIds: usize;
  keptDepths: usize;
  overdraw: usize;
  /** If edges are smoothed, the ids of each band's first and last rows. */
  seamIds: usize;
  /** With supersampling, `pixels` is averaged down into `output`. Otherwise they are the same. */
  samples: i32;
  output: usize;
  /** Differs for each frame drawn, so that what a thread cached for an earlier one is dropped. */
  stamp: i32;

  // The style.
  /** The direction of the ray through pixel (x, y) is skyAt + x × skyDx + y × skyDy. */
  skyAt: v128;
  skyDx: v128;
  skyDy: v128;
  sky: Texture | null;
  background: u32;
  ink: u32;
  creaseCosine: f32;
  fogColor: u32;
  fogStart: f32;
  /** 1 / the distance over which fog closes in, or 0 for no fog. */
  fogRate: f32;
  /** A pixel for each of 32 × 32 × 32 colours. */
  palette: usize;
  /** How far the ordered dither moves a channel, in levels from end to end. */
  dither: i32;
  cover: i32;
  look: i32;
  filter: i32;
  /** Every opaque triangle is drawn from a list, and not only those in the tree. */
  ordersAll: bool;
  hasCoarseDepth: bool;
  hasAffineTextures: bool;
  snapsVertices: bool;
  cullsFaces: bool;
  /** Opaque meshes are left alone until a band finds that they may show. Otherwise all of them are culled first. */
  cullsOccluded: bool;
  /** The tree is walked front to back, and what is covered is left out. */
  skipsCovered: bool;
  /** Blended surfaces are drawn as cut-outs, so that they leave an id. */
  isPicking: bool;
  /** `opaque` lists every opaque triangle whatever the method, so that the host can stop part of the way through. */
  isReplaying: bool;

  // The light.
  /** The ambient lights' sum, as sRGB levels from 0 to 1. */
  ambient: v128;
  /** What glossy surfaces reflect from every side, beside the environment `reflection`. */
  evenReflection: v128;
  /** The columns that take a point from the anchor into the grid of `probes`, whose points are whole numbers. */
  probeX: v128;
  probeY: v128;
  probeZ: v128;
  probeW: v128;
  probes: Atlas | null;
  lights: usize;
  lightCount: i32;
  /** The environment of the daylight's sky, if there is one, and the one that glossy surfaces reflect. */
  daylight: usize;
  reflection: usize;
  skyStrength: f32;
  reflectionStrength: f32;
  /** If `sky` is a picture of the daylight's panorama, the light that its white stands for. Otherwise 0. */
  skyPeak: f32;
  reflectances: Grid;
  /** What all linear light is multiplied by. */
  exposure: f32;
  tone: i32;
  /** The exposure or the tone curve changes colours, so even unlit ones count as linear light. */
  developsAll: bool;
  /** Gouraud's way, whatever a triangle's size. */
  lightsCorners: bool;
  /** With no `sky`, the daylight's shows in place of the background. */
  showsDaylightSky: bool;
  /** How many rows the meter measures, and two floats for each. */
  meterRows: i32;
  readings: usize;
  /** For a light's frame: the casters that it draws, and the map that it draws them into. */
  casters: i32;
  shadowMap: ShadowMap;

  // The tree.
  anchorInTree: v128;
  /** `viewer`, from the tree's origin. */
  viewerInTree: v128;
  tree: Tree | null;
  /** For each member of the tree, its draw, or 0 if it is not drawn. */
  memberDraws: usize;
  /** For each node and each piece that has been visited, its rectangle on screen. */
  nodeRects: usize;
  pieceRects: usize;

  // What culling leaves.
  instances: usize;
  extents: usize;
  groups: usize;
  /** The slot of each instance that is drawn; or for a whole group of them, the inverse of its number. */
  listed: usize;
  listedCount: i32;
  draws: usize;
  drawCount: i32;
  vertices: usize;
  vertexCount: i32;
  verticesTaken: i32;
  /** A primitive's id is its batch × BATCH_SIZE + its place there. Batch 0 is empty, so id 0 is the background. */
  batchCount: i32;
  batches: usize;
  batchDraws: usize;
  /** The rows that each primitive touches, if it was kept. */
  rows: usize;
  /** The batches that are culled before any band is drawn. */
  early: usize;
  earlyCount: i32;
  /** Boxes round the meshes that are depth-tested. The root holds them all. */
  boxes: usize;
  root: Box | null;
  /** The first is the root's. */
  candidates: usize;
  candidateCount: i32;
  /** Differs each time that triangles are culled. A state that equals it is done. */
  round: i32;
  /** Other threads may be at work on it. Otherwise atomic writes, which wait for all earlier ones, are left out. */
  isShared: bool;
  opaque: Order;
  blended: Order;
  splats: SplatList | null;
  trianglesIn: f64;
  trianglesListed: i32;
  trianglesInTree: i32;
  outsideVisibleSet: i32;
}

/** What one thread has counted since the host last looked. */
@unmanaged
export class Tally {
  offScreen: f64;
  facingAway: f64;
  betweenPixels: f64;
  drawn: f64;
  pixelsCovered: f64;
  pixelsShaded: f64;
}
