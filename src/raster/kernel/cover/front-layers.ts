// The opaque meshes on a camera's front layers. Their depths are scaled up (geometry/vertices.ts), so the plain depth
// test puts them over all else, whatever the method, and still settles which of their own triangles shows.
import { wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE, PASS_FRONT } from '../constants';
import { batchOf } from '../geometry/batches';
import { drawOf } from '../geometry/draws';
import { findOverlaps, sharedRows } from '../rows';
import { drainSpans, TEST, useConsumer } from './consumers';
import { coverTriangle } from './cover';

export function coverFrontLayers(band: Band): void {
  const frame = band.frame;
  useConsumer(band, TEST);
  for (let k = 0; k < frame.earlyCount; k++) {
    const firstId = wordAt(frame.early, k) * BATCH_SIZE;
    const draw = drawOf(frame, firstId);
    if (draw.pass !== PASS_FRONT) continue;
    for (
      let rest = findOverlaps(frame.rows, firstId, band.rows) & batchOf(frame, firstId).kept;
      rest !== 0;
      rest &= rest - 1
    ) {
      const id = firstId + <i32>ctz(rest);
      coverTriangle(band, draw, id, null, sharedRows(wordAt(frame.rows, id), band.rows));
    }
  }
  drainSpans(band);
}
