import { removeEntity, type World } from 'bitecs';
import type { DecalPiece } from '../src/effects/decal-piece.ts';
import { checkWhole } from '../src/errors.ts';
import { defineComponent } from './define.ts';
import type { MeshState } from './mesh.ts';
import { perWorld } from './renderer.ts';

/** The `Decal` component. Its fields are in seconds and are read every frame, so write to them freely. */
export interface DecalData {
  /** Since it was added. */
  age: number;
  /** Its entity is removed at this age. */
  lifetime: number;
  /** It fades away over this much of the end of its life. */
  fade: number;
}

export interface DecalState extends DecalData {
  entity: number;
  /** By the mesh that each lies on. */
  pieces: Map<MeshState, DecalPiece>;
}

/** A world's decals, oldest first; the most that it keeps; and how many it has had since it last had none. */
export const decalRollOf = perWorld(() => ({ living: new Set<DecalState>(), limit: 256, added: 0 }));

export const decals = defineComponent<DecalState>('Decal', (world, decal) => {
  for (const piece of decal.pieces.values()) piece.free();
  const roll = decalRollOf(world);
  roll.living.delete(decal);
  if (roll.living.size === 0) roll.added = 0;
});

export function removeOldestDecals(world: World): void {
  const { living, limit } = decalRollOf(world);
  for (const { entity } of living) {
    if (living.size <= limit) return;
    removeEntity(world, entity);
  }
}

/** Sets the most decals that a world keeps, which is 256 at first, and may be `Infinity`. Past it, the oldest go. */
export function setDecalLimit(world: World, limit: number): void {
  if (limit !== Infinity) checkWhole('limit', limit, 0, Number.MAX_SAFE_INTEGER);
  decalRollOf(world).limit = limit;
  removeOldestDecals(world);
}
