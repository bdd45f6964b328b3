// Reads: the surviving triangles of each camera whose visibility is 'bsp'; the BSPNode store.
// Writes: that camera's picture.
// The loops, in src/raster/kernel: order/opaque.ts, cover/ordered.ts, then shade/runs.ts.
import type { World } from 'bitecs';
import { drawCameras } from '../components/camera-stages.ts';

/** Walks the tree back to front, and paints each piece over what is there, with no depth test. */
export function bspPainterSystem(world: World): void {
  drawCameras(world, 'bsp');
}
