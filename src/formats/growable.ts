type Numbers = Float32Array | Float64Array | Int32Array | Uint32Array | Uint8Array;

/** A typed array that doubles as it fills, for data whose size is not known beforehand. */
export class Growable<T extends Numbers> {
  /** Only the first `length` numbers count. Pushing may replace the array. */
  data: T;
  length = 0;
  readonly #Kind: new (
    length: number,
  ) => T;

  constructor(Kind: new (length: number) => T) {
    this.#Kind = Kind;
    this.data = new Kind(16);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  push2(a: number, b: number): void {
    this.push(a);
    this.push(b);
  }

  push3(a: number, b: number, c: number): void {
    this.push(a);
    this.push(b);
    this.push(c);
  }

  /** Makes room for `extra` more numbers. */
  reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    const larger = new this.#Kind(Math.max(2 * this.data.length, this.length + extra));
    larger.set(this.data);
    this.data = larger;
  }

  /** A copy of exactly the numbers pushed. */
  toArray(): T {
    return this.data.slice(0, this.length) as T;
  }
}
