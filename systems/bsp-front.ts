// Reads: the surviving triangles of each camera whose visibility is 'bsp-front'; the BSPNode store.
// Writes: that camera's picture.
// The loops, in src/raster/kernel: cover/bsp-front.ts, cover/coverage.ts, then shade/runs.ts.
import type { World } from 'bitecs';
import { drawCameras } from '../components/camera-stages.ts';

/** Walks the tree front to back, covers each pixel once, and skips whatever is already hidden. */
export function bspFrontSystem(world: World): void {
  drawCameras(world, 'bsp-front');
}
