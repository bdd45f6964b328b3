// Lines, points and wireframes. They are drawn a pixel at a time over the shaded picture, and are never lit.
import { recordAt, setWord, wordAt } from '../arrays';
import { Band, depthRow, idRow, pixelRow } from '../band';
import { ALPHA_BLEND, BATCH_SIZE, LOOK_SHADED, PASS_STROKED } from '../constants';
import { slopesOfId } from '../cover/depth';
import { Draw } from '../frame-records';
import { batchOf } from '../geometry/batches';
import { clippedToScreen, clipTriangle, cornerAt, distanceInside, planeCountOf } from '../geometry/clip';
import { drawOf } from '../geometry/draws';
import { distanceFromCamera, toClip, toWorld } from '../geometry/vertices';
import { findOverlaps, overlaps } from '../rows';
import { MipLevel } from '../scene-records';
import { allX, allY, greatest, least, lerp, packPixel, sub, unpackPixel, wOf, xOf, yOf, zOf } from '../simd';
import { coordsOf, OPAQUE, vertexColor } from './attributes';
import { blendPixel } from './blend';
import { bringNear } from './far-coords';
import { multiplyPixels } from './mixing';
import { fetchNearest, planAnyTexels } from './texels';

// @inline
function endOf(draw: Draw, id: i32, end: i32): i32 {
  const corners = draw.geometry.corners;
  return wordAt(draw.geometry.indices, corners * (id - draw.firstId) + min(end, corners - 1));
}

/** The colour of a line, `share` of the way along it in space. */
function colorAlong(band: Band, draw: Draw, id: i32, share: f32): u32 {
  const frame = band.frame;
  if (frame.look !== LOOK_SHADED) return frame.ink;
  const from = endOf(draw, id, 0);
  const to = endOf(draw, id, 1);
  let pixels = i32x4.splat(packPixel(lerp(vertexColor(draw, from), vertexColor(draw, to), share)));
  const texture = draw.material.texture;
  if (texture) {
    const start = coordsOf(draw.geometry.uvs, from);
    const end = coordsOf(draw.geometry.uvs, to);
    const low = least(start, end);
    const high = greatest(start, end);
    const uv = lerp(bringNear(start, low, high), bringNear(end, low, high), share);
    const level = recordAt<MipLevel>(texture.levels, 0);
    planAnyTexels(band.lightPlan.pixels, level, allX(uv), allY(uv), texture.wrapU, texture.wrapV, false);
    pixels = multiplyPixels(pixels, fetchNearest(band.lightPlan.pixels));
  }
  const pixel: u32 = i32x4.extract_lane(i8x16.add_sat_u(pixels, i32x4.splat(draw.material.emissive)), 0);
  if (frame.fogRate === 0) return pixel;
  const fog =
    (distanceFromCamera(frame, lerp(toWorld(draw, from), toWorld(draw, to), share)) - frame.fogStart) * frame.fogRate;
  return packPixel(
    lerp(unpackPixel(pixel), unpackPixel((frame.fogColor & ~OPAQUE) | (pixel & OPAQUE)), min<f32>(max<f32>(fog, 0), 1)),
  );
}

/** A pixel's centre is not quite on the line, so a line that lies on a surface is allowed that surface's slope. */
function isHidden(band: Band, x: i32, y: i32, depth: f32, width: i32): bool {
  const nearest = load<f32>(depthRow(band, y) + (x << 2));
  if (depth >= nearest) return false;
  const slopes = slopesOfId(band, wordAt(idRow(band, y), x));
  return depth * 1.00001 + 0.5 * <f32>(width + 1) * (abs(xOf(slopes)) + abs(yOf(slopes))) < nearest;
}

function plot(band: Band, draw: Draw, id: i32, x: i32, y: i32, depth: f32, pixel: u32, width: i32): void {
  const frame = band.frame;
  if (x < 0 || x >= frame.width || y < band.top || y >= band.bottom || <i32>(pixel >> 24) < draw.alphaCutoff) return;
  band.pixelsCovered++;
  // A wireframe shows every edge, so its triangles neither test nor leave depth.
  const isWire = draw.geometry.corners === 3;
  if (!isWire && isHidden(band, x, y, depth, width)) return;
  band.pixelsShaded++;
  const address = pixelRow(frame, y) + (x << 2);
  const blends = draw.instance.alphaMode >= ALPHA_BLEND && draw.alphaCutoff === 0 && !isWire;
  store<u32>(address, blends ? blendPixel(pixel, load<u32>(address), draw.instance.alphaMode) : pixel | OPAQUE);
  if (blends || isWire) return;
  store<f32>(depthRow(band, y) + (x << 2), depth);
  setWord(idRow(band, y), x, id);
}

/** The first of `width` pixels that are centred on a coordinate. */
// @inline
function firstAround(coordinate: f32, width: i32): i32 {
  return <i32>ceil<f32>(coordinate - 0.5 * <f32>width);
}

/**
 * A pixel, or `width` of them, at each step along the longer axis. The last is left out, so that joined lines do not
 * meet twice. The ends are `fromShare` and `toShare` of the way along the line as it was before clipping.
 */
function drawLine(
  band: Band,
  draw: Draw,
  id: i32,
  from: v128,
  to: v128,
  fromShare: f32,
  toShare: f32,
  width: i32,
): void {
  const change = sub(to, from);
  const isSteep = abs(yOf(change)) > abs(xOf(change));
  const start = isSteep ? yOf(from) : xOf(from);
  const end = isSteep ? yOf(to) : xOf(to);
  let low = max<f32>(min(start, end), isSteep ? <f32>band.top : 0);
  let high = min<f32>(max(start, end), <f32>(isSteep ? band.bottom : band.frame.width));
  if (!isSteep && yOf(change) !== 0) {
    const atTop = start + (<f32>(band.top - width) - yOf(from)) * (xOf(change) / yOf(change));
    const atBottom = start + (<f32>(band.bottom + width) - yOf(from)) * (xOf(change) / yOf(change));
    low = max(low, min(atTop, atBottom));
    high = min(high, max(atTop, atBottom));
  }
  for (let step = <i32>ceil(low); step < <i32>ceil(high); step++) {
    const onScreen = (<f32>step - start) / (end - start);
    const point = lerp(from, to, onScreen);
    const pixel = colorAlong(band, draw, id, fromShare + ((toShare - fromShare) * onScreen * wOf(to)) / wOf(point));
    const first = firstAround(isSteep ? xOf(point) : yOf(point), width);
    for (let k = first; k < first + width; k++)
      plot(band, draw, id, isSteep ? k : step, isSteep ? step : k, zOf(point), pixel, width);
  }
}

function drawPoint(band: Band, draw: Draw, id: i32, point: v128, width: i32): void {
  const pixel = colorAlong(band, draw, id, 0);
  const left = firstAround(xOf(point), width);
  const top = firstAround(yOf(point), width);
  for (let y = max(top, band.top); y < min(top + width, band.bottom); y++) {
    for (let x = left; x < left + width; x++) plot(band, draw, id, x, y, zOf(point), pixel, width);
  }
}

function drawStroke(band: Band, draw: Draw, id: i32): void {
  const frame = band.frame;
  if (draw.geometry.corners === 3) {
    const polygon = clipTriangle(band, draw, id);
    for (let k = 0; k < polygon.count; k++) {
      drawLine(band, draw, id, cornerAt(polygon, k), cornerAt(polygon, (k + 1) % polygon.count), 0, 1, frame.samples);
    }
    return;
  }

  const from = toClip(draw, endOf(draw, id, 0));
  const to = toClip(draw, endOf(draw, id, 1));
  let fromShare: f32 = 0;
  let toShare: f32 = 1;
  for (let plane = 0; plane < planeCountOf(frame); plane++) {
    const fromDistance = distanceInside(frame, from, plane);
    const toDistance = distanceInside(frame, to, plane);
    if (!(fromDistance >= 0 || toDistance >= 0)) return;
    if (fromDistance < 0) fromShare = max(fromShare, fromDistance / (fromDistance - toDistance));
    if (toDistance < 0) toShare = min(toShare, fromDistance / (fromDistance - toDistance));
  }
  if (!(fromShare <= toShare)) return;
  const start = clippedToScreen(frame, draw, lerp(from, to, fromShare));
  const width = draw.material.lineWidth * frame.samples;
  if (draw.geometry.corners === 1) drawPoint(band, draw, id, start, width);
  else
    drawLine(
      band,
      draw,
      id,
      start,
      clippedToScreen(frame, draw, toShare === 1 ? to : lerp(from, to, toShare)),
      fromShare,
      toShare,
      width,
    );
}

/** Draws those that touch the band, in the order of their ids. */
export function drawStrokes(band: Band): void {
  const frame = band.frame;
  for (let k = 0; k < frame.earlyCount; k++) {
    const firstId = wordAt(frame.early, k) * BATCH_SIZE;
    const draw = drawOf(frame, firstId);
    const batch = batchOf(frame, firstId);
    if (draw.pass !== PASS_STROKED || !overlaps(batch.rows, band.rows)) continue;
    for (let rest = findOverlaps(frame.rows, firstId, band.rows) & batch.kept; rest !== 0; rest &= rest - 1)
      drawStroke(band, draw, firstId + <i32>ctz(rest));
  }
}
