import type { Shape } from '../src/collision/convex.ts';
import { defineComponent } from './define.ts';

/** A capsule, a sphere or a box that takes the place of its entity's triangles, and of its descendants'. */
export interface ColliderData extends Readonly<Shape> {
  /** Bits. A walker, a trace or a trigger meets it if its `mask` shares one. It can be written at any time. */
  layers: number;
  /** Whether it stops walkers and traces. Triggers notice it either way. It can be written at any time. */
  solid: boolean;
}

/** What `addCollider` takes. Unless given, the shape fits the entity, `layers` is 1, and it is solid. */
export type ColliderOptions = Partial<ColliderData>;

export const colliders = defineComponent<ColliderData>('Collider');
