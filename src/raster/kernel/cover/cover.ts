// From a triangle, or a piece of one, to spans in the band's queue.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { clipTriangle, cornerAt, Polygon } from '../geometry/clip';
import { cornerOf } from '../geometry/draws';
import { boxOf, needsClipping, screenVertex } from '../geometry/vertices';
import { packRows, sharedRows } from '../rows';
import { Cut } from '../scene-records';
import { commitSpans } from './consumers';
import { queueSolidStretches } from './cutout';
import { refineDepths } from './exact-depth';
import { copySpan, leftOf, noteUncutEnds, rightOf, SPARE_SPANS, uncutOf } from './queue';
import { cutSpans, scanTriangle } from './spans';

/** Covers `rows` of a triangle that lies on screen, all of which it must cross. */
function coverProjected(
  band: Band,
  draw: Draw,
  id: i32,
  cut: Cut | null,
  rows: i32,
  a: v128,
  b: v128,
  c: v128,
  clipped: Polygon | null,
): void {
  // A cut-out's spans do not join the queue as they are, so they are written beside it.
  const isCutout = draw.alphaCutoff !== 0;
  const first = isCutout ? band.spans + SPARE_SPANS : band.spanEnd;
  const end = scanTriangle(band, first, id, a, b, c, rows);
  // What is in front is small and close by, so its depths are good as they are.
  if (band.needsDepth && !draw.isInFront) refineDepths(band, draw, id, first, end, a, b, c, clipped);
  if (isCutout) {
    for (let span = first; span < end; span += 4) copySpan(uncutOf(span), span, leftOf(span), rightOf(span));
  } else if (draw.blendsUncut) noteUncutEnds(first, end);
  if (cut) cutSpans(band, draw, id, cut, first, end);
  if (isCutout) {
    for (let span = first; span < end; span += 4) queueSolidStretches(band, draw, span, uncutOf(span));
  } else commitSpans(band, end);
}

/** Covers those `rows` of a triangle, or of a piece of it, which must be among both the band's and its own. */
export function coverTriangle(band: Band, draw: Draw, id: i32, cut: Cut | null, rows: i32): void {
  const a = screenVertex(draw, cornerOf(draw, id, 0));
  const b = screenVertex(draw, cornerOf(draw, id, 1));
  const c = screenVertex(draw, cornerOf(draw, id, 2));
  if (!needsClipping(a, b, c)) {
    coverProjected(band, draw, id, cut, rows, a, b, c, null);
    return;
  }
  const polygon = clipTriangle(band, draw, id);
  const hub = cornerAt(polygon, 0);
  for (let k = 2; k < polygon.count; k++) {
    const from = cornerAt(polygon, k - 1);
    const to = cornerAt(polygon, k);
    const box = boxOf(band.frame, hub, from, to);
    const fanRows = sharedRows(rows, packRows(i32x4.extract_lane(box, 1), i32x4.extract_lane(box, 3)));
    if (fanRows !== 0) coverProjected(band, draw, id, cut, fanRows, hub, from, to, polygon);
  }
}
