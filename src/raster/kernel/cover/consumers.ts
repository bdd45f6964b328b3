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

/** The loop is compiled once for each consumer, and each form of it. Returns the pixels covered. */
// @inline
function consumeAll(band: Band, consumer: i32, isOtherForm: bool): i32 {
  let pixels = 0;
  for (let span = band.spans, end = band.spanEnd; span < end; span += 4) {
    const length = max(rightOf(span) - leftOf(span), 0);
    if (consumer === TEST) testSpan(band, span, isOtherForm);
    else if (length === 0) continue;
    if (consumer === PAINT) paintSpan(band, span, leftOf(span), rightOf(span));
    if (consumer === BLEND) blendSpan(band, span);
    pixels += consumer === CLAIM ? claimSpan(band, span, isOtherForm) : length;
  }
  return pixels;
}

// The two that most frames spend their time in are functions of their own, so that their loops get the registers.

function testAll(band: Band): i32 {
  return consumeAll(band, TEST, false);
}

function markAll(band: Band): i32 {
  return consumeAll(band, CLAIM, true);
}

/** Hands every waiting span to the band's consumer, in the order that they came. */
export function drainSpans(band: Band): void {
  const frame = band.frame;
  const consumer = band.consumer;
  let pixels: i32;
  if (consumer === CLAIM) pixels = band.marksStarts ? markAll(band) : consumeAll(band, CLAIM, false);
  else if (consumer === TEST) pixels = frame.hasCoarseDepth ? consumeAll(band, TEST, true) : testAll(band);
  else pixels = consumer === PAINT ? consumeAll(band, PAINT, false) : consumeAll(band, BLEND, false);
  band.pixelsCovered += pixels;
  // Painting counts its own overdraw, since a claim paints only part of a span.
  if (frame.overdraw && (consumer === TEST || consumer === BLEND)) {
    for (let span = band.spans; span < band.spanEnd; span += 4)
      countOverdraw(band, rowOf(span), leftOf(span), rightOf(span));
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
