// An instance's shape as the kernel has it, so after any skin or morph has bent it.
import type { Mat4 } from '../vectors.ts';
import { GeometryRecord, InstanceRecord } from './kernel.generated.ts';
import type { Rasterizer } from './rasterizer.ts';

/** Covers the rounding of a float32 box. */
const MARGIN = 1e-6;

export function geometryOf({ heap, instances }: Rasterizer, slot: number): number {
  return heap.read(InstanceRecord, instances.recordOf(slot), 'geometry');
}

/** A view of kernel memory, which lasts until that grows. */
export function readPositions(rasterizer: Rasterizer, slot: number): Float32Array {
  const { heap } = rasterizer;
  const geometry = geometryOf(rasterizer, slot);
  const first = heap.read(GeometryRecord, geometry, 'positions') >>> 2;
  return heap.floats.subarray(first, first + 3 * heap.read(GeometryRecord, geometry, 'vertexCount'));
}

/** Least x, y, z and greatest x, y, z of a box that holds the instance's vertices once a matrix has carried them. */
export function readWorldBox(rasterizer: Rasterizer, slot: number, m: Mat4): number[] {
  const { floats } = rasterizer.heap;
  const geometry = geometryOf(rasterizer, slot);
  const box = [m[12], m[13], m[14], m[12], m[13], m[14]];
  for (let axis = 0; axis < 3; axis++) {
    const center = floats[((geometry + GeometryRecord.fields.center[0]) >>> 2) + axis];
    const exactReach = floats[((geometry + GeometryRecord.fields.reach[0]) >>> 2) + axis];
    const reach = exactReach + MARGIN * (exactReach + Math.abs(center));
    for (let row = 0; row < 3; row++) {
      const along = m[4 * axis + row];
      box[row] += along * center - Math.abs(along) * reach;
      box[row + 3] += along * center + Math.abs(along) * reach;
    }
  }
  return box;
}
