import type { World } from 'bitecs';
import { mat3, vec3 } from 'gl-matrix';
import {
  changeEmission,
  DEFAULT_EMISSION,
  type Emission,
  type EmitterChanges,
  MOST_PARTICLES,
} from '../src/effects/emission.ts';
import { type Nozzle, Particles } from '../src/effects/particles.ts';
import { checkOptions, checkVector, checkWhole } from '../src/errors.ts';
import type { Mat4, Vec3 } from '../src/vectors.ts';
import { checkDirection } from '../src/viewing/placement.ts';
import { defineComponent } from './define.ts';
import { rendererOf } from './renderer.ts';
import { ensureTransform, findWorldFromObject, TRANSFORM_OPTIONS, type TransformOptions } from './transform.ts';

/** The `Emitter` component. Change its fields with `setEmitter`. */
export interface EmitterData extends Readonly<Emission> {
  /** How many of its particles are alive. */
  readonly count: number;
}

interface EmitterState extends Emission {
  count: number;
  particles: Particles;
}

/** What `addEmitter` takes. `Emission` explains the fields. */
export interface EmitterOptions extends EmitterChanges, TransformOptions {}

/** Where a burst is and which way it goes, in the world. Each is the emitter's own unless given. */
export interface BurstOptions {
  position?: Readonly<Vec3>;
  direction?: Readonly<Vec3>;
}

export const EMITTER_FIELDS = Object.keys(DEFAULT_EMISSION);

export const emitters = defineComponent<EmitterState>('Emitter', (_, { particles }) => particles.free());

export function attachEmitter(world: World, options: EmitterOptions): number {
  checkOptions('addEmitter', options, [...EMITTER_FIELDS, ...TRANSFORM_OPTIONS]);
  const emission = changeEmission(DEFAULT_EMISSION, options);
  const entity = ensureTransform(world, { moving: options.entity === undefined || undefined, ...options });
  emission.seed = options.seed ?? entity;
  const particles = new Particles(rendererOf(world).rasterizer.heap, emission);
  emitters.add(world, entity, { ...emission, count: 0, particles });
  return entity;
}

/** Changes an emitter. What is not given stays as it is. Living particles take the new gravity, drag and looks. */
export function setEmitter(world: World, entity: number, changes: EmitterChanges): void {
  const emitter = emitters.get(world, entity);
  checkOptions('setEmitter', changes, EMITTER_FIELDS);
  const emission = changeEmission(emitter.particles.emission, changes);
  emitter.particles.configure(emission);
  Object.assign(emitter, emission);
}

const turning = new Float64Array(9);

export function nozzleOf({ direction }: Emission, m: Mat4): Nozzle {
  const turned = vec3.transformMat3([0, 0, 0], direction, mat3.fromMat4(turning, m)) as Vec3;
  // An entity that is scaled to nothing points nowhere.
  return { position: [m[12], m[13], m[14]], direction: vec3.squaredLength(turned) > 0 ? turned : direction };
}

/** Adds `count` particles at once. One emitter can serve for every bullet's sparks, wherever they are. */
export function emitParticles(world: World, entity: number, count: number, options: BurstOptions = {}): void {
  const emitter = emitters.get(world, entity);
  checkWhole('count', count, 0, MOST_PARTICLES);
  checkOptions('emitParticles', options, ['position', 'direction']);
  const own = nozzleOf(emitter.particles.emission, findWorldFromObject(world, entity));
  const { position = own.position, direction = own.direction } = options;
  checkVector('position', position, 3);
  checkDirection('direction', direction as Vec3);
  emitter.particles.burst(count, { position, direction });
  emitter.count = emitter.particles.count;
}
