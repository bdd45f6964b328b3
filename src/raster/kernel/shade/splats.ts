// Particles. src/effects/kernel has put them on screen, and in order from back to front.
import { wordAt } from '../arrays';
import { Band, depthRow, pixelRow } from '../band';
import { ALPHA_BLEND } from '../constants';
import { fourColumns } from '../cover/depth';
import { Splat } from '../frame-records';
import { bottomOf, findOverlaps, overlaps, topOf } from '../rows';
import { add, allW, allX, allY, allZ, least, mul, roundToShorts, splat, sub, wOf, xOf, yOf, zOf } from '../simd';
import { OPAQUE } from './attributes';
import { blendPixel } from './blend';

// @inline
export function hasSplats(band: Band): bool {
  const list = band.frame.splats;
  return list !== null && overlaps(list.allRows, band.rows);
}

/** Two pixels, with 16 bits to a channel. A colour that `hides` nothing is added, and may pass 255. */
// @inline
function mixPair(color: v128, old: v128, hides: v128, alphas: v128): v128 {
  return i16x8.add(old, i16x8.q15mulr_sat_s(i16x8.sub(color, v128.and(old, hides)), alphas));
}

/** Goes down each strip of four columns that starts before `end`, and returns the next. Past the rim, alpha is 0. */
function drawStrips(band: Band, spot: Splat, top: i32, height: i32, end: i32): i32 {
  const frame = band.frame;
  const ellipse = spot.ellipse;
  const depth = splat(spot.depth);
  const color = i16x8.extend_low_i8x16_u(i32x4.splat(spot.color));
  const hides = i32x4.splat(-i32(spot.alphaMode === ALPHA_BLEND));
  const depthBytes = band.rowBytes;
  const pixelBytes = frame.width << 2;
  let x = spot.left;
  // V8 works out what does not change before a loop only if the loop's test is at its end.
  do {
    const across = mul(sub(fourColumns(band, x), allX(ellipse)), allZ(ellipse));
    const inMiddleRow = sub(splat(spot.peak), mul(across, across));
    const rounding = roundToShorts(inMiddleRow);
    let down = mul(sub(splat(<f32>top), allY(ellipse)), allW(ellipse));
    let depths = depthRow(band, top) + (x << 2);
    let pixels = pixelRow(frame, top) + (x << 2);
    let rowsLeft = height;
    do {
      const shorts = v128.and(sub(rounding, least(inMiddleRow, mul(down, down))), f32x4.ge(depth, v128.load(depths)));
      const alphas = v128.shuffle<i16>(shorts, shorts, 0, 0, 2, 2, 4, 4, 6, 6);
      const old = v128.load(pixels);
      const low = mixPair(color, i16x8.extend_low_i8x16_u(old), hides, v128.shuffle<i32>(alphas, alphas, 0, 0, 1, 1));
      const high = mixPair(color, i16x8.extend_high_i8x16_u(old), hides, v128.shuffle<i32>(alphas, alphas, 2, 2, 3, 3));
      v128.store(pixels, i8x16.narrow_i16x8_u(low, high));
      depths += depthBytes;
      pixels += pixelBytes;
      down = add(down, allW(ellipse));
    } while (--rowsLeft);
    x += 4;
  } while (x < end);
  return x;
}

/** Strips cannot stop at the picture's edge, nor blend with what is see-through. That is left to single pixels. */
function drawSplat(band: Band, spot: Splat, right: i32): void {
  const frame = band.frame;
  const top = max(topOf(spot.rows), band.top);
  const bottom = min(bottomOf(spot.rows), band.bottom);
  const end = min(right, frame.width - 3);
  let x = spot.left;
  if (x < end && frame.background >= OPAQUE) x = drawStrips(band, spot, top, bottom - top, end);
  for (; x < min(right, frame.width); x++) {
    for (let y = top; y < bottom; y++) {
      const across = (<f32>x - xOf(spot.ellipse)) * zOf(spot.ellipse);
      const down = (<f32>y - yOf(spot.ellipse)) * wOf(spot.ellipse);
      const alpha = <i32>(spot.peak - across * across - down * down) >> 7;
      const pixel = pixelRow(frame, y) + (x << 2);
      if (alpha > 0 && spot.depth >= load<f32>(depthRow(band, y) + (x << 2)))
        store<u32>(pixel, blendPixel((spot.color ^ OPAQUE) | (alpha << 24), load<u32>(pixel), spot.alphaMode));
    }
  }
}

export function drawSplats(band: Band): void {
  const list = band.frame.splats;
  for (let first = 0; list && first < list.count; ) {
    // Many are found before any is drawn, and a word of each is read, so that the waits for memory overlap.
    let end = band.fetched;
    for (; first < list.count && end < band.fetched + 8 * 64; first += 64) {
      for (let rest = findOverlaps(list.rows, first, band.rows); rest !== 0; rest &= rest - 1, end += 8) {
        const spot = changetype<Splat>(wordAt(list.addresses, first + <i32>ctz(rest)));
        store<Splat>(end, spot);
        store<i32>(end, spot.right, 4);
      }
    }
    for (let found = band.fetched; found < end; found += 8) drawSplat(band, load<Splat>(found), load<i32>(found, 4));
  }
}
