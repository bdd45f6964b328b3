// What an emitter keeps in the renderer's memory.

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
