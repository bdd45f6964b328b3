// Applies light that was worked out at four points to the pixels at them, or between them.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { advance, div, greatest, laneOffsets, mul, roundToInts, scale, splat, sub } from '../simd';
import { developLinear, multiplyLevels } from './develop';
import { EvenLight } from './records';
import { fillTriple, Triple } from './triple';

const FRACTION_BITS = 7;
const HALF: i16 = 64;

// @inline
function following(values: v128): v128 {
  return v128.shuffle<f32>(values, values, 1, 2, 3, 3);
}

/** 1 over the number of pixels from each point to the next. */
// @inline
function perPixel(columns: v128): v128 {
  return div(splat(1), greatest(splat(1), sub(following(columns), columns)));
}

/** Develops `count` of the run's pixels from `first`, with the points' gain and offset and their steps. */
// @inline
export function developPixels(band: Band, draw: Draw, first: i32, count: i32): void {
  const run = band.run;
  const out = run.out + (first << 2);
  const glows = draw.material.emissiveTexture ? run.glows + (first << 2) : 0;
  if (band.run.isLinear) developLinear(band, out, count, glows, scale(draw.material.glow, band.frame.exposure));
  else multiplyLevels(band.points, out, count);
}

export function developEvenly(band: Band, draw: Draw, light: EvenLight, first: i32, count: i32): void {
  const points = band.points;
  fillTriple(points.gain, light.gain);
  fillTriple(points.offset, light.offset);
  fillTriple(points.gainStep, splat(0));
  fillTriple(points.offsetStep, splat(0));
  developPixels(band, draw, first, count);
}

/** Sets each channel of `values` to its four pixels from one of the `known` points on, and of `steps` to its step. */
// @inline
function startFrom(values: Triple, steps: Triple, known: Triple, point: i32, share: v128): void {
  for (let channel = 0; channel < 48; channel += 16) {
    const address = changetype<usize>(known) + channel + (point << 2);
    const first = v128.load32_splat(address);
    const slope = mul(sub(v128.load32_splat(address, 4), first), share);
    v128.store(changetype<usize>(values) + channel, advance(first, slope, laneOffsets()));
    v128.store(changetype<usize>(steps) + channel, scale(slope, 4));
  }
}

/** The points are at `columns`, which are `step` pixels apart from `first` on, but for any past the run's end. */
export function spreadLight(band: Band, draw: Draw, columns: v128, first: i32, step: i32, count: i32): void {
  const points = band.points;
  // These two have served their turn, and now keep what is known while the gain and the offset run along.
  const gains = points.diffuse;
  const offsets = points.tinted;
  memory.copy(changetype<usize>(gains), changetype<usize>(points.gain), offsetof<Triple>());
  memory.copy(changetype<usize>(offsets), changetype<usize>(points.offset), offsetof<Triple>());
  let shares = perPixel(columns);
  for (let point = 0; count > 0; point++, count -= step, first += step) {
    const share = v128.shuffle<f32>(shares, shares, 0, 0, 0, 0);
    startFrom(points.gain, points.gainStep, gains, point, share);
    if (band.run.isLinear) startFrom(points.offset, points.offsetStep, offsets, point, share);
    developPixels(band, draw, first, min(step, count));
    shares = following(shares);
  }
}

/** The same for a surface of one colour. Only the points are developed, and it is their `pixels` that are spread. */
export function spreadColor(pixels: v128, columns: v128, out: usize, step: i32, count: i32): void {
  let shares = roundToInts(scale(perPixel(columns), 32767));
  for (; count > 0; count -= step) {
    // Two pixels to a vector, with each channel in 16-bit fixed point.
    const from = i16x8.shl(i16x8.extend_low_i8x16_u(v128.shuffle<u32>(pixels, pixels, 0, 0, 0, 0)), FRACTION_BITS);
    const to = i16x8.shl(i16x8.extend_low_i8x16_u(v128.shuffle<u32>(pixels, pixels, 1, 1, 1, 1)), FRACTION_BITS);
    const slope = i16x8.q15mulr_sat_s(i16x8.sub(to, from), v128.shuffle<u16>(shares, shares, 0, 0, 0, 0, 0, 0, 0, 0));
    const twoSteps = i16x8.add(slope, slope);
    let pair = i16x8.add(i16x8.add(from, i16x8.splat(HALF)), v128.and(slope, i64x2(0, -1)));
    const end = out + (min(step, count) << 2);
    do {
      const nextPair = i16x8.add(pair, twoSteps);
      v128.store(out, i8x16.narrow_i16x8_u(i16x8.shr_s(pair, FRACTION_BITS), i16x8.shr_s(nextPair, FRACTION_BITS)));
      pair = i16x8.add(nextPair, twoSteps);
      out += 16;
    } while (out < end);
    pixels = following(pixels);
    shares = following(shares);
  }
}
