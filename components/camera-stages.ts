// The results that the culling and raster systems hand each other. Each stage takes the one before as it finds it. If
// that system was left out of the pipeline, everything passes; if the world has changed since it ran, it is run again.
import type { World } from 'bitecs';
import type { Aim } from '../src/raster/aim.ts';
import { beginFrame } from '../src/raster/frame.ts';
import { cullTriangles, drawBands, listMeshes, orderPolygons } from '../src/raster/stages.ts';
import type { Visibility } from '../src/raster/style.ts';
import { type CameraState, checkCamera, forEachCamera, scaledSide } from './camera.ts';
import { listLights } from './light.ts';
import { recountBlended } from './tree-build.ts';
import { membershipOf } from './tree-members.ts';
import { withVisibleSets } from './visible-sets.ts';

export function aimOf(camera: CameraState): Aim {
  const { worldFromView, clipFromView, supersampling } = camera;
  const width = scaledSide(camera.width, camera) * supersampling;
  const height = scaledSide(camera.height, camera) * supersampling;
  return {
    worldFromView,
    clipFromView,
    fullWidth: width,
    fullHeight: height,
    left: 0,
    top: 0,
    width,
    height,
    margin: (supersampling * (camera.frame.rasterizer.resources.widestLine + 1)) / 2,
  };
}

/** Begins the camera's frame, and leaves the list of meshes that it will draw. */
export function cullMeshes(world: World, camera: CameraState, { byFrustum }: { byFrustum: boolean }): void {
  const { frame, progress } = camera;
  progress.stage = 'none';
  checkCamera(camera);
  if (membershipOf(world).hasBlendingChanged) recountBlended(world);
  beginFrame(frame, aimOf(camera), camera, listLights(world));
  if (byFrustum) withVisibleSets(world, camera, () => listMeshes(frame, true));
  else listMeshes(frame, false);
  Object.assign(progress, { stage: 'listed', revision: frame.rasterizer.revision, byFrustum });
}

function isCurrent({ frame, progress, visibility }: CameraState): boolean {
  return (
    progress.stage !== 'none' &&
    progress.revision === frame.rasterizer.revision &&
    frame.style.visibility === visibility
  );
}

/** Leaves the listed meshes' vertices on screen, and the triangles that can show. */
export function cullFaces(world: World, camera: CameraState, { byFacing }: { byFacing: boolean }): void {
  const { progress } = camera;
  if (!isCurrent(camera)) cullMeshes(world, camera, { byFrustum: progress.stage !== 'none' && progress.byFrustum });
  cullTriangles(camera.frame, byFacing);
  Object.assign(progress, { stage: 'culled', byFacing });
}

/** Draws the culled triangles of each camera that uses a method. Its next frame starts afresh. */
export function drawCameras(world: World, visibility: Visibility): void {
  forEachCamera(world, (camera) => {
    const { progress, frame } = camera;
    if (camera.visibility !== visibility) return;
    if (progress.stage !== 'culled' || !isCurrent(camera))
      cullFaces(world, camera, { byFacing: progress.stage === 'culled' && progress.byFacing });
    progress.stage = 'none';
    orderPolygons(frame);
    drawBands(frame);
  });
}
