// One emitter's living particles, oldest first, in the renderer's memory. They are born here, and the loops over all of
// them are in ./kernel.
import { vec3 } from 'gl-matrix';
import { seededRandom } from '../random.ts';
import { Blocks, type Heap } from '../raster/heap.ts';
import type { Vec3 } from '../vectors.ts';
import { axesFacing } from './axes.ts';
import { type Emission, endsOf, type Span } from './emission.ts';
import { LIFE_STEPS } from './kernel/constants.ts';
import { ParticleRecord, StageRecord } from './kernel.generated.ts';
import { type ParticleKernel, particleKernelOf } from './kernel.ts';

/** Where particles are born, and which way they leave, in the world. */
export interface Nozzle {
  position: Readonly<Vec3>;
  direction: Readonly<Vec3>;
}

const NO_OFFSET: Readonly<Vec3> = [0, 0, 0];

/** The value at one of the steps of a life, between values that are spaced evenly over it. */
function valueAtStep(values: readonly number[], step: number): number {
  const place = (step / (LIFE_STEPS - 1)) * (values.length - 1);
  const before = Math.floor(place);
  return values[before] + (place - before) * ((values[before + 1] ?? 0) - values[before]);
}

export class Particles {
  /** The addresses of its `Particle` records, and of a `Stage` for each step of a life. */
  records = 0;
  readonly stages: number;
  count = 0;
  emission!: Emission;
  readonly #heap: Heap;
  readonly #kernel: ParticleKernel;
  readonly #blocks: Blocks;
  #capacity = 0;
  #random!: ReturnType<typeof seededRandom>;
  /** The part of a particle that the steady rate has yet to give. */
  #owed = 0;
  #lastPosition: Readonly<Vec3> | undefined;

  constructor(heap: Heap, emission: Emission) {
    this.#heap = heap;
    this.#kernel = particleKernelOf(heap);
    this.#blocks = new Blocks(heap);
    this.stages = this.#blocks.reserve('stages', LIFE_STEPS * StageRecord.size);
    this.configure(emission);
  }

  free(): void {
    this.#blocks.releaseAll();
    this.#heap.free(this.records);
  }

  /** Those that are alive take the new motion and looks too. Another seed starts its own sequence. */
  configure(emission: Emission): void {
    const old: Emission | undefined = this.emission;
    this.emission = emission;
    if (emission.seed !== old?.seed) this.#random = seededRandom(emission.seed);
    // A game may steer the rate or the direction in every frame.
    if (`${emission.sizes} ${emission.colors}` === `${old?.sizes} ${old?.colors}`) return;
    const channels = [0, 1, 2, 3].map((k) => emission.colors.map((color) => 255 * Math.min(Math.max(color[k], 0), 1)));
    for (let step = 0; step < LIFE_STEPS; step++) {
      this.#heap.write(StageRecord, this.stages + step * StageRecord.size, {
        color: channels.map((levels) => valueAtStep(levels, step)),
        radius: valueAtStep(emission.sizes, step) / 2,
      });
    }
  }

  burst(count: number, { position, direction }: Nozzle): void {
    const axes = axesFacing(direction);
    for (let k = this.#makeRoom(count); k > 0; k--) this.#bear(position, axes, 0);
  }

  /** Moves them all on, drops the dead, and adds those of the steady rate. */
  advance(seconds: number, nozzle: Nozzle): void {
    this.count = this.#fly(0, this.count, seconds);
    if (this.emission.rate > 0) this.#stream(seconds, nozzle);
    this.#lastPosition = nozzle.position;
  }

  /** Each is born at its own moment, and where the emitter was then, so a trail has no clumps. */
  #stream(seconds: number, { position, direction }: Nozzle): void {
    const { rate, lifetime } = this.emission;
    const due = Math.floor(this.#owed + rate * seconds);
    this.#owed += rate * seconds - due;
    const axes = axesFacing(direction);
    const origin: Vec3 = [0, 0, 0];
    // The first of a long frame would be dead by its end.
    for (let k = this.#makeRoom(Math.min(due, Math.ceil(rate * endsOf(lifetime)[1]))) - 1; k >= 0; k--) {
      const age = (k + this.#owed) / rate;
      vec3.lerp(origin, position, this.#lastPosition ?? position, age / seconds);
      this.#bear(origin, axes, age);
    }
  }

  /** Motion under gravity and drag is solved exactly, so that a particle takes the same path at any frame rate. */
  #fly(first: number, count: number, seconds: number): number {
    const { gravity, drag } = this.emission;
    // With less drag than this, the exact form would be mostly rounding.
    const isFree = drag * seconds < 1e-7;
    const reach = isFree ? seconds : -Math.expm1(-drag * seconds) / drag;
    const drop = gravity * (isFree ? (seconds * seconds) / 2 : (seconds - reach) / drag);
    const records = this.records + first * ParticleRecord.size;
    return this.#kernel.fly(records, count, seconds, 1 - drag * reach, reach, drop, gravity * reach);
  }

  /** Returns how many of them the limit allows. */
  #makeRoom(wanted: number): number {
    const allowed = Math.max(Math.min(wanted, this.emission.limit - this.count), 0);
    if (this.count + allowed > this.#capacity) {
      const [heap, old] = [this.#heap, this.records];
      const capacity = Math.max(this.count + allowed, 2 * this.#capacity);
      this.records = heap.allocate(capacity * ParticleRecord.size);
      this.#capacity = capacity;
      heap.bytes.copyWithin(this.records, old, old + this.count * ParticleRecord.size);
      heap.free(old);
    }
    return allowed;
  }

  #bear(origin: Readonly<Vec3>, axes: Vec3[], age: number): void {
    const { radius, spread, speed, lifetime } = this.emission;
    const { doubles, floats } = this.#heap;
    const { size, fields } = ParticleRecord;
    const record = this.records + this.count * size;
    // The cube root fills a ball evenly.
    const offset = radius > 0 ? this.#pickVector(axes, Math.PI, radius * Math.cbrt(this.#random())) : NO_OFFSET;
    const velocity = this.#pickVector(axes, spread, this.#pickWithin(speed));
    for (let k = 0; k < 3; k++) {
      doubles[((record + fields.x[0]) >> 3) + k] = origin[k] + offset[k];
      floats[((record + fields.velocity[0]) >> 2) + k] = velocity[k];
    }
    floats[(record + fields.age[0]) >> 2] = 0;
    floats[(record + fields.aging[0]) >> 2] = 1 / this.#pickWithin(lifetime);
    this.count += this.#fly(this.count, 1, age);
  }

  #pickWithin(span: Span): number {
    return typeof span === 'number' ? span : this.#random(span[0], span[1]);
  }

  /** Its direction is any within `spread` of the third axis. Even heights on a sphere cover it evenly. */
  #pickVector(axes: Vec3[], spread: number, length: number): Vec3 {
    const height = this.#random(Math.cos(spread), 1);
    const turn = this.#random(0, 2 * Math.PI);
    const width = length * Math.sqrt(1 - height * height);
    const vector = vec3.scale([0, 0, 0], axes[2], length * height);
    vec3.scaleAndAdd(vector, vector, axes[0], width * Math.cos(turn));
    return vec3.scaleAndAdd(vector, vector, axes[1], width * Math.sin(turn)) as Vec3;
  }
}
