// The z-buffer: triangles in any order, and at each pixel the nearest wins.
import { wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE, PASS_STROKED } from '../constants';
import { drawOf } from '../geometry/draws';
import { findOverlaps, sharedRows } from '../rows';
import { drawStroke } from '../shade/strokes';
import { coverTriangle, TEST } from './cover';

/** The passes that have something to draw in the band. */
export function findPasses(band: Band): i32 {
  const frame = band.frame;
  let passes = 0;
  for (let first = 0; first < frame.batchCount; first += 64) {
    for (let rest = findOverlaps(frame.batchRows, first, band.rows); rest !== 0; rest &= rest - 1) {
      passes |= drawOf(frame, (first + <i32>ctz(rest)) * BATCH_SIZE).pass;
    }
  }
  return passes;
}

/** Draws, against the depth buffer and in the order of their ids, the primitives of one pass that touch the band. */
export function drawUnordered(band: Band, pass: i32): void {
  const frame = band.frame;
  for (let first = 0; first < frame.batchCount; first += 64) {
    for (let batches = findOverlaps(frame.batchRows, first, band.rows); batches !== 0; batches &= batches - 1) {
      const firstId = (first + <i32>ctz(batches)) * BATCH_SIZE;
      const draw = drawOf(frame, firstId);
      if (draw.pass !== pass) continue;
      for (let rest = findOverlaps(frame.rows, firstId, band.rows); rest !== 0; rest &= rest - 1) {
        const id = firstId + <i32>ctz(rest);
        if (pass === PASS_STROKED) drawStroke(band, draw, id);
        else coverTriangle(band, TEST, draw, id, null, sharedRows(wordAt(frame.rows, id), band.rows));
      }
    }
  }
}
