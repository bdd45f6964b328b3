// Fetches and filters the texels of four pixels.
//
// Channels are worked on in 16-bit lanes, which leaves room to multiply. Four pixels take two vectors: the even bytes
// (red and blue) and the odd ones (green and alpha).
import { WRAP_MIRROR, WRAP_REPEAT } from '../constants';
import { MipLevel } from '../scene-records';
import { add, allX, allY, clamp, joinHalves, least, mul, splat, sub } from '../simd';

/**
 * Floats from 2¹⁵ to 2¹⁶ are 1/256 apart. So adding one of those to a texel coordinate leaves it in fixed point: eight
 * bits of fraction at the bottom, and the texel above them. The middle of that range leaves room for either sign.
 */
const FIXED_POINT: f32 = 32768;
const SIGNED_FIXED_POINT: f32 = 49152;

/** What to add to a coordinate in texels. A filter starts half a texel back; an address without a mask skips the border. */
// @inline
export function fixedPointBias(isBilinear: bool, wrapsByMask: bool): v128 {
  const bias: f32 = wrapsByMask ? SIGNED_FIXED_POINT : FIXED_POINT + 1;
  return splat(isBilinear ? bias - 0.5 : bias);
}

/** Brings coordinates into the range from 0 to 1. */
// @inline
export function wrap(coords: v128, mode: i32): v128 {
  if (mode === WRAP_REPEAT) coords = sub(coords, f32x4.floor(coords));
  else if (mode === WRAP_MIRROR) {
    const half = f32x4.floor(mul(coords, splat(0.5)));
    coords = sub(coords, add(half, half));
    coords = least(coords, sub(splat(2), coords));
  }
  return clamp(coords, splat(0), splat(1));
}

/** Each lane's column in its low half, and its row in its high half. */
// @inline
function columnsAndRows(fixedU: v128, fixedV: v128): v128 {
  return joinHalves(i32x4.shr_u(fixedU, 8), i32x4.shl(fixedV, 8));
}

/** The addresses of four texels. `mask` wraps a column and a row, and `strides` holds the bytes in each. */
// @inline
export function addressByMask(fixedU: v128, fixedV: v128, mask: v128, strides: v128, firstTexel: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(v128.and(columnsAndRows(fixedU, fixedV), mask), strides), firstTexel);
}

/** The same for coordinates that `wrap` has dealt with. The bytes in a row may not fit in 16 bits, but its texels do. */
// @inline
export function addressInBorder(fixedU: v128, fixedV: v128, level: MipLevel): v128 {
  const texels = i32x4.dot_i16x8_s(columnsAndRows(fixedU, fixedV), i32x4.splat(1 | (level.rowBytes << 14)));
  return i32x4.add(i32x4.shl(texels, 2), i32x4.splat(level.texels));
}

// @inline
export function evenBytes(pixels: v128): v128 {
  return v128.and(pixels, i16x8.splat(0xff));
}

// @inline
export function oddBytes(pixels: v128): v128 {
  return i16x8.shr_u(pixels, 8);
}

/** Pixels from two vectors of channels that are each 256 times too large. */
// @inline
export function joinBytes(even: v128, odd: v128): v128 {
  const half = i16x8.splat(128);
  return v128.or(oddBytes(i16x8.add(even, half)), v128.andnot(i16x8.add(odd, half), i16x8.splat(0xff)));
}

// @inline
export function fetchNearest(addresses: v128): v128 {
  let texels = v128.load32_zero(i32x4.extract_lane(addresses, 0));
  texels = v128.load32_lane(i32x4.extract_lane(addresses, 1), texels, 1);
  texels = v128.load32_lane(i32x4.extract_lane(addresses, 2), texels, 2);
  return v128.load32_lane(i32x4.extract_lane(addresses, 3), texels, 3);
}

/** A texel and the one to its right, for each of two pixels. The border is why there always is one to its right. */
// @inline
function fetchPairs(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** A coordinate's fraction, from 0 to 255, in both halves of its lane. */
// @inline
function fractionOf(fixed: v128): v128 {
  return evenBytes(joinHalves(fixed, i32x4.shl(fixed, 16)));
}

// @inline
export function fetchBilinear(addresses: v128, fixedU: v128, fixedV: v128, rowBytes: i32): v128 {
  const first = i32x4.extract_lane(addresses, 0);
  const second = i32x4.extract_lane(addresses, 1);
  const third = i32x4.extract_lane(addresses, 2);
  const fourth = i32x4.extract_lane(addresses, 3);

  // The four weights add up to exactly 256, so a flat texture stays flat.
  const across = fractionOf(fixedU);
  const down = fractionOf(fixedV);
  const lowerRightWeight = oddBytes(i16x8.mul(across, down));
  const lowerLeftWeight = i16x8.sub(down, lowerRightWeight);
  const upperRightWeight = i16x8.sub(across, lowerRightWeight);
  const upperLeftWeight = i16x8.sub(i16x8.sub(i16x8.splat(256), down), upperRightWeight);

  const upper01 = fetchPairs(first, second);
  const upper23 = fetchPairs(third, fourth);
  const upperLeft = v128.shuffle<i32>(upper01, upper23, 0, 2, 4, 6);
  const upperRight = v128.shuffle<i32>(upper01, upper23, 1, 3, 5, 7);
  let even = i16x8.add(
    i16x8.mul(evenBytes(upperLeft), upperLeftWeight),
    i16x8.mul(evenBytes(upperRight), upperRightWeight),
  );
  let odd = i16x8.add(
    i16x8.mul(oddBytes(upperLeft), upperLeftWeight),
    i16x8.mul(oddBytes(upperRight), upperRightWeight),
  );

  const lower01 = fetchPairs(first + rowBytes, second + rowBytes);
  const lower23 = fetchPairs(third + rowBytes, fourth + rowBytes);
  const lowerLeft = v128.shuffle<i32>(lower01, lower23, 0, 2, 4, 6);
  const lowerRight = v128.shuffle<i32>(lower01, lower23, 1, 3, 5, 7);
  even = i16x8.add(
    even,
    i16x8.add(i16x8.mul(evenBytes(lowerLeft), lowerLeftWeight), i16x8.mul(evenBytes(lowerRight), lowerRightWeight)),
  );
  odd = i16x8.add(
    odd,
    i16x8.add(i16x8.mul(oddBytes(lowerLeft), lowerLeftWeight), i16x8.mul(oddBytes(lowerRight), lowerRightWeight)),
  );
  return joinBytes(even, odd);
}

/** Four texels of any texture at any coordinates: the general case, which takes no short cuts. */
// @inline
export function sample(level: MipLevel, u: v128, v: v128, wrapU: i32, wrapV: i32, isBilinear: bool): v128 {
  const fixedU = add(mul(wrap(u, wrapU), allX(level.size)), fixedPointBias(isBilinear, false));
  const fixedV = add(mul(wrap(v, wrapV), allY(level.size)), fixedPointBias(isBilinear, false));
  const addresses = addressInBorder(fixedU, fixedV, level);
  return isBilinear ? fetchBilinear(addresses, fixedU, fixedV, level.rowBytes) : fetchNearest(addresses);
}
