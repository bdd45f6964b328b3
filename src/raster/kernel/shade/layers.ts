// Lightmaps, glows and fog. Each is one more pass over a run that is already shaded, so a surface without them pays nothing.
import { Band, Surface } from '../band';
import { ALPHA_ADD, ALPHA_MULTIPLY, FILTER_AUTO } from '../constants';
import { Frame } from '../frame-records';
import { evaluate } from '../geometry/weights';
import { add, advance, allW, allZ, clamp, div, laneOffsets, roundToInts, scale, splat, sub } from '../simd';
import { mixPixels, multiplyPixels, toGrey } from './mixing';
import { coordPlanes, lightmapPlanes, OPAQUE } from './surface';
import { sampleRun } from './textured';

/** Halves each product so that it is a positive 16-bit number; the rounding multiply then divides by 2¹⁵. */
// @inline
function brighten(products: v128, gains: v128): v128 {
  return i16x8.q15mulr_sat_s(i16x8.shr_u(products, 1), gains);
}

function applyLightmap(light: usize, intensity: f32, bytes: i32, out: usize): void {
  const gain = <i16>(intensity * 257 + 0.5);
  const gains = i16x8(gain, gain, gain, 257, gain, gain, gain, 257);
  for (let offset = 0; offset < bytes; offset += 16) {
    const pixels = v128.load(out + offset);
    const lights = v128.load(light + offset);
    const low = brighten(i16x8.extmul_low_i8x16_u(pixels, lights), gains);
    v128.store(out + offset, i8x16.narrow_i16x8_u(low, brighten(i16x8.extmul_high_i8x16_u(pixels, lights), gains)));
  }
}

function applyGlow(texels: usize, color: u32, bytes: i32, out: usize): void {
  for (let offset = 0; offset < bytes; offset += 16) {
    const glow = texels ? multiplyPixels(v128.load(texels + offset), i32x4.splat(color)) : i32x4.splat(color);
    v128.store(out + offset, i8x16.add_sat_u(v128.load(out + offset), glow));
  }
}

function applyFog(frame: Frame, surface: Surface, x: f32, y: f32, bytes: i32, out: usize): void {
  // What lies behind a flame or a stain is fogged already, so those fade to the colour that changes nothing.
  const color = surface.alphaMode === ALPHA_ADD ? 0 : surface.alphaMode === ALPHA_MULTIPLY ? 0xffffff : frame.fogColor;
  const first = evaluate(coordPlanes(surface), x, y);
  const step = surface.coordsDx;
  let columns = laneOffsets();
  for (let offset = 0; offset < bytes; offset += 16) {
    const distances = div(advance(allW(first), allW(step), columns), advance(allZ(first), allZ(step), columns));
    const shares = clamp(scale(sub(distances, splat(frame.fogStart)), 255 * frame.fogRate), splat(0), splat(255));
    v128.store(out + offset, mixPixels(v128.load(out + offset), i32x4.splat(color), toGrey(roundToInts(shares))));
    columns = add(columns, splat(4));
  }
}

export function applyLayers(band: Band, surface: Surface, row: i32, left: i32, right: i32, out: usize): void {
  const frame = band.frame;
  const material = surface.material;
  const x = <f32>left - surface.originX;
  const y = <f32>row - surface.originY;
  const count = right - left;
  const lightmap = material.lightmap;
  if (lightmap) {
    sampleRun(lightmap, FILTER_AUTO, lightmapPlanes(surface), x, y, count, OPAQUE, band.layerRow);
    applyLightmap(band.layerRow, material.lightmapIntensity, count << 2, out);
  }
  if (material.emissive !== 0) {
    const texture = material.emissiveTexture;
    if (texture) sampleRun(texture, frame.filter, coordPlanes(surface), x, y, count, 0, band.layerRow);
    applyGlow(texture ? band.layerRow : 0, material.emissive, count << 2, out);
  }
  if (frame.fogRate > 0) applyFog(frame, surface, x, y, count << 2, out);
}
