import { SightlineError } from '../errors.ts';
import { BOOL, F32, F64, type Layout, V128 } from './layouts.ts';

const PAGE_BYTES = 65_536;
/** 2 GiB, so that every address is a positive 32-bit integer. */
export const MOST_PAGES = 32_768;
const ALIGNMENT = 16;

export type Fields<L extends Layout> = Partial<Record<keyof L['fields'], number | boolean | ArrayLike<number>>>;

/** The kernel's memory, which the host alone shares out. Its views are replaced when it grows, so do not keep them. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  bytes!: Uint8Array;
  words!: Uint32Array;
  floats!: Float32Array;
  doubles!: Float64Array;
  usedBytes = 0;
  /** Address 0 is kept back to mean "none". */
  #top = 4 * ALIGNMENT;
  /** Memory from here on has never been given out. Left untouched, it is zero, and takes up no real room. */
  #fresh = 0;
  readonly #sizes = new Map<number, number>();
  // Each gap is known by both its ends, so that a freed block can join its neighbours, and by its size's power of two.
  readonly #gapEnds = new Map<number, number>();
  readonly #gapStarts = new Map<number, number>();
  readonly #gapsBySize = Array.from({ length: 32 }, () => new Set<number>());

  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
    this.#refreshViews();
  }

  /** Returns the address of that many bytes, all zero. */
  allocate(byteCount: number): number {
    const size = Math.max(Math.ceil(byteCount / ALIGNMENT), 1) * ALIGNMENT;
    const address = this.#takeFromGap(size) || this.#takeFromTop(size);
    this.#sizes.set(address, size);
    this.usedBytes += size;
    this.bytes.fill(0, address, Math.min(address + size, this.#fresh));
    this.#fresh = Math.max(this.#fresh, this.#top + PAGE_BYTES);
    return address;
  }

  free(address: number): void {
    const size = this.#sizes.get(address);
    if (size === undefined) return;
    this.#sizes.delete(address);
    this.usedBytes -= size;
    const start = this.#gapStarts.get(address) ?? address;
    const end = this.#gapEnds.get(address + size) ?? address + size;
    if (start < address) this.#removeGap(start, address);
    if (end > address + size) this.#removeGap(address + size, end);
    if (end === this.#top) this.#top = start;
    else this.#addGap(start, end);
  }

  copyIn(address: number, array: ArrayBufferView): void {
    this.bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), address);
  }

  write<L extends Layout>(layout: L, address: number, values: Fields<L>): void {
    for (const name in values) {
      const [offset, type] = layout.fields[name];
      const value = values[name];
      const at = address + offset;
      if (type === V128) this.floats.set(value as ArrayLike<number>, at >> 2);
      else if (type === F64) this.doubles[at >> 3] = value as number;
      else if (type === F32) this.floats[at >> 2] = value as number;
      else if (type === BOOL) this.bytes[at] = value ? 1 : 0;
      else this.words[at >> 2] = value as number;
    }
  }

  /** Reads a field that is a float64 or an unsigned word. */
  read<L extends Layout>(layout: L, address: number, name: keyof L['fields'] & string): number {
    const [offset, type] = layout.fields[name];
    return type === F64 ? this.doubles[(address + offset) >> 3] : this.words[(address + offset) >> 2];
  }

  #takeFromGap(size: number): number {
    for (let power = Math.floor(Math.log2(size)); power < this.#gapsBySize.length; power++) {
      let tries = 16;
      for (const start of this.#gapsBySize[power]) {
        const end = this.#gapEnds.get(start) ?? start;
        if (end - start >= size) {
          this.#removeGap(start, end);
          if (end - start > size) this.#addGap(start + size, end);
          return start;
        }
        if (--tries === 0) break;
      }
    }
    return 0;
  }

  #takeFromTop(size: number): number {
    // A spare page at the end, because vector loads read a little past the arrays that they are in.
    const needed = Math.ceil((this.#top + size) / PAGE_BYTES) + 1;
    const pages = this.bytes.length / PAGE_BYTES;
    if (needed > pages) {
      try {
        this.memory.grow(Math.max(needed, Math.min(Math.ceil(1.125 * pages), MOST_PAGES)) - pages);
      } catch {
        throw new SightlineError(
          `out of renderer memory: ${size} more bytes are needed beside the ${this.usedBytes} in use, and the limit is 2 GiB`,
        );
      }
      this.#refreshViews();
    }
    this.#top += size;
    return this.#top - size;
  }

  #addGap(start: number, end: number): void {
    this.#gapEnds.set(start, end);
    this.#gapStarts.set(end, start);
    this.#gapsBySize[31 - Math.clz32(end - start)].add(start);
  }

  #removeGap(start: number, end: number): void {
    this.#gapEnds.delete(start);
    this.#gapStarts.delete(end);
    this.#gapsBySize[31 - Math.clz32(end - start)].delete(start);
  }

  #refreshViews(): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Uint32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
  }
}

/** A set of named blocks that are made on first use, grow as needed, and are freed together. */
export class Blocks<Name = string> {
  readonly #heap: Heap;
  readonly #blocks = new Map<Name, { address: number; size: number }>();

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** The address of a block of at least that size. If it has to grow, it starts again as zeros. */
  reserve(name: Name, size: number): number {
    const old = this.#blocks.get(name);
    if (old && old.size >= size) return old.address;
    // What has grown once is likely to again.
    const block = { address: 0, size: old ? Math.max(size, Math.ceil(1.25 * old.size)) : size };
    block.address = this.#heap.allocate(block.size);
    this.release(name);
    this.#blocks.set(name, block);
    return block.address;
  }

  /** Copies an array into a block, or frees the block and gives 0 if there is no array. */
  store(name: Name, array: ArrayBufferView | undefined): number {
    if (!array) return this.release(name);
    const address = this.reserve(name, array.byteLength);
    this.#heap.copyIn(address, array);
    return address;
  }

  /** Returns 0, the address of nothing. */
  release(name: Name): 0 {
    this.#heap.free(this.#blocks.get(name)?.address ?? 0);
    this.#blocks.delete(name);
    return 0;
  }

  releaseAll(): void {
    for (const name of this.#blocks.keys()) this.release(name);
  }
}
