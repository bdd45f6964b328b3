// Reads: each Camera's matrices and settings; each mesh's bounds and layers; the lights; a level's visible sets.
// Writes: the camera's list of meshes to draw.
// The loop: src/raster/kernel/geometry/instances.ts.
import type { World } from 'bitecs';
import { forEachCamera } from '../components/camera.ts';
import { cullMeshes } from '../components/camera-stages.ts';

/** Drops the meshes whose bounding boxes lie outside a camera's frustum. */
export function frustumCullSystem(world: World): void {
  forEachCamera(world, (camera) => cullMeshes(world, camera, { byFrustum: true }));
}
