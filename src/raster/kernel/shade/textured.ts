// The loop in which most of a frame is spent: a run of textured pixels.
//
// Texture coordinates are divided by 1 / w at every pixel. The mip level is chosen, and the colour divided, only for
// each segment of the run. Segments are shorter where the surface recedes quickly, so that neither shows.
import { recordAt } from '../arrays';
import { Planes } from '../band';
import { FILTER_AUTO, FILTER_BILINEAR } from '../constants';
import { evaluate } from '../geometry/weights';
import { MipLevel, Texture } from '../scene-records';
import {
  add,
  advance,
  allW,
  allX,
  allY,
  allZ,
  clamp,
  div,
  greatest,
  joinHalves,
  laneOffsets,
  mul,
  roundToInts,
  roundToShorts,
  scale,
  splat,
  sub,
} from '../simd';
import {
  addressByMask,
  evenBytes,
  fetchBilinear,
  fetchNearest,
  fixedPointBias,
  joinBytes,
  oddBytes,
  sample,
} from './texels';

const SHORTEST_SEGMENT: f32 = 8;
const LONGEST_SEGMENT: f32 = 64;
/** The most that 1 / w should change along a segment, as a share of itself. */
const SEGMENT_DEPTH_CHANGE: f32 = 0.08;
/** A colour is stepped as 256 for full, with this many bits of fraction. */
const COLOR_FRACTION_BITS = 7;

/** The level at which a step of one pixel, across or down, is nearest to a step of one texel. */
// @inline
function chooseLevel(texture: Texture, coords: Planes, uv: v128, w: v128): MipLevel {
  // The quotient rule, for du/dx, dv/dx, du/dy and dv/dy at once.
  const size = recordAt<MipLevel>(texture.levels, 0).size;
  const numerators = v128.shuffle<f32>(coords.dx, coords.dy, 0, 1, 4, 5);
  const denominators = v128.shuffle<f32>(coords.dx, coords.dy, 2, 2, 6, 6);
  const steps = mul(
    sub(numerators, mul(v128.shuffle<f32>(uv, uv, 0, 1, 0, 1), denominators)),
    mul(w, v128.shuffle<f32>(size, size, 0, 1, 0, 1)),
  );
  const squares = mul(steps, steps);
  const lengths = add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
  // A float's exponent is its logarithm, rounded down. Halving it takes the square root.
  const exponent = (i32x4.extract_lane(greatest(lengths, allZ(lengths)), 0) >> 23) - 127;
  return recordAt<MipLevel>(texture.levels, min(max((exponent + 1) >> 1, 0), texture.levelCount - 1));
}

/** The colour at a segment's start and its step, in 16-bit fixed point: (red | blue, green | alpha), and the same of the step. */
// @inline
function fixColors(first: v128, last: v128, steps: v128): v128 {
  const toFixed: f32 = <f32>(256 << COLOR_FRACTION_BITS) / 255;
  const start = scale(clamp(first, splat(0), splat(255)), toFixed);
  const end = scale(clamp(last, splat(0), splat(255)), toFixed);
  const rounded = roundToShorts(add(start, splat(<f32>(1 << (COLOR_FRACTION_BITS - 1)))));
  const step = roundToShorts(div(sub(end, start), greatest(steps, splat(1))));
  return joinHalves(
    v128.shuffle<f32>(rounded, step, 0, 1, 4, 5),
    i32x4.shl(v128.shuffle<f32>(rounded, step, 2, 3, 6, 7), 16),
  );
}

/** It is compiled once for each combination of the first three arguments. */
// @inline
function shadeSegments(
  isBilinear: bool,
  wrapsByMask: bool,
  isTinted: bool,
  texture: Texture,
  coords: Planes,
  colors: Planes,
  x: f32,
  y: f32,
  count: i32,
  fill: u32,
  out: usize,
): void {
  let first = evaluate(coords, x, y);
  let firstColor = isTinted ? evaluate(colors, x, y) : splat(0);
  const pixelsPerChange = div(splat(SEGMENT_DEPTH_CHANGE), f32x4.abs(allZ(coords.dx)));
  while (true) {
    const longest = roundToInts(
      clamp(mul(allZ(first), pixelsPerChange), splat(SHORTEST_SEGMENT), splat(LONGEST_SEGMENT)),
    );
    const length = min(count, i32x4.extract_lane(longest, 0) & ~3);
    const steps = f32x4.convert_i32x4_s(i32x4.splat(length - 1));
    const middle = advance(first, coords.dx, scale(steps, 0.5));
    const middleW = div(splat(1), allZ(middle));
    const middleUv = mul(middle, middleW);
    const level = chooseLevel(texture, coords, middleUv, middleW);

    // Whole repeats of the texture are taken off, to keep the coordinates within reach of fixed point.
    const repeats = v128.shuffle<f64>(f32x4.floor(middleUv), splat(0), 0, 2);
    const start = wrapsByMask ? mul(sub(first, mul(repeats, allZ(first))), level.size) : first;
    const step = wrapsByMask ? mul(sub(coords.dx, mul(repeats, allZ(coords.dx))), level.size) : coords.dx;
    let uOverW = advance(allX(start), allX(step), laneOffsets());
    let vOverW = advance(allY(start), allY(step), laneOffsets());
    let oneOverW = advance(allZ(start), allZ(step), laneOffsets());
    const stride = scale(step, 4);
    const rowBytes = level.rowBytes;
    const mask = i32x4.splat((level.width - 1) | ((level.height - 1) << 16));
    const strides = i32x4.splat(4 | (rowBytes << 16));
    const firstTexel = i32x4.splat(level.texels + rowBytes + 4);

    const lastColor = div(advance(firstColor, colors.dx, steps), allZ(advance(first, coords.dx, steps)));
    const fixedColors = fixColors(div(firstColor, allZ(first)), lastColor, steps);
    const pixelOffsets = i16x8(0, 0, 1, 1, 2, 2, 3, 3);
    let redBlue = i16x8.add(allX(fixedColors), i16x8.mul(allZ(fixedColors), pixelOffsets));
    let greenAlpha = i16x8.add(allY(fixedColors), i16x8.mul(allW(fixedColors), pixelOffsets));
    const colorStride = i16x8.shl(fixedColors, 2);

    const end = out + (length << 2);
    do {
      const u = div(uOverW, oneOverW);
      const v = div(vOverW, oneOverW);
      let pixels: v128;
      if (wrapsByMask) {
        const fixedU = add(u, fixedPointBias(isBilinear, true));
        const fixedV = add(v, fixedPointBias(isBilinear, true));
        const addresses = addressByMask(fixedU, fixedV, mask, strides, firstTexel);
        pixels = isBilinear ? fetchBilinear(addresses, fixedU, fixedV, rowBytes) : fetchNearest(addresses);
      } else pixels = sample(level, u, v, texture.wrapU, texture.wrapV, isBilinear);
      if (isTinted) {
        const even = i16x8.mul(evenBytes(pixels), i16x8.shr_u(redBlue, COLOR_FRACTION_BITS));
        pixels = joinBytes(even, i16x8.mul(oddBytes(pixels), i16x8.shr_u(greenAlpha, COLOR_FRACTION_BITS)));
        redBlue = i16x8.add(redBlue, allZ(colorStride));
        greenAlpha = i16x8.add(greenAlpha, allW(colorStride));
      }
      v128.store(out, v128.or(pixels, i32x4.splat(fill)));
      uOverW = add(uOverW, allX(stride));
      vOverW = add(vOverW, allY(stride));
      oneOverW = add(oneOverW, allZ(stride));
      out += 16;
    } while (out < end);

    count -= length;
    if (count === 0) return;
    first = advance(first, coords.dx, add(steps, splat(1)));
    firstColor = advance(firstColor, colors.dx, add(steps, splat(1)));
  }
}

// @inline
export function isBilinearIn(texture: Texture, filter: i32): bool {
  return (filter === FILTER_AUTO ? texture.filter : filter) === FILTER_BILINEAR;
}

/** Texel × colour for `count` pixels from (x, y), which are taken from the planes' origin. `fill` is set in every pixel. */
export function shadeTextured(
  texture: Texture,
  filter: i32,
  coords: Planes,
  colors: Planes,
  x: f32,
  y: f32,
  count: i32,
  fill: u32,
  out: usize,
): void {
  if (isBilinearIn(texture, filter)) {
    if (texture.wrapsByMask) shadeSegments(true, true, true, texture, coords, colors, x, y, count, fill, out);
    else shadeSegments(true, false, true, texture, coords, colors, x, y, count, fill, out);
  } else if (texture.wrapsByMask) shadeSegments(false, true, true, texture, coords, colors, x, y, count, fill, out);
  else shadeSegments(false, false, true, texture, coords, colors, x, y, count, fill, out);
}

/** The texels alone, for a lightmap or a glow. */
export function sampleRun(
  texture: Texture,
  filter: i32,
  coords: Planes,
  x: f32,
  y: f32,
  count: i32,
  fill: u32,
  out: usize,
): void {
  if (isBilinearIn(texture, filter)) shadeSegments(true, false, false, texture, coords, coords, x, y, count, fill, out);
  else shadeSegments(false, false, false, texture, coords, coords, x, y, count, fill, out);
}
