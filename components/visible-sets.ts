// Applies a level's potentially visible sets to one camera: a bit for each triangle, worked out when the eye changes
// cell.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import type { Frame } from '../src/raster/frame.ts';
import { InstanceRecord } from '../src/raster/kernel.generated.ts';
import { countPrimitives } from '../src/scene/geometry.ts';
import { findCell, markVisibleTriangles, type VisibleSets } from '../src/scene/visible-sets.ts';
import { identityMatrix, type Vec3 } from '../src/vectors.ts';
import { isParallel } from '../src/viewing/projection.ts';
import type { CameraState } from './camera.ts';
import { meshes } from './mesh.ts';
import { type ModelPart, type ModelState, models } from './model.ts';
import { transforms } from './transform.ts';

/** For each frame, the cell that each part's mask was last made for. */
const maskedCells = new WeakMap<Frame, Map<ModelPart, number>>();
const matrix = identityMatrix();
const eye: Vec3 = [0, 0, 0];

function isAsLoaded(world: World, { root }: ModelState, { part, mesh, sceneFromPart }: ModelPart): boolean {
  const transform = transforms.find(world, mesh.entity);
  if (!transform || !sceneFromPart || meshes.find(world, mesh.entity) !== mesh || mesh.bent) return false;
  if (mesh.geometry !== part.geometry || part.cells?.starts.length !== countPrimitives(mesh.geometry) + 1) return false;
  return mat4.equals(mat4.multiply(matrix, root.worldFromObject, sceneFromPart), transform.worldFromObject);
}

function cellOfEye(camera: CameraState, { root }: ModelState, sets: VisibleSets): number {
  if (!camera.useVisibleSets || isParallel(camera.clipFromView) || !mat4.invert(matrix, root.worldFromObject))
    return -1;
  vec3.transformMat4(eye, mat4.getTranslation(eye, camera.worldFromView), matrix);
  return findCell(sets, ...eye);
}

/** Points each instance at its mask for this camera while `list` runs. The list keeps the addresses. */
export function withVisibleSets(world: World, camera: CameraState, list: () => void): void {
  const { frame } = camera;
  const { heap, instances } = frame.rasterizer;
  const before = maskedCells.get(frame);
  const now = new Map<ModelPart, number>();
  const blockOf = ({ mesh }: ModelPart): string => `visible set ${mesh.slot}`;
  const point = ({ mesh }: ModelPart, visibleSet: number): void =>
    heap.write(InstanceRecord, instances.recordOf(mesh.slot), { visibleSet });

  const wanted = models.entities(world).flatMap((entity) => {
    const model = models.get(world, entity);
    const sets = model.scene.visibleSets;
    const cell = sets ? cellOfEye(camera, model, sets) : -1;
    return sets && cell >= 0
      ? model.parts.filter((part) => isAsLoaded(world, model, part)).map((part) => ({ part, sets, cell }))
      : [];
  });
  for (const { part, cell } of wanted) now.set(part, cell);
  for (const part of before?.keys() ?? []) {
    if (!now.has(part)) frame.blocks.release(blockOf(part));
  }
  maskedCells.delete(frame);
  try {
    for (const { part, sets, cell } of wanted) {
      // The kernel reads 64 bits at a time.
      const byteCount = 8 * Math.ceil(countPrimitives(part.mesh.geometry) / 64);
      const mask = frame.blocks.reserve(blockOf(part), byteCount);
      if (before?.get(part) !== cell && part.part.cells)
        markVisibleTriangles(sets, cell, part.part.cells, heap.bytes.subarray(mask, mask + byteCount));
      point(part, mask);
    }
    maskedCells.set(frame, now);
    list();
  } finally {
    for (const { part } of wanted) point(part, 0);
  }
}
