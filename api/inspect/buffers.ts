import type { World } from 'bitecs';
import { cameras } from '../../components/camera.ts';
import { meshesBySlot } from '../../components/mesh.ts';
import { checkWhole, SightlineError } from '../../src/errors.ts';
import { keptBuffersOf, plainDepthOf, primitiveOfId, slotOfId } from '../../src/raster/ids.ts';
import { FrameRecord } from '../../src/raster/kernel.generated.ts';
import { limitPolygons } from '../../src/raster/ordering.ts';

/** What a camera records beyond its picture. Each slows its frames a little. */
export interface Probes {
  /** Keep what `readBuffers` gives. */
  buffers?: boolean;
  /** Stop each frame after this many polygons, in drawing order. `Infinity` draws them all, and still counts them. */
  polygonLimit?: number;
}

/** One entry for each sample, top row first. Blended surfaces count in `overdraw` only. */
export interface Buffers {
  width: number;
  height: number;
  /** The mesh that shows there, or 0. */
  entities: Uint32Array;
  /** Which of its triangles, lines or points. */
  triangles: Uint32Array;
  /** From 0 at the near plane to 1 at the far plane, and where nothing shows. */
  depths: Float64Array;
  /** How many spans reached it. */
  overdraw: Uint16Array;
}

/** Sets a camera's probes, from its next frame on. Any that is not given is turned off. */
export function setProbes(world: World, camera: number, { buffers = false, polygonLimit }: Probes): void {
  const { probes } = cameras.get(world, camera).frame;
  if (polygonLimit !== undefined && polygonLimit !== Infinity)
    checkWhole('polygonLimit', polygonLimit, 0, Number.MAX_SAFE_INTEGER);
  probes.keepsBuffers = probes.countsOverdraw = buffers;
  probes.shortenLists = polygonLimit === undefined ? undefined : (frame) => limitPolygons(frame, polygonLimit);
}

/** The polygons that a camera's last frame had to draw, whatever its limit. It needs a `polygonLimit` probe. */
export function countPolygons(world: World, camera: number): number {
  return cameras.get(world, camera).frame.polygonCount;
}

export function checkBuffersKept(world: World, camera: number): void {
  const { rasterizer, address } = cameras.get(world, camera).frame;
  if (rasterizer.heap.read(FrameRecord, address, 'overdraw') === 0)
    throw new SightlineError(
      `camera ${camera} has kept no buffers: call setProbes with { buffers: true }, then draw a frame`,
    );
}

/** Copies out the buffers of a camera's last frame. Call it before removing any mesh that was in that frame. */
export function readBuffers(world: World, camera: number): Buffers {
  checkBuffersKept(world, camera);
  const { frame } = cameras.get(world, camera);
  const { heap } = frame.rasterizer;
  const { width, height } = frame;
  const overdraw = heap.read(FrameRecord, frame.address, 'overdraw');

  const { ids, depths } = keptBuffersOf(frame);
  const meshes = meshesBySlot(world);
  const buffers: Buffers = {
    width,
    height,
    entities: new Uint32Array(ids.length),
    triangles: new Uint32Array(ids.length),
    depths: new Float64Array(ids.length),
    overdraw: new Uint16Array(heap.bytes.buffer, overdraw, ids.length).slice(),
  };
  for (let k = 0; k < ids.length; k++) {
    buffers.depths[k] = plainDepthOf(depths[k]);
    if (ids[k] === 0) continue;
    const isAsBefore = ids[k] === ids[k - 1];
    buffers.entities[k] = isAsBefore ? buffers.entities[k - 1] : (meshes[slotOfId(frame, ids[k])]?.entity ?? 0);
    buffers.triangles[k] = isAsBefore ? buffers.triangles[k - 1] : primitiveOfId(frame, ids[k]);
  }
  return buffers;
}
