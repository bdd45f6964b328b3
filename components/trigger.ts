import type { Shape } from '../src/collision/convex.ts';
import { defineComponent } from './define.ts';

/** A volume that stops nothing, and notices the walkers and colliders that come and go. */
export interface TriggerData extends Readonly<Shape> {
  /** Bits. It notices what is on one of these layers. It can be written at any time. */
  mask: number;
  /** The entities that touch it. The trigger system writes these three lists anew in each frame. */
  readonly inside: readonly number[];
  /** Those that came in during the last frame. One that went right through is in `left` too. */
  readonly entered: readonly number[];
  /** Those that went out during the last frame, or were removed from the world. */
  readonly left: readonly number[];
}

/** What `addTrigger` takes. Unless given, the shape fits the entity, and `mask` has every layer. */
export type TriggerOptions = Partial<Shape & Pick<TriggerData, 'mask'>>;

export const triggers = defineComponent<TriggerData>('Trigger');
