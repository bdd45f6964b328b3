import { CORNER_SIZE, countCorners, FIRST_CORNER, type PiecePool, startOf } from './pieces.ts';

const SMALLEST_SAMPLE = 48;
export const LARGEST_SAMPLE = 512;

/** A seeded choice among a node's pieces, small enough to try many planes on. */
export class Sample {
  readonly pieces = new Uint32Array(LARGEST_SAMPLE);
  size = 0;
  /** How many pieces the sample stands for. */
  population = 0;
  readonly #pool: PiecePool;
  #randomState: number;

  constructor(pool: PiecePool, seed: number) {
    this.#pool = pool;
    this.#randomState = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** Takes one piece from each of a number of equal runs; or all the pieces, if they are few. */
  take(pieces: Uint32Array, start: number, end: number): void {
    const count = end - start;
    const size = Math.min(count, LARGEST_SAMPLE, Math.floor(SMALLEST_SAMPLE + 4 * Math.sqrt(count)));
    for (let k = 0; k < size; k++) this.pieces[k] = pieces[start + this.#pickFromRun(k, size, count)];
    this.size = size;
    this.population = count;
  }

  /** The kth of `count` different pieces, spread over the sample. */
  pick(k: number, count: number): number {
    return this.pieces[this.#pickFromRun(k, count, this.size)];
  }

  /** Copies `count` neighbouring corners of a random piece to `points`, from `at` on. */
  copyCorners(count: number, points: Float64Array, at: number): void {
    const piece = this.pieces[this.#randomBelow(this.size)];
    const page = this.#pool.pageOf(piece);
    const corners = countCorners(page, piece);
    const first = this.#randomBelow(corners);
    for (let k = 0; k < count; k++) {
      const from = startOf(piece) + FIRST_CORNER + CORNER_SIZE * ((first + k) % corners);
      for (let axis = 0; axis < 3; axis++) points[at + 3 * k + axis] = page[from + axis];
    }
  }

  /** How far the pieces spread along an axis, going by one corner of each. */
  measureSpread(axis: number): number {
    let least = Infinity;
    let greatest = -Infinity;
    for (let k = 0; k < this.size; k++) {
      const piece = this.pieces[k];
      const value = this.#pool.pageOf(piece)[startOf(piece) + FIRST_CORNER + axis];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    return greatest - least;
  }

  #pickFromRun(k: number, runs: number, length: number): number {
    if (runs === length) return k;
    const start = Math.floor((k * length) / runs);
    return start + this.#randomBelow(Math.floor(((k + 1) * length) / runs) - start);
  }

  /** A linear congruential generator, read from its high bits, which are the random ones. */
  #randomBelow(limit: number): number {
    this.#randomState = (Math.imul(this.#randomState, 1664525) + 1013904223) | 0;
    return Math.floor(((this.#randomState >>> 0) / 2 ** 32) * limit);
  }
}
