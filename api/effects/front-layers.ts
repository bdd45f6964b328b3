import type { World } from 'bitecs';
import { cameras } from '../../components/camera.ts';
import { checkWhole } from '../../src/errors.ts';

/**
 * Has one camera draw whatever is on these layers over everything else, as for a weapon in the hand. They are bits, as
 * a mesh's `layers` are, and 0 turns it off. `pick` finds what the picture shows; light, shadows, traces and other
 * cameras have those meshes where they really are.
 */
export function setFrontLayers(world: World, camera: number, layers: number): void {
  const { frame } = cameras.get(world, camera);
  checkWhole('layers', layers, -(2 ** 31), 2 ** 32 - 1);
  frame.frontLayers = layers;
}
