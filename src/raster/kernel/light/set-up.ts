// Lighting a triangle, once a pixel of it is known to show. If its light is all but linear from corner to corner, as
// it is for most, that is worked out here, as Gouraud did. Otherwise this leaves what pixels.ts needs.
import { recordAt } from '../arrays';
import { Band, Surface } from '../band';
import { PASS_BLENDED } from '../constants';
import { Draw } from '../frame-records';
import { cornerOf } from '../geometry/draws';
import { needsClipping, screenVertex, toWorld } from '../geometry/vertices';
import { interpolate } from '../geometry/weights';
import { Light } from '../light-records';
import { Planes } from '../planes';
import { OPAQUE } from '../shade/attributes';
import { classifyShadow, isAllDark, isAllLit } from '../shadow/classify';
import {
  add,
  dot3,
  greatest,
  greatestLane,
  least,
  mul,
  packPixel,
  packPixels,
  scale,
  splat,
  sub,
  unpackPixel,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { placeBakedLight } from './baked';
import { SMOOTH_TEXELS } from './baked-runs';
import { isGrazedBySun } from './choose';
import { developColor, developFour, toLinear } from './develop';
import { litSurfaceOf } from './memory';
import { cornerNormal, cornerTangent, faceNormal, findNormalMatrix } from './normals';
import { ALL_CHUNKS, addReach, dependsOnViewer, nextReach, smoothLengthsForViewer, smoothLengthsUnder } from './reach';
import { Corners, EvenLight, LitSurface, Reach } from './records';
import { dressPoints, expose, lightPoints } from './reflect';
import { dotVector, fillTriple, gatherTriple, vectorOfPoint } from './triple';

/** Across a triangle of no more pixels than this, nobody can tell where its light was worked out. */
const TINY_SIDE = 3;
/** How far a normal may turn, in radians, between two points with linear light. sRGB is steep where sunlight ends. */
const SMOOTH_TURN: f32 = 0.15;
const SMOOTH_TURN_IN_LINEAR_LIGHT: f32 = 0.06;
/** Normals that turn further than this across a triangle stand for no curve: they are a box's, wrongly smoothed. */
const GREATEST_TURN: f32 = 0.9;

// @inline
function squaredLength(vector: v128): f32 {
  return dot3(vector, vector);
}

// @inline
function longestBetween(a: v128, b: v128, c: v128): f32 {
  return sqrt(max(squaredLength(sub(b, a)), max(squaredLength(sub(c, b)), squaredLength(sub(a, c)))));
}

/** Finds the corners and their normals, on the side that is seen, and puts them in the points. */
function placeCorners(band: Band, draw: Draw, id: i32, lit: LitSurface, side: f32): void {
  const corners = band.corners;
  const points = band.points;
  const face = faceNormal(draw, id);
  corners.a = toWorld(draw, cornerOf(draw, id, 0));
  corners.b = toWorld(draw, cornerOf(draw, id, 1));
  corners.c = toWorld(draw, cornerOf(draw, id, 2));
  lit.face = scale(face, side);
  if (draw.geometry.normals) {
    findNormalMatrix(points.spare, draw);
    corners.normalA = scale(cornerNormal(draw, id, 0, points.spare, face), side);
    corners.normalB = scale(cornerNormal(draw, id, 1, points.spare, face), side);
    corners.normalC = scale(cornerNormal(draw, id, 2, points.spare, face), side);
  } else corners.normalA = corners.normalB = corners.normalC = lit.face;
  gatherTriple(points.position, corners.a, corners.b, corners.c, corners.c);
  gatherTriple(points.normal, corners.normalA, corners.normalB, corners.normalC, corners.normalC);
  points.bulge = splat(0);
}

/** Lists the lights that reach a triangle, and returns how far apart the light of the lamps may be worked out. */
function listLights(band: Band, draw: Draw, lit: LitSurface, center: v128, radius: f32): f32 {
  const frame = band.frame;
  const points = band.points;
  fillTriple(points.end, center);
  let smoothLength: f32 = Infinity;
  band.run.reachEnd = band.run.reaches;
  lit.lights = 0;
  lit.shadowed = 0;
  for (let k = 0; k < frame.lightCount; k++) {
    const light = recordAt<Light>(frame.lights, k);
    const toLight = light.isDirectional ? light.backward : sub(light.position, center);
    let length: f32 = Infinity;
    if (light.isDirectional) {
      if (draw.addsLamps || (!draw.hasMaps && greatestLane(dotVector(points.normal, toLight)) <= 0)) continue;
    } else {
      if (squaredLength(toLight) >= (light.range + radius) * (light.range + radius)) continue;
      length = xOf(smoothLengthsUnder(points, draw, light, points.end, splat(radius)));
      if (length === Infinity) continue;
    }
    let isShadowed = false;
    if (light.shadow && draw.takesShadows) {
      // Unless it stands for a curve, a face that is turned away lies in its own shadow, however its normals lean.
      if (lit.bulge === 0 && dot3(lit.face, toLight) <= 0) continue;
      const state = classifyShadow(points, lit, light, points.position, points.position, true);
      if (isAllDark(state)) continue;
      isShadowed = !isAllLit(state);
    }
    smoothLength = min(smoothLength, length);
    lit.lights |= (<u64>1) << k;
    lit.shadowed |= (<u64>isShadowed) << k;
    addReach(band.run, light, isShadowed);
  }
  return smoothLength;
}

function isTiny(draw: Draw, id: i32): bool {
  const a = screenVertex(draw, cornerOf(draw, id, 0));
  const b = screenVertex(draw, cornerOf(draw, id, 1));
  const c = screenVertex(draw, cornerOf(draw, id, 2));
  const sides = sub(greatest(a, greatest(b, c)), least(a, least(b, c)));
  return !needsClipping(a, b, c) && max(xOf(sides), yOf(sides)) <= <f32>TINY_SIDE;
}

/** Folds the light at the corners into their colours if it can, and otherwise leaves its planes. */
function useCornerLight(band: Band, surface: Surface, lit: LitSurface, weights: Planes): void {
  const draw = surface.draw;
  const corners = band.corners;
  const gain = band.points.gain;
  const offset = band.points.offset;
  const gainA = vectorOfPoint(gain, 0);
  const gainB = vectorOfPoint(gain, 1);
  const gainC = vectorOfPoint(gain, 2);
  if (!draw.isLinear) {
    const a = mul(corners.colorA, gainA);
    const b = mul(corners.colorB, gainB);
    const c = mul(corners.colorC, gainC);
    // A corner's colour can darken a texel, but not brighten it.
    if (draw.recipe === 0 || greatestLane(greatest(a, greatest(b, c))) <= 255) {
      setColors(corners, a, b, c);
      return;
    }
  } else if (draw.recipe === 0 && !draw.material.emissiveTexture) {
    const pixels = developFour(band, true, packPixels(corners.colorA, corners.colorB, corners.colorC, corners.colorC));
    const a = unpackPixel(i32x4.extract_lane(pixels, 0));
    setColors(corners, a, unpackPixel(i32x4.extract_lane(pixels, 1)), unpackPixel(i32x4.extract_lane(pixels, 2)));
    return;
  }
  interpolate(lit.baked, weights, gainA, gainB, gainC);
  interpolate(lit.tangents, weights, vectorOfPoint(offset, 0), vectorOfPoint(offset, 1), vectorOfPoint(offset, 2));
  lit.hasCornerLight = true;
  lit.isOneColor = false;
  surface.lit = lit;
}

// @inline
function setColors(corners: Corners, a: v128, b: v128, c: v128): void {
  corners.colorA = a;
  corners.colorB = b;
  corners.colorC = c;
}

function findEvenLight(band: Band, draw: Draw, lit: LitSurface, even: EvenLight): void {
  lightPoints(band, draw, lit, ALL_CHUNKS);
  even.gain = vectorOfPoint(band.points.gain, 0);
  even.offset = vectorOfPoint(band.points.offset, 0);
  even.pixel = i32x4.extract_lane(developColor(band, lit, draw.isLinear), 0);
}

/** An even surface has two tones away from the lamps: in the shade of a sun, and out of it. */
function findTones(band: Band, draw: Draw, lit: LitSurface): void {
  const run = band.run;
  let sun: Reach | null = null;
  for (let address = run.reaches; address < run.reachEnd; address = nextReach(address)) {
    const reach = changetype<Reach>(address);
    reach.lit = reach.light.isDirectional && !reach.isShadowed ? ALL_CHUNKS : 0;
    reach.unsure = 0;
    if (reach.light.isDirectional && reach.isShadowed) sun = reach;
  }
  findEvenLight(band, draw, lit, lit.shade);
  lit.sun = sun ? sun.light : null;
  if (!sun) return;
  sun.lit = ALL_CHUNKS;
  findEvenLight(band, draw, lit, lit.sunlit);
}

function findBakedTones(band: Band, draw: Draw, lit: LitSurface): void {
  fillTriple(band.points.baked, splat(1));
  findTones(band, draw, lit);
  const gain = lit.shade.gain;
  const offset = lit.shade.offset;
  fillTriple(band.points.baked, splat(0));
  findTones(band, draw, lit);
  lit.perBaked.gain = sub(gain, lit.shade.gain);
  lit.perBaked.offset = sub(offset, lit.shade.offset);
}

// @inline
function withFourth(vector: v128, fourth: f32): v128 {
  return f32x4.replace_lane(vector, 3, fourth);
}

// @inline
function withHeight(normal: v128, corner: v128): v128 {
  return withFourth(normal, dot3(normal, corner));
}

function setUpTangents(corners: Corners, draw: Draw, id: i32, lit: LitSurface, weights: Planes, side: f32): void {
  const sideB = sub(corners.b, corners.a);
  const sideC = sub(corners.c, corners.a);
  // Seen from behind, all three axes of a normal map are turned round.
  const a = scale(cornerTangent(draw, id, 0, sideB, sideC, scale(corners.normalA, side)), side);
  const b = scale(cornerTangent(draw, id, 1, sideB, sideC, scale(corners.normalB, side)), side);
  const c = scale(cornerTangent(draw, id, 2, sideB, sideC, scale(corners.normalC, side)), side);
  interpolate(lit.tangents, weights, a, b, c);
}

function leaveForPixels(band: Band, surface: Surface, lit: LitSurface, weights: Planes): void {
  const draw = surface.draw;
  const corners = band.corners;
  const a = corners.a;
  const b = corners.b;
  const c = corners.c;
  interpolate(lit.positions, weights, withFourth(a, 1), withFourth(b, 1), withFourth(c, 1));
  const normalA = withHeight(corners.normalA, a);
  interpolate(lit.normals, weights, normalA, withHeight(corners.normalB, b), withHeight(corners.normalC, c));
  const color = corners.colorA;
  const isPlain = draw.recipe === 0 && !(draw.isLinear && draw.material.emissiveTexture);
  lit.isOneColor = isPlain && !v128.any_true(v128.or(v128.xor(color, corners.colorB), v128.xor(color, corners.colorC)));
  lit.color = packPixel(least(color, splat(255))) | (draw.pass === PASS_BLENDED ? 0 : OPAQUE);
  lit.linearColor = toLinear(scale(unpackPixel(lit.color), 1.0 / 255.0));
  lit.isEven = lit.isFlat && !draw.hasMaps && !draw.isBaked && !dependsOnViewer(band.frame, draw, lit);
  lit.hasCornerLight = false;
  surface.lit = lit;
  // The sun, if there is one, is the first light.
  const hasLamps = lit.lights > <u64>(band.frame.daylight !== 0 && changetype<Light>(band.frame.lights).isSun);
  lit.hasBakedTones =
    draw.isBaked &&
    lit.isFlat &&
    !draw.hasMaps &&
    (lit.isDull || !draw.isGlossy) &&
    !hasLamps &&
    band.frame.lightCount <= 64;
  if (lit.hasBakedTones) findBakedTones(band, draw, lit);
  if (!lit.isEven) return;
  findTones(band, draw, lit);
  // The run is then drawn in its shade, and only what is lit is drawn again.
  const shade = withFourth(unpackPixel(lit.shade.pixel), wOf(color));
  if (lit.isOneColor) setColors(corners, shade, shade, shade);
}

/** −1 if its back is seen, and otherwise 1. */
// @inline
function sideOf(band: Band, surface: Surface): f32 {
  return zOf(surface.origin) * band.frame.frontSign * surface.draw.handedness < 0 ? -1 : 1;
}

// @inline
function centerOf(corners: Corners): v128 {
  return scale(add(add(corners.a, corners.b), corners.c), 1.0 / 3.0);
}

/** Leaves what lamps.ts needs, for a surface that brings its own light. */
export function findLamps(band: Band, surface: Surface, id: i32, weights: Planes): void {
  const lit = litSurfaceOf(band, surface);
  const corners = band.corners;
  placeCorners(band, surface.draw, id, lit, sideOf(band, surface));
  lit.bulge = 0;
  listLights(band, surface.draw, lit, centerOf(corners), longestBetween(corners.a, corners.b, corners.c) * (2.0 / 3.0));
  if (!lit.lights) return;
  lit.smoothLength = SMOOTH_TURN * curveRadius(corners);
  lit.atlas = null;
  lit.isEven = lit.isOneColor = false;
  interpolate(lit.positions, weights, withFourth(corners.a, 1), withFourth(corners.b, 1), withFourth(corners.c, 1));
  interpolate(lit.normals, weights, corners.normalA, corners.normalB, corners.normalC);
}

/** The colours of the triangle's corners are in `band.corners`, and `surface` has its draw and its origin. */
export function lightSurface(band: Band, surface: Surface, id: i32, weights: Planes): void {
  const frame = band.frame;
  const draw = surface.draw;
  const lit = litSurfaceOf(band, surface);
  const corners = band.corners;
  const points = band.points;
  band.run.isLinear = draw.isLinear;
  if (!draw.isLit) {
    fillTriple(points.gain, splat(1));
    fillTriple(points.offset, splat(0));
    expose(points, frame, draw);
    useCornerLight(band, surface, lit, weights);
    return;
  }
  const side = sideOf(band, surface);
  placeCorners(band, draw, id, lit, side);
  dressPoints(points, draw);

  const size = longestBetween(corners.a, corners.b, corners.c);
  const turn = longestBetween(corners.normalA, corners.normalB, corners.normalC);
  const smoothTurn = draw.isLinear ? SMOOTH_TURN_IN_LINEAR_LIGHT * draw.lobeWidth : SMOOTH_TURN;
  lit.isFlat = turn < 0.002;
  lit.isDull = draw.isDull && lit.isFlat && (draw.isBaked || !isGrazedBySun(frame, lit.face));
  lit.bulge = lit.isFlat || turn > GREATEST_TURN ? 0 : (size * turn) / 3;
  lit.smoothLength = lit.isFlat ? Infinity : smoothTurn * curveRadius(corners);

  lit.atlas = null;
  if (draw.isBaked) placeBakedLight(band, draw, id, lit, weights, side);
  const atlas = lit.atlas;
  const onAtlas = atlas ? SMOOTH_TEXELS * atlas.texelSize : <f32>Infinity;
  lit.smoothLength = min(lit.smoothLength, onAtlas);

  const center = centerOf(corners);
  const radius = size * (2.0 / 3.0);
  const underLamps = listLights(band, draw, lit, center, radius);
  const forViewer = xOf(smoothLengthsForViewer(band, draw, lit, points.end, splat(radius)));
  const isLinearAcross = lit.shadowed === 0 && turn <= smoothTurn && size <= min(min(underLamps, forViewer), onAtlas);
  if (!draw.hasMaps && ((frame.lightsCorners && !atlas) || isLinearAcross || isTiny(draw, id))) {
    // A corner may lie in a crease, where it is neither in shadow nor out of it.
    if (lit.shadowed !== 0) fillTriple(points.position, center);
    lightPoints(band, draw, lit, ALL_CHUNKS);
    useCornerLight(band, surface, lit, weights);
    return;
  }
  if (draw.hasMaps && draw.material.normalTexture) setUpTangents(corners, draw, id, lit, weights, side);
  leaveForPixels(band, surface, lit, weights);
}

/** The length of an edge over which its normal turns by a radian, for the edge where that is least. */
function curveRadius(corners: Corners): f32 {
  const alongAB = squaredLength(sub(corners.b, corners.a)) / squaredLength(sub(corners.normalB, corners.normalA));
  const alongBC = squaredLength(sub(corners.c, corners.b)) / squaredLength(sub(corners.normalC, corners.normalB));
  const alongCA = squaredLength(sub(corners.a, corners.c)) / squaredLength(sub(corners.normalA, corners.normalC));
  return sqrt(min(alongAB, min(alongBC, alongCA)));
}
