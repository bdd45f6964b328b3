import { channelToByte } from '../scene/color.ts';
import { CORNERS, checkGeometry, type Geometry } from '../scene/geometry.ts';
import { type Bounds, emptyBounds, growBounds } from '../vectors.ts';
import { storeClusters } from './clusters.ts';
import type { Heap } from './heap.ts';
import { GeometryRecord } from './kernel.generated.ts';
import type { Kernel } from './kernel.ts';
import type { Stored } from './store.ts';

function measure(positions: Float32Array): Bounds {
  const bounds = emptyBounds();
  for (let i = 0; i < positions.length; i += 3) growBounds(bounds, positions[i], positions[i + 1], positions[i + 2]);
  if (positions.length === 0) growBounds(bounds, 0, 0, 0);
  return bounds;
}

export function uploadGeometry(
  heap: Heap,
  kernel: Kernel,
  geometry: Geometry,
  { address, blocks }: Stored<unknown>,
): void {
  checkGeometry(geometry);
  // Should memory run out below, what is left of the geometry must not be drawn.
  heap.write(GeometryRecord, address, { primitiveCount: 0, vertexCount: 0, box: 0, sorted: 0 });
  const { positions, colors } = geometry;
  const colorAddress = colors ? blocks.reserve('colors', colors.length) : blocks.release('colors');
  if (colors) for (let i = 0; i < colors.length; i++) heap.bytes[colorAddress + i] = channelToByte(colors[i]);

  const streams = {
    positions: blocks.store('positions', positions),
    normals: blocks.store('normals', geometry.normals),
    tangents: blocks.store('tangents', geometry.tangents),
    uvs: blocks.store('uvs', geometry.uvs),
    lightmapUvs: blocks.store('lightmapUvs', geometry.lightmapUvs),
    joints: blocks.store('joints', geometry.joints),
    weights: blocks.store('weights', geometry.weights),
  };
  geometry.morphTargets?.forEach((target, k) => {
    blocks.store(`morph positions ${k}`, target.positions);
    blocks.store(`morph normals ${k}`, target.normals);
  });
  const bounds = measure(positions);
  const { min, max } = bounds;
  // A box in float32 that is sure to hold the vertices.
  const center = min.map((least, axis) => Math.fround((least + max[axis]) / 2));
  heap.write(GeometryRecord, address, {
    ...streams,
    center,
    reach: center.map((middle, axis) => Math.max(max[axis] - middle, middle - min[axis])),
    colors: colorAddress,
    corners: CORNERS[geometry.topology],
    vertexCount: positions.length / 3,
  });
  storeClusters(heap, kernel, geometry, bounds, address, blocks);
}
