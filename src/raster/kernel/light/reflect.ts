// How four points of a surface reflect light: Lambert's law, and for a glossy one the metallic-roughness model of
// glTF's Appendix B. Its result is linear in the surface's colour, so that is left for develop.ts to put in.
import { Band } from '../band';
import { Draw, Frame } from '../frame-records';
import { Light } from '../light-records';
import { findVisibility } from '../shadow/visibility';
import { add, advance, allW, allX, allY, allZ, div, greatest, mul, scale, splat, sub } from '../simd';
import { toLinear } from './develop';
import { nextReach } from './reach';
import { LitSurface, Points, Reach } from './records';
import { readEnvironment, readGridFour } from './surroundings';
import {
  addColor,
  addTriple,
  dot,
  dotVector,
  fillTriple,
  normalizeTriple,
  pointTo,
  saturate,
  scaleTriple,
  setTriple,
  Triple,
} from './triple';

/** A mirror's highlight would be one point of infinite light. This spreads it to about the size of the sun. */
const LEAST_ALPHA: f32 = 0.006;
/** About the mean cosine at which a level camera sees a floor. */
const DULL_FACING: f32 = 0.3;

// @inline
function oneMinus(values: v128): v128 {
  return sub(splat(1), values);
}

// @inline
function strongestReflectance(points: Points): v128 {
  return greatest(points.reflectance.x, greatest(points.reflectance.y, points.reflectance.z));
}

/**
 * A dull, flat surface looks all but the same from anywhere. So it is given one viewer for all its points, who looks
 * the way that the camera does, but never along the surface, and its light is then even.
 */
function findViewer(points: Points, frame: Frame, isDull: bool): void {
  const toViewer = points.toViewer;
  if (isDull) {
    fillTriple(toViewer, frame.backward);
    addTriple(toViewer, points.normal, saturate(sub(splat(DULL_FACING), dot(points.normal, toViewer))));
  } else {
    fillTriple(toViewer, frame.viewer);
    addTriple(toViewer, points.position, f32x4.neg(allW(frame.viewer)));
  }
  normalizeTriple(toViewer);
  points.facing = greatest(splat(1e-4), f32x4.abs(dot(points.normal, toViewer)));
}

/** Turns `toLight` to a light, and returns how much of it is left there, after its range and its cone. */
// @inline
function aimAtLight(points: Points, light: Light): v128 {
  const toLight = points.toLight;
  if (light.isDirectional) {
    fillTriple(toLight, light.backward);
    return splat(1);
  }
  pointTo(toLight, points.position, light.position);
  const faded = saturate(oneMinus(scale(normalizeTriple(toLight), 1 / light.range)));
  const inCone = saturate(advance(splat(light.coneOffset), dotVector(toLight, light.backward), splat(light.coneScale)));
  return mul(mul(faded, faded), inCone);
}

/** Adds a light's highlight, and returns the share of the light that gets past the glossy coat to be scattered. */
function addHighlight(points: Points, radiance: v128, strength: v128, toLightCosine: v128): v128 {
  const alpha = greatest(splat(LEAST_ALPHA), mul(points.roughness, points.roughness));
  const alphaSquared = mul(alpha, alpha);
  const rest = oneMinus(alphaSquared);
  const facing = points.facing;

  // Only facets whose normals lie half way between the light and the viewer reflect the one to the other.
  const half = points.spare;
  setTriple(half, points.toLight.x, points.toLight.y, points.toLight.z);
  addTriple(half, points.toViewer, splat(1));
  const viewerCosine = scale(normalizeTriple(half), 0.5);
  const halfCosine = saturate(dot(points.normal, half));
  const spread = oneMinus(mul(mul(halfCosine, halfCosine), rest));

  // Trowbridge and Reitz's share of such facets, times Smith's share of those that both can see. The π cancels.
  const hidden = add(
    mul(facing, f32x4.sqrt(advance(alphaSquared, rest, mul(toLightCosine, toLightCosine)))),
    mul(toLightCosine, f32x4.sqrt(advance(alphaSquared, rest, mul(facing, facing)))),
  );
  const shine = div(mul(mul(alphaSquared, toLightCosine), strength), mul(mul(spread, spread), add(hidden, hidden)));

  const slant = saturate(oneMinus(viewerCosine));
  const slantSquared = mul(slant, slant);
  const grazing = mul(mul(slantSquared, slantSquared), slant);
  addColor(points.tinted, radiance, mul(shine, oneMinus(grazing)));
  addColor(points.grazing, radiance, mul(shine, grazing));
  return oneMinus(mul(points.specular, advance(grazing, strongestReflectance(points), oneMinus(grazing))));
}

// @inline
function addLight(band: Band, draw: Draw, lit: LitSurface, light: Light, asksShadow: bool): void {
  const points = band.points;
  let strength = aimAtLight(points, light);
  let cosine = saturate(dot(points.normal, points.toLight));
  if (!v128.any_true(f32x4.gt(mul(strength, cosine), splat(0)))) return;
  if (asksShadow) strength = mul(strength, findVisibility(band, lit, light, cosine));
  if (!light.isSun) addColor(points.lamps, light.color, mul(strength, cosine));
  // A lamp's strength is an sRGB level, whose square is near enough its linear light for a highlight.
  if (draw.isGlossy)
    cosine = mul(
      cosine,
      addHighlight(points, light.radiance, light.isSun ? strength : mul(strength, strength), cosine),
    );
  if (light.isSun) addColor(points.diffuse, light.color, mul(strength, cosine));
}

/** A reflection keeps the sky's pattern, but takes the strength of the baked light, which is far less indoors. */
function shadeReflection(points: Points, frame: Frame, mirrored: Triple): void {
  const open = points.otherSpare;
  readEnvironment(open, frame.daylight, points.normal, splat(1));
  scaleTriple(open, splat(frame.skyStrength));
  mirrored.x = restrength(mirrored.x, open.x, points.baked.x);
  mirrored.y = restrength(mirrored.y, open.y, points.baked.y);
  mirrored.z = restrength(mirrored.z, open.z, points.baked.z);
}

/** Whatever the baked light has beyond the open sky's is taken to come evenly from all round. */
// @inline
function restrength(mirrored: v128, open: v128, baked: v128): v128 {
  return advance(baked, sub(mirrored, open), saturate(div(baked, open)));
}

/** Adds what the points mirror of their surroundings, and returns the share of light that is left to be scattered. */
function addReflection(points: Points, frame: Frame, draw: Draw): v128 {
  const mirrored = points.spare;
  const shares = points.otherSpare;
  const baked = points.baked;
  if (draw.isBaked && (draw.isDull || !frame.daylight)) setTriple(mirrored, baked.x, baked.y, baked.z);
  else if (frame.reflection) {
    fillTriple(mirrored, splat(0));
    addTriple(mirrored, points.normal, scale(dot(points.normal, points.toViewer), 2));
    addTriple(mirrored, points.toViewer, splat(-1));
    // A rough surface's lobe leans from the mirror's direction towards the normal.
    const alpha = mul(points.roughness, points.roughness);
    scaleTriple(mirrored, oneMinus(alpha));
    addTriple(mirrored, points.normal, alpha);
    readEnvironment(mirrored, frame.reflection, mirrored, points.roughness);
    scaleTriple(mirrored, splat(frame.reflectionStrength));
    addColor(mirrored, frame.evenReflection, splat(1));
    if (draw.isBaked) shadeReflection(points, frame, mirrored);
  } else fillTriple(mirrored, frame.evenReflection);
  readGridFour(shares, frame.reflectances, points.facing, points.roughness);
  addTriple(points.tinted, mirrored, mul(shares.x, points.occlusion));
  addTriple(points.grazing, mirrored, mul(shares.y, points.occlusion));
  return oneMinus(mul(points.specular, advance(shares.y, shares.x, strongestReflectance(points))));
}

/** One channel of the offset: what does not take the surface's colour. */
// @inline
function offsetOf(points: Points, reflectance: v128, tinted: v128, grazing: v128): v128 {
  const coat = mul(points.specular, advance(grazing, reflectance, tinted));
  return advance(coat, sub(grazing, coat), points.metallic);
}

function sumLinear(points: Points, frame: Frame, draw: Draw): void {
  const gain = points.gain;
  const offset = points.offset;
  const lamps = points.lamps;
  const zero = splat(0);
  setTriple(
    gain,
    toLinear(greatest(zero, lamps.x)),
    toLinear(greatest(zero, lamps.y)),
    toLinear(greatest(zero, lamps.z)),
  );
  if (draw.isBaked) addTriple(gain, points.baked, points.occlusion);
  else if (frame.daylight) {
    readEnvironment(points.spare, frame.daylight, points.normal, splat(1));
    addTriple(gain, points.spare, scale(points.occlusion, frame.skyStrength));
  }
  if (draw.isGlossy) scaleTriple(gain, addReflection(points, frame, draw));
  addTriple(gain, points.diffuse, splat(1));
  if (!draw.isGlossy) {
    fillTriple(offset, zero);
    return;
  }
  const reflectance = points.reflectance;
  scaleTriple(gain, oneMinus(points.metallic));
  addTriple(gain, points.tinted, points.metallic);
  offset.x = offsetOf(points, reflectance.x, points.tinted.x, points.grazing.x);
  offset.y = offsetOf(points, reflectance.y, points.tinted.y, points.grazing.y);
  offset.z = offsetOf(points, reflectance.z, points.tinted.z, points.grazing.z);
}

/** Adds a glow that is the same all over, and applies the exposure. */
export function expose(points: Points, frame: Frame, draw: Draw): void {
  if (!draw.material.emissiveTexture) addColor(points.offset, draw.material.glow, splat(1));
  scaleTriple(points.gain, splat(frame.exposure));
  scaleTriple(points.offset, splat(frame.exposure));
}

/** Gives the points their material as it is without maps. */
export function dressPoints(points: Points, draw: Draw): void {
  const finish = draw.material.finish;
  points.occlusion = splat(1);
  if (!draw.isGlossy) return;
  points.roughness = allX(finish);
  points.metallic = allY(finish);
  points.specular = allZ(finish);
  fillTriple(points.reflectance, draw.material.reflectance);
}

/** Works out the gain and the offset of points that are placed and dressed, from the lights that reach `chunks`. */
export function lightPoints(band: Band, draw: Draw, lit: LitSurface, chunks: i32): void {
  const frame = band.frame;
  const points = band.points;
  const run = band.run;
  fillTriple(points.lamps, draw.addsLamps ? splat(0) : frame.ambient);
  // The lamps are summed as sRGB levels, in which a share of light is about its square root.
  if (draw.hasMaps) scaleTriple(points.lamps, f32x4.sqrt(points.occlusion));
  if (run.isLinear) {
    fillTriple(points.diffuse, splat(0));
    fillTriple(points.tinted, splat(0));
    fillTriple(points.grazing, splat(0));
  }
  if (draw.isGlossy) findViewer(points, frame, lit.isDull);
  for (let reach = run.reaches; reach < run.reachEnd; reach = nextReach(reach)) {
    const each = changetype<Reach>(reach);
    if (each.lit & chunks) addLight(band, draw, lit, each.light, (each.unsure & chunks) !== 0);
  }
  if (run.isLinear) {
    sumLinear(points, frame, draw);
    expose(points, frame, draw);
  } else setTriple(points.gain, points.lamps.x, points.lamps.y, points.lamps.z);
}
