// The four things that can be done with a span. They are all that differs between the visibility methods.
import { Band } from '../band';
import { blendSpan } from '../shade/blend';
import { claimSpan } from './coverage';
import { countOverdraw, paintSpan, testSpan } from './fill';
import { leftOf, QUEUE_SPANS, rightOf, rowOf } from './queue';

/** Keep the pixels that are nearer than the depth buffer's. */
export const TEST = 0;
/** Keep them all: the triangles come back to front. */
export const PAINT = 1;
/** Keep those that are still open: the triangles come front to back. */
export const CLAIM = 2;
/** Shade those that are not behind the depth buffer's, and mix them into the picture. */
export const BLEND = 3;

/** The loop is compiled once for each consumer. Returns the pixels in the spans. */
// @inline
function consumeAll(band: Band, consumer: i32, isCoarse: bool): i32 {
  let pixels = 0;
  for (let span = band.spans, end = band.spanEnd; span < end; span += 4) {
    const length = max(rightOf(span) - leftOf(span), 0);
    pixels += length;
    if (consumer === TEST) testSpan(band, span, isCoarse);
    else if (length === 0) continue;
    if (consumer === PAINT) paintSpan(band, span, leftOf(span), rightOf(span));
    if (consumer === CLAIM) claimSpan(band, span);
    if (consumer === BLEND) blendSpan(band, span);
  }
  return pixels;
}

/** Hands every waiting span to the band's consumer, in the order that they came. */
export function drainSpans(band: Band): void {
  const consumer = band.consumer;
  if (consumer === CLAIM) consumeAll(band, CLAIM, false);
  else if (consumer === PAINT) band.pixelsCovered += consumeAll(band, PAINT, false);
  else {
    if (consumer === BLEND) band.pixelsCovered += consumeAll(band, BLEND, false);
    else if (band.frame.hasCoarseDepth) band.pixelsCovered += consumeAll(band, TEST, true);
    else band.pixelsCovered += consumeAll(band, TEST, false);
    for (let span = band.spans; band.frame.overdraw && span < band.spanEnd; span += 4) {
      countOverdraw(band, rowOf(span), leftOf(span), rightOf(span));
    }
  }
  band.spanEnd = band.spans;
}

// @inline
export function useConsumer(band: Band, consumer: i32): void {
  if (consumer !== band.consumer) drainSpans(band);
  band.consumer = consumer;
}

/** Takes the spans that have been written up to `end` into the queue. */
// @inline
export function commitSpans(band: Band, end: usize): void {
  band.spanEnd = end;
  if (end >= band.spans + 4 * QUEUE_SPANS) drainSpans(band);
}
