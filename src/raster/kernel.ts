import { SightlineError } from '../errors.ts';
import { MOST_PAGES } from './heap.ts';
import { KERNEL_BASE64 } from './kernel.generated.ts';

/** The exports of ./kernel/index.ts. Records and arrays are passed by address. */
export interface Kernel {
  buildMipmaps(texture: number): void;
  fitExtent(extent: number, instance: number): void;
  deform(deformation: number): void;
  layOutBand(band: number, start: number, width: number, treeDepth: number): number;
  listInstances(frame: number, instances: number, extents: number, slotCount: number, cullsByFrustum: boolean): void;
  layOutDraws(frame: number, instances: number): void;
  orderFrame(band: number, frame: number): void;
  runJob(band: number, frame: number, task: number, job: number): void;
  countVisitedNodes(frame: number, nodeCount: number): number;
  countHiddenTriangles(frame: number): number;
}

export interface LoadedKernel {
  kernel: Kernel;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

const modules = new Map<boolean, Promise<WebAssembly.Module>>();

/** A module must say whether its memory is shared. That is one bit in its import, so one binary serves for both. */
function compile(isShared: boolean): Promise<WebAssembly.Module> {
  const text = atob(KERNEL_BASE64);
  const binary = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const memoryImport = '\x03env\x06memory\x02';
  if (isShared) binary[text.indexOf(memoryImport) + memoryImport.length] |= 2;
  return WebAssembly.compile(binary).catch((cause: unknown) => {
    throw new SightlineError('the kernel cannot be compiled here: it needs WebAssembly with SIMD', { cause });
  });
}

export async function loadKernel(isShared: boolean): Promise<LoadedKernel> {
  const compiling = modules.get(isShared) ?? compile(isShared);
  modules.set(isShared, compiling);
  const module = await compiling;
  const memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: isShared });
  const instance = await WebAssembly.instantiate(module, { env: { memory } });
  return { kernel: instance.exports as unknown as Kernel, module, memory };
}
