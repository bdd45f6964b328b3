import type { Heap } from '../raster/heap.ts';
import { shareMemory } from '../raster/kernel.ts';
import { PLAIN_KERNEL } from './kernel.generated.ts';

/** The exports of ./kernel/index.ts. Records and arrays are passed by address. */
export interface ParticleKernel {
  fly(
    particles: number,
    count: number,
    seconds: number,
    kept: number,
    reach: number,
    drop: number,
    slowing: number,
  ): number;
  project(
    frame: number,
    splats: number,
    particles: number,
    count: number,
    stages: number,
    alphaMode: number,
    layers: number,
  ): number;
  listInOrder(list: number, splats: number, starts: number): void;
}

const kernels = new WeakMap<Heap, ParticleKernel>();

/** It is small enough to start at once, in the memory of the renderer that first needs it. */
export function particleKernelOf(heap: Heap): ParticleKernel {
  let kernel = kernels.get(heap);
  if (!kernel) {
    const { memory } = heap;
    const binary = Uint8Array.from(atob(PLAIN_KERNEL), (character) => character.charCodeAt(0));
    if (String(memory.buffer) === '[object SharedArrayBuffer]') shareMemory(binary);
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } });
    kernel = exports as unknown as ParticleKernel;
    kernels.set(heap, kernel);
  }
  return kernel;
}
