// Reads: each Camera's targetFrameMs, and the time that its last frame took.
// Writes: its resolutionScale.
import type { World } from 'bitecs';
import { type CameraState, forEachCamera } from '../components/camera.ts';

const LOWEST_SCALE = 0.25;
/** Resizing is not free, and one slow frame says little, so the scale changes only this often, and by a clear step. */
const FRAMES_TO_JUDGE = 12;
const SMALLEST_CHANGE = 0.04;

const recentTimes = new WeakMap<CameraState, number[]>();

/** Lowers or raises the resolution of cameras that have a `targetFrameMs`, to hold them near it. */
export function dynamicResolutionSystem(world: World): void {
  forEachCamera(world, (camera) => {
    const { targetFrameMs, resolutionScale, counters } = camera;
    if (targetFrameMs === undefined) return;
    const times = recentTimes.get(camera) ?? [];
    recentTimes.set(camera, times);
    times.push(Object.values(counters.systemMs).reduce((sum, ms) => sum + ms, 0));
    if (times.length < FRAMES_TO_JUDGE) return;

    const median = times.splice(0).sort((a, b) => a - b)[FRAMES_TO_JUDGE / 2];
    // Time goes roughly with the number of pixels, which is the square of the scale.
    const wanted = Math.min(
      Math.max(resolutionScale * Math.min(Math.sqrt(targetFrameMs / median), 1.25), LOWEST_SCALE),
      1,
    );
    const isAtLimit = wanted === 1 || wanted === LOWEST_SCALE;
    if (isAtLimit || Math.abs(wanted / resolutionScale - 1) > SMALLEST_CHANGE) camera.resolutionScale = wanted;
  });
}
