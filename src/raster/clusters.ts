// Triangles are culled in batches, which pays only if each batch lies together. Most files list them so. If one does not,
// the z-buffer gets its triangles a second time, sorted by place. Their ids, and so their ties, keep the file's order.
import { countPrimitives, type Geometry } from '../scene/geometry.ts';
import type { Bounds } from '../vectors.ts';
import type { Blocks, Heap } from './heap.ts';
import { BATCH_SIZE, FIRST_USES_BYTES, SEEN_BYTES } from './kernel/constants.ts';
import { BoxRecord, GeometryRecord } from './kernel.generated.ts';
import type { Kernel } from './kernel.ts';

/** The kernel reads the corners of four primitives at a time. */
const PADDING_WORDS = 4 * 3;
/** Sorting pays from so many triangles, if their batches' boxes are on average more than this share of the whole. */
const [WORTH_SORTING, SCATTERED] = [4096, 0.4];
const BITS_PER_AXIS = 9;
/** More triangles than fit in memory. With a place before it, a triangle's number is still exact in a float64. */
const NUMBERS = 2 ** 26;

/** The triangles in the order of their first corners along a Morton curve, which takes a bit from each axis in turn. */
function sortByPlace({ indices, positions }: Geometry, { min, max }: Bounds): Uint32Array {
  const cellsPerMetre = (2 ** BITS_PER_AXIS - 1) / Math.max(...max.map((most, axis) => most - min[axis]));
  const keys = new Float64Array(indices.length / 3).map((_, triangle) => {
    let place = 0;
    for (let axis = 0; axis < 3; axis++) {
      const cell = (positions[3 * indices[3 * triangle] + axis] - min[axis]) * cellsPerMetre;
      for (let bit = 0; bit < BITS_PER_AXIS; bit++) place |= ((cell >> bit) & 1) << (3 * bit + axis);
    }
    return place * NUMBERS + triangle;
  });
  return new Uint32Array(keys.sort().map((key) => key % NUMBERS));
}

/** Gives a geometry's record, which has all else, its indices and its batches. */
export function storeClusters(
  heap: Heap,
  kernel: Kernel,
  geometry: Geometry,
  bounds: Bounds,
  address: number,
  blocks: Blocks,
): void {
  const count = countPrimitives(geometry);
  const batchCount = Math.ceil(count / BATCH_SIZE);
  const store = (name: string, record: number, indices: Uint32Array): number => {
    const first = blocks.reserve(`${name} indices`, 4 * (indices.length + PADDING_WORDS)) >> 2;
    const firstUses = blocks.reserve(name, batchCount * (FIRST_USES_BYTES + 2 * BoxRecord.size));
    const seen = heap.allocate(SEEN_BYTES);
    heap.words.set(indices, first);
    heap.words.fill(0, first + indices.length, first + indices.length + PADDING_WORDS);
    heap.write(GeometryRecord, record, { indices: 4 * first, firstUses, primitiveCount: count });
    const spread = kernel.findClusters(record, firstUses + batchCount * FIRST_USES_BYTES, seen);
    heap.free(seen);
    return spread;
  };

  const { indices, topology } = geometry;
  if (!(store('batches', address, indices) > SCATTERED && count >= WORTH_SORTING && topology === 'triangles')) return;
  const order = sortByPlace(geometry, bounds);
  const sorted = blocks.reserve('sorted record', GeometryRecord.size);
  heap.bytes.copyWithin(sorted, address, address + GeometryRecord.size);
  heap.write(GeometryRecord, sorted, { sources: blocks.store('order', order) });
  store(
    'sorted batches',
    sorted,
    indices.map((_, k) => indices[3 * order[Math.floor(k / 3)] + (k % 3)]),
  );
  heap.write(GeometryRecord, address, { sorted });
}
