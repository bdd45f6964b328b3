// Reads: each Emitter's particles; each camera's layers, and the view that its meshList was made for.
// Writes: the camera's splats, which its raster system draws last.
// The loops: src/effects/kernel/project.ts, then sort.ts.
import type { World } from 'bitecs';
import { forEachCamera } from '../components/camera.ts';
import { emitters } from '../components/emitter.ts';
import { listSplats } from '../src/effects/splats.ts';
import { takeMeshes } from './frustum-cull.ts';

/** Carries the particles to each camera's screen, and puts them in order there. */
export function particleViewSystem(world: World): void {
  const all = emitters.entities(world).map((entity) => emitters.get(world, entity).particles);
  forEachCamera(world, (camera) => {
    const { frame, layers, look } = camera;
    takeMeshes(world, camera);
    listSplats(
      frame,
      all.filter(({ count, emission }) => count > 0 && emission.layers & layers && look === 'shaded'),
    );
  });
}
