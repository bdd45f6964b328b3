// Triangle set-up. It waits until a pixel of the triangle is known to be visible, so hidden ones never pay for it.
import { recordAt, setWord, wordAt } from '../arrays';
import { Band, CACHED_SURFACES, Planes, Surface } from '../band';
import { SHADING_LIT, SHADING_SKY } from '../constants';
import { Draw, Frame } from '../frame-records';
import { cornerOf, drawOf } from '../geometry/draws';
import { distanceFromCamera, toWorld } from '../geometry/vertices';
import { findWeights, interpolate } from '../geometry/weights';
import { Texture } from '../scene-records';
import { clamp, mul, packPixel, splat, unpackPixel, xOf, yOf, zOf } from '../simd';
import { lightCorner } from './lighting';

export const SHADER_FLAT = 0;
export const SHADER_SMOOTH = 1;
export const SHADER_TEXTURED = 2;
export const SHADER_SKY = 3;

export const OPAQUE: u32 = 0xff000000;

// @inline
export function coordPlanes(surface: Surface): Planes {
  return changetype<Planes>(changetype<usize>(surface) + offsetof<Surface>('coordsAt'));
}

// @inline
export function colorPlanes(surface: Surface): Planes {
  return changetype<Planes>(changetype<usize>(surface) + offsetof<Surface>('colorAt'));
}

// @inline
export function lightmapPlanes(surface: Surface): Planes {
  return changetype<Planes>(changetype<usize>(surface) + offsetof<Surface>('lightmapAt'));
}

// @inline
export function surfaceOf(band: Band, id: i32): Surface {
  const place = id & (CACHED_SURFACES - 1);
  const surface = recordAt<Surface>(band.surfaces, place);
  if (wordAt(band.surfaceIds, place) !== id) {
    setWord(band.surfaceIds, place, id);
    setUp(band, surface, id);
  }
  return surface;
}

/** Material colour × tint × vertex colour, from 0 to 255. */
// @inline
export function vertexColor(draw: Draw, vertex: i32): v128 {
  const colors = draw.geometry.colors;
  return mul(mul(draw.material.color, draw.instance.tint), colors ? unpackPixel(wordAt(colors, vertex)) : splat(255));
}

/** u, v, 1, 0. */
// @inline
export function coordsOf(uvs: usize, vertex: i32): v128 {
  const constant = f32x4(0, 0, 1, 0);
  return uvs ? v128.load64_lane(uvs + (vertex << 3), constant, 0) : constant;
}

// @inline
function foggedCoords(frame: Frame, draw: Draw, vertex: i32): v128 {
  const coords = coordsOf(draw.geometry.uvs, vertex);
  return frame.fogRate > 0 ? f32x4.replace_lane(coords, 3, distanceFromCamera(frame, toWorld(draw, vertex))) : coords;
}

function setUp(band: Band, surface: Surface, id: i32): void {
  const frame = band.frame;
  const draw = drawOf(frame, id);
  const material = draw.material;
  const weights = band.weights;
  const origin = findWeights(weights, frame, draw, id, frame.hasAffineTextures);
  const a = cornerOf(draw, id, 0);
  const b = cornerOf(draw, id, 1);
  const c = cornerOf(draw, id, 2);
  let colorA = vertexColor(draw, a);
  let colorB = vertexColor(draw, b);
  let colorC = vertexColor(draw, c);
  if (material.shading === SHADING_LIT) {
    const side: f32 = zOf(origin) * frame.frontSign * draw.handedness < 0 ? -1 : 1;
    colorA = mul(colorA, lightCorner(frame, draw, id, 0, side));
    colorB = mul(colorB, lightCorner(frame, draw, id, 1, side));
    colorC = mul(colorC, lightCorner(frame, draw, id, 2, side));
  }
  colorA = clamp(colorA, splat(0), splat(255));
  colorB = clamp(colorB, splat(0), splat(255));
  colorC = clamp(colorC, splat(0), splat(255));
  interpolate(colorPlanes(surface), weights, colorA, colorB, colorC);
  interpolate(
    coordPlanes(surface),
    weights,
    foggedCoords(frame, draw, a),
    foggedCoords(frame, draw, b),
    foggedCoords(frame, draw, c),
  );
  if (material.lightmap) {
    const uvs = draw.geometry.lightmapUvs;
    interpolate(lightmapPlanes(surface), weights, coordsOf(uvs, a), coordsOf(uvs, b), coordsOf(uvs, c));
  }

  const isOneColor = !v128.any_true(v128.or(v128.xor(colorA, colorB), v128.xor(colorA, colorC)));
  if (material.texture) surface.shader = material.shading === SHADING_SKY ? SHADER_SKY : SHADER_TEXTURED;
  else surface.shader = isOneColor ? SHADER_FLAT : SHADER_SMOOTH;
  surface.originX = xOf(origin);
  surface.originY = yOf(origin);
  surface.flatColor = packPixel(colorA);
  surface.material = material;
  surface.texture = changetype<Texture>(material.texture);
  surface.alphaMode = draw.instance.alphaMode;
  surface.hasLayers =
    material.shading !== SHADING_SKY && (material.lightmap !== null || material.emissive !== 0 || frame.fogRate > 0);
}
