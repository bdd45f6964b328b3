// Reads: the clock; the matrix, vertices, layers and light of each mesh that a Decal lies on.
// Writes: each Decal's age, and its pieces in the kernel. It removes those that are too old, or have lost their meshes.
import { removeEntity, type World } from 'bitecs';
import { type DecalState, decalRollOf } from '../components/decal.ts';
import { meshes } from '../components/mesh.ts';
import { getClock } from '../components/renderer.ts';
import { transforms } from '../components/transform.ts';
import { forEachDespiteErrors } from '../src/errors.ts';

export function followHosts(world: World, { pieces, age, lifetime, fade }: DecalState): void {
  const opacity = lifetime - age < fade ? (lifetime - age) / fade : 1;
  for (const [host, piece] of pieces) {
    const transform = transforms.find(world, host.entity);
    if (transform && meshes.find(world, host.entity) === host && piece.fitsHost) {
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
  forEachDespiteErrors(decalRollOf(world).living, (decal) => {
    decal.age += delta;
    const isAlive = decal.age < decal.lifetime;
    if (isAlive) followHosts(world, decal);
    if (!isAlive || decal.pieces.size === 0) removeEntity(world, decal.entity);
  });
}
