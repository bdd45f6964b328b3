/** Input past one of these is refused at once. */
export const LIMITS = {
  /** Triangles, lines and points in one file, counting each instance of a mesh. */
  triangles: 10_000_000,
  /** Nodes in one file. */
  nodes: 1_000_000,
  /** Pixels along a side of a frame, supersampling included. */
  frameSide: 8192,
  /** Texels along a side of a texture. */
  textureSide: 16_384,
  /** Bytes in one file, and bytes unpacked from the archives of one scene. */
  fileBytes: 2 ** 30,
} as const;
