// Particles. The host has put them on screen, and listed those of each band from back to front (src/effects/splats.ts).
import { wordAt } from '../arrays';
import { Band, depthRow, pixelRow } from '../band';
import { BAND_ROWS } from '../constants';
import { fourColumns } from '../cover/depth';
import { Splat } from '../frame-records';
import { add, allX, allZ, div, greatest, mul, nextCenters, roundToShorts, splat, sub, wOf, yOf } from '../simd';
import { blendRun } from './blend';

/** Where the band's list starts, or for 1, where it ends. */
// @inline
function listOf(band: Band, end: i32): usize {
  return wordAt(band.frame.splats, <u32>band.top / BAND_ROWS + end);
}

// @inline
export function hasSplats(band: Band): bool {
  return band.frame.splats !== 0 && listOf(band, 0) < listOf(band, 1);
}

function drawSplat(band: Band, spot: Splat): void {
  const frame = band.frame;
  const ellipse = spot.ellipse;
  const radii = v128.shuffle<f64>(ellipse, ellipse, 1, 1);
  const box = nextCenters(v128.shuffle<f64>(sub(ellipse, radii), add(ellipse, radii), 0, 2), frame.size);
  const left = i32x4.extract_lane(box, 0);
  // Four pixels are blended as quickly as one. Those past the rim have no alpha.
  const count = min((i32x4.extract_lane(box, 2) - left + 3) & ~3, frame.width - left);
  const peak = splat(<f32>(spot.color >> 24));
  const color = i32x4.splat(spot.color & 0xffffff);
  for (let y = max(i32x4.extract_lane(box, 1), band.top); y < min(i32x4.extract_lane(box, 3), band.bottom); y++) {
    const down = (<f32>y - yOf(ellipse)) / wOf(ellipse);
    const depths = depthRow(band, y) + (left << 2);
    let shown = splat(0);
    for (let k = 0; k < count; k += 4) {
      const across = div(sub(fourColumns(band, left + k), allX(ellipse)), allZ(ellipse));
      const alphas = mul(peak, greatest(splat(0), sub(splat(1 - down * down), mul(across, across))));
      const seen = v128.and(alphas, f32x4.ge(splat(spot.depth), v128.load(depths + (k << 2))));
      v128.store(band.sourceRow + (k << 2), v128.or(color, i32x4.shl(roundToShorts(seen), 24)));
      shown = v128.or(shown, seen);
    }
    if (v128.any_true(shown)) blendRun(band, band.sourceRow, pixelRow(frame, y) + (left << 2), count, spot.alphaMode);
  }
}

export function drawSplats(band: Band): void {
  for (let entry = listOf(band, 0); entry < listOf(band, 1); entry += 4) drawSplat(band, load<Splat>(entry));
}
