// Reads: the clock; the matrix, vertices, layers and light of each mesh that a Decal lies on.
// Writes: each Decal's age, and its pieces in the kernel. It removes those that are too old, or have lost their meshes.
import { removeEntity, type World } from 'bitecs';
import { type DecalState, decalRollOf } from '../components/decal.ts';
import type { ComponentStore } from '../components/define.ts';
import { type MeshState, meshes } from '../components/mesh.ts';
import { getClock } from '../components/renderer.ts';
import { type TransformData, transforms } from '../components/transform.ts';
import { forEachDespiteErrors } from '../src/errors.ts';

export function followHosts(
  { pieces, age, lifetime, fade }: DecalState,
  Mesh: ComponentStore<MeshState>,
  Transform: ComponentStore<TransformData>,
): void {
  const opacity = lifetime - age < fade ? (lifetime - age) / fade : 1;
  for (const [host, piece] of pieces) {
    const transform = Transform[host.entity];
    if (transform && Mesh[host.entity] === host && piece.fitsHost) {
      piece.follow(transform.worldFromObject, opacity);
    } else {
      piece.free();
      pieces.delete(host);
    }
  }
}

/** Keeps each decal on the meshes that it marks, for as long as it and they last. */
export function decalsSystem(world: World): void {
  const { delta } = getClock(world);
  const [Mesh, Transform] = [meshes.storeOf(world), transforms.storeOf(world)];
  forEachDespiteErrors(decalRollOf(world).living, (decal) => {
    decal.age += delta;
    const isAlive = decal.age < decal.lifetime;
    if (isAlive) followHosts(decal, Mesh, Transform);
    if (!isAlive || decal.pieces.size === 0) removeEntity(world, decal.entity);
  });
}
