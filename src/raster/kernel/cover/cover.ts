// From a triangle, or a piece of one, to spans in the band's queue.
import { Band } from '../band';
import { Draw } from '../frame-records';
import { clipTriangle, cornerAt } from '../geometry/clip';
import { cornerOf } from '../geometry/draws';
import { boxOf, needsClipping, screenVertex } from '../geometry/vertices';
import { packRows, sharedRows } from '../rows';
import { Cut } from '../scene-records';
import { favourInTies } from '../shade/blend';
import { shadeTranslucent } from '../shade/shade';
import { surfaceOf } from '../shade/surface';
import { BLEND, commitSpans } from './consumers';
import { copySpan, leftOf, rightOf, rowOf, SPARE_SPANS, UNCUT_SPANS } from './queue';
import { cutSpans, scanTriangle } from './spans';

/** A cut-out's span is shaded first, and only the stretches with enough alpha join the queue. */
function queueSolidStretches(band: Band, draw: Draw, id: i32, span: usize, uncut: usize): void {
  const right = rightOf(span);
  if (leftOf(span) >= right) return;
  // Shading the span as it was before any cuts gives every piece the mip levels that the whole triangle would get.
  const pixels = band.sourceRow;
  shadeTranslucent(
    band,
    surfaceOf(band, id),
    rowOf(span),
    leftOf(uncut),
    rightOf(uncut),
    pixels + (leftOf(uncut) << 2),
  );
  for (let x = leftOf(span); x < right; x++) {
    const left = x;
    while (x < right && <i32>load<u8>(pixels + (x << 2), 3) >= draw.alphaCutoff) x++;
    if (x > left) commitSpans(band, copySpan(band.spanEnd, span, left, x));
  }
}

/** Covers `rows` of a triangle that lies on screen, all of which it must cross. */
function coverProjected(band: Band, draw: Draw, id: i32, cut: Cut | null, rows: i32, a: v128, b: v128, c: v128): void {
  const first = draw.alphaCutoff ? band.spans + SPARE_SPANS : band.spanEnd;
  const end = scanTriangle(band, first, id, a, b, c, rows);
  const uncut = band.spans + UNCUT_SPANS;
  for (let span = first; draw.alphaCutoff && span < end; span += 4)
    copySpan(uncut + span - first, span, leftOf(span), rightOf(span));
  if (cut) cutSpans(band, draw, id, cut, first, end);
  if (band.consumer === BLEND) favourInTies(first, end, a, b, c);
  if (!draw.alphaCutoff) commitSpans(band, end);
  else for (let span = first; span < end; span += 4) queueSolidStretches(band, draw, id, span, uncut + span - first);
}

/** Covers those `rows` of a triangle, or of a piece of it, which must be among both the band's and its own. */
export function coverTriangle(band: Band, draw: Draw, id: i32, cut: Cut | null, rows: i32): void {
  const a = screenVertex(draw, cornerOf(draw, id, 0));
  const b = screenVertex(draw, cornerOf(draw, id, 1));
  const c = screenVertex(draw, cornerOf(draw, id, 2));
  if (!needsClipping(a, b, c)) {
    coverProjected(band, draw, id, cut, rows, a, b, c);
    return;
  }
  const polygon = clipTriangle(band, draw, id);
  const hub = cornerAt(polygon, 0);
  for (let k = 2; k < polygon.count; k++) {
    const from = cornerAt(polygon, k - 1);
    const to = cornerAt(polygon, k);
    const box = boxOf(band.frame, hub, from, to);
    const fanRows = sharedRows(rows, packRows(i32x4.extract_lane(box, 1), i32x4.extract_lane(box, 3)));
    if (fanRows !== 0) coverProjected(band, draw, id, cut, fanRows, hub, from, to);
  }
}
