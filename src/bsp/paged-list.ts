const PAGE_BITS = 14;
const PAGE_SIZE = 1 << PAGE_BITS;

type Numbers = Float64Array | Float32Array | Uint32Array | Uint8Array;

/** A list of numbers that grows a page at a time. Doubling one long array would stall a frame while it was copied. */
export class PagedList {
  length = 0;
  readonly #pages: Float64Array[] = [];

  push(value: number): void {
    if (this.length === this.#pages.length * PAGE_SIZE) this.#pages.push(new Float64Array(PAGE_SIZE));
    this.set(this.length++, value);
  }

  get(index: number): number {
    return this.#pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)];
  }

  set(index: number, value: number): void {
    this.#pages[index >>> PAGE_BITS][index & (PAGE_SIZE - 1)] = value;
  }

  /** Moves the numbers into one array, pausing after each page. The list is left empty. */
  *drain<T extends Numbers>(Type: new (length: number) => T): Generator<void, T> {
    const array = new Type(this.length);
    for (let start = 0, page = this.#pages.shift(); page; start += PAGE_SIZE, page = this.#pages.shift()) {
      array.set(page.subarray(0, this.length - start), start);
      yield;
    }
    this.length = 0;
    return array;
  }
}
