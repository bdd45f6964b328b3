// A row of signs that look alike in size, each further off than the last, and each with a poster just in front of it.
import type { World } from 'bitecs';
import { quat } from 'gl-matrix';
import { addMesh, addTransform, createMaterial, type Quat, type Vec3 } from 'sightline';
import { LAYER } from '../stage/theme.ts';
import { createSquare } from './shapes.ts';

/** Between a poster and its board, in metres. */
export const GAP = 0.05;
export const SIGNS = [5, 10, 20, 40, 70, 100].map((distance, k) => {
  const center: Vec3 = [((k % 3) - 1) * 0.3 * distance, (k < 3 ? 0.15 : -0.18) * distance, -distance];
  return { distance, center, size: 0.26 * distance };
});

export function addSigns(world: World): void {
  const geometry = createSquare();
  const [board, poster] = ['#e03131', '#ffffff'].map((color) => createMaterial({ color, shading: 'unlit' }));
  // Turned a little, so that each sign crosses several steps of depth and shows them as stripes.
  const rotation = quat.fromEuler([0, 0, 0, 1], -4, 10, 0) as Quat;
  for (const { center, size } of SIGNS) {
    const parent = addTransform(world, { position: center, rotation });
    addMesh(world, { parent, geometry, material: board, scale: size, layers: LAYER.signs });
    addMesh(world, {
      parent,
      geometry,
      material: poster,
      scale: 0.8 * size,
      position: [0, 0, GAP],
      layers: LAYER.signs,
    });
  }
}
