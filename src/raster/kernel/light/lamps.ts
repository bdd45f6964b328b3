// Lamps on a surface that brings its own light. It is drawn as ever, and where a point or spot light reaches it, its
// unlit colours are lit apart, in the band's `layerRow`, and added.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { OPAQUE } from '../shade/attributes';
import { lightBlocks, listLightsOfRun, startRun } from './pixels';
import { LitSurface } from './records';

/** Lists the lamps that reach a run, and returns whether any does. */
export function findLampsAlong(band: Band, draw: Draw, lit: LitSurface, from: v128, count: i32): bool {
  startRun(band.run, lit, from, count, band.layerRow, false);
  listLightsOfRun(band, draw, lit);
  return band.run.reachEnd > band.run.reaches;
}

export function addLamps(band: Band, draw: Draw, lit: LitSurface, count: i32, out: usize): void {
  lightBlocks(band, draw, lit, count);
  for (let offset = 0; offset < count << 2; offset += 16) {
    const added = v128.andnot(v128.load(band.layerRow + offset), i32x4.splat(OPAQUE));
    v128.store(out + offset, i8x16.add_sat_u(v128.load(out + offset), added));
  }
}
