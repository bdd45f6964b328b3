import type { View } from 'sightline';
import { drawView, type Stage } from './stage.ts';
import type { Report } from './terminal.ts';

export interface FrameTimes {
  /** The mean over the views in the fastest lap. */
  msPerFrame: number;
  /** The 99th percentile of every timed frame, in every lap. */
  p99Ms: number;
  /** The time of each view in the fastest lap. */
  bestLap: number[];
}

/** Draws every view, lap after lap. One lap more comes first and is not timed: it uploads the scene and warms the compiler. */
export function timeFrames(stage: Stage, views: View[], laps: number, report: Report): FrameTimes {
  const [, ...timed] = Array.from({ length: laps + 1 }, (_, lap) =>
    views.map((view, k) => {
      report((lap + k / views.length) / (laps + 1));
      const start = performance.now();
      drawView(stage, view);
      return performance.now() - start;
    }),
  );
  return summarizeLaps(timed);
}

export function summarizeLaps(laps: number[][]): FrameTimes {
  const bestLap = laps.reduce((best, lap) => (mean(lap) < mean(best) ? lap : best));
  const sorted = laps.flat().sort((a, b) => a - b);
  return { msPerFrame: mean(bestLap), p99Ms: sorted[Math.ceil(0.99 * sorted.length) - 1], bestLap };
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
