// What an emitter is set to do, and the checks on that.
import { checkChoice, checkFinite, checkPositive, checkRange, checkWhole, SightlineError } from '../errors.ts';
import { withOptions } from '../options.ts';
import { type Color, type ColorInput, parseColor } from '../scene/color.ts';
import type { Vec3 } from '../vectors.ts';
import { checkDirection } from '../viewing/placement.ts';

/** One value for every particle, or the least and the most, between which each has its own. */
export type Span = number | readonly [least: number, most: number];

/** How an emitter's particles are born, move and look. */
export interface Emission {
  /** Particles a second. With 0, the default, they come only from `emitParticles`. */
  rate: number;
  /** In seconds: 1 unless given. */
  lifetime: Span;
  /** At birth, in metres a second: 1 unless given. */
  speed: Span;
  /** Which way they leave, in the entity's own space: up unless given. */
  direction: Readonly<Vec3>;
  /** How far from `direction` they may stray, in radians. The default, π, is every way. */
  spread: number;
  /** They are born within this distance of the emitter: 0 unless given. */
  radius: number;
  /** Downwards, in m/s², so smoke has less than 0. It is 0 unless given. */
  gravity: number;
  /** Air leaves them 1 / e of their speed after 1 / `drag` seconds. It is 0 unless given. */
  drag: number;
  /** Widths in metres, spaced evenly from birth to death: `[0.1]` unless given. */
  sizes: readonly number[];
  /** Colours and their alphas, spaced likewise. Unless given, white fades away. */
  colors: readonly Readonly<Color>[];
  /** `'blend'`, the default, is for smoke and dust, and `'add'` for fire and sparks. */
  alphaMode: 'blend' | 'add';
  /** Bits, as a mesh has: 1 unless given. */
  layers: number;
  /** While this many are alive, no more are born. It is 100,000 unless given. */
  limit: number;
  /** The same seed gives the same particles. Unless given, it is the emitter's entity. */
  seed: number;
}

/** What `setEmitter` takes. `Emission` explains the fields. */
export interface EmitterChanges extends Partial<Omit<Emission, 'colors'>> {
  colors?: readonly ColorInput[];
}

export const DEFAULT_EMISSION: Readonly<Emission> = {
  rate: 0,
  lifetime: 1,
  speed: 1,
  direction: [0, 1, 0],
  spread: Math.PI,
  radius: 0,
  gravity: 0,
  drag: 0,
  sizes: [0.1],
  colors: [
    [1, 1, 1, 1],
    [1, 1, 1, 0],
  ],
  alphaMode: 'blend',
  layers: 1,
  limit: 100_000,
  seed: 0,
};

export const MOST_PARTICLES = 2 ** 22;
/** No size, speed or rate is of use beyond this, and sums of them stay finite. */
const VAST = 1e12;

export function endsOf(span: Span): readonly [least: number, most: number] {
  return typeof span === 'number' ? [span, span] : span;
}

function copySpan(name: string, span: Span, checkEnd: (name: string, end: number) => void): Span {
  const ends = endsOf(span);
  if (ends.length !== 2 || ends[0] > ends[1])
    throw new SightlineError(`${name} must be a number, or the least and the most, but is ${span}`);
  for (const end of ends) checkEnd(name, end);
  return typeof span === 'number' ? span : [span[0], span[1]];
}

function checkList(name: string, list: readonly unknown[]): void {
  if (!Array.isArray(list) || list.length === 0)
    throw new SightlineError(`${name} must be a list of one or more, from birth to death, but is ${list}`);
}

function checkAmount(name: string, amount: number): void {
  checkRange(name, amount, 0, VAST);
}

/** A checked copy, which shares no list with `changes`. */
export function changeEmission(current: Emission, changes: EmitterChanges): Emission {
  const given = withOptions<Required<EmitterChanges>>(withOptions<Emission>(DEFAULT_EMISSION, current), changes);
  for (const name of ['rate', 'radius', 'drag'] as const) checkAmount(`emitter.${name}`, given[name]);
  for (const name of ['layers', 'seed'] as const) checkWhole(`emitter.${name}`, given[name], -(2 ** 31), 2 ** 32 - 1);
  checkFinite('emitter.gravity', given.gravity);
  checkRange('emitter.spread (in radians)', given.spread, 0, Math.PI);
  checkDirection('emitter.direction', given.direction as Vec3);
  checkChoice('emitter.alphaMode', given.alphaMode, ['blend', 'add']);
  checkWhole('emitter.limit', given.limit, 0, MOST_PARTICLES);
  checkList('emitter.sizes', given.sizes);
  checkList('emitter.colors', given.colors);
  // Read as three colours, [1, 0, 0] would be black.
  if (given.colors.length > 2 && given.colors.every((color) => color === 0 || color === 1))
    throw new SightlineError(
      `emitter.colors must be a list of colours, such as [[${given.colors}]], but is one colour`,
    );
  for (const [k, size] of given.sizes.entries()) checkAmount(`emitter.sizes[${k}]`, size);
  return {
    ...given,
    lifetime: copySpan('emitter.lifetime', given.lifetime, checkPositive),
    speed: copySpan('emitter.speed', given.speed, checkAmount),
    direction: [...given.direction],
    sizes: [...given.sizes],
    colors: Array.from(given.colors, (color, k) => parseColor(`emitter.colors[${k}]`, color)),
  };
}
