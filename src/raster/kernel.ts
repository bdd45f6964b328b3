import { SightlineError } from '../errors.ts';
import { startWasm } from '../start-wasm.ts';
import { MOST_PAGES } from './heap.ts';
import { putOperandsBack } from './operands.ts';

/** The exports of ./kernel/index.ts. Records and arrays are passed by address. */
export interface Kernel {
  buildMipmaps(texture: number): void;
  fitToCutoff(texture: number, cutoff: number, counts: number): void;
  fitExtent(extent: number, instance: number): void;
  deform(deformation: number): void;
  layOutBand(
    band: number,
    start: number,
    width: number,
    treeDepth: number,
    lightCount: number,
    candidateCount: number,
  ): number;
  summarizeUpwards(map: number, left: number, top: number, right: number, bottom: number): void;
  listInstances(frame: number, slotCount: number, frustum: number): void;
  layOutDraws(frame: number): void;
  placeRoot(frame: number): void;
  findClusters(geometry: number, boxes: number, seen: number): number;
  turnToFrame(band: number, frame: number): void;
  isNodeInView(frame: number, node: number): number;
  listPiecesOf(band: number, nodes: number, count: number): void;
  listByDistance(band: number): void;
  listForReplay(band: number): void;
  orderBlended(band: number): void;
  runJob(band: number, frame: number, task: number, job: number): void;
  countVisitedNodes(frame: number, nodeCount: number): number;
}

/** What threads need of a kernel: the renderer's, or the baker's. */
export type Jobs = Pick<Kernel, 'runJob'>;

export interface LoadedKernel<Exports extends Jobs = Kernel> {
  kernel: Exports;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}

/** By the kernel's text: compiled for memory of its own, and for memory that is shared. */
const modules = new Map<string, (Promise<WebAssembly.Module> | undefined)[]>();

/** Base64 hides a binary's repeats from a web server's gzip, so the kernel is compressed before it is made text. */
async function unpack(text: string): Promise<Uint8Array<ArrayBuffer>> {
  const packed = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
  return putOperandsBack(new Uint8Array(await new Response(stream).arrayBuffer()));
}

/** A module must say whether its memory is shared. That is one bit in its import, so one binary serves for both. */
export function shareMemory(binary: Uint8Array): void {
  const text = new TextDecoder('latin1').decode(binary);
  const memoryImport = '\x03env\x06memory\x02';
  binary[text.indexOf(memoryImport) + memoryImport.length] |= 2;
}

async function compile(deflated: string, isShared: boolean): Promise<WebAssembly.Module> {
  const binary = await unpack(deflated);
  if (isShared) shareMemory(binary);
  return WebAssembly.compile(binary);
}

export async function loadKernel<Exports extends Jobs>(
  deflated: string,
  isShared: boolean,
): Promise<LoadedKernel<Exports>> {
  if (typeof DecompressionStream !== 'function')
    throw new SightlineError('the kernel cannot start: it needs DecompressionStream, which is missing here');
  return startWasm('the kernel', 'WebAssembly with SIMD', () => instantiate(deflated, isShared));
}

async function instantiate<Exports extends Jobs>(deflated: string, isShared: boolean): Promise<LoadedKernel<Exports>> {
  const compiled = modules.get(deflated) ?? [];
  const compiling = compiled[Number(isShared)] ?? compile(deflated, isShared);
  compiled[Number(isShared)] = compiling;
  modules.set(deflated, compiled);
  const module = await compiling.catch((error: unknown) => {
    modules.delete(deflated);
    throw error;
  });
  const memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared: isShared });
  const instance = await WebAssembly.instantiate(module, { env: { memory } });
  return { kernel: instance.exports as unknown as Exports, module, memory };
}
