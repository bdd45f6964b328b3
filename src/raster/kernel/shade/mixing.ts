// Arithmetic on four pixels at once, where a byte stands for a fraction from 0 to 1.
import { evenBytes, oddBytes } from './texels';

/** n / 255, rounded, for n up to 255². It is n / 256 × (1 + 1 / 256), which needs only shifts. */
// @inline
function divideBy255(n: v128): v128 {
  const rounded = i16x8.add(n, i16x8.splat(128));
  return oddBytes(i16x8.add(rounded, oddBytes(rounded)));
}

// @inline
export function multiplyPixels(a: v128, b: v128): v128 {
  const even = divideBy255(i16x8.mul(evenBytes(a), evenBytes(b)));
  return v128.or(even, i16x8.shl(divideBy255(i16x8.mul(oddBytes(a), oddBytes(b))), 8));
}

/** From `a` to `b` as each byte of `shares` goes from 0 to 255. */
// @inline
export function mixPixels(a: v128, b: v128, shares: v128): v128 {
  const rest = v128.not(shares);
  const even = i16x8.add(i16x8.mul(evenBytes(a), evenBytes(rest)), i16x8.mul(evenBytes(b), evenBytes(shares)));
  const odd = i16x8.add(i16x8.mul(oddBytes(a), oddBytes(rest)), i16x8.mul(oddBytes(b), oddBytes(shares)));
  return v128.or(divideBy255(even), i16x8.shl(divideBy255(odd), 8));
}

/** Copies a byte in each lane into its red, green and blue, and leaves its alpha 0. */
// @inline
export function toGrey(bytes: v128): v128 {
  return i32x4.mul(bytes, i32x4.splat(0x010101));
}
