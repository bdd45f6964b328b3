// Reads: the surviving triangles of each camera whose visibility is 'zbuffer'.
// Writes: that camera's picture.
// The loops, in src/raster/kernel: cover/zbuffer.ts, cover/fill.ts, then shade/runs.ts.
import type { World } from 'bitecs';
import { drawCameras } from '../components/camera-stages.ts';

/** Draws triangles in any order, and keeps the nearest at each pixel. */
export function zBufferSystem(world: World): void {
  drawCameras(world, 'zbuffer');
}
