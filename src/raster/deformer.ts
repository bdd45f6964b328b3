import type { Geometry } from '../scene/geometry.ts';
import type { Blocks } from './heap.ts';
import { DeformationRecord, GeometryRecord, InstanceRecord, MorphRecord } from './kernel.generated.ts';
import type { Rasterizer } from './rasterizer.ts';

export interface Pose {
  /** One for each of the geometry's morph targets. */
  morphWeights?: ArrayLike<number>;
  /**
   * Sixteen numbers for each joint, from the geometry's space to the instance's. There must be one for every joint that
   * it names.
   */
  jointMatrices?: Float32Array;
}

/** Gives an instance vertices and bounds of its own, kept in `blocks`, and bends them into a pose. */
export function deformInstance(
  { heap, kernel, instances, resources }: Rasterizer,
  slot: number,
  geometry: Geometry,
  pose: Pose,
  blocks: Blocks,
): void {
  const stored = resources.geometries.items.get(geometry);
  const source = stored?.address ?? 0;
  const vertexCount = stored ? heap.read(GeometryRecord, source, 'vertexCount') : 0;
  if (!stored || vertexCount === 0) return;

  const targets = geometry.morphTargets ?? [];
  const morphs = blocks.reserve('morphs', targets.length * MorphRecord.size);
  let morphCount = 0;
  targets.forEach(({ normals }, k) => {
    const weight = pose.morphWeights?.[k];
    if (!weight) return;
    const streamOf = (name: string): number => stored.blocks.reserve(`morph ${name} ${k}`, 12 * vertexCount);
    heap.write(MorphRecord, morphs + morphCount++ * MorphRecord.size, {
      positions: streamOf('positions'),
      normals: normals ? streamOf('normals') : 0,
      weight,
    });
  });

  const streamBytes = 12 * vertexCount + 4;
  const positions = blocks.reserve('positions', streamBytes);
  const normals = heap.read(GeometryRecord, source, 'normals') && blocks.reserve('normals', streamBytes);
  const tangents = heap.read(GeometryRecord, source, 'tangents') && blocks.reserve('tangents', 16 * vertexCount);
  const hasSkin = heap.read(GeometryRecord, source, 'joints') && heap.read(GeometryRecord, source, 'weights');
  const jointMatrices = hasSkin && blocks.store('joints', pose.jointMatrices);
  const target = blocks.reserve('geometry', GeometryRecord.size);
  const deformation = blocks.reserve('deformation', DeformationRecord.size);
  heap.bytes.copyWithin(target, source, source + GeometryRecord.size);
  heap.write(GeometryRecord, target, { positions, normals, tangents, box: 0, cones: 0, sorted: 0 });
  heap.write(DeformationRecord, deformation, { source, target, morphs, morphCount, jointMatrices });
  kernel.deform(deformation);
  heap.write(InstanceRecord, instances.recordOf(slot), { geometry: target });
  instances.refit(slot);
}
