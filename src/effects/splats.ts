// Particles as one camera sees them. Each becomes a splat on screen; those are sorted from back to front, and then
// listed for each band of rows that they touch. The kernel draws them: src/raster/kernel/shade/splats.ts.
import type { Aim } from '../raster/aim.ts';
import type { Frame } from '../raster/frame.ts';
import type { Heap } from '../raster/heap.ts';
import { ALPHA_ADD, ALPHA_BLEND, BAND_ROWS, FRONT_DEPTH_SCALE, LONGEST_SIDE } from '../raster/kernel/constants.ts';
import { FrameRecord, SplatRecord } from '../raster/kernel.generated.ts';
import type { Fog } from '../raster/style.ts';
import { packColor, parseColor } from '../scene/color.ts';
import type { Mat4 } from '../vectors.ts';
import { planeOfCut } from '../viewing/cut.ts';
import { AGE, LIFE_STEPS, type Particles, ROW } from './particles.ts';

export interface Sight extends Aim {
  clipFromWorld: Mat4;
  viewFromWorld: Mat4;
  fog: Fog | undefined;
}

// A splat's fields, in words.
const WORDS = SplatRecord.size / 4;
const X = SplatRecord.fields.ellipse[0] / 4;
const [Y, RADIUS_X, RADIUS_Y] = [X + 1, X + 2, X + 3];
const DEPTH = SplatRecord.fields.depth[0] / 4;
const COLOR = SplatRecord.fields.color[0] / 4;
const ALPHA_MODE = SplatRecord.fields.alphaMode[0] / 4;

/** In pixels. A smaller spot would twinkle as it crossed their centres, so it is drawn this large, and fainter. */
const LEAST_RADIUS = 1.2;
/** The table has room for the tallest frame, since a camera may yet be resized before it is drawn. */
const MOST_BANDS = LONGEST_SIDE / BAND_ROWS;
const DIGIT_BITS = 11;

/** From one pixel's colour towards another's. The alpha stays the first one's. */
function mixColors(pixel: number, other: number, share: number): number {
  let mixed = pixel & 0xff000000;
  for (let shift = 0; shift < 24; shift += 8) {
    const level = (pixel >> shift) & 255;
    mixed |= (level + share * (((other >> shift) & 255) - level) + 0.5) << shift;
  }
  return mixed;
}

/** Writes a splat for each particle that is in view, from the word `end` on, and returns the word after the last. */
function project({ floats, words }: Heap, end: number, particles: Particles, sight: Sight, depthScale: number): number {
  const { rows, radii, pixels } = particles;
  const { clipFromWorld: m, viewFromWorld: view, clipFromView, width, height, fog } = sight;
  const isAdded = particles.emission.alphaMode === 'add';
  const pixelsAcross = (Math.abs(clipFromView[0]) * width) / 2;
  const pixelsDown = (Math.abs(clipFromView[5]) * height) / 2;
  const cut = sight.cut && planeOfCut(sight.cut, [0, 0, 0]);
  // What lies behind a flame is fogged already, so that fades to nothing.
  const fogColor = fog && !isAdded ? packColor(parseColor('camera.fog.color', fog.color)) : 0;
  for (let at = 0, last = ROW * particles.count; at < last; at += ROW) {
    const x = rows[at];
    const y = rows[at + 1];
    const z = rows[at + 2];
    const nearness = 1 / (m[3] * x + m[7] * y + m[11] * z + m[15]);
    const depth = 0.5 - 0.5 * nearness * (m[2] * x + m[6] * y + m[10] * z + m[14]);
    if (!(nearness > 0 && depth > 0 && depth <= 1)) continue;
    const step = (rows[at + AGE] * LIFE_STEPS) | 0;
    const trueRadiusX = radii[step] * nearness * pixelsAcross;
    const trueRadiusY = radii[step] * nearness * pixelsDown;
    const radiusX = Math.max(trueRadiusX, LEAST_RADIUS);
    const radiusY = Math.max(trueRadiusY, LEAST_RADIUS);
    const column = 0.5 * (width * (1 + nearness * (m[0] * x + m[4] * y + m[8] * z + m[12])) - 1);
    const row = 0.5 * (height * (1 - nearness * (m[1] * x + m[5] * y + m[9] * z + m[13])) - 1);
    if (!(column + radiusX > 0 && column - radiusX < width - 1 && row + radiusY > 0 && row - radiusY < height - 1))
      continue;
    if (cut && cut[0] * x + cut[1] * y + cut[2] * z + cut[3] < 0) continue;
    let pixel = pixels[step] | 0;
    const alpha = (((pixel >>> 24) * trueRadiusX * trueRadiusY) / (radiusX * radiusY) + 0.5) | 0;
    if (alpha === 0) continue;
    if (fog) {
      const distance = -(view[2] * x + view[6] * y + view[10] * z + view[14]);
      if (distance > fog.near)
        pixel = mixColors(pixel, fogColor, Math.min((distance - fog.near) / (fog.far - fog.near), 1));
    }
    floats[end + X] = column;
    floats[end + Y] = row;
    floats[end + RADIUS_X] = radiusX;
    floats[end + RADIUS_Y] = radiusY;
    floats[end + DEPTH] = depth * depthScale;
    words[end + COLOR] = (pixel & 0xffffff) | (alpha << 24);
    words[end + ALPHA_MODE] = isAdded ? ALPHA_ADD : ALPHA_BLEND;
    end += WORDS;
  }
  return end;
}

const starts = new Int32Array(2 ** DIGIT_BITS);

/** Turns counts into where each one's items start. Returns their sum. */
function accumulate(counts: Int32Array): number {
  let sum = 0;
  for (let k = 0; k < counts.length; k++) {
    const count = counts[k];
    counts[k] = sum;
    sum += count;
  }
  return sum;
}

/** One pass of a radix sort, from one list of splats to another. A positive float's bits sort as its value does. */
function sortByDigit(words: Uint32Array, from: number, to: number, count: number, shift: number): void {
  const mask = starts.length - 1;
  starts.fill(0);
  for (let k = from; k < from + count; k++) starts[(words[words[k] + DEPTH] >>> shift) & mask]++;
  accumulate(starts);
  for (let k = from; k < from + count; k++) words[to + starts[(words[words[k] + DEPTH] >>> shift) & mask]++] = words[k];
}

function firstBandOf(floats: Float32Array, splat: number): number {
  const top = floats[splat + Y] - floats[splat + RADIUS_Y] + 1;
  return top > 0 ? (top / BAND_ROWS) | 0 : 0;
}

function lastBandOf(floats: Float32Array, splat: number, lastRow: number): number {
  const bottom = floats[splat + Y] + floats[splat + RADIUS_Y];
  return (Math.min(bottom, lastRow) / BAND_ROWS) | 0;
}

const bandStarts = new Int32Array(MOST_BANDS + 1);

/** Shares a list of splats out among the bands, and returns the address of the table of their lists. */
function listByBand({ rasterizer: { heap }, blocks }: Frame, order: number, count: number, lastRow: number): number {
  let { words, floats } = heap;
  bandStarts.fill(0);
  for (let k = order; k < order + count; k++) {
    const last = lastBandOf(floats, words[k], lastRow);
    for (let band = firstBandOf(floats, words[k]); band <= last; band++) bandStarts[band]++;
  }
  const table = blocks.reserve('splat lists', 4 * (bandStarts.length + accumulate(bandStarts))) >> 2;
  const lists = table + bandStarts.length;
  ({ words, floats } = heap);
  for (let band = 0; band <= MOST_BANDS; band++) words[table + band] = 4 * (lists + bandStarts[band]);
  for (let k = order; k < order + count; k++) {
    const splat = words[k];
    const last = lastBandOf(floats, splat, lastRow);
    for (let band = firstBandOf(floats, splat); band <= last; band++) words[lists + bandStarts[band]++] = 4 * splat;
  }
  return 4 * table;
}

/** Hands these particles to a frame, for its next picture only. */
export function listSplats(frame: Frame, sight: Sight, all: readonly Particles[]): void {
  const { rasterizer, blocks, address, frontLayers = 0 } = frame;
  const { heap } = rasterizer;
  // Should memory run out below, the kernel must not read what has been freed.
  heap.write(FrameRecord, address, { splats: 0 });
  const most = all.reduce((sum, { count }) => sum + count, 0);
  if (most === 0) {
    blocks.release('splats');
    blocks.release('splat lists');
    return;
  }
  // After the splats come two lists of them, to sort between.
  const first = blocks.reserve('splats', most * (SplatRecord.size + 8)) >> 2;
  let end = first;
  for (const particles of all)
    end = project(heap, end, particles, sight, particles.emission.layers & frontLayers ? FRONT_DEPTH_SCALE : 1);
  const count = (end - first) / WORDS;
  const { words } = heap;
  for (let k = 0; k < count; k++) words[end + k] = first + WORDS * k;
  // Added light comes to the same in any order. The rest is sorted by the top two digits of its depth.
  if (all.some(({ emission }) => emission.alphaMode === 'blend')) {
    sortByDigit(words, end, end + count, count, 31 - 2 * DIGIT_BITS);
    sortByDigit(words, end + count, end, count, 31 - DIGIT_BITS);
  }
  heap.write(FrameRecord, address, { splats: listByBand(frame, end, count, sight.height - 1) });
}
