import type { World } from 'bitecs';
import { type AnimationOptions, addAnimation, REST_CLIP } from '../../components/animation.ts';
import { checkOptions } from '../../src/errors.ts';
import type { AnimationClip } from '../../src/scene/animation.ts';
import { animationSystem } from '../../systems/animation.ts';
import { joinOnce } from '../core/join-once.ts';

export { type AnimationData, type AnimationOptions, seekAnimation } from '../../components/animation.ts';
export { animationSystem };

/**
 * Plays one of a model's clips, by name or place, in a loop unless told otherwise. `root` is what `addScene` returned.
 * A clip of your own will do too, over that scene's nodes.
 */
export function playAnimation(
  world: World,
  root: number,
  clip: string | number | AnimationClip = 0,
  options: AnimationOptions = {},
): void {
  addAnimation(world, root, clip, options);
  joinOnce(world, 'animation', animationSystem);
}

/** Takes a model back to its rest pose, at once or over `fade` seconds. */
export function stopAnimation(world: World, root: number, options: Pick<AnimationOptions, 'fade'> = {}): void {
  checkOptions('stopAnimation', options, ['fade']);
  playAnimation(world, root, REST_CLIP, options);
}
