// The overdraw and depth buffers as pictures. Both sides share one scale, so that they can be compared.
import { type Key, mix, rgbOf, type Shot } from './shot.ts';
import { distanceOfDepth } from './sight.ts';

const HEAT = ['#0b0d10', '#23407e', '#1f8f8b', '#7cc653', '#f7e03c', '#f99a32', '#ec4a3b', '#ff9ec7', '#ffffff'];
const [NEAREST, FURTHEST] = [255, 40];

export function paintOverdraw(shots: Shot[]): Key {
  const colors = HEAT.map(rgbOf);
  for (const { image, buffers } of shots) {
    buffers.overdraw.forEach((count, pixel) => {
      mix(image, pixel, colors[Math.min(count, colors.length - 1)]);
    });
  }
  return HEAT.map((color, count): Key[0] => [color, count < HEAT.length - 1 ? `${count}` : `${count}+`]).slice(1);
}

/** Stored depths crowd together at the far end, so they are turned back into metres, and shown by their logarithm. */
export function paintDepth(shots: Shot[]): Key {
  let [least, most] = [1, 0];
  for (const { buffers } of shots) {
    for (const depth of buffers.depths) {
      if (depth < least) least = depth;
      if (depth > most && depth < 1) most = depth;
    }
  }
  const [near, far] = [least, most].map((depth) => distanceOfDepth(shots[0].camera, depth));
  const scale = (NEAREST - FURTHEST) / Math.max(Math.log(far / near), 1e-3);
  for (const { camera, image, buffers } of shots) {
    buffers.depths.forEach((depth, pixel) => {
      const level = depth < 1 ? NEAREST - scale * Math.log(distanceOfDepth(camera, depth) / near) : 0;
      image.data[4 * pixel] = image.data[4 * pixel + 1] = image.data[4 * pixel + 2] = level;
    });
  }
  const entry = (level: number, metres: number): Key[0] => [
    `rgb(${level} ${level} ${level})`,
    `${Number(metres.toPrecision(3))} m`,
  ];
  return least <= most ? [entry(NEAREST, near), entry(FURTHEST, far)] : [];
}
