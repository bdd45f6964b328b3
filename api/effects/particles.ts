import type { World } from 'bitecs';
import { attachEmitter, EMITTER_FIELDS, type EmitterOptions, emitters, setEmitter } from '../../components/emitter.ts';
import { particleViewSystem } from '../../systems/particle-view.ts';
import { particlesSystem } from '../../systems/particles.ts';
import { allowAndClone } from '../core/clone.ts';
import { joinOnce } from '../core/join-once.ts';

/**
 * Makes an entity that gives off particles: soft round spots, which are no entities themselves. Once born they are in
 * the world's space, and do not follow it. They go when it does.
 */
export function addEmitter(world: World, options: EmitterOptions = {}): number {
  const entity = attachEmitter(world, options);
  allowAndClone(world, emitters, {
    fields: EMITTER_FIELDS,
    add: (_, each, fields) => addEmitter(world, { ...fields, entity: each }),
    change: setEmitter,
  });
  joinOnce(world, 'particles', particlesSystem);
  joinOnce(world, 'particleView', particleViewSystem);
  return entity;
}
