// Reads: each camera's list of meshes; each material's `cull`.
// Writes: those meshes' vertices on screen, and the rows that each surviving triangle touches.
// The loops: src/raster/kernel/geometry/vertices.ts, then cull.ts.
import type { World } from 'bitecs';
import { forEachCamera } from '../components/camera.ts';
import { cullFaces } from '../components/camera-stages.ts';

/** Projects the listed meshes, and drops the triangles that face away. */
export function backFaceCullSystem(world: World): void {
  forEachCamera(world, (camera) => cullFaces(world, camera, { byFacing: true }));
}
