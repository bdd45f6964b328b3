// Reads: the surviving triangles of each camera whose visibility is 'depth-sort'.
// Writes: that camera's picture.
// The loops, in src/raster/kernel: order/opaque.ts, cover/ordered.ts, then shade/runs.ts.
import type { World } from 'bitecs';
import { drawCameras } from '../components/camera-stages.ts';

/** Paints triangles from the furthest centre to the nearest. It goes wrong where they pierce or overlap in a cycle. */
export function depthSortSystem(world: World): void {
  drawCameras(world, 'depth-sort');
}
