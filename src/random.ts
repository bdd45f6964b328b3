/** Gives numbers from `least` up to `most`, or else from 0 up to 1: the same ones for the same seed. */
export function seededRandom(seed: number): (least?: number, most?: number) => number {
  let state = seed;
  return (least = 0, most = 1) => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return least + ((most - least) * ((mixed ^ (mixed >>> 16)) >>> 0)) / 2 ** 32;
  };
}
