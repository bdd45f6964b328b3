// Light at each pixel of a run, whose surface's own colours are already drawn.
//
// Light changes slowly along most of a run. So a run is cut into blocks of four chunks of twelve pixels, and each gets
// only the work that it needs: one tone; light at every sixteenth pixel, or every fourth, spread over those between; or,
// at a shadow's edge, in a tight highlight or under a map, light at every one.
import { Band, Surface } from '../band';
import { Draw } from '../frame-records';
import { evaluate } from '../geometry/weights';
import { Light } from '../light-records';
import { shadeFlat } from '../shade/flat';
import { classifyShadow, darkChunks, litChunks } from '../shadow/classify';
import { findVisibility } from '../shadow/visibility';
import { add, advance, allW, div, greatest, least, mul, scale, splat, sub } from '../simd';
import { readAtlas } from './atlas';
import { lightBakedRun } from './baked-runs';
import {
  askEachPixel,
  BLOCK,
  CHUNK,
  columnsFrom,
  DARK,
  developAtPoints,
  follow,
  locate,
  spreadFromPoints,
  UNSURE,
} from './columns';
import { applyMaps, readGlows, readMaps } from './maps';
import { listLightsAlong, nextReach, smoothLengthsForViewer, smoothLengthsUnder } from './reach';
import { EvenLight, LitSurface, Needs, Reach, Run } from './records';
import { dressPoints, lightPoints } from './reflect';
import { developEvenly, spreadLight } from './spread';
import { addColor, addTriple, dot, fillTriple, normalizeTriple, scaleTriple, setTriple } from './triple';

function placePoints(band: Band, draw: Draw, lit: LitSurface, columns: v128): void {
  const points = band.points;
  const normal = points.normal;
  const first = band.run.normal;
  const step = lit.normals.dx;
  const w = locate(band, lit, columns, points.position);
  follow(normal, first, step, columns, w);
  if (draw.isBaked) follow(points.baked, band.run.baked, lit.baked.dx, columns, w);
  const atlas = lit.atlas;
  if (atlas) readAtlas(points.baked, atlas);
  if (lit.bulge > 0) {
    // The mean of the point's distances below the planes that touch the curve at the corners.
    const bulge = sub(mul(advance(allW(first), allW(step), columns), w), dot(normal, points.position));
    points.bulge = least(splat(lit.bulge), greatest(splat(0), bulge));
  }
  // Where the corners' normals cancel out, this little of the face's is what is left.
  addColor(normal, lit.face, splat(1e-4));
  normalizeTriple(normal);
}

/** Lights up to three steps of pixels, from four points. */
function lightSparsely(band: Band, draw: Draw, lit: LitSurface, chunks: i32, first: i32, step: i32, count: i32): void {
  const columns = columnsFrom(band, first, step);
  placePoints(band, draw, lit, columns);
  lightPoints(band, draw, lit, chunks);
  spreadFromPoints(band, draw, lit, columns, first, step, count);
}

function lightEachPixel(band: Band, draw: Draw, lit: LitSurface, chunk: i32, first: i32, count: i32): void {
  for (const end = first + count; first < end; first += 4) {
    const columns = columnsFrom(band, first, 1);
    placePoints(band, draw, lit, columns);
    if (draw.hasMaps) {
      dressPoints(band.points, draw);
      applyMaps(band, draw.material, lit, first, columns);
    }
    lightPoints(band, draw, lit, chunk);
    developAtPoints(band, draw, lit, first);
  }
}

// @inline
function useTone(band: Band, draw: Draw, lit: LitSurface, tone: EvenLight, first: i32, count: i32): void {
  if (!lit.isOneColor) developEvenly(band, draw, tone, first, count);
  else if (tone !== lit.shade) shadeFlat(tone.pixel, count, band.run.out + (first << 2));
}

/** Where the edge of the sun's shadow may cross an even surface, each pixel is a mix of its two tones. */
function mixTones(band: Band, draw: Draw, lit: LitSurface, first: i32, count: i32): void {
  const points = band.points;
  for (const end = first + count; first < end; first += 4) {
    locate(band, lit, columnsFrom(band, first, 1), points.position);
    const visibility = findVisibility(band, lit, changetype<Light>(lit.sun), splat(1));
    if (!v128.any_true(visibility)) useTone(band, draw, lit, lit.shade, first, 4);
    else if (i32x4.all_true(f32x4.eq(visibility, splat(1)))) useTone(band, draw, lit, lit.sunlit, first, 4);
    else {
      fillTriple(points.gain, lit.shade.gain);
      fillTriple(points.offset, lit.shade.offset);
      addColor(points.gain, sub(lit.sunlit.gain, lit.shade.gain), visibility);
      addColor(points.offset, sub(lit.sunlit.offset, lit.shade.offset), visibility);
      developAtPoints(band, draw, lit, first);
    }
  }
}

/** Returns whether the edge of any light's shadow really crosses a chunk. */
function settleDoubts(band: Band, lit: LitSurface, chunk: i32, first: i32, count: i32): bool {
  let isUnsure = false;
  for (let address = band.run.reaches; address < band.run.reachEnd; address = nextReach(address)) {
    const reach = changetype<Reach>(address);
    if (!(reach.unsure & chunk)) continue;
    const state = askEachPixel(band, lit, reach.light, first, count);
    if (state === DARK) reach.lit &= ~chunk;
    if (state === UNSURE) isUnsure = true;
    else reach.unsure &= ~chunk;
  }
  return isUnsure;
}

/** Narrows each light to the chunks that it reaches. */
function surveyBlock(band: Band, draw: Draw, lit: LitSurface, first: i32, chunks: i32): Needs {
  const points = band.points;
  const needs = band.needs;
  const starts = columnsFrom(band, first, CHUNK);
  const ends = least(band.run.last, add(starts, splat(<f32>(CHUNK - 1))));
  locate(band, lit, starts, points.position);
  locate(band, lit, ends, points.end);
  let lengths = splat(Infinity);
  let radii = splat(0);
  const centers = points.otherSpare;
  const isSunAlone = lit.isEven && band.run.reachEnd === nextReach(band.run.reaches) && lit.sun !== null;
  if (!isSunAlone) {
    setTriple(centers, points.end.x, points.end.y, points.end.z);
    addTriple(centers, points.position, splat(-1));
    radii = scale(f32x4.sqrt(dot(centers, centers)), 0.5);
    scaleTriple(centers, splat(0.5));
    addTriple(centers, points.position, splat(1));
    lengths = least(splat(lit.smoothLength), smoothLengthsForViewer(band, draw, lit, centers, radii));
  }

  needs.varying = needs.sunlit = needs.sunUnsure = needs.partial = needs.unsure = 0;
  for (let address = band.run.reaches; address < band.run.reachEnd; address = nextReach(address)) {
    const reach = changetype<Reach>(address);
    const light = reach.light;
    reach.lit = chunks;
    reach.unsure = 0;
    if (!light.isDirectional) {
      const underLamp = smoothLengthsUnder(points, draw, light, centers, radii);
      reach.lit &= i32x4.bitmask(f32x4.lt(underLamp, splat(Infinity)));
      lengths = least(lengths, underLamp);
    }
    if (reach.isShadowed && reach.lit !== 0) {
      const state = classifyShadow(points, lit, light, points.position, points.end, false);
      if (reach.lit & darkChunks(state) && reach.lit & ~darkChunks(state)) needs.partial = chunks;
      reach.lit &= ~darkChunks(state);
      reach.unsure = reach.lit & ~litChunks(state);
      needs.unsure |= reach.unsure;
    }
    if (lit.isEven && light === lit.sun) {
      needs.sunlit = reach.lit;
      needs.sunUnsure = reach.unsure;
    } else if (!light.isDirectional || reach.isShadowed) needs.varying |= reach.lit;
  }
  const pixelsPerLength = div(mul(lengths, greatest(splat(1), sub(ends, starts))), add(radii, radii));
  needs.smoothForSixteen = i32x4.bitmask(f32x4.ge(pixelsPerLength, splat(16)));
  needs.smoothForFour = i32x4.bitmask(f32x4.ge(pixelsPerLength, splat(4)));
  return needs;
}

function lightBlock(band: Band, draw: Draw, lit: LitSurface, first: i32, count: i32): void {
  const chunks = (1 << ((count + CHUNK - 1) / CHUNK)) - 1;
  const needs = surveyBlock(band, draw, lit, first, chunks);
  const twoToned = lit.isEven ? chunks & ~needs.varying : 0;
  if (twoToned === chunks && needs.sunUnsure === 0 && (needs.sunlit === 0 || needs.sunlit === chunks)) {
    useTone(band, draw, lit, needs.sunlit ? lit.sunlit : lit.shade, first, count);
    return;
  }
  const isWhole = (twoToned | needs.partial | needs.unsure) === 0 && (needs.smoothForSixteen & chunks) === chunks;
  if (isWhole && !draw.hasMaps) {
    lightSparsely(band, draw, lit, chunks, first, 16, count);
    return;
  }
  for (let chunk = 1; count > 0; chunk <<= 1, first += CHUNK, count -= CHUNK) {
    const length = min(count, CHUNK);
    if (twoToned & chunk) {
      if (needs.sunUnsure & chunk) mixTones(band, draw, lit, first, length);
      else useTone(band, draw, lit, needs.sunlit & chunk ? lit.sunlit : lit.shade, first, length);
      continue;
    }
    let isDense = draw.hasMaps || length <= 4 || !(needs.smoothForFour & chunk);
    if (!isDense && needs.unsure & chunk) isDense = lit.bulge > 0 || settleDoubts(band, lit, chunk, first, length);
    if (isDense) lightEachPixel(band, draw, lit, chunk, first, length);
    else lightSparsely(band, draw, lit, chunk, first, 4, length);
  }
}

function spreadCornerLight(band: Band, draw: Draw, lit: LitSurface, count: i32): void {
  const points = band.points;
  const gains = band.run.baked;
  const offsets = evaluate(lit.tangents, band.run.from);
  for (let first = 0; first < count; first += BLOCK) {
    const columns = columnsFrom(band, first, 16);
    const w = div(splat(1), advance(allW(gains), allW(lit.baked.dx), columns));
    follow(points.gain, gains, lit.baked.dx, columns, w);
    follow(points.offset, offsets, lit.tangents.dx, columns, w);
    spreadLight(band, draw, columns, first, 16, min(count - first, BLOCK));
  }
}

/** Makes these the pixels in hand. */
export function startRun(run: Run, lit: LitSurface, from: v128, count: i32, out: usize, isLinear: bool): void {
  run.from = from;
  run.position = evaluate(lit.positions, from);
  run.normal = evaluate(lit.normals, from);
  run.last = splat(<f32>(count - 1));
  run.out = out;
  run.isLinear = isLinear;
}

export function listLightsOfRun(band: Band, draw: Draw, lit: LitSurface): void {
  const run = band.run;
  const end = advance(run.position, lit.positions.dx, run.last);
  listLightsAlong(band, draw, lit, div(run.position, allW(run.position)), div(end, allW(end)));
}

/** Lights the run in hand by the lights that have been listed. */
export function lightBlocks(band: Band, draw: Draw, lit: LitSurface, count: i32): void {
  dressPoints(band.points, draw);
  band.points.bulge = splat(0);
  // Surveying so few pixels would take longer than lighting them.
  if (count <= 4 && !lit.isEven) lightEachPixel(band, draw, lit, 1, 0, count);
  else for (let first = 0; first < count; first += BLOCK) lightBlock(band, draw, lit, first, min(count - first, BLOCK));
}

export function lightRun(band: Band, surface: Surface, lit: LitSurface, from: v128, count: i32, out: usize): void {
  const draw = surface.draw;
  startRun(band.run, lit, from, count, out, draw.isLinear);
  if (draw.isLinear && draw.material.emissiveTexture) readGlows(band, surface, count);
  if (draw.isBaked || lit.hasCornerLight) band.run.baked = evaluate(lit.baked, from);
  if (lit.hasCornerLight) spreadCornerLight(band, draw, lit, count);
  else if (lit.hasBakedTones) lightBakedRun(band, draw, lit, count);
  else {
    listLightsOfRun(band, draw, lit);
    if (draw.hasMaps) readMaps(band, surface, count);
    lightBlocks(band, draw, lit, count);
  }
}
