// What the host stores in kernel memory for as long as it is in the world. The build reads these classes and gives the
// host their offsets, so each layout is defined once. A `usize` is the address of an array, or 0 for none.
import { Atlas } from './light-records';

@unmanaged
export class Geometry {
  /** The centre and half-size of its bounding box. */
  center: v128;
  reach: v128;
  /** 3 for triangles, 2 for lines, 1 for points. */
  corners: i32;
  primitiveCount: i32;
  vertexCount: i32;
  /** u32, padded with zeros to a multiple of four primitives. */
  indices: usize;
  /** 3 × f32 for each vertex. */
  positions: usize;
  normals: usize;
  /** 4 × f32 for each vertex. */
  tangents: usize;
  /** 2 × f32 for each vertex. */
  uvs: usize;
  lightmapUvs: usize;
  /** 4 × u8 for each vertex. */
  colors: usize;
  /** 4 × u16 and 4 × f32 for each vertex. */
  joints: usize;
  weights: usize;
  /** For each batch, three 64-bit words with a bit for each of its indices: set where the batch first uses a vertex. */
  firstUses: usize;
  /** The box that holds those of its batches. It has none once it is bent. */
  box: Box | null;
  /** The batches' own boxes, if there are so many that their cones are worth trying. */
  cones: usize;
  /** If its batches are scattered, a copy whose triangles are sorted by place. The copy has the number of each, a u32. */
  sorted: Geometry | null;
  sources: usize;
}

/** A box round some others; or, if it has no children, round one batch of a geometry or some of a frame's meshes. */
@unmanaged
export class Box {
  low: v128;
  high: v128;
  /** For a batch: the axis of its normals, and the sine of their widest angle from it. */
  cone: v128;
  children: usize;
  childCount: i32;
  /** The batches, or the draws, that are in it. */
  first: i32;
  count: i32;
}

/** One size of a texture. A border of one texel, filled by the wrap mode, lets a filter read a neighbour unchecked. */
@unmanaged
export class MipLevel {
  /** Width, height, 1, 1. */
  size: v128;
  // The same word in every lane, ready for the loops: what wraps a column and a row, in its two halves; the texels from
  // one column and one row to the next, likewise; the bytes in a row; and the first texel inside the border.
  masks: v128;
  strides: v128;
  rowSteps: v128;
  firstTexels: v128;
  /** The top left texel of the border. */
  texels: usize;
  width: i32;
  height: i32;
  rowBytes: i32;
}

@unmanaged
export class Texture {
  levels: usize;
  levelCount: i32;
  wrapU: i32;
  wrapV: i32;
  filter: i32;
  /** It repeats both ways and its sides are powers of two, so a bit mask wraps its coordinates. */
  wrapsByMask: bool;
  /** In any mean of its texels, each colour counts by its alpha. */
  weighsByAlpha: bool;
}

@unmanaged
export class Material {
  color: v128;
  texture: Texture | null;
  /** The same picture, for a mesh that is blended only because its tint fades it. */
  fadedTexture: Texture | null;
  lightmap: Texture | null;
  emissiveTexture: Texture | null;
  /** A pixel, with no alpha. */
  emissive: u32;
  /** The lightmap's intensity × 257. */
  lightmapGain: i32;
  shading: i32;
  alphaMode: i32;
  /** The least alpha, from 0 to 256, that a cut-out keeps. */
  alphaCutoff: i32;
  cull: i32;
  lineWidth: i32;
  /** `emissive` in linear light, times its intensity. */
  glow: v128;
  /** Roughness, metallic, specular and the strength of occlusion. */
  finish: v128;
  /** What is not metal reflects this head on, in linear light. */
  reflectance: v128;
  roughnessTexture: Texture | null;
  specularTexture: Texture | null;
  normalTexture: Texture | null;
  occlusionTexture: Texture | null;
  normalScale: f32;
  isGlossy: bool;
  /** Its glow cannot be added as sRGB levels, since it has an intensity. */
  glowsLinearly: bool;
}

/** One mesh in the world. */
@unmanaged
export class Instance {
  // Where the object's x, y and z axes point in the world, and where its origin is.
  xx: f64;
  xy: f64;
  xz: f64;
  yx: f64;
  yy: f64;
  yz: f64;
  zx: f64;
  zy: f64;
  zz: f64;
  originX: f64;
  originY: f64;
  originZ: f64;
  tint: v128;
  geometry: Geometry;
  material: Material;
  /** The material's own, unless the tint fades it. */
  alphaMode: i32;
  billboard: i32;
  /** Its place among the meshes that the tree was built from; or KEPT_WHOLE; or −1 if it is not in the tree. */
  member: i32;
  /** A bit for each triangle that may be visible from the camera's cell. */
  visibleSet: usize;
  /** CASTERS_STILL or CASTERS_MOVING, or 0 if it casts no shadow. */
  caster: i32;
  /** If light was baked for it: where, and six places there for each triangle. Lines that have it are not drawn. */
  atlas: Atlas | null;
  places: usize;
  /** Its lightmap or its vertex colours are all its still light, whatever its shading, and lamps add to them. */
  hasOwnLight: bool;
  /** Not 0 for a decal. It stands for its distance when blended triangles are sorted, so decals never change places. */
  decalKey: u32;
}

/** All that frustum culling reads of an instance, kept apart so that a hundred thousand are quick to go through. */
@unmanaged
export class Extent {
  /** The half-size of the box in the world; and in the fourth lane, the size there of its geometry's coordinates. */
  reach: v128;
  centerX: f64;
  centerY: f64;
  centerZ: f64;
  /** 0 for a hidden mesh or a free slot. */
  layers: u32;
  triangleCount: i32;
}

/** The extents of GROUP_SIZE slots in a row, as one. Meshes that are added together mostly lie together. */
@unmanaged
export class Group extends Extent {
  vertexCount: i32;
  batchCount: i32;
  trianglesInTree: i32;
  /** The host clears it when any of them changes. */
  isFitted: bool;
  /** All are on the same layers. Only then does the extent hold. */
  isUniform: bool;
  /** All are triangles that hide what is behind them, and none is vast. */
  isPlain: bool;
  /** Some are in the tree's planes. */
  hasMembers: bool;
}

/** One side of a plane through a triangle. A piece is its triangle less what a chain of these takes away. */
@unmanaged
export class Cut {
  /** The signed distances of the triangle's corners from the plane. */
  distanceA: f32;
  distanceB: f32;
  distanceC: f32;
  keepsFront: bool;
  next: Cut | null;
}

@unmanaged
export class Piece {
  member: i32;
  triangle: i32;
  cut: Cut | null;
}

/** The arrays by node are the `BSPNode` component's store, indexed by entity id. */
@unmanaged
export class Tree {
  /** 4 × f32 and 6 × f32 for each node. */
  planes: usize;
  bounds: usize;
  /** u32 for each node. */
  front: usize;
  back: usize;
  firstPiece: usize;
  pieceCount: usize;
  /** The number of blended pieces in each node and below it. */
  blendedBelow: usize;
  pieces: usize;
  /** 6 × f32 for each piece. */
  pieceBounds: usize;
  totalPieces: i32;
  nodeCount: i32;
  memberCount: i32;
}

@unmanaged
export class Morph {
  positions: usize;
  normals: usize;
  weight: f32;
}

/** How to bend `source` into `target`, which shares all its streams but positions, normals and tangents. */
@unmanaged
export class Deformation {
  source: Geometry;
  target: Geometry;
  morphs: usize;
  morphCount: i32;
  /** 16 × f32 for each joint, from the source's space to the target's. */
  jointMatrices: usize;
}
