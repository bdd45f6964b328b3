// Four pixels of the run in hand: where they are, and writing them once they are lit.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { Light } from '../light-records';
import { findVisibility } from '../shadow/visibility';
import { advance, allW, allX, allY, allZ, div, greatest, laneOffsets, least, mul, splat } from '../simd';
import { developColor } from './develop';
import { LitSurface } from './records';
import { developPixels, spreadColor, spreadLight } from './spread';
import { Triple } from './triple';

export const CHUNK = 12;
export const BLOCK = 4 * CHUNK;

/** Four of the run's pixels, `step` apart. Any past its end are taken at its end, which is still on the triangle. */
// @inline
export function columnsFrom(band: Band, first: i32, step: i32): v128 {
  return least(band.run.last, advance(splat(<f32>first), laneOffsets(), splat(<f32>step)));
}

/** Sets a triple to three planes at four columns, from their `first` values and their `step`, times `w`. */
// @inline
export function follow(out: Triple, first: v128, step: v128, columns: v128, w: v128): void {
  out.x = mul(advance(allX(first), allX(step), columns), w);
  out.y = mul(advance(allY(first), allY(step), columns), w);
  out.z = mul(advance(allZ(first), allZ(step), columns), w);
}

/** Finds where four of the run's pixels are in the world, and returns their w. */
// @inline
export function locate(band: Band, lit: LitSurface, columns: v128, out: Triple): v128 {
  const first = band.run.position;
  const step = lit.positions.dx;
  const w = div(splat(1), advance(allW(first), allW(step), columns));
  follow(out, first, step, columns, w);
  return w;
}

// @inline
export function developAtPoints(band: Band, draw: Draw, lit: LitSurface, first: i32): void {
  if (lit.isOneColor) v128.store(band.run.out + (first << 2), developColor(band, lit, draw.isLinear));
  else developPixels(band, draw, first, 4);
}

/** Spreads the points' light over up to three steps of pixels. */
// @inline
export function spreadFromPoints(
  band: Band,
  draw: Draw,
  lit: LitSurface,
  columns: v128,
  first: i32,
  step: i32,
  count: i32,
): void {
  if (lit.isOneColor)
    spreadColor(developColor(band, lit, draw.isLinear), columns, band.run.out + (first << 2), step, count);
  else spreadLight(band, draw, columns, first, step, count);
}

/** What a light does over some pixels: it reaches none, or all, or the edge of its shadow may cross them. */
export const DARK = 0;
export const LIT = 1;
export const UNSURE = 2;

/** The summary of a shadow map errs towards doubt. Asking at each pixel of a chunk is far less work than lighting it. */
export function askEachPixel(band: Band, lit: LitSurface, light: Light, first: i32, count: i32): i32 {
  let darkest = splat(1);
  let lightest = splat(0);
  for (let x = first; x < first + count; x += 4) {
    locate(band, lit, columnsFrom(band, x, 1), band.points.position);
    const visibility = findVisibility(band, lit, light, splat(1));
    darkest = least(darkest, visibility);
    lightest = greatest(lightest, visibility);
  }
  return !v128.any_true(lightest) ? DARK : i32x4.all_true(f32x4.eq(darkest, splat(1))) ? LIT : UNSURE;
}
