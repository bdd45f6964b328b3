// What became of each triangle, from the masks that the kernel keeps for each batch of them.
import type { World } from 'bitecs';
import { cameras } from '../../components/camera.ts';
import { meshesBySlot } from '../../components/mesh.ts';
import { type Frame, readField } from '../../src/raster/frame.ts';
import { BATCH_SIZE, GROUP_SIZE } from '../../src/raster/kernel/constants.ts';
import { BatchRecord, DrawRecord, GeometryRecord } from '../../src/raster/kernel.generated.ts';
import { countPrimitives } from '../../src/scene/geometry.ts';
import { lastFrameOf } from './last-frame.ts';

/** What can become of a triangle, in the order of the pipeline. Each is the name of the counter that counts it. */
export const FATES = [
  'culledByFrustum',
  'culledByVisibleSets',
  'culledOffScreen',
  'culledByFacing',
  'culledBySize',
  'culledByOcclusion',
  'trianglesDrawn',
] as const;
/** What became of a triangle, by the name of the counter that it adds to. */
export type Fate = (typeof FATES)[number];

const [FRUSTUM, VISIBLE_SETS, OFF_SCREEN, FACING, SIZE, OCCLUSION, DRAWN] = FATES.keys();

/** Fills in the fates of one listed mesh's triangles. What the kernel never came to was hidden. */
function judgeMesh(frame: Frame, draw: number, isInGroup: boolean, fates: Uint8Array): void {
  const { heap } = frame.rasterizer;
  const [round, batches] = [readField(frame, 'round'), readField(frame, 'batches')];
  const hasBit = (bits: number, k: number): number => heap.bytes[bits + (k >> 3)] & (1 << (k & 7));
  const isPrepared = heap.read(DrawRecord, draw, 'state') === round;
  const visibleSet = isInGroup ? 0 : heap.read(DrawRecord, draw, 'visibleSet');
  const judge = (place: number): number => {
    if (visibleSet && !hasBit(visibleSet, place)) return VISIBLE_SETS;
    if (!isPrepared) return OCCLUSION;
    const id = heap.read(DrawRecord, draw, 'firstId') + place;
    const batch = batches + Math.floor(id / BATCH_SIZE) * BatchRecord.size;
    const is = (mask: keyof typeof BatchRecord.fields): number =>
      hasBit(batch + BatchRecord.fields[mask][0], id % BATCH_SIZE);
    if (heap.read(BatchRecord, batch, 'state') !== round) return OCCLUSION;
    if (is('kept')) return is('reached') ? DRAWN : OCCLUSION;
    return is('offScreen') ? OFF_SCREEN : is('facingAway') ? FACING : SIZE;
  };
  const sources = isPrepared ? heap.read(GeometryRecord, heap.read(DrawRecord, draw, 'clusters'), 'sources') : 0;
  for (let place = 0; place < fates.length; place++)
    fates[sources ? heap.words[(sources >> 2) + place] : place] = judge(place);
}

/**
 * What became of each triangle in a camera's last frame: for each mesh on its layers, a place in `FATES` for each
 * triangle. It needs no probe. Under a `polygonLimit`, nothing is culled by occlusion.
 */
export function readFates(world: World, camera: number): Map<number, Uint8Array> {
  const frame = lastFrameOf(world, camera);
  const { layers } = cameras.get(world, camera);
  const meshes = meshesBySlot(world);
  const fates = new Map<number, Uint8Array>();
  for (const mesh of meshes) {
    if (mesh?.visible && mesh.layers & layers && mesh.geometry.topology === 'triangles')
      fates.set(mesh.entity, new Uint8Array(countPrimitives(mesh.geometry)).fill(FRUSTUM));
  }

  const listed = readField(frame, 'listed') >> 2;
  for (let k = 0, draw = readField(frame, 'draws'); k < readField(frame, 'listedCount'); k++) {
    const entry = frame.rasterizer.heap.words[listed + k] | 0;
    const [first, count] = entry < 0 ? [~entry * GROUP_SIZE, GROUP_SIZE] : [entry, 1];
    for (let slot = first; slot < first + count; slot++, draw += DrawRecord.size) {
      const ofMesh = fates.get(meshes[slot]?.entity ?? 0);
      if (ofMesh) judgeMesh(frame, draw, entry < 0, ofMesh);
    }
  }
  return fates;
}
