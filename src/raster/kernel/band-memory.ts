// Shares out a thread's working memory, and gets it ready for a frame.
import { recordBytes } from './arrays';
import { Band, CACHED_OUTLINES, CACHED_POLYGONS, CACHED_SURFACES, POLYGON_BYTES, SURFACE_HINTS, Surface } from './band';
import { BAND_ROWS, BATCH_SIZE } from './constants';
import { TILE_ROWS, TILE_WIDTH } from './cover/occlusion';
import { QUEUE_BYTES } from './cover/queue';
import { Outline } from './finish/edges';
import { Frame } from './frame-records';
import { layOutLitSurface, layOutPoints, layOutRun, litSurfaceBytes, pointsBytes, runBytes } from './light/memory';
import { Corners, Cube, Needs, Reach } from './light/records';
import { BUCKETS } from './order/candidates';
import { Planes } from './planes';
import { Box } from './scene-records';
import { MOST_SEGMENTS, PLAN_BYTES, Plan, Segment } from './shade/plan';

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

function takeTables(band: Band, rowBytes: i32): void {
  band.columns = take(band, rowBytes);
  band.endMasks = take(band, 32);
  if (band.start === 0) return;
  for (let x = 0; 4 * x < rowBytes; x++) store<f32>(band.columns + 4 * x, <f32>x);
  memory.fill(band.endMasks, 0, 16);
  memory.fill(band.endMasks + 16, 255, 16);
}

function takeForLight(band: Band, rowBytes: i32, lightCount: i32): void {
  band.corners = changetype<Corners>(take(band, recordBytes<Corners>()));
  band.needs = changetype<Needs>(take(band, recordBytes<Needs>()));
  band.cube = changetype<Cube>(take(band, recordBytes<Cube>() + 5 * 16));
  const points = take(band, pointsBytes());
  const run = take(band, runBytes(rowBytes));
  const reaches = take(band, lightCount * recordBytes<Reach>());
  band.litSurfaces = take(band, CACHED_SURFACES * litSurfaceBytes());
  if (band.start === 0) return;
  band.points = layOutPoints(points);
  band.run = layOutRun(run, rowBytes, reaches);
  for (let k = 0; k < CACHED_SURFACES; k++) layOutLitSurface(band.litSurfaces + k * litSurfaceBytes());
}

/** Shares out the memory from `start`, for frames up to that width, tree, and counts of lights and candidates. Returns its size. */
export function layOutBand(
  band: Band,
  start: usize,
  width: i32,
  treeDepth: i32,
  lightCount: i32,
  candidateCount: i32,
): usize {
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
  band.fetched = take(band, 48 * BATCH_SIZE);
  band.tiles = take(band, (BAND_ROWS / TILE_ROWS) * (rowBytes / TILE_WIDTH));
  band.buckets = take(band, 4 * BUCKETS);
  band.waiting = take(band, 8 * candidateCount);
  band.box = changetype<Box>(take(band, recordBytes<Box>()));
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
  band.outlineIds = take(band, 4 * CACHED_OUTLINES);
  band.outlines = take(band, CACHED_OUTLINES * recordBytes<Outline>());
  takeTables(band, rowBytes);
  takeForLight(band, rowBytes, lightCount);
  return band.end - start;
}

export function turnToFrame(band: Band, frame: Frame): void {
  band.frame = frame;
  band.rowBytes = paddedRowBytes(frame.width);
  if (band.stamp === frame.stamp) return;
  band.stamp = frame.stamp;
  memory.fill(band.buckets, 0, 4 * BUCKETS);
  memory.fill(band.surfaceIds, 0, 4 * CACHED_SURFACES);
  memory.fill(band.polygonIds, 0, 4 * CACHED_POLYGONS);
  memory.fill(band.outlineIds, 0, 4 * CACHED_OUTLINES);
}
