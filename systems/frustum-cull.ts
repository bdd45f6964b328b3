// Reads: each Camera's clipFromWorld and settings; each mesh's bounds and layers; the lights; a level's visible sets.
// Writes: the camera's meshList.
// The loop over meshes: src/raster/kernel/geometry/instances.ts.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import { aimOf, type CameraState, forEachCamera } from '../components/camera.ts';
import { listLights } from '../components/light.ts';
import { meshes } from '../components/mesh.ts';
import { type ModelPart, type ModelState, models } from '../components/model.ts';
import { getClock } from '../components/renderer.ts';
import { transforms } from '../components/transform.ts';
import { type Aim, windowFromClip } from '../src/raster/aim.ts';
import { listMeshes } from '../src/raster/culling.ts';
import { beginFrame } from '../src/raster/frame.ts';
import { isStale, type MeshList, takeOver } from '../src/raster/handover.ts';
import { lightFrame } from '../src/raster/lights.ts';
import { type MaskedMesh, withVisibleMasks } from '../src/raster/visible-masks.ts';
import { countPrimitives } from '../src/scene/geometry.ts';
import { findCell } from '../src/scene/visible-sets.ts';
import { identityMatrix, type Mat4, type Vec3 } from '../src/vectors.ts';
import { frustumPlanes } from '../src/viewing/frustum.ts';
import { isParallel } from '../src/viewing/projection.ts';

const planes = new Float64Array(6 * 4);
const matrix = identityMatrix();

/** Drops the meshes whose bounding boxes lie wholly outside one of the six planes of a camera's frustum. */
export function frustumCullSystem(world: World): void {
  forEachCamera(world, (camera) => cullMeshes(world, camera, true));
}

/** The first stage of a camera's frame, so it also makes the frame ready. */
function cullMeshes(world: World, camera: CameraState, culls: boolean): MeshList {
  const { frame, clipFromWorld } = camera;
  camera.meshList = undefined;
  const aim = aimOf(camera);
  beginFrame(frame, aim, camera);
  lightFrame(frame, listLights(world), camera);
  frame.seconds = getClock(world).delta;
  camera.meshList = culls
    ? withVisibleMasks(frame, findMaskedMeshes(world, camera), () => listMeshes(frame, planesOf(clipFromWorld, aim)))
    : listMeshes(frame);
  return camera.meshList;
}

/** A point shows when −w ≤ x, y, z ≤ w in clip space, so each plane is the matrix's last row plus or minus another. */
export function planesOf(clipFromWorld: Mat4, aim: Aim): Float64Array {
  return frustumPlanes(planes, mat4.multiply(matrix, windowFromClip(matrix, aim), clipFromWorld));
}

/** This stage's result, for the next, by the rule in src/raster/handover.ts. */
export function takeMeshes(world: World, camera: CameraState): MeshList {
  const { frame, meshList, visibility } = camera;
  return takeOver(
    frame,
    meshList,
    (list) => isStale(frame, list, visibility),
    (culls) => cullMeshes(world, camera, culls),
  );
}

/** A Quake level says which of its triangles may be seen from each of its cells. These are the meshes that applies to. */
function findMaskedMeshes(world: World, camera: CameraState): MaskedMesh[] {
  if (!camera.useVisibleSets || camera.cut || isParallel(camera.clipFromView)) return [];
  return models.entities(world).flatMap((entity) => {
    const model = models.get(world, entity);
    const sets = model.scene.visibleSets;
    if (!sets || !mat4.invert(matrix, model.root.worldFromObject)) return [];
    const eye = mat4.getTranslation([0, 0, 0], camera.worldFromView) as Vec3;
    const cell = findCell(sets, ...(vec3.transformMat4(eye, eye, matrix) as Vec3));
    return model.parts.flatMap((part) => {
      const { cells } = part.part;
      return cell >= 0 && cells && isAsLoaded(world, model, part) ? { slot: part.mesh.slot, sets, cells, cell } : [];
    });
  });
}

/** The sets say nothing of a part that has been moved or reshaped. */
function isAsLoaded(world: World, { root }: ModelState, { part, mesh, sceneFromPart }: ModelPart): boolean {
  const transform = transforms.find(world, mesh.entity);
  if (!transform || !sceneFromPart || meshes.find(world, mesh.entity) !== mesh || mesh.bent) return false;
  if (mesh.geometry !== part.geometry || part.cells?.starts.length !== countPrimitives(mesh.geometry) + 1) return false;
  mat4.multiply(matrix, root.worldFromObject, sceneFromPart);
  return matrix.every((term, k) => Math.abs(term - transform.worldFromObject[k]) <= 1e-6 * Math.max(1, Math.abs(term)));
}
