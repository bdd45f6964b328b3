// One band of the picture, from empty to finished.

import { wordAt } from './arrays';
import { Band, depthRow, idRow } from './band';
import { BATCH_SIZE, COVER_FRONT_TO_BACK, PASS_FRONT, PASS_ORDERED, PASS_STROKED, PASS_TESTED } from './constants';
import { coverFrontToBack } from './cover/bsp-front';
import { BLEND, CLAIM, PAINT } from './cover/consumers';
import { openBand } from './cover/coverage';
import { coverFrontLayers } from './cover/front-layers';
import { drawInOrder } from './cover/ordered';
import { expectCoordinates } from './cover/ties';
import { coverNearestFirst, reachesBand } from './cover/zbuffer';
import { smoothBand } from './finish/antialias';
import { Candidate } from './frame-records';
import { batchOf } from './geometry/batches';
import { drawOf } from './geometry/draws';
import { meterRow } from './light/meter';
import { overlaps } from './rows';
import { shadeBand } from './shade/runs';
import { drawSplats, hasSplats } from './shade/splats';
import { drawStrokes } from './shade/strokes';

/** The passes that may have something to draw in the band, but for the tree's. */
function findPasses(band: Band): i32 {
  const frame = band.frame;
  let passes = frame.root !== null && reachesBand(band, changetype<Candidate>(frame.candidates)) ? PASS_TESTED : 0;
  for (let k = 0; k < frame.earlyCount; k++) {
    const id = wordAt(frame.early, k) * BATCH_SIZE;
    if (overlaps(batchOf(frame, id).rows, band.rows)) passes |= drawOf(frame, id).pass;
  }
  return passes;
}

/** Settles which opaque triangle shows at each pixel, and leaves its id. */
function coverBand(band: Band, passes: i32): void {
  const frame = band.frame;
  const tree = frame.tree;
  if (tree && frame.cover === COVER_FRONT_TO_BACK) {
    openBand(band);
    if (frame.isReplaying) drawInOrder(band, frame.opaque, CLAIM);
    else coverFrontToBack(band, tree);
  } else if (frame.opaque.count > 0) drawInOrder(band, frame.opaque, PAINT);
  if (passes & PASS_FRONT) coverFrontLayers(band);
  if (passes & PASS_TESTED && !frame.isReplaying) coverNearestFirst(band);
}

function keepBuffers(band: Band): void {
  const frame = band.frame;
  const bytes = frame.width << 2;
  for (let y = band.top; y < band.bottom; y++) {
    memory.copy(frame.keptIds + y * bytes, idRow(band, y), bytes);
    memory.copy(frame.keptDepths + y * bytes, depthRow(band, y), bytes);
  }
}

export function drawBand(band: Band): void {
  const frame = band.frame;
  const height = band.bottom - band.top;
  const passes = findPasses(band);
  band.needsDepth = (passes & ~PASS_ORDERED) !== 0 || frame.keptDepths !== 0 || hasSplats(band);
  expectCoordinates(band, frame.coordinateSizes);
  band.pixelsCovered = 0;
  band.pixelsShaded = 0;
  band.marksStarts = frame.tree !== null && frame.cover === COVER_FRONT_TO_BACK && !band.needsDepth && !frame.seamIds;
  if (!band.marksStarts) memory.fill(band.ids, 0, height * band.rowBytes);
  if (band.needsDepth) memory.fill(band.depths, 0, height * band.rowBytes);
  if (frame.overdraw) memory.fill(frame.overdraw + 2 * band.top * frame.width, 0, 2 * height * frame.width);

  coverBand(band, passes);
  shadeBand(band);
  if (frame.seamIds) smoothBand(band);
  if (passes & PASS_STROKED) drawStrokes(band);
  drawInOrder(band, frame.blended, BLEND);
  drawSplats(band);

  if (frame.keptIds) keepBuffers(band);
  band.tally.pixelsCovered += band.pixelsCovered;
  band.tally.pixelsShaded += band.pixelsShaded;
}

/** Draws the band's one row for the meter alone: the picture is not touched. */
export function meterBand(band: Band, reading: usize): void {
  band.needsDepth = true;
  expectCoordinates(band, band.frame.coordinateSizes);
  band.marksStarts = false;
  band.pixelsCovered = 0;
  memory.fill(band.ids, 0, band.rowBytes);
  memory.fill(band.depths, 0, band.rowBytes);
  coverBand(band, findPasses(band));
  meterRow(band, reading);
}
