// One emitter's living particles, as rows of numbers in the world's space, oldest first.
import { vec3 } from 'gl-matrix';
import { seededRandom } from '../random.ts';
import { type Color, packColor } from '../scene/color.ts';
import type { Vec3 } from '../vectors.ts';
import { axesFacing } from './axes.ts';
import { type Emission, endsOf } from './emission.ts';

/** A row is a position, a velocity, the share of its life that has passed, and the share that a second takes. */
export const ROW = 8;
const VELOCITY = 3;
export const AGE = 6;
const AGING = 7;
/** Size and colour are looked up, among this many steps of a life. */
export const LIFE_STEPS = 256;

/** Where particles are born, and which way they leave, in the world. */
export interface Nozzle {
  position: Readonly<Vec3>;
  direction: Readonly<Vec3>;
}

/** Motion under gravity and drag, solved exactly, so that a particle takes the same path at any frame rate. */
interface Flight {
  seconds: number;
  /** The share of its velocity that a particle keeps, and how far each unit of velocity takes it. */
  kept: number;
  reach: number;
  /** What gravity takes from its height, and from its upward speed. */
  drop: number;
  slowing: number;
}

function findFlight({ gravity, drag }: Emission, seconds: number): Flight {
  // With less drag than this, the exact form would be mostly rounding.
  const isFree = drag * seconds < 1e-7;
  const reach = isFree ? seconds : -Math.expm1(-drag * seconds) / drag;
  const drop = gravity * (isFree ? (seconds * seconds) / 2 : (seconds - reach) / drag);
  return { seconds, kept: 1 - drag * reach, reach, drop, slowing: gravity * reach };
}

/** Moves the particle at `from` on, into the row at `to`. Returns whether it still lives. */
function fly(rows: Float64Array, from: number, to: number, { seconds, kept, reach, drop, slowing }: Flight): boolean {
  const vx = rows[from + VELOCITY];
  const vy = rows[from + VELOCITY + 1];
  const vz = rows[from + VELOCITY + 2];
  const age = rows[from + AGE] + seconds * rows[from + AGING];
  rows[to] = rows[from] + vx * reach;
  rows[to + 1] = rows[from + 1] + vy * reach - drop;
  rows[to + 2] = rows[from + 2] + vz * reach;
  rows[to + VELOCITY] = vx * kept;
  rows[to + VELOCITY + 1] = vy * kept - slowing;
  rows[to + VELOCITY + 2] = vz * kept;
  rows[to + AGE] = age;
  rows[to + AGING] = rows[from + AGING];
  return age < 1;
}

/** The value at one of the steps of a life, between values that are spaced evenly over it. */
function valueAtStep(values: readonly number[], step: number): number {
  const place = (step / (LIFE_STEPS - 1)) * (values.length - 1);
  const before = Math.floor(place);
  return values[before] + (place - before) * ((values[before + 1] ?? 0) - values[before]);
}

export class Particles {
  rows = new Float64Array(0);
  count = 0;
  emission!: Emission;
  /** By the step of a life: half the size, and the colour as a pixel. */
  readonly radii = new Float32Array(LIFE_STEPS);
  readonly pixels = new Uint32Array(LIFE_STEPS);
  #random!: ReturnType<typeof seededRandom>;
  /** The part of a particle that the steady rate has yet to give. */
  #owed = 0;
  #lastPosition: Readonly<Vec3> | undefined;

  constructor(emission: Emission) {
    this.configure(emission);
  }

  /** Those that are alive take the new motion and looks too. Another seed starts its own sequence. */
  configure(emission: Emission): void {
    const old: Emission | undefined = this.emission;
    this.emission = emission;
    if (emission.seed !== old?.seed) this.#random = seededRandom(emission.seed);
    // A game may steer the rate or the direction in every frame.
    if (`${emission.sizes} ${emission.colors}` === `${old?.sizes} ${old?.colors}`) return;
    const channels = [0, 1, 2, 3].map((k) => emission.colors.map((color) => color[k]));
    for (let step = 0; step < LIFE_STEPS; step++) {
      this.radii[step] = valueAtStep(emission.sizes, step) / 2;
      this.pixels[step] = packColor(channels.map((levels) => valueAtStep(levels, step)) as Color);
    }
  }

  burst(count: number, { position, direction }: Nozzle): void {
    const axes = axesFacing(direction);
    for (let k = this.#makeRoom(count); k > 0; k--) this.#bear(position, axes, 0);
  }

  /** Moves them all on, drops the dead, and adds those of the steady rate. */
  advance(seconds: number, nozzle: Nozzle): void {
    const { rows } = this;
    const flight = findFlight(this.emission, seconds);
    let end = 0;
    for (let at = 0, last = ROW * this.count; at < last; at += ROW) if (fly(rows, at, end, flight)) end += ROW;
    this.count = end / ROW;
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

  /** Returns how many of them the limit allows. */
  #makeRoom(wanted: number): number {
    const allowed = Math.max(Math.min(wanted, this.emission.limit - this.count), 0);
    const length = ROW * (this.count + allowed);
    if (length > this.rows.length) {
      const old = this.rows;
      this.rows = new Float64Array(Math.max(length, 2 * old.length));
      this.rows.set(old);
    }
    return allowed;
  }

  #bear(origin: Readonly<Vec3>, axes: Vec3[], age: number): void {
    const { rows, emission } = this;
    const at = ROW * this.count;
    for (let k = 0; k < 3; k++) {
      rows[at + k] = origin[k];
      rows[at + VELOCITY + k] = 0;
    }
    // The cube root fills a ball evenly.
    if (emission.radius > 0) this.#addVector(at, axes, Math.PI, emission.radius * Math.cbrt(this.#random()));
    this.#addVector(at + VELOCITY, axes, emission.spread, this.#random(...endsOf(emission.speed)));
    rows[at + AGE] = 0;
    rows[at + AGING] = 1 / this.#random(...endsOf(emission.lifetime));
    if (fly(rows, at, at, findFlight(emission, age))) this.count++;
  }

  /** Its direction is any within `spread` of the third axis. Even heights on a sphere cover it evenly. */
  #addVector(at: number, [right, up, outward]: Vec3[], spread: number, length: number): void {
    const height = this.#random(Math.cos(spread), 1);
    const turn = this.#random(0, 2 * Math.PI);
    const width = Math.sqrt(1 - height * height);
    const x = width * Math.cos(turn);
    const y = width * Math.sin(turn);
    for (let k = 0; k < 3; k++) this.rows[at + k] += length * (x * right[k] + y * up[k] + height * outward[k]);
  }
}
