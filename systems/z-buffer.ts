// Reads: the triangleList of each camera whose visibility is 'zbuffer'.
// Writes: that camera's picture.
// The loops, in src/raster/kernel: cover/zbuffer.ts, cover/occlusion.ts, cover/depth-test.ts, then shade/runs.ts.
import type { World } from 'bitecs';
import { forEachCamera } from '../components/camera.ts';
import { coverAndShade, finishPicture } from '../src/raster/drawing.ts';
import { sortBlended } from '../src/raster/ordering.ts';
import { takeTriangles } from './back-face-cull.ts';

/** Keeps the nearest triangle at each pixel. Any order would do, but nearest first lets it skip what is hidden. */
export function zBufferSystem(world: World): void {
  forEachCamera(world, (camera) => {
    if (camera.visibility !== 'zbuffer') return;
    const { frame } = camera;
    takeTriangles(world, camera);
    // Depth cannot settle what shows through what, so blended triangles still need an order.
    sortBlended(frame);
    coverAndShade(frame, 'nearest');
    finishPicture(frame);
  });
}
