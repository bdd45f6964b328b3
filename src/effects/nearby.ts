// What lies near a point, by the boxes that the kernel keeps for culling. They cover every mesh, solid or not.

import { mat4, vec3 } from 'gl-matrix';
import { BATCH_SIZE } from '../raster/kernel/constants.ts';
import { ExtentRecord, GeometryRecord } from '../raster/kernel.generated.ts';
import type { Rasterizer } from '../raster/rasterizer.ts';
import { geometryOf } from '../raster/read-shape.ts';
import { identityMatrix, type Mat4, type Vec3 } from '../vectors.ts';
import { BatchBoxRecord } from './kernel.generated.ts';

const objectFromWorld = identityMatrix();

/** The slots of the meshes whose bounds come within `reach` of a point along every axis. Some may be hidden, or free. */
export function listSlotsNear({ heap, instances }: Rasterizer, point: Readonly<Vec3>, reach: number): number[] {
  const { floats, doubles } = heap;
  const slots: number[] = [];
  for (let slot = 0; slot < instances.slotCount; slot++) {
    const center = (instances.extentOf(slot) + ExtentRecord.fields.centerX[0]) >> 3;
    const halves = (instances.extentOf(slot) + ExtentRecord.fields.reach[0]) >> 2;
    let axis = 0;
    while (axis < 3 && Math.abs(doubles[center + axis] - point[axis]) <= floats[halves + axis] + reach) axis++;
    if (axis === 3) slots.push(slot);
  }
  return slots;
}

/** A view of kernel memory, which lasts until that grows. */
export function readStream(
  rasterizer: Rasterizer,
  slot: number,
  name: 'positions' | 'normals',
): Float32Array | undefined {
  const address = rasterizer.heap.read(GeometryRecord, geometryOf(rasterizer, slot), name);
  return address ? rasterizer.heap.floats.subarray(address >> 2) : undefined;
}

/** Those of a mesh's triangles whose bounds come within `reach` of a point in the world, and perhaps a few more. */
export function listTrianglesNear(
  rasterizer: Rasterizer,
  slot: number,
  worldFromObject: Mat4,
  point: Readonly<Vec3>,
  reach: number,
): number[] {
  const { heap } = rasterizer;
  const { floats, words } = heap;
  const m = mat4.invert(objectFromWorld, worldFromObject);
  if (!m) return [];
  const center = vec3.transformMat4([0, 0, 0], point, m);
  const halves = [0, 1, 2].map((axis) => reach * Math.hypot(m[axis], m[4 + axis], m[8 + axis]));
  const low = halves.map((half, axis) => center[axis] - half);
  const high = halves.map((half, axis) => center[axis] + half);
  const geometry = geometryOf(rasterizer, slot);
  const [indices, positions, triangleCount, root] = (['indices', 'positions', 'primitiveCount', 'box'] as const).map(
    (name) => heap.read(GeometryRecord, geometry, name),
  );

  const found: number[] = [];
  const coordinate = (corner: number, axis: number): number =>
    floats[(positions >> 2) + 3 * words[(indices >> 2) + corner] + axis];
  const tryTriangles = (first: number, end: number): void => {
    for (let triangle = first; triangle < Math.min(end, triangleCount); triangle++) {
      let axis = 0;
      for (; axis < 3; axis++) {
        const a = coordinate(3 * triangle, axis);
        const b = coordinate(3 * triangle + 1, axis);
        const c = coordinate(3 * triangle + 2, axis);
        if (Math.min(a, b, c) > high[axis] || Math.max(a, b, c) < low[axis]) break;
      }
      if (axis === 3) found.push(triangle);
    }
  };
  const open = (box: number): void => {
    for (let axis = 0; axis < 3; axis++) {
      if (floats[((box + BatchBoxRecord.fields.low[0]) >> 2) + axis] > high[axis]) return;
      if (floats[((box + BatchBoxRecord.fields.high[0]) >> 2) + axis] < low[axis]) return;
    }
    const childCount = heap.read(BatchBoxRecord, box, 'childCount');
    const first = BATCH_SIZE * heap.read(BatchBoxRecord, box, 'first');
    if (childCount === 0) tryTriangles(first, first + BATCH_SIZE);
    for (let k = 0; k < childCount; k++) open(heap.read(BatchBoxRecord, box, 'children') + k * BatchBoxRecord.size);
  };
  // A bent mesh has no boxes.
  if (root) open(root);
  else tryTriangles(0, triangleCount);
  return found;
}
