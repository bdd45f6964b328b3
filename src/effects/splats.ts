// Particles as one camera sees them. Each becomes a splat on screen (kernel/project.ts), and those are sorted from back
// to front (kernel/sort.ts). The renderer's kernel draws them: src/raster/kernel/shade/splats.ts.
import type { Frame } from '../raster/frame.ts';
import { ALPHA_ADD, ALPHA_BLEND } from '../raster/kernel/constants.ts';
import { FrameRecord, SplatListRecord, SplatRecord } from '../raster/kernel.generated.ts';
import { DIGIT_BITS, ROWS_PADDING } from './kernel/constants.ts';
import { particleKernelOf } from './kernel.ts';
import type { Particles } from './particles.ts';

/** Hands these particles to a frame that has begun, for its next picture only. */
export function listSplats({ rasterizer: { heap }, blocks, address }: Frame, all: readonly Particles[]): void {
  // Should memory run out below, the kernel must not read what has been freed.
  heap.write(FrameRecord, address, { splats: 0 });
  const most = all.reduce((sum, { count }) => sum + count, 0);
  if (most === 0) {
    for (const name of ['splats', 'splat digits']) blocks.release(name);
    return;
  }
  const kernel = particleKernelOf(heap);
  // One block holds the list's record, the splats, their addresses and their rows.
  const list = blocks.reserve('splats', SplatListRecord.size + most * (SplatRecord.size + 8) + 4 * ROWS_PADDING);
  const splats = list + SplatListRecord.size;
  let count = 0;
  for (const { records, count: living, stages, emission } of all) {
    const alphaMode = emission.alphaMode === 'add' ? ALPHA_ADD : ALPHA_BLEND;
    count += kernel.project(
      address,
      splats + count * SplatRecord.size,
      records,
      living,
      stages,
      alphaMode,
      emission.layers,
    );
  }
  const addresses = splats + count * SplatRecord.size;
  heap.write(SplatListRecord, list, { addresses, rows: addresses + 4 * count, count });
  // Added light comes to the same in any order.
  const needsOrder = all.some(({ emission }) => emission.alphaMode === 'blend');
  kernel.listInOrder(list, splats, needsOrder ? blocks.reserve('splat digits', 4 << DIGIT_BITS) : 0);
  heap.write(FrameRecord, address, { splats: list });
}
