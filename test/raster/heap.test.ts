import fc from 'fast-check';
import { SightlineError } from 'sightline';
import { expect, test } from 'vitest';
import { Blocks, Heap } from '../../src/raster/heap.ts';

const createHeap = (maximum = 4096) => new Heap(new WebAssembly.Memory({ initial: 1, maximum }));

test('blocks are aligned, start as zeros, never overlap, and join up again when freed', () => {
  const step = fc.oneof(fc.record({ size: fc.oneof(fc.nat(100), fc.nat(20_000)) }), fc.record({ freed: fc.nat() }));
  const property = fc.property(fc.array(step, { maxLength: 120, size: 'max' }), (steps) => {
    const heap = createHeap();
    const first = heap.allocate(1);
    heap.free(first);
    const live = [];
    const free = ({ address, size, mark }) => {
      expect(Buffer.alloc(size, mark).equals(heap.bytes.subarray(address, address + size))).toBe(true);
      heap.free(address);
    };
    for (const [k, change] of steps.entries()) {
      if ('freed' in change) {
        live.splice(change.freed % live.length, 1).forEach(free);
        continue;
      }
      const { size } = change;
      const address = heap.allocate(size);
      expect(address > 0 && address % 16 === 0 && live.every((block) => block.address !== address)).toBe(true);
      expect(Buffer.alloc(size).equals(heap.bytes.subarray(address, address + size))).toBe(true);
      heap.bytes.fill(k + 1, address, address + size);
      live.push({ address, size, mark: k + 1 });
    }
    live.forEach(free);
    expect(heap.usedBytes).toBe(0);
    expect(heap.allocate(2_000_000)).toBe(first);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('running out of memory is refused by name, and keeps the block that was there', () => {
  const heap = createHeap(4);
  const blocks = new Blocks(heap);
  const address = blocks.store('picture', Uint8Array.of(1, 2, 3));
  expect(() => blocks.reserve('picture', 1e6)).toThrow(SightlineError);
  expect([blocks.reserve('picture', 3), heap.bytes[address + 2], heap.usedBytes]).toEqual([address, 3, 16]);
});
