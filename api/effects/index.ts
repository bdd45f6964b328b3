// sightline/effects: decals, particles, and layers that are drawn in front.
export { type DecalData, setDecalLimit } from '../../components/decal.ts';
export {
  type BurstOptions,
  type EmitterData,
  type EmitterOptions,
  emitParticles,
  setEmitter,
} from '../../components/emitter.ts';
export type { Emission, EmitterChanges, Span } from '../../src/effects/emission.ts';
export { type EffectComponents, getEffectComponents } from './components.ts';
export { addDecal, type DecalOptions, type DecalPlace } from './decals.ts';
export { setFrontLayers } from './front-layers.ts';
export { addEmitter } from './particles.ts';
