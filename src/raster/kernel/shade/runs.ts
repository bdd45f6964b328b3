// Shades each pixel of a band once, after visibility is settled, in runs of one id.
import { setWord, wordAt } from '../arrays';
import { Band, idRow, pixelRow } from '../band';
import { LOOK_SHADED, SHADER_FLAT } from '../constants';
import { listMarkedRuns } from '../cover/coverage';
import { fourColumns } from '../cover/depth';
import { splat, sub } from '../simd';
import { OPAQUE } from './attributes';
import { shadeFlat } from './flat';
import { FULL_COLOR, finishRuns, shadeBackground, shadeRun, shadeSmooth } from './shade';
import { findSurface, reserveSurface, setUpReserved, surfaceOf } from './surface';

// @inline
function matchesPrevious(ids: usize): v128 {
  return i32x4.eq(v128.load(ids), v128.load(ids - 4));
}

/** Lists where each run of a row starts, and returns how many there are. */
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
  return count;
}

/**
 * Shades runs from `run` on for as long as they are plain, and returns the first that is not. Where triangles are tiny
 * that is most of a row, and a loop that calls nothing keeps its registers.
 */
function shadePlainRuns(band: Band, y: i32, run: i32, runCount: i32, pixels: usize): i32 {
  const ids = idRow(band, y);
  const starts = band.runStarts;
  const row = splat(<f32>y);
  for (; run < runCount; run++) {
    const left = wordAt(starts, run);
    const surface = findSurface(band, wordAt(ids, left));
    if (surface === null || !surface.isPlain) break;
    const count = wordAt(starts, run + 1) - left;
    if (surface.shader === SHADER_FLAT) shadeFlat(surface.flatColor | OPAQUE, count, pixels + (left << 2));
    else {
      const from = sub(v128.shuffle<f32>(fourColumns(band, left), row, 0, 4, 1, 5), surface.origin);
      shadeSmooth(surface, from, count, OPAQUE, pixels + (left << 2));
    }
  }
  return run;
}

export function shadeRow(band: Band, y: i32, pixels: usize): void {
  const ids = idRow(band, y);
  const runCount = band.marksStarts ? listMarkedRuns(band, y) : findRuns(band, ids);
  setWord(band.runStarts, runCount, band.frame.width);
  // New triangles are set up together first, so that their vertices are fetched from memory side by side.
  let next = band.nextSurface;
  for (let run = 0; run < runCount; run++) next = reserveSurface(band, wordAt(ids, wordAt(band.runStarts, run)), next);
  setUpReserved(band, next);

  let shaded = 0;
  for (let run = 0; run < runCount; run++) {
    const left = wordAt(band.runStarts, run);
    const right = wordAt(band.runStarts, run + 1);
    const id = wordAt(ids, left);
    if (id === 0) shadeBackground(band, y, left, right, pixels + (left << 2));
    else {
      const surface = surfaceOf(band, id);
      if (surface.isPlain) {
        finishRuns(band);
        run = shadePlainRuns(band, y, run, runCount, pixels) - 1;
      } else shadeRun(band, surface, y, left, right, OPAQUE, pixels + (left << 2), FULL_COLOR);
      shaded += wordAt(band.runStarts, run + 1) - left;
    }
  }
  finishRuns(band);
  band.pixelsShaded += shaded;
}

export function shadeBand(band: Band): void {
  const frame = band.frame;
  for (let y = band.top; y < band.bottom; y++) {
    // What spills past the band's end would land in another thread's pixels, so the last row is shaded elsewhere and
    // copied.
    const couldSpill = (band.bottom - 1 - y) * frame.width < 3;
    const pixels = couldSpill ? band.spareRow : pixelRow(frame, y);
    if (frame.look === LOOK_SHADED) shadeRow(band, y, pixels);
    else shadeFlat(frame.background, frame.width, pixels);
    if (couldSpill) memory.copy(pixelRow(frame, y), pixels, frame.width << 2);
  }
}
