// Shades one run of one surface: some pixels in a row that all show the same triangle.
//
// Every loop writes four pixels at a time, and so up to three past the end of its run. Runs go from left to right and
// rows from top to bottom, so the next one always writes over them.
import { Band, Surface } from '../band';
import { PASS_BLENDED, SHADER_FLAT, SHADER_SKY, SHADER_SMOOTH } from '../constants';
import { evaluate } from '../geometry/weights';
import { developPanorama, shadeSmoothSky } from '../light/daylight';
import { addLamps, findLampsAlong } from '../light/lamps';
import { litSurfaceOf } from '../light/memory';
import { lightRun } from '../light/pixels';
import { Texture } from '../scene-records';
import { add, advance, allW, allX, allY, allZ, div, laneOffsets, mul, packPixels, scale, splat, sub } from '../simd';
import { colorPlanes, coordPlanes, lightmapPlanes, OPAQUE } from './attributes';
import { drawPlan, multiplyByPlan } from './fetch';
import { shadeFlat } from './flat';
import { applyLayers } from './layers';
import {
  ENOUGH_PLANNED,
  FILTERS_LIGHTMAP,
  FILTERS_TEXTURE,
  GAIN_SHIFT,
  HAS_LIGHTMAP,
  HAS_TEXTURE,
  IS_SPARSE,
  LIGHTMAP_FILTER_SHIFT,
  skyRecipe,
} from './plan';
import { addPlainSegments, addSparseSegment, addTintedSegments, isMagnified } from './segments';
import { planSky } from './sky';

/** What is wanted of a run. An alpha test needs no light and no fog. */
export const FULL_COLOR = true;
export const ALPHA_ONLY = false;

// @inline
export function shadeSmooth(surface: Surface, from: v128, count: i32, fill: u32, out: usize): void {
  const step = surface.colorDx;
  let color = evaluate(colorPlanes(surface), from);
  let oneOverW = advance(allZ(evaluate(coordPlanes(surface), from)), allZ(surface.coordsDx), laneOffsets());
  const end = out + (count << 2);
  do {
    const w = div(splat(1), oneOverW);
    const second = add(color, step);
    const third = add(second, step);
    const pixels = packPixels(
      mul(color, allX(w)),
      mul(second, allY(w)),
      mul(third, allZ(w)),
      mul(add(third, step), allW(w)),
    );
    v128.store(out, v128.or(pixels, i32x4.splat(fill)));
    color = add(color, scale(step, 4));
    oneOverW = add(oneOverW, scale(allZ(surface.coordsDx), 4));
    out += 16;
  } while (out < end);
}

/** Draws the pixels that have been planned. */
export function finishRuns(band: Band): void {
  const count = band.plannedPixels;
  if (count === 0) return;
  const recipe = band.recipe;
  if (recipe & HAS_TEXTURE) drawPlan(band.texturePlan, recipe, count, band.planFill, band.planOut);
  if (recipe & HAS_LIGHTMAP)
    multiplyByPlan(
      band.lightPlan,
      (recipe & FILTERS_LIGHTMAP) >> LIGHTMAP_FILTER_SHIFT,
      (recipe & IS_SPARSE) !== 0,
      count,
      recipe >> GAIN_SHIFT,
      band.planOut,
    );
  band.plannedPixels = 0;
}

/** Finishes a run that has just been planned, if a lamp reaches it, and keeps its colours from before the lightmap. */
function finishUnderLamps(band: Band, surface: Surface, from: v128, count: i32, out: usize): void {
  const lit = litSurfaceOf(band, surface);
  if (!lit.lights || !findLampsAlong(band, surface.draw, lit, from, count)) return;
  if (surface.draw.recipe & HAS_TEXTURE)
    drawPlan(band.texturePlan, band.recipe, band.plannedPixels, band.planFill, band.planOut);
  band.recipe &= ~HAS_TEXTURE;
  memory.copy(band.layerRow, out, count << 2);
  finishRuns(band);
  addLamps(band, surface.draw, lit, count, out);
}

/** Makes room in the plans for a run that follows on from the last, and returns its offset in them. */
// @inline
function joinPlan(band: Band, recipe: i32, count: i32, fill: u32, out: usize): usize {
  if (band.plannedPixels !== 0 && (recipe !== band.recipe || band.plannedPixels >= ENOUGH_PLANNED)) finishRuns(band);
  if (recipe === 0) return 0;
  const offset = band.plannedPixels << 2;
  band.recipe = recipe;
  band.planFill = fill;
  band.planOut = out - offset;
  band.plannedPixels += count;
  return offset;
}

/** Shades a run from `out` on, but may leave some of the work to `finishRuns`. `fill` is set in every pixel. */
// @inline
export function shadeRun(
  band: Band,
  surface: Surface,
  row: i32,
  left: i32,
  right: i32,
  fill: u32,
  out: usize,
  needsColor: bool,
): void {
  const from = sub(f32x4.convert_i32x4_s(i32x4(left, row, 0, 0)), surface.origin);
  const count = right - left;
  const draw = surface.draw;
  const shader = surface.shader;
  let recipe = needsColor ? draw.recipe : draw.recipe & (HAS_TEXTURE | FILTERS_TEXTURE);
  const lightmap = changetype<Texture>(draw.material.lightmap);
  if (
    recipe & FILTERS_LIGHTMAP &&
    draw.pass !== PASS_BLENDED &&
    isMagnified(lightmap, lightmapPlanes(surface), from, count)
  )
    recipe |= IS_SPARSE;
  const offset = joinPlan(band, recipe, count, fill, out);
  if (shader === SHADER_SMOOTH) shadeSmooth(surface, from, count, fill, out);
  else if (shader === SHADER_FLAT) shadeFlat(surface.flatColor | fill, count, out);
  else {
    const texture = changetype<Texture>(draw.texture);
    if (shader === SHADER_SKY) planSky(band, texture, row, left, right, offset);
    else addTintedSegments(band.texturePlan, texture, coordPlanes(surface), colorPlanes(surface), from, count, offset);
  }
  if (recipe & IS_SPARSE) addSparseSegment(band.lightPlan, lightmap, lightmapPlanes(surface), from, count);
  else if (recipe & HAS_LIGHTMAP)
    addPlainSegments(band.lightPlan, lightmap, lightmapPlanes(surface), from, count, offset);
  if (needsColor && draw.addsLamps) finishUnderLamps(band, surface, from, count, out);
  const lit = surface.lit;
  if (!needsColor || !(lit || draw.hasLayers)) return;
  finishRuns(band);
  if (lit) lightRun(band, surface, lit, from, count, out);
  if (draw.hasLayers) applyLayers(band, surface, from, count, out);
}

/** Shades a run at once, and keeps its alpha. */
export function shadeNow(
  band: Band,
  surface: Surface,
  row: i32,
  left: i32,
  right: i32,
  out: usize,
  needsColor: bool,
): void {
  shadeRun(band, surface, row, left, right, 0, out, needsColor);
  finishRuns(band);
}

// @inline
export function shadeBackground(band: Band, row: i32, left: i32, right: i32, out: usize): void {
  const frame = band.frame;
  const sky = frame.sky;
  const recipe = skyRecipe(sky, frame.filter);
  const offset = joinPlan(band, recipe, right - left, OPAQUE, out);
  if (sky) planSky(band, sky, row, left, right, offset);
  else if (frame.showsDaylightSky && frame.daylight) shadeSmoothSky(band, row, left, right, out);
  else shadeFlat(frame.background, right - left, out);
  if (frame.skyPeak === 0) return;
  finishRuns(band);
  developPanorama(band, right - left, out);
}
