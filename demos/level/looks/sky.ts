import { createTexture, type Texture, type Vec3 } from 'sightline';
import { clamp, mix, unit } from '../space.ts';
import { ease, noise } from './paint.ts';

/** Towards the sun: an afternoon one, in the west-south-west. */
export const SUN = unit([-0.74, 0.68, 0.36]);

const ZENITH: Vec3 = [0.19, 0.4, 0.76];
const HORIZON: Vec3 = [0.72, 0.83, 0.92];
const SUNLIT_CLOUD: Vec3 = [1, 0.97, 0.92];
const SHADED_CLOUD: Vec3 = [0.78, 0.8, 0.87];
const HAZE: Vec3 = [0.5, 0.55, 0.52];

const WIDTH = 1024;
const HEIGHT = WIDTH / 2;

/** An equirectangular panorama: a blue dome, the sun, and a flat layer of cloud, over a haze. */
export function paintSky(): Texture {
  const data = new Uint8ClampedArray(4 * WIDTH * HEIGHT).fill(255);
  const headings = Array.from({ length: WIDTH }, (_, column) => (2 * Math.PI * (column + 0.5)) / WIDTH);
  const [sines, cosines] = [headings.map(Math.sin), headings.map(Math.cos)];
  for (let row = 0, at = 0; row < HEIGHT; row++) {
    const y = Math.cos((Math.PI * (row + 0.5)) / HEIGHT);
    const level = Math.sqrt(1 - y * y);
    const clear = y > 0 ? mix(ZENITH, HORIZON, (1 - y) * (1 - y)) : mix(HORIZON, HAZE, clamp(-4 * y));
    for (let column = 0; column < WIDTH; column++, at += 4) {
      const x = -level * sines[column];
      const z = level * cosines[column];
      const cloud = y > 0 ? measureCloud((0.16 * x) / (y + 0.25), (0.16 * z) / (y + 0.25)) : 0;
      const cover = ease(clamp(3.6 * (cloud - 0.1))) * clamp(6 * y);
      const shade = clamp(2.5 * cloud - 0.8);
      const glare = clamp(0.005 / (1.004 - x * SUN[0] - y * SUN[1] - z * SUN[2]));
      for (let channel = 0; channel < 3; channel++) {
        const white = SUNLIT_CLOUD[channel];
        const color = clear[channel] + cover * (white + shade * (SHADED_CLOUD[channel] - white) - clear[channel]);
        data[at + channel] = 255 * (color + glare * (white - color));
      }
    }
  }
  return createTexture({ width: WIDTH, height: HEIGHT, data }, { wrapV: 'clamp', mipmaps: false });
}

function measureCloud(s: number, t: number): number {
  const mass = noise(s, t, 11) + 0.5 * noise(s, t, 27);
  return mass < -0.15 ? mass : mass + 0.3 * noise(s + t, s - t, 47) + 0.16 * noise(s, t, 150);
}
