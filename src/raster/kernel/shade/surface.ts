// Triangle set-up. It waits until a pixel of the triangle is known to be visible, so hidden ones never pay for it.
import { recordAt, setWord, wordAt } from '../arrays';
import { Band, CACHED_SURFACES, SURFACE_HINTS, Surface } from '../band';
import { SHADER_FLAT, SHADER_SMOOTH } from '../constants';
import { Draw, Frame } from '../frame-records';
import { cornerOf, drawOf } from '../geometry/draws';
import { distanceFromCamera, toWorld } from '../geometry/vertices';
import { findWeights, interpolate } from '../geometry/weights';
import { findLamps, lightSurface } from '../light/set-up';
import { clamp, packPixel, splat } from '../simd';
import { colorPlanes, coordPlanes, coordsOf, lightmapPlanes, vertexColor } from './attributes';
import { interpolateCoords } from './far-coords';
import { HAS_LIGHTMAP } from './plan';

/** A hint may be stale, or anything at all. It counts only if the id in that place is the right one. */
// @inline
function hintOf(band: Band, id: i32): usize {
  return band.surfaceHints + ((id & (SURFACE_HINTS - 1)) << 1);
}

// @inline
function placeOf(band: Band, id: i32): i32 {
  return load<u16>(hintOf(band, id)) & (CACHED_SURFACES - 1);
}

/**
 * Gives a triangle the next place in the ring, unless it has one or is the background, and returns the next free place.
 * Where triangles are tiny, whether one is new cannot be guessed, so there is no branch.
 */
// @inline
export function reserveSurface(band: Band, id: i32, next: i32): i32 {
  const free = next & (CACHED_SURFACES - 1);
  const hinted = placeOf(band, id);
  const isNew = i32(wordAt(band.surfaceIds, hinted) !== id) & i32(id !== 0);
  const place = select<i32>(free, hinted, isNew);
  store<u16>(hintOf(band, id), place);
  // The background's id goes to a spare word past the ring's end.
  setWord(band.surfaceIds, select<i32>(place, CACHED_SURFACES, id), id);
  return next + isNew;
}

/** Null if it has lost its place in the ring, or is the background. */
// @inline
export function findSurface(band: Band, id: i32): Surface | null {
  const place = placeOf(band, id);
  return wordAt(band.surfaceIds, place) === id && id !== 0 ? recordAt<Surface>(band.surfaces, place) : null;
}

// @inline
export function surfaceOf(band: Band, id: i32): Surface {
  if (wordAt(band.surfaceIds, placeOf(band, id)) !== id)
    setUpReserved(band, reserveSurface(band, id, band.nextSurface));
  return recordAt<Surface>(band.surfaces, placeOf(band, id));
}

// @inline
function foggedCoords(frame: Frame, draw: Draw, vertex: i32): v128 {
  const coords = coordsOf(draw.geometry.uvs, vertex);
  return frame.fogRate > 0 ? f32x4.replace_lane(coords, 3, distanceFromCamera(frame, toWorld(draw, vertex))) : coords;
}

function setUpCoords(band: Band, surface: Surface, draw: Draw, id: i32): void {
  const frame = band.frame;
  const a = cornerOf(draw, id, 0);
  const b = cornerOf(draw, id, 1);
  const c = cornerOf(draw, id, 2);
  interpolateCoords(
    coordPlanes(surface),
    band.weights,
    foggedCoords(frame, draw, a),
    foggedCoords(frame, draw, b),
    foggedCoords(frame, draw, c),
  );
  const uvs = draw.geometry.lightmapUvs;
  if (draw.recipe & HAS_LIGHTMAP || (uvs !== 0 && draw.material.occlusionTexture !== null))
    interpolateCoords(lightmapPlanes(surface), band.weights, coordsOf(uvs, a), coordsOf(uvs, b), coordsOf(uvs, c));
}

// @inline
function readsMaps(draw: Draw): bool {
  return draw.hasMaps || draw.material.emissiveTexture !== null;
}

// @inline
function setUp(band: Band, surface: Surface, id: i32): void {
  const frame = band.frame;
  const draw = drawOf(frame, id);
  const readsCoords = draw.recipe !== 0 || draw.hasLayers || (draw.takesLight && readsMaps(draw));
  // With no texture, only the plane of 1 / w is needed, and that is in the same lane of the weights.
  const weights = readsCoords ? band.weights : coordPlanes(surface);
  let colorA = vertexColor(draw, cornerOf(draw, id, 0));
  let colorB = vertexColor(draw, cornerOf(draw, id, 1));
  let colorC = vertexColor(draw, cornerOf(draw, id, 2));
  const origin = findWeights(weights, frame, draw, id, frame.hasAffineTextures);
  surface.origin = origin;
  surface.draw = draw;
  surface.lit = null;
  if (draw.addsLamps) findLamps(band, surface, id, weights);
  if (draw.takesLight) {
    const corners = band.corners;
    corners.colorA = colorA;
    corners.colorB = colorB;
    corners.colorC = colorC;
    lightSurface(band, surface, id, weights);
    colorA = corners.colorA;
    colorB = corners.colorB;
    colorC = corners.colorC;
  }
  colorA = clamp(colorA, splat(0), splat(255));
  colorB = clamp(colorB, splat(0), splat(255));
  colorC = clamp(colorC, splat(0), splat(255));
  surface.shader = draw.shader;
  if (draw.shader === SHADER_SMOOTH && !v128.any_true(v128.or(v128.xor(colorA, colorB), v128.xor(colorA, colorC)))) {
    surface.shader = SHADER_FLAT;
    surface.flatColor = packPixel(colorA);
  } else interpolate(colorPlanes(surface), weights, colorA, colorB, colorC);
  surface.isPlain = !readsCoords && !surface.lit && !draw.addsLamps;
  if (readsCoords) setUpCoords(band, surface, draw, id);
}

/** Sets up the surfaces that have been reserved, up to the place `end`. */
export function setUpReserved(band: Band, end: i32): void {
  for (let next = max(band.nextSurface, end - CACHED_SURFACES); next < end; next++) {
    const place = next & (CACHED_SURFACES - 1);
    setUp(band, recordAt<Surface>(band.surfaces, place), wordAt(band.surfaceIds, place));
  }
  band.nextSurface = end & (CACHED_SURFACES - 1);
}
