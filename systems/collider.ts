// Reads: Collider, Transform.
// Writes: each moving collider's place in the index of solids, where traces and triggers find it.
import type { World } from 'bitecs';
import { keepSolids } from '../components/solids.ts';

/** Brings each moving `Collider` to where its entity is. One that stands still costs nothing. */
export function colliderSystem(world: World): void {
  keepSolids(world).followColliders();
}
