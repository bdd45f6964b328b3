// One thread's working memory, and the band of rows that it is drawing.
import { recordBytes } from './arrays';
import { BAND_ROWS, BATCH_SIZE } from './constants';
import { QUEUE_BYTES } from './cover/queue';
import { Draw, Frame, Tally } from './frame-records';
import { MOST_SEGMENTS, PLAN_BYTES, Plan, Segment } from './shade/plan';

/** Four quantities that are linear on screen: each is `at + dx × x + dy × y`, with x and y taken from some origin. */
@unmanaged
export class Planes {
  at: v128;
  dx: v128;
  dy: v128;
}

/** All that is needed to shade any pixel of one triangle. Every attribute is held divided by w, which makes it linear. */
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
  /** Planes of the lightmap's u and v, and 1. */
  lightmapAt: v128;
  lightmapDx: v128;
  lightmapDy: v128;
}

/** A triangle that has been brought in from memory. */
@unmanaged
export class Fetched {
  a: v128;
  b: v128;
  c: v128;
  draw: Draw;
  id: i32;
  rows: i32;
}

export const FETCHED_TRIANGLES = 64;
/** Each of six planes can add one corner to a triangle. The rest is slack for rounding. */
export const MOST_CORNERS = 12;
export const POLYGON_BYTES = 16 + 16 * MOST_CORNERS;
export const CACHED_SURFACES = 1024;
export const SURFACE_HINTS = 16384;
export const CACHED_POLYGONS = 256;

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
  /** The z-buffer's next triangles. */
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
  /** Where to find the texels of the pixels that are planned and not yet drawn: one plan for textures, one for lightmaps. */
  texturePlan: Plan;
  lightPlan: Plan;
  plannedPixels: i32;
  /** What those pixels have in common, and where the first of them goes. */
  recipe: i32;
  planFill: u32;
  planOut: usize;
  /** Three rows of pixels: a stand-in for the band's last row, a surface before it is blended, and one layer of a surface. */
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
  /** Room for a polygon half-way through clipping, for one triangle's weights, for a sort's counts and for a tree walk. */
  sparePolygon: usize;
  weights: Planes;
  histogram: usize;
  stack: usize;
  /** The memory laid out so far. */
  start: usize;
  end: usize;
}

/** Rows are padded because loops over them take 64 pixels at a time, and look one pixel back. */
// @inline
function paddedRowBytes(width: i32): i32 {
  return 4 * (((width + 63) & ~63) + 16);
}

function take(band: Band, bytes: i32): usize {
  const address = band.end;
  band.end += (bytes + 63) & ~63;
  return address;
}

function takePlan(band: Band): Plan {
  const plan = changetype<Plan>(take(band, recordBytes<Plan>()));
  const segments = changetype<Segment>(take(band, MOST_SEGMENTS * recordBytes<Segment>()));
  const pixels = take(band, PLAN_BYTES);
  // With no memory yet, the host is only asking how much is needed.
  if (band.start === 0) return plan;
  plan.segments = segments;
  plan.segmentEnd = segments;
  plan.pixels = pixels;
  return plan;
}

/** Shares out the memory from `start` for frames up to `width` and trees up to `treeDepth`. Returns the bytes that takes. */
export function layOutBand(band: Band, start: usize, width: i32, treeDepth: i32): usize {
  const rowBytes = paddedRowBytes(width);
  const words = (width + 63) >> 6;
  band.start = start;
  band.end = (start + 63) & ~63;
  band.stamp = 0;
  // The plans come first, so that they never lie over other data: a loop may read a few addresses past a plan's end.
  band.texturePlan = takePlan(band);
  band.lightPlan = takePlan(band);
  band.plannedPixels = 0;
  band.spans = take(band, QUEUE_BYTES);
  band.spanEnd = band.spans;
  band.ids = take(band, BAND_ROWS * rowBytes);
  band.depths = take(band, BAND_ROWS * rowBytes);
  band.open = take(band, 8 * BAND_ROWS * words);
  band.starts = take(band, 8 * BAND_ROWS * words);
  band.openRows = take(band, 4 * words);
  band.runStarts = take(band, rowBytes);
  band.fetched = take(band, (FETCHED_TRIANGLES + BATCH_SIZE) * recordBytes<Fetched>());
  band.spareRow = take(band, rowBytes);
  band.sourceRow = take(band, rowBytes);
  band.layerRow = take(band, rowBytes);
  band.surfaceIds = take(band, 4 * (CACHED_SURFACES + 1));
  band.surfaceHints = take(band, 2 * SURFACE_HINTS);
  band.polygonIds = take(band, 4 * CACHED_POLYGONS);
  band.surfaces = take(band, CACHED_SURFACES * recordBytes<Surface>());
  band.polygons = take(band, CACHED_POLYGONS * POLYGON_BYTES);
  band.sparePolygon = take(band, POLYGON_BYTES);
  band.weights = changetype<Planes>(take(band, recordBytes<Planes>()));
  band.histogram = take(band, 4 * 256);
  // A walk keeps up to two entries for each level, of up to 16 bytes.
  band.stack = take(band, 32 * (treeDepth + 2));
  return band.end - start;
}

export function turnToFrame(band: Band, frame: Frame): void {
  band.frame = frame;
  band.rowBytes = paddedRowBytes(frame.width);
  if (band.stamp === frame.stamp) return;
  band.stamp = frame.stamp;
  memory.fill(band.surfaceIds, 0, 4 * CACHED_SURFACES);
  memory.fill(band.polygonIds, 0, 4 * CACHED_POLYGONS);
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
