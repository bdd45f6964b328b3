// What the user has chosen about the picture, and the camera settings that follow from it.
import { type Filter, getComponents, type Look, setCamera, type Visibility } from 'sightline';
import type { Viewport } from 'sightline/pixi';
import type { Stage } from './stage.ts';

const BACKGROUND = '#23272f';
const FOG_COLOR = '#aeb8c4';
const RETRO_LINES = 200;
/** Six levels of red, green and blue. */
const RETRO_PALETTE = Array.from({ length: 216 }, (_, k) =>
  [36, 6, 1].reduce((color, step) => 256 * color + 51 * (Math.floor(k / step) % 6), 0),
);
/** The rest of each frame is left for the browser to show it in. */
const SHARE_OF_FRAME = 0.75;
/** How long nothing must move before the picture is drawn sharp. */
const SETTLING_MS = 400;

export class Appearance {
  visibility: Visibility = 'zbuffer';
  resolution = 1;
  /** Frames a second for the resolution to hold, or 0 to keep it fixed. */
  heldRate = 60;
  filter: Filter | 'auto' = 'auto';
  look: Look = 'shaded';
  isRetro = false;
  hasFog = false;
  #isSettled = false;
  #lastPose = '';
  #movedAt = 0;

  /** Call it after each frame. It follows the automatic resolution, and says whether `applyTo` is due. */
  observe({ world, camera, exhibit }: Stage): boolean {
    const { clipFromWorld, targetFrameMs, resolutionScale } = getComponents(world).Camera[camera];
    const pose = clipFromWorld.join();
    if (pose !== this.#lastPose || exhibit.scene.animations.length > 0) this.#movedAt = performance.now();
    this.#lastPose = pose;
    const wasSettled = this.#isSettled;
    this.#isSettled = performance.now() - this.#movedAt > SETTLING_MS;
    const isSteered = targetFrameMs !== undefined && resolutionScale !== this.resolution;
    if (isSteered) this.resolution = resolutionScale;
    return isSteered || wasSettled !== this.#isSettled;
  }

  applyTo({ world, camera, exhibit, radius }: Stage, viewport: Viewport): void {
    const { visibility, look, isRetro, hasFog, heldRate } = this;
    const { height } = getComponents(world).Camera[camera];
    // A still picture needs no frame rate.
    const isSharp = heldRate > 0 && this.#isSettled;
    const resolution = isSharp ? 1 : this.resolution;
    setCamera(world, camera, {
      visibility,
      look,
      filter: isRetro ? 'nearest' : this.filter,
      resolutionScale: isRetro ? Math.min(RETRO_LINES / height, 1) : resolution,
      targetFrameMs: heldRate && !isRetro && !isSharp ? (SHARE_OF_FRAME * 1000) / heldRate : undefined,
      palette: isRetro ? RETRO_PALETTE : undefined,
      snapVertices: isRetro,
      background: hasFog ? FOG_COLOR : BACKGROUND,
      fog: hasFog ? { color: FOG_COLOR, near: 0, far: 1.5 * radius } : undefined,
      sky: look === 'shaded' && !hasFog ? exhibit.scene.sky : undefined,
    });
    viewport.scaling = isRetro ? 'crisp' : 'smooth';
  }
}
