// The four things that can be done with a span. They are all that differs between the visibility methods.
import { Band } from '../band';
import { blendSpan } from '../shade/blend';
import { claimSpan } from './coverage';
import { testSpans, testSpansSpecially } from './depth-test';
import { countOverdraw, paintSpan } from './fill';
import { isEmpty, LEFT, leftOf, QUEUE_SPANS, RIGHT, rightOf, rowOf } from './queue';

/** Keep the pixels that are nearer than the depth buffer's. */
export const TEST = 0;
/** Keep them all: the triangles come back to front. */
export const PAINT = 1;
/** Keep those that are still open: the triangles come front to back. */
export const CLAIM = 2;
/** Shade those that are not behind the depth buffer's, and mix them into the picture. */
export const BLEND = 3;

// Each loop is a function of its own, so that it gets the registers. Each returns the pixels that it covered.

/** A bit for each of the 64 spans from `first` on that is in the queue, and is not empty. Thin triangles leave many. */
function findFilled(band: Band, first: usize): u64 {
  const count = min(<i32>(band.spanEnd - first) >> 2, 64);
  let filled: u64 = 0;
  for (let k = 0; k < count; k += 4)
    filled |=
      (<u64>i32x4.bitmask(i32x4.lt_s(v128.load(first + (k << 2), LEFT), v128.load(first + (k << 2), RIGHT)))) << k;
  return filled & (u64.MAX_VALUE >> (64 - count));
}

/** The pixels of all the spans in the queue. */
function countPixels(band: Band): i32 {
  const end = band.spanEnd;
  let sums = i32x4.splat(0);
  // The loop reads up to three spans past the last.
  v128.store(end, sums, RIGHT);
  v128.store(end, sums, LEFT);
  for (let span = band.spans; span < end; span += 16) {
    const left = v128.load(span, LEFT);
    sums = i32x4.add(sums, i32x4.sub(i32x4.max_s(left, v128.load(span, RIGHT)), left));
  }
  sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}

function testAll(band: Band): i32 {
  for (let first = band.spans; first < band.spanEnd; first += 4 * 64) {
    const filled = findFilled(band, first);
    if (filled === 0) continue;
    if (band.frame.hasCoarseDepth || band.frame.isPicking) testSpansSpecially(band, first, filled);
    else testSpans(band, first, filled);
  }
  return countPixels(band);
}

function paintAll(band: Band): i32 {
  let pixels = 0;
  for (let span = band.spans, end = band.spanEnd; span < end; span += 4) {
    if (isEmpty(span)) continue;
    pixels += rightOf(span) - leftOf(span);
    paintSpan(band, span, leftOf(span), rightOf(span));
  }
  return pixels;
}

function claimAll(band: Band): i32 {
  let pixels = 0;
  for (let first = band.spans; first < band.spanEnd; first += 4 * 64) {
    for (let rest = findFilled(band, first); rest !== 0; rest &= rest - 1)
      pixels += claimSpan(band, first + ((<usize>ctz(rest)) << 2));
  }
  return pixels;
}

function blendAll(band: Band): i32 {
  let pixels = 0;
  for (let span = band.spans, end = band.spanEnd; span < end; span += 4) {
    pixels += max(rightOf(span) - leftOf(span), 0);
    blendSpan(band, span);
  }
  return pixels;
}

/** Hands every waiting span to the band's consumer, in the order that they came. */
export function drainSpans(band: Band): void {
  const frame = band.frame;
  const consumer = band.consumer;
  let pixels: i32;
  if (consumer === TEST) pixels = testAll(band);
  else if (consumer === PAINT) pixels = paintAll(band);
  else if (consumer === CLAIM) pixels = claimAll(band);
  else pixels = blendAll(band);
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
