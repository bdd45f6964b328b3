// Blended surfaces are shaded as they are drawn, back to front, over the finished opaque picture.
import { Band, depthRow, pixelRow } from '../band';
import { ALPHA_ADD, ALPHA_MULTIPLY } from '../constants';
import { coarsen, depthsAt, fourColumns } from '../cover/depth';
import { idOf, leftOf, MARGIN, rightOf, rowOf, UNCUT_LEFT, UNCUT_RIGHT } from '../cover/queue';
import { add, allW, div, greatest, mul, packPixel, scale, splat, sub, unpackPixel } from '../simd';
import { OPAQUE } from './attributes';
import { mixPixels, multiplyPixels, toGrey } from './mixing';
import { FULL_COLOR, shadeNow } from './shade';
import { surfaceOf } from './surface';

// @inline
function blendOverOpaque(source: v128, target: v128, mode: i32): v128 {
  const alphas = toGrey(i32x4.shr_u(source, 24));
  if (mode === ALPHA_ADD) return i8x16.add_sat_u(target, multiplyPixels(source, alphas));
  return mixPixels(target, mode === ALPHA_MULTIPLY ? multiplyPixels(source, target) : source, alphas);
}

/** One pixel over another that may itself be see-through. With straight alpha that takes a divide. */
export function blendPixel(source: u32, target: u32, mode: i32): u32 {
  if (target >= OPAQUE || mode === ALPHA_MULTIPLY) {
    return i32x4.extract_lane(blendOverOpaque(i32x4.splat(source), i32x4.splat(target), mode), 0);
  }
  const over = unpackPixel(source);
  const under = unpackPixel(target);
  let overShare = scale(allW(over), 1.0 / 255.0);
  let underShare = scale(allW(under), 1.0 / 255.0);
  if (mode !== ALPHA_ADD) underShare = mul(underShare, sub(splat(1), overShare));
  const sum = add(mul(over, overShare), mul(under, underShare));
  // Added light hides nothing, but straight alpha cannot say so. It gets the least alpha that can carry it.
  if (mode === ALPHA_ADD)
    overShare = mul(overShare, splat(<f32>max(max(source & 255, (source >> 8) & 255), (source >> 16) & 255) / 255));
  const alpha = f32x4.pmin(add(overShare, underShare), splat(1));
  return packPixel(v128.shuffle<f32>(div(sum, greatest(alpha, splat(1e-6))), scale(alpha, 255), 0, 1, 2, 7));
}

/** Mixes `count` pixels into the picture, and touches no others. */
export function blendRun(band: Band, source: usize, target: usize, count: i32, mode: i32): void {
  let offset = 0;
  if (band.frame.background >= OPAQUE) {
    for (; offset + 16 <= count << 2; offset += 16) {
      v128.store(target + offset, blendOverOpaque(v128.load(source + offset), v128.load(target + offset), mode));
    }
  }
  for (; offset < count << 2; offset += 4)
    store<u32>(target + offset, blendPixel(load<u32>(source + offset), load<u32>(target + offset), mode));
}

/**
 * The first pixel from `x` on that is in front of the depth buffer, or the first that is not; or else the span's end.
 * A tie counts as in front, so that a decal shows on its wall.
 */
export function findPixel(band: Band, span: usize, x: i32, isInFront: bool): i32 {
  const right = rightOf(span);
  for (; x < right; x += 4) {
    const favoured = add(depthsAt(span, fourColumns(band, x)), v128.load32_splat(span, MARGIN));
    const depths = band.frame.hasCoarseDepth ? coarsen(favoured) : favoured;
    const inFront = i32x4.bitmask(f32x4.ge(depths, v128.load(depthRow(band, rowOf(span)) + (x << 2))));
    const found = isInFront ? inFront : inFront ^ 15;
    if (found !== 0) return min(x + ctz(found), right);
  }
  return right;
}

export function blendSpan(band: Band, span: usize): void {
  const y = rowOf(span);
  let shadedEnd = 0;
  for (let left = findPixel(band, span, leftOf(span), true); left < rightOf(span); ) {
    const end = findPixel(band, span, left, false);
    const surface = surfaceOf(band, idOf(span));
    if (end > shadedEnd) {
      const start = surface.draw.blendsUncut ? load<i32>(span, UNCUT_LEFT) : left;
      shadedEnd = surface.draw.blendsUncut ? load<i32>(span, UNCUT_RIGHT) : end;
      shadeNow(band, surface, y, start, shadedEnd, band.sourceRow + (start << 2), FULL_COLOR);
    }
    blendRun(
      band,
      band.sourceRow + (left << 2),
      pixelRow(band.frame, y) + (left << 2),
      end - left,
      surface.draw.instance.alphaMode,
    );
    band.pixelsShaded += end - left;
    left = findPixel(band, span, end, true);
  }
}
