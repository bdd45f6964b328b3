// Reads: each Emitter's particles; each Camera's matrices, size, layers, fog and cut.
// Writes: the camera's splats, which its raster system draws last.
// The loop over particles: src/effects/splats.ts.
import type { World } from 'bitecs';
import { aimOf, forEachCamera } from '../components/camera.ts';
import { emitters } from '../components/emitter.ts';
import { listSplats } from '../src/effects/splats.ts';

/** Carries the particles to each camera's screen, and puts them in order there. */
export function particleViewSystem(world: World): void {
  const all = emitters.entities(world).map((entity) => emitters.get(world, entity).particles);
  forEachCamera(world, (camera) => {
    const { frame, clipFromWorld, viewFromWorld, fog, layers, look } = camera;
    const seen = all.filter(({ count, emission }) => count > 0 && emission.layers & layers && look === 'shaded');
    listSplats(frame, { ...aimOf(camera), clipFromWorld, viewFromWorld, fog }, seen);
  });
}
