// What the effects keep in the renderer's memory, or read there.
import { Box } from '../../raster/kernel/scene-records';

/** In the world's space. */
@unmanaged
export class Particle {
  x: f64;
  y: f64;
  z: f64;
  /** The share of its life that has passed, and the share that a second takes. */
  age: f32;
  aging: f32;
  velocity: v128;
}

/** How a particle looks at one step of its life. */
@unmanaged
export class Stage {
  /** Each from 0 to 255. */
  color: v128;
  radius: f32;
}

/** Decals search a geometry's boxes. Their layout is written out from here, since the core has no use for it. */
@unmanaged
export class BatchBox extends Box {}
