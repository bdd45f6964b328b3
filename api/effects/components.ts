import type { World } from 'bitecs';
import { type DecalData, decals } from '../../components/decal.ts';
import type { ComponentStore } from '../../components/define.ts';
import { type EmitterData, emitters } from '../../components/emitter.ts';

/** One world's bitECS components for effects. */
export interface EffectComponents {
  Decal: ComponentStore<DecalData>;
  Emitter: ComponentStore<EmitterData>;
}

/** The components of `sightline/effects` in a world, to query, observe and remove as any others. */
export function getEffectComponents(world: World): EffectComponents {
  return { Decal: decals.storeOf(world), Emitter: emitters.storeOf(world) };
}
