// Hands each span of a triangle to one of four consumers. They are all that differs between the visibility methods.
import { wordAt } from '../arrays';
import { Band, SPAN_BYTES } from '../band';
import { Draw } from '../frame-records';
import { clipTriangle, cornerAt } from '../geometry/clip';
import { cornerOf } from '../geometry/draws';
import { needsClipping, screenVertex } from '../geometry/vertices';
import { bottomOf, packRows, sharedRows, topOf } from '../rows';
import { Cut } from '../scene-records';
import { blendSpan } from '../shade/blend';
import { shadeBase } from '../shade/shade';
import { surfaceOf } from '../shade/surface';
import { greatest, least, nextCenters } from '../simd';
import { claimSpan } from './coverage';
import { depthSlopes, furthestCorner, isSliver, slopesAlong } from './depth';
import { countOverdraw, paintSpan, writeSpan } from './fill';
import { cutSpans, scanTriangle } from './spans';

/** Keep the pixels that are nearer than the depth buffer's. */
export const TEST = 0;
/** Keep them all: the triangles come back to front. */
export const PAINT = 1;
/** Keep those that are still open: the triangles come front to back. */
export const CLAIM = 2;
/** Shade those that are not behind the depth buffer's, and mix them into the picture. */
export const BLEND = 3;

// @inline
function consume(band: Band, consumer: i32, id: i32, y: i32, left: i32, right: i32, corner: v128, slopes: v128): void {
  if (consumer === PAINT) paintSpan(band, id, y, left, right, corner, slopes);
  else if (consumer === CLAIM) claimSpan(band, id, y, left, right, corner, slopes);
  else if (consumer === BLEND) blendSpan(band, id, y, left, right, corner, slopes);
  else writeSpan(band, id, y, left, right, corner, slopes, true, false);
}

/** The loop that is compiled once for each consumer. Returns the pixels in the spans. */
// @inline
function consumeRows(band: Band, consumer: i32, id: i32, rows: i32, corner: v128, slopes: v128): i32 {
  let pixels = 0;
  for (let y = topOf(rows), k = 0; y < bottomOf(rows); y++, k++) {
    const left = wordAt(band.lefts, k);
    const right = wordAt(band.rights, k);
    if (left >= right) continue;
    pixels += right - left;
    consume(band, consumer, id, y, left, right, corner, slopes);
  }
  return pixels;
}

/** One span, with every option. */
function consumeAny(
  band: Band,
  consumer: i32,
  id: i32,
  y: i32,
  left: i32,
  right: i32,
  corner: v128,
  slopes: v128,
): void {
  const frame = band.frame;
  if (consumer !== CLAIM) band.pixelsCovered += right - left;
  if (consumer === TEST && frame.overdraw) countOverdraw(band, y, left, right);
  if (consumer === TEST && frame.hasCoarseDepth) writeSpan(band, id, y, left, right, corner, slopes, true, true);
  else consume(band, consumer, id, y, left, right, corner, slopes);
}

/** A cut-out's span is shaded first, and only the stretches with enough alpha go on. */
function consumeCutout(
  band: Band,
  consumer: i32,
  draw: Draw,
  id: i32,
  y: i32,
  k: i32,
  corner: v128,
  slopes: v128,
): void {
  // Shading the span as it was before any cuts gives every piece the mip levels that the whole triangle would get.
  const start = wordAt(band.uncutSpans, k);
  const right = wordAt(band.rights, k);
  shadeBase(
    band,
    surfaceOf(band, id),
    y,
    start,
    wordAt(band.uncutSpans + SPAN_BYTES, k),
    0,
    band.sourceRow + (start << 2),
  );
  for (let x = wordAt(band.lefts, k); x < right; x++) {
    const left = x;
    while (x < right && <i32>load<u8>(band.sourceRow + (x << 2), 3) >= draw.alphaCutoff) x++;
    if (x > left) consumeAny(band, consumer, id, y, left, x, corner, slopes);
  }
}

/** Covers `rows` of a triangle that lies on screen, all of which it must cross. */
function coverProjected(
  band: Band,
  consumer: i32,
  draw: Draw,
  id: i32,
  cut: Cut | null,
  rows: i32,
  a: v128,
  b: v128,
  c: v128,
): void {
  const frame = band.frame;
  let corner = a;
  let slopes = depthSlopes(a, b, c);
  if (isSliver(a, b, c)) {
    corner = furthestCorner(a, a, b, c);
    slopes = slopesAlong(corner, furthestCorner(corner, a, b, c));
  }
  scanTriangle(band, a, b, c, rows);
  if (draw.alphaCutoff) memory.copy(band.uncutSpans, band.lefts, 2 * SPAN_BYTES);
  if (cut) cutSpans(band, draw, id, cut, rows);

  if (draw.alphaCutoff || consumer === BLEND || frame.overdraw || frame.hasCoarseDepth) {
    for (let y = topOf(rows), k = 0; y < bottomOf(rows); y++, k++) {
      if (wordAt(band.lefts, k) >= wordAt(band.rights, k)) continue;
      if (draw.alphaCutoff) consumeCutout(band, consumer, draw, id, y, k, corner, slopes);
      else consumeAny(band, consumer, id, y, wordAt(band.lefts, k), wordAt(band.rights, k), corner, slopes);
    }
  } else if (consumer === CLAIM) consumeRows(band, CLAIM, id, rows, corner, slopes);
  else if (consumer === PAINT) band.pixelsCovered += consumeRows(band, PAINT, id, rows, corner, slopes);
  else band.pixelsCovered += consumeRows(band, TEST, id, rows, corner, slopes);
}

/** Covers those `rows` of a triangle, or of a piece of it, which must be among both the band's and its own. */
export function coverTriangle(band: Band, consumer: i32, draw: Draw, id: i32, cut: Cut | null, rows: i32): void {
  const a = screenVertex(draw, cornerOf(draw, id, 0));
  const b = screenVertex(draw, cornerOf(draw, id, 1));
  const c = screenVertex(draw, cornerOf(draw, id, 2));
  if (!needsClipping(a, b, c)) {
    coverProjected(band, consumer, draw, id, cut, rows, a, b, c);
    return;
  }
  const polygon = clipTriangle(band, draw, id);
  const hub = cornerAt(polygon, 0);
  for (let k = 2; k < polygon.count; k++) {
    const from = cornerAt(polygon, k - 1);
    const to = cornerAt(polygon, k);
    const box = boxOf(band, hub, from, to);
    const fanRows = sharedRows(rows, packRows(i32x4.extract_lane(box, 1), i32x4.extract_lane(box, 3)));
    if (fanRows !== 0) coverProjected(band, consumer, draw, id, cut, fanRows, hub, from, to);
  }
}

/** The left, top, right and bottom of the pixel centres around a triangle on screen. */
// @inline
export function boxOf(band: Band, a: v128, b: v128, c: v128): v128 {
  return nextCenters(
    v128.shuffle<f32>(least(a, least(b, c)), greatest(a, greatest(b, c)), 0, 1, 4, 5),
    band.frame.size,
  );
}
