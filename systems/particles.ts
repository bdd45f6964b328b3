// Reads: the clock; each Emitter's settings and worldFromObject.
// Writes: its particles, and their count.
// The loop over particles: src/effects/kernel/fly.ts.
import type { World } from 'bitecs';
import { emitters, nozzleOf } from '../components/emitter.ts';
import { getClock } from '../components/renderer.ts';
import { transforms } from '../components/transform.ts';
import { forEachDespiteErrors } from '../src/errors.ts';

/** Moves every particle on, drops the dead, and adds those that are due. */
export function particlesSystem(world: World): void {
  const { delta } = getClock(world);
  forEachDespiteErrors(emitters.entities(world), (entity) => {
    const emitter = emitters.get(world, entity);
    const { particles } = emitter;
    particles.advance(delta, nozzleOf(particles.emission, transforms.get(world, entity).worldFromObject));
    emitter.count = particles.count;
  });
}
