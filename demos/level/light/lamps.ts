import type { Vec3 } from 'sightline';
import type { Lamp } from '../building/site.ts';
import type { Lighting } from './bounce.ts';

const LAMPLIGHT: Vec3 = [2.9, 2, 1.05];
const WALL = 0.5;
const RANGE = 8;

/** Lamps cast no shadows. Instead, their light fades out within the thickness of their room's walls. */
export function createLamplight(lamps: Lamp[]): Lighting {
  return (point, normal, sum) => {
    for (const { position, power, room } of lamps) {
      const x = position[0] - point[0];
      const y = position[1] - point[1];
      const z = position[2] - point[2];
      const squared = x * x + y * y + z * z;
      if (squared > RANGE * RANGE) continue;
      let outside = 0;
      for (let axis = 0; axis < 3; axis++) {
        outside = Math.max(outside, room[0][axis] - point[axis], point[axis] - room[1][axis]);
      }
      const facing = (x * normal[0] + y * normal[1] + z * normal[2]) / Math.sqrt(squared);
      if (outside >= WALL || facing <= 0) continue;
      const strength = (power * facing * (1 - outside / WALL) * (1 - squared / (RANGE * RANGE))) / (squared + 1.5);
      for (let channel = 0; channel < 3; channel++) sum[channel] += strength * LAMPLIGHT[channel];
    }
  };
}
