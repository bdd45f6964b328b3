// A panorama, looked up by the direction of each pixel's ray.
import { recordAt } from '../arrays';
import { Band } from '../band';
import { WRAP_CLAMP } from '../constants';
import { MipLevel, Texture } from '../scene-records';
import { add, advance, allX, allY, allZ, div, greatest, laneOffsets, least, mul, splat, sub } from '../simd';
import { planPixels } from './addresses';
import { GREEN_ALPHA, isBilinearIn, RED_BLUE, TINT_FRACTION_BITS } from './plan';
import { planAnyTexels } from './texels';

/** atan2(y, x) in turns, good to about a hundred-thousandth of one. */
// @inline
function turnsOf(y: v128, x: v128): v128 {
  const sizeX = f32x4.abs(x);
  const sizeY = f32x4.abs(y);
  const ratio = div(least(sizeX, sizeY), greatest(greatest(sizeX, sizeY), splat(1e-30)));
  // An odd polynomial fitted to the arctangent over the first eighth of a turn. Symmetry gives the other seven.
  const square = mul(ratio, ratio);
  const upperTerms = advance(splat(0.0232796), splat(-0.0062049), square);
  let turns = mul(ratio, advance(splat(0.1590298), advance(splat(-0.0511166), upperTerms, square), square));
  turns = v128.bitselect(sub(splat(0.25), turns), turns, f32x4.gt(sizeY, sizeX));
  turns = v128.bitselect(sub(splat(0.5), turns), turns, f32x4.lt(x, splat(0)));
  return v128.bitselect(f32x4.neg(turns), turns, f32x4.lt(y, splat(0)));
}

/** It has no segments, but goes straight into the plan's pixels, after those of any segments before it. */
export function planSky(band: Band, texture: Texture, y: i32, left: i32, right: i32, offset: usize): void {
  const frame = band.frame;
  const isBilinear = isBilinearIn(texture, frame.filter);
  planPixels(band.texturePlan, isBilinear, true);
  let pixel = band.texturePlan.pixels + offset;
  const level = recordAt<MipLevel>(texture.levels, 0);
  const white = i16x8.shl(i16x8.splat(256), TINT_FRACTION_BITS);
  const onRow = advance(frame.skyAt, frame.skyDy, splat(<f32>y));
  for (let x = left; x < right; x += 4, pixel += 16) {
    const columns = add(splat(<f32>x), laneOffsets());
    const east = advance(allX(onRow), allX(frame.skyDx), columns);
    const up = advance(allY(onRow), allY(frame.skyDx), columns);
    const south = advance(allZ(onRow), allZ(frame.skyDx), columns);
    const u = add(turnsOf(east, f32x4.neg(south)), splat(0.5));
    const v = mul(turnsOf(f32x4.sqrt(add(mul(east, east), mul(south, south))), up), splat(2));
    planAnyTexels(pixel, level, u, v, WRAP_CLAMP, WRAP_CLAMP, isBilinear);
    v128.store(pixel, white, RED_BLUE);
    v128.store(pixel, white, GREEN_ALPHA);
  }
}
