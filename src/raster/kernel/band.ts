// One thread's working memory, and the band of rows that it is drawing.
import { Draw, Frame, Tally } from './frame-records';
import { Corners, Cube, LitSurface, Needs, Points, Run } from './light/records';
import { Planes } from './planes';
import { Box } from './scene-records';
import { Plan } from './shade/plan';

/**
 * All that is needed to shade any pixel of one triangle. Every attribute is held divided by w, which makes it linear.
 */
@unmanaged
export class Surface {
  /** Planes of u, v, 1 and the distance for fog. */
  coordsAt: v128;
  coordsDx: v128;
  coordsDy: v128;
  /** Planes of red, green, blue and alpha, from 0 to 255. */
  colorAt: v128;
  colorDx: v128;
  colorDy: v128;
  /** The x and y that the planes are measured from. */
  origin: v128;
  draw: Draw;
  /** The draw's, or the flat one if that does as well. */
  shader: i32;
  flatColor: u32;
  /** Set if its colours have yet to be lit, once they are drawn. */
  lit: LitSurface | null;
  /** Its colours are all that there is to it. */
  isPlain: bool;
  /** Planes of the lightmap's u and v, and 1. */
  lightmapAt: v128;
  lightmapDx: v128;
  lightmapDy: v128;
}

/** Each of seven planes can add one corner to a triangle. The rest is slack for rounding. */
export const MOST_CORNERS = 12;
export const POLYGON_BYTES = 64 + 16 * MOST_CORNERS;
export const CACHED_SURFACES = 1024;
export const SURFACE_HINTS = 16384;
export const CACHED_POLYGONS = 256;
export const CACHED_OUTLINES = 1024;

@unmanaged
export class Band {
  tally: Tally;
  frame: Frame;
  stamp: i32;
  top: i32;
  bottom: i32;
  /** The two above, packed. */
  rows: i32;
  /** The bytes from one row of `ids` or `depths` to the next. */
  rowBytes: i32;
  ids: usize;
  depths: usize;
  /** Whether anything in this band will read depth. If not, the ordered methods do not write it. */
  needsDepth: bool;
  /** The size of the coordinates that its margins allow for, and the 1 / w from which that matters. See cover/ties.ts. */
  coordinateSizes: v128;
  nearnessLimit: f32;
  /** Tables, which are quicker to read than to work out: each pixel's x as a float; and four of 0, then four of NaN. */
  columns: usize;
  endMasks: usize;
  /** For the z-buffer: the furthest depth in each tile, and the candidates that wait, in buckets by their distance. */
  tiles: usize;
  buckets: usize;
  waiting: usize;
  box: Box;
  /** The corners of one batch's triangles. */
  fetched: usize;
  /** The queue of spans that are waiting for `consumer`, and where the next one goes. */
  spans: usize;
  spanEnd: usize;
  consumer: i32;
  /** A bit for each pixel not yet covered, in 64-pixel words, with the rows of one column of words together. */
  open: usize;
  /** For each column of words, a bit for each row whose word is not zero. */
  openRows: usize;
  /** Laid out like `open`: a bit for each pixel that begins a run. If it is in use, only those pixels have an id. */
  starts: usize;
  marksStarts: bool;
  /** Counted here in integers, and added to the tally when the band is done. */
  pixelsCovered: i32;
  pixelsShaded: i32;
  /** Where each run of one id starts in the row being shaded. */
  runStarts: usize;
  /**
   * Where to find the texels of the pixels that are planned and not yet drawn: one plan for textures, one for
   * lightmaps.
   */
  texturePlan: Plan;
  lightPlan: Plan;
  plannedPixels: i32;
  /** What those pixels have in common, and where the first of them goes. */
  recipe: i32;
  planFill: u32;
  planOut: usize;
  /**
   * Three rows of pixels: a stand-in for the band's last row, a surface before it is blended, and one layer of a
   * surface.
   */
  spareRow: usize;
  sourceRow: usize;
  layerRow: usize;
  /** A ring of the latest surfaces, and their ids. An id's low bits choose a u16 hint of where in the ring to look. */
  surfaces: usize;
  surfaceIds: usize;
  surfaceHints: usize;
  nextSurface: i32;
  /** A cache in which an id has one place: its low bits. */
  polygonIds: usize;
  polygons: usize;
  /**
   * Room for a polygon half-way through clipping, for one triangle's weights, for a sort's counts and for a tree walk.
   */
  sparePolygon: usize;
  weights: Planes;
  histogram: usize;
  stack: usize;
  /** For light: see light/records.ts. */
  litSurfaces: usize;
  corners: Corners;
  points: Points;
  run: Run;
  needs: Needs;
  cube: Cube;
  /** For smooth edges, a cache like that of the polygons. */
  outlineIds: usize;
  outlines: usize;
  /** The memory laid out so far. */
  start: usize;
  end: usize;
}

// @inline
export function idRow(band: Band, y: i32): usize {
  return band.ids + (y - band.top) * band.rowBytes;
}

// @inline
export function depthRow(band: Band, y: i32): usize {
  return band.depths + (y - band.top) * band.rowBytes;
}

// @inline
export function pixelRow(frame: Frame, y: i32): usize {
  return frame.pixels + ((y * frame.width) << 2);
}
