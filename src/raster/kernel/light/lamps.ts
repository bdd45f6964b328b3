// Lamps on a surface that brings its own light. It is drawn as ever, and where a point or spot light reaches it, its
// unlit colour times that light is added.
import { Band, Surface } from '../band';
import { evaluate } from '../geometry/weights';
import { OPAQUE } from '../shade/attributes';
import { advance, allW, div, splat } from '../simd';
import { columnsFrom, follow } from './columns';
import { multiplyLevels } from './develop';
import { listLightsAlong } from './reach';
import { LitSurface } from './records';
import { sumLights } from './reflect';
import { spreadLight } from './spread';
import { fillTriple, normalizeTriple, setTriple } from './triple';

/** Light is worked out at every so many pixels, unless a shadow may cross the surface. */
const STEP = 4;

/** Lists the lamps that reach a run, and returns whether any does. */
export function findLampsAlong(band: Band, surface: Surface, lit: LitSurface, from: v128, count: i32): bool {
  const run = band.run;
  run.position = evaluate(lit.baked, from);
  run.normal = evaluate(lit.tangents, from);
  run.last = splat(<f32>(count - 1));
  const end = advance(run.position, lit.baked.dx, run.last);
  listLightsAlong(band, surface.draw, lit, div(run.position, allW(run.position)), div(end, allW(end)));
  return run.reachEnd > run.reaches;
}

/** The run's unlit colours are in the band's `layerRow`. */
export function addLamps(band: Band, surface: Surface, lit: LitSurface, count: i32, out: usize): void {
  const points = band.points;
  const run = band.run;
  const step = lit.shadowed ? 1 : STEP;
  run.out = band.layerRow;
  for (let first = 0; first < count; first += step === 1 ? 4 : 3 * STEP) {
    const columns = columnsFrom(band, first, step);
    const w = div(splat(1), advance(allW(run.position), allW(lit.baked.dx), columns));
    follow(points.position, run.position, lit.baked.dx, columns, w);
    follow(points.normal, run.normal, lit.tangents.dx, columns, w);
    normalizeTriple(points.normal);
    fillTriple(points.lamps, splat(0));
    sumLights(band, surface.draw, lit, 1);
    setTriple(points.gain, points.lamps.x, points.lamps.y, points.lamps.z);
    if (step === 1) multiplyLevels(points, run.out + (first << 2), 4);
    else spreadLight(band, surface.draw, false, columns, first, STEP, min(count - first, 3 * STEP));
  }
  for (let offset = 0; offset < count << 2; offset += 16) {
    const added = v128.andnot(v128.load(run.out + offset), i32x4.splat(OPAQUE));
    v128.store(out + offset, i8x16.add_sat_u(v128.load(out + offset), added));
  }
}
