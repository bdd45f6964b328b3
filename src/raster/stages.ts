// The three stages of a frame that has begun. Each makes room for what the kernel will write, runs it, and takes the
// counts.
import type { Tally } from './crew.ts';
import type { Frame } from './frame.ts';
import {
  BAND_ROWS,
  BATCH_SIZE,
  BATCHES_PER_JOB,
  TASK_CULL,
  TASK_DRAW,
  TASK_OUTLINE,
  TASK_RESOLVE,
  TASK_TRANSFORM,
  VERTICES_PER_JOB,
} from './kernel/constants.ts';
import { CutRecord, DrawRecord, FrameRecord, ItemRecord, OrderRecord } from './kernel.generated.ts';
import { usesTree } from './style.ts';

const VERTEX_BYTES = 16;
const tally = {} as Tally;

function field({ rasterizer, address }: Frame, name: keyof typeof FrameRecord.fields): number {
  return rasterizer.heap.read(FrameRecord, address, name);
}

/** Lists the meshes to draw: those in the frustum, or else all of them. */
export function listMeshes(frame: Frame, cullsByFrustum: boolean): void {
  const { rasterizer, blocks, address, counters } = frame;
  const { heap, kernel, instances } = rasterizer;
  heap.write(FrameRecord, address, { slots: blocks.reserve('slots', 4 * instances.slotCount) });
  kernel.listInstances(address, instances.records, instances.extents, instances.slotCount, cullsByFrustum);

  const batchCount = field(frame, 'batchCount');
  heap.write(FrameRecord, address, {
    draws: blocks.reserve('draws', field(frame, 'drawCount') * DrawRecord.size),
    vertices: blocks.reserve('vertices', field(frame, 'vertexCount') * VERTEX_BYTES),
    batchDraws: blocks.reserve('batchDraws', 4 * batchCount),
    batchRows: blocks.reserve('batchRows', 4 * (batchCount + 64)),
    rows: blocks.reserve('rows', 4 * batchCount * BATCH_SIZE),
    reached: frame.style.visibility === 'bsp-front' ? blocks.reserve('reached', batchCount * BATCH_SIZE) : 0,
  });
  kernel.layOutDraws(address, instances.records);

  const listed = field(frame, 'trianglesListed');
  counters.trianglesIn = field(frame, 'trianglesIn');
  counters.culledByFrustum = counters.trianglesIn - listed;
  counters.meshesDrawn = field(frame, 'drawCount');
  counters.trianglesOutsideTree = usesTree(frame.style.visibility) ? listed - field(frame, 'trianglesInTree') : 0;
}

/** Carries the listed meshes' vertices to the screen, and drops the triangles that cannot show. */
export function cullTriangles(frame: Frame, cullsFaces: boolean): void {
  const { rasterizer, address, counters } = frame;
  const { heap, crew } = rasterizer;
  heap.write(FrameRecord, address, { cullsFaces });
  crew.run(address, TASK_TRANSFORM, Math.ceil(field(frame, 'vertexCount') / VERTICES_PER_JOB));
  crew.run(address, TASK_CULL, Math.ceil(field(frame, 'batchCount') / BATCHES_PER_JOB));
  crew.collectTally(tally);
  counters.culledByVisibleSets = tally.outsideVisibleSet;
  counters.culledOffScreen = tally.offScreen;
  counters.culledByFacing = tally.facingAway;
  counters.culledBySize = tally.betweenPixels;
}

/** Whether a list turned out longer than its room. If so, it now has more. */
function growOrder(frame: Frame, name: 'opaque' | 'blended'): boolean {
  const { blocks, rasterizer } = frame;
  const order = field(frame, name);
  const read = (key: keyof typeof OrderRecord.fields): number => rasterizer.heap.read(OrderRecord, order, key);
  if (read('count') <= read('capacity') && read('cutCount') <= read('cutCapacity')) return false;
  const capacity = Math.max(Math.ceil(1.5 * read('count')), read('capacity'));
  const cutCapacity = Math.max(Math.ceil(1.5 * read('cutCount')), read('cutCapacity'));
  rasterizer.heap.write(OrderRecord, order, { capacity: 0, cutCapacity: 0 });
  const items = blocks.reserve(`${name} items`, 2 * capacity * ItemRecord.size);
  const rows = blocks.reserve(`${name} rows`, 4 * capacity);
  const cuts = blocks.reserve(`${name} cuts`, cutCapacity * CutRecord.size);
  rasterizer.heap.write(OrderRecord, order, {
    items,
    spareItems: items + capacity * ItemRecord.size,
    rows,
    capacity,
    cuts,
    cutCapacity,
  });
  return true;
}

/** Puts in order whatever the frame's method draws in order, and the blended triangles. */
export function orderPolygons(frame: Frame): void {
  const { heap, kernel, crew } = frame.rasterizer;
  do kernel.orderFrame(crew.band, frame.address);
  while ([growOrder(frame, 'opaque'), growOrder(frame, 'blended')].includes(true));

  frame.polygonCount = 0;
  for (const order of [field(frame, 'opaque'), field(frame, 'blended')]) {
    const count = heap.read(OrderRecord, order, 'count');
    const room = Math.max((frame.probes.polygonLimit ?? Infinity) - frame.polygonCount, 0);
    heap.write(OrderRecord, order, { count: Math.min(count, room) });
    frame.polygonCount += count;
  }
}

/** Covers and shades every band, and finishes the picture. */
export function drawBands(frame: Frame): void {
  const { rasterizer, address, counters, style, tree, height } = frame;
  const { kernel, crew } = rasterizer;
  crew.run(address, TASK_DRAW, Math.ceil(height / BAND_ROWS));
  if (style.look === 'hidden-line') crew.run(address, TASK_OUTLINE, Math.ceil(height / BAND_ROWS));
  if (style.supersampling > 1 || style.palette)
    crew.run(address, TASK_RESOLVE, Math.ceil(height / style.supersampling / BAND_ROWS));
  frame.drawnCount++;

  crew.collectTally(tally);
  const occludes = tree && style.visibility === 'bsp-front' && frame.probes.polygonLimit === undefined;
  counters.culledByOcclusion = occludes ? kernel.countHiddenTriangles(address) : 0;
  counters.nodesVisited = tree ? kernel.countVisitedNodes(address, tree.tree.nodeCount) : 0;
  counters.pixelsCovered = tally.pixelsCovered;
  counters.pixelsShaded = tally.pixelsShaded;
  const {
    trianglesIn,
    culledByFrustum,
    culledByVisibleSets,
    culledOffScreen,
    culledByFacing,
    culledBySize,
    culledByOcclusion,
  } = counters;
  counters.trianglesDrawn =
    trianglesIn -
    culledByFrustum -
    culledByVisibleSets -
    culledOffScreen -
    culledByFacing -
    culledBySize -
    culledByOcclusion;
}
