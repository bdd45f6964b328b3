import { Blocks, type Heap } from './heap.ts';
import { BandRecord, TallyRecord } from './kernel.generated.ts';
import type { Kernel, LoadedKernel } from './kernel.ts';
import { shareJobs, startWorkers, type Workers } from './workers.ts';

type Tally = Record<keyof typeof TallyRecord.fields, number>;

const TALLY_NAMES = Object.keys(TallyRecord.fields) as (keyof Tally)[];
/** Two threads that write to one cache line slow each other down. */
const APART = 128;

const ROOM_KEYS = ['width', 'treeDepth', 'lightCount', 'candidateCount'] as const;
/** The largest frame that a thread's working memory can draw. */
type Room = Record<(typeof ROOM_KEYS)[number], number>;

/** The threads that run the kernel's jobs, this one among them, each with its own working memory. */
export class Crew {
  workers?: Workers;
  readonly #heap: Heap;
  readonly #kernel: Kernel;
  readonly #blocks: Blocks<number>;
  readonly #bands: number[] = [];
  readonly #room: Room = { width: 0, treeDepth: 128, lightCount: 64, candidateCount: 4096 };

  constructor(heap: Heap, kernel: Kernel, threadCount: number) {
    this.#heap = heap;
    this.#kernel = kernel;
    this.#blocks = new Blocks(heap);
    for (let k = 0; k < threadCount; k++) {
      const band = heap.allocate(BandRecord.size + TallyRecord.size + 2 * APART) + APART;
      heap.write(BandRecord, band, { tally: band + BandRecord.size });
      this.#bands.push(band);
    }
  }

  /** This thread's working memory, made ready for a frame. */
  bandFor(frame: number): number {
    this.#kernel.turnToFrame(this.#bands[0], frame);
    return this.#bands[0];
  }

  async start(loaded: LoadedKernel): Promise<void> {
    if (this.#bands.length > 1) this.workers = await startWorkers(loaded, this.#bands.slice(1));
  }

  makeRoom(wanted: Partial<Room>): void {
    const room = this.#room;
    if (ROOM_KEYS.every((key) => (wanted[key] ?? 0) <= room[key])) return;
    const sizes = ROOM_KEYS.map((key) => Math.max(wanted[key] ?? 0, room[key])) as [number, number, number, number];
    // Measured on a spare record, so that if memory runs out, every band still has the room that it had.
    const bytes = this.#kernel.layOutBand(this.#blocks.reserve(-1, BandRecord.size), 0, ...sizes) + 2 * APART;
    this.#bands.forEach((band, k) => {
      this.#kernel.layOutBand(band, this.#blocks.reserve(k, bytes), ...sizes);
    });
    [room.width, room.treeDepth, room.lightCount, room.candidateCount] = sizes;
  }

  run(frame: number, task: number, jobCount: number): void {
    if (this.workers?.threads.length && jobCount > 1)
      shareJobs(this.workers, this.#kernel, this.#bands[0], frame, task, jobCount);
    else for (let job = 0; job < jobCount; job++) this.#kernel.runJob(this.#bands[0], frame, task, job);
  }

  /** Adds up what the threads have counted since the last call. */
  collectTally(): Tally {
    const total = {} as Tally;
    for (const name of TALLY_NAMES) total[name] = 0;
    for (const band of this.#bands) {
      const tally = band + BandRecord.size;
      for (const name of TALLY_NAMES) total[name] += this.#heap.read(TallyRecord, tally, name);
      this.#heap.bytes.fill(0, tally, tally + TallyRecord.size);
    }
    return total;
  }
}
