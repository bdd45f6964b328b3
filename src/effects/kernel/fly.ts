import { recordAt } from '../../raster/kernel/arrays';
import { scale, sub, xOf, yOf, zOf } from '../../raster/kernel/simd';
import { Particle } from './records';

/**
 * Moves particles on, closes the gaps that the dead leave, and returns how many live. Each keeps `kept` of its velocity
 * and goes `reach` for each unit of it; gravity takes `drop` from its height, and `slowing` from its upward speed.
 */
export function fly(particles: usize, count: i32, seconds: f32, kept: f32, reach: f64, drop: f64, slowing: f32): i32 {
  let living = 0;
  for (let k = 0; k < count; k++) {
    const from = recordAt<Particle>(particles, k);
    const to = recordAt<Particle>(particles, living);
    const velocity = from.velocity;
    to.x = from.x + reach * xOf(velocity);
    to.y = from.y + reach * yOf(velocity) - drop;
    to.z = from.z + reach * zOf(velocity);
    to.velocity = sub(scale(velocity, kept), f32x4(0, slowing, 0, 0));
    to.age = from.age + seconds * from.aging;
    to.aging = from.aging;
    living += i32(to.age < 1);
  }
  return living;
}
