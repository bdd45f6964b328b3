// What the ids of a frame stand for. They mean something only until the frame begins again, or its meshes change.
import type { Vec3 } from '../vectors.ts';
import type { Frame } from './frame.ts';
import { BATCH_SIZE, FRONT_DEPTH_SCALE } from './kernel/constants.ts';
import { DrawRecord, FrameRecord, GeometryRecord } from './kernel.generated.ts';

function drawOf({ rasterizer: { heap }, address }: Frame, id: number): number {
  return heap.words[(heap.read(FrameRecord, address, 'batchDraws') >> 2) + Math.floor(id / BATCH_SIZE)];
}

/** The slot of the mesh that an id belongs to. */
export function slotOfId(frame: Frame, id: number): number {
  return frame.rasterizer.heap.read(DrawRecord, drawOf(frame, id), 'slot');
}

/** Which of its mesh's triangles, lines or points an id is. */
export function primitiveOfId(frame: Frame, id: number): number {
  return id - frame.rasterizer.heap.read(DrawRecord, drawOf(frame, id), 'firstId');
}

/** Its corners in the world, as they were drawn: skinned, and turned to the camera if it is a billboard. */
export function cornersOfId(frame: Frame, id: number): Vec3[] {
  const { heap } = frame.rasterizer;
  const draw = drawOf(frame, id);
  const geometry = heap.read(DrawRecord, draw, 'geometry');
  const count = heap.read(GeometryRecord, geometry, 'corners');
  const firstIndex = (heap.read(GeometryRecord, geometry, 'indices') >> 2) + count * primitiveOfId(frame, id);
  const vector = (name: keyof typeof DrawRecord.fields): Float32Array =>
    heap.floats.subarray((draw + DrawRecord.fields[name][0]) >> 2);
  const [anchor, axisX, axisY, axisZ, origin] = (['anchor', 'worldX', 'worldY', 'worldZ', 'worldW'] as const).map(
    vector,
  );
  return Array.from({ length: count }, (_, corner) => {
    const first = (heap.read(GeometryRecord, geometry, 'positions') >> 2) + 3 * heap.words[firstIndex + corner];
    const [x, y, z] = [0, 1, 2].map((k) => heap.floats[first + k] - anchor[k]);
    return (['anchorX', 'anchorY', 'anchorZ'] as const).map(
      (name, k) => heap.read(FrameRecord, frame.address, name) + axisX[k] * x + axisY[k] * y + axisZ[k] * z + origin[k],
    ) as Vec3;
  });
}

/** A kept depth as a user knows it: from 0 at the near plane to 1 at the far one, on a front layer or not. */
export function plainDepthOf(kept: number): number {
  return 1 - (kept > 2 ? kept / FRONT_DEPTH_SCALE : kept);
}

/**
 * The whole frame's ids and reversed depths, one for each sample. The frame must have been drawn with `keepsBuffers`.
 */
export function keptBuffersOf({ rasterizer: { heap }, address, width, height }: Frame): {
  ids: Uint32Array;
  depths: Float32Array;
} {
  const start = (name: 'keptIds' | 'keptDepths'): number => heap.read(FrameRecord, address, name) >> 2;
  return {
    ids: heap.words.subarray(start('keptIds'), start('keptIds') + width * height),
    depths: heap.floats.subarray(start('keptDepths'), start('keptDepths') + width * height),
  };
}
