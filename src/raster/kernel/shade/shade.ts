// Shades each pixel once, after visibility is settled, in runs of one id.
//
// Every shader writes four pixels at a time, and so up to three past the end of its run. Runs go from left to right and
// rows from top to bottom, so the next one always writes over them.
import { setWord, wordAt } from '../arrays';
import { Band, idRow, pixelRow, Surface } from '../band';
import { LOOK_SHADED } from '../constants';
import { Frame } from '../frame-records';
import { evaluate } from '../geometry/weights';
import { add, advance, allW, allX, allY, allZ, div, laneOffsets, mul, packPixels, scale, splat } from '../simd';
import { applyLayers } from './layers';
import { shadeSky } from './sky';
import { colorPlanes, coordPlanes, OPAQUE, SHADER_SKY, SHADER_SMOOTH, SHADER_TEXTURED, surfaceOf } from './surface';
import { shadeTextured } from './textured';

// @inline
function shadeFlat(pixel: u32, count: i32, out: usize): void {
  const end = out + (count << 2);
  do {
    v128.store(out, i32x4.splat(pixel));
    out += 16;
  } while (out < end);
}

// @inline
function shadeSmooth(surface: Surface, x: f32, y: f32, count: i32, fill: u32, out: usize): void {
  const step = surface.colorDx;
  let color = evaluate(colorPlanes(surface), x, y);
  let oneOverW = advance(allZ(evaluate(coordPlanes(surface), x, y)), allZ(surface.coordsDx), laneOffsets());
  const end = out + (count << 2);
  do {
    const w = div(splat(1), oneOverW);
    const second = add(color, step);
    const third = add(second, step);
    const pixels = packPixels(
      mul(color, allX(w)),
      mul(second, allY(w)),
      mul(third, allZ(w)),
      mul(add(third, step), allW(w)),
    );
    v128.store(out, v128.or(pixels, i32x4.splat(fill)));
    color = add(color, scale(step, 4));
    oneOverW = add(oneOverW, scale(allZ(surface.coordsDx), 4));
    out += 16;
  } while (out < end);
}

/** A run of a surface, without its layers, written from `out` on. `fill` is set in every pixel. */
// @inline
export function shadeBase(band: Band, surface: Surface, row: i32, left: i32, right: i32, fill: u32, out: usize): void {
  const x = <f32>left - surface.originX;
  const y = <f32>row - surface.originY;
  const shader = surface.shader;
  if (shader === SHADER_TEXTURED) {
    shadeTextured(
      surface.texture,
      band.frame.filter,
      coordPlanes(surface),
      colorPlanes(surface),
      x,
      y,
      right - left,
      fill,
      out,
    );
  } else if (shader === SHADER_SMOOTH) shadeSmooth(surface, x, y, right - left, fill, out);
  else if (shader === SHADER_SKY) shadeSky(band.frame, surface.texture, row, left, right, fill, out);
  else shadeFlat(surface.flatColor | fill, right - left, out);
}

// @inline
function shadeBackground(frame: Frame, y: i32, left: i32, right: i32, out: usize): void {
  const sky = frame.sky;
  if (sky) shadeSky(frame, sky, y, left, right, OPAQUE, out);
  else shadeFlat(frame.background, right - left, out);
}

// @inline
function matchesPrevious(ids: usize): v128 {
  return i32x4.eq(v128.load(ids), v128.load(ids - 4));
}

/** Lists where each run of a row starts, and then the row's end. Returns the number of runs. */
function findRuns(band: Band, ids: usize): i32 {
  const width = band.frame.width;
  let count = 0;
  for (let first = 0; first < width; first += 64) {
    let same: u64 = 0;
    for (let k = 0; k < 64; k += 16) {
      const address = ids + ((first + k) << 2);
      const low = i16x8.narrow_i32x4_s(matchesPrevious(address), matchesPrevious(address + 16));
      const high = i16x8.narrow_i32x4_s(matchesPrevious(address + 32), matchesPrevious(address + 48));
      same |= (<u64>i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))) << k;
    }
    const inRow = u64.MAX_VALUE >> max(first + 64 - width, 0);
    for (let rest = (~same | u64(first === 0)) & inRow; rest !== 0; rest &= rest - 1)
      setWord(band.runStarts, count++, first + <i32>ctz(rest));
  }
  setWord(band.runStarts, count, width);
  return count;
}

function shadeRow(band: Band, y: i32, pixels: usize): void {
  const frame = band.frame;
  const ids = idRow(band, y);
  const runCount = findRuns(band, ids);
  let shaded = 0;
  for (let run = 0; run < runCount; run++) {
    const left = wordAt(band.runStarts, run);
    const right = wordAt(band.runStarts, run + 1);
    const id = wordAt(ids, left);
    const out = pixels + (left << 2);
    if (id === 0) {
      shadeBackground(frame, y, left, right, out);
      continue;
    }
    const surface = surfaceOf(band, id);
    shadeBase(band, surface, y, left, right, OPAQUE, out);
    if (surface.hasLayers) applyLayers(band, surface, y, left, right, out);
    shaded += right - left;
  }
  band.pixelsShaded += shaded;
}

export function shadeBand(band: Band): void {
  const frame = band.frame;
  for (let y = band.top; y < band.bottom; y++) {
    // What spills past the band's end would land in another thread's pixels, so the last row is shaded elsewhere and copied.
    const couldSpill = (band.bottom - 1 - y) * frame.width < 3;
    const pixels = couldSpill ? band.spareRow : pixelRow(frame, y);
    if (frame.look === LOOK_SHADED) shadeRow(band, y, pixels);
    else shadeFlat(frame.background, frame.width, pixels);
    if (couldSpill) memory.copy(pixelRow(frame, y), pixels, frame.width << 2);
  }
}
