import { checkWhole, SightlineError } from '../../errors.ts';

export function checkLength(name: string, array: ArrayLike<number>, length: number): void {
  if (array.length !== length)
    throw new SightlineError(`${name} must hold ${length} numbers, but holds ${array.length}`);
}

/** Checks that every number is a place in a list of `count` things. */
export function checkPlaces(name: string, places: ArrayLike<number>, count: number): void {
  for (let i = 0; i < places.length; i++) {
    if (!(places[i] >= 0 && places[i] < count)) checkWhole(`${name}[${i}]`, places[i], 0, count - 1);
  }
}

export function checkRising(name: string, values: ArrayLike<number>): void {
  for (let i = 1; i < values.length; i++) {
    if (values[i] < values[i - 1]) throw new SightlineError(`${name} must not fall, but does at ${i}`);
  }
}

/** Checks that `starts` divides a list of `total` things into `count` runs. */
export function checkRuns(name: string, starts: Uint32Array, count: number, total: number): void {
  checkLength(name, starts, count + 1);
  checkRising(name, starts);
  if (starts[0] !== 0 || starts[count] !== total) {
    throw new SightlineError(`${name} must go from 0 to ${total}, but goes from ${starts[0]} to ${starts[count]}`);
  }
}
