import type { World } from 'bitecs';
import {
  type AnimationData,
  type AnimationEnd,
  type AnimationOptions,
  addAnimation,
  adjustAnimation,
  animations,
  endListenersOf,
  type MixOptions,
  REST_CLIP,
  weighClip,
} from '../../components/animation.ts';
import type { Access } from '../../components/define.ts';
import { models } from '../../components/model.ts';
import { checkOptions, SightlineError } from '../../src/errors.ts';
import type { AnimationClip } from '../../src/scene/animation.ts';
import { animationSystem } from '../../systems/animation.ts';
import { wakeModel, wakeSystem } from '../../systems/wake.ts';
import { joinOnce } from '../core/join-once.ts';

const ACCESS: Access = {
  fields: ['clip', 'time', 'speed', 'loop', 'onDemand'],
  add: (world, root, { clip, ...options }: Partial<AnimationData>) => playAnimation(world, root, clip, options),
  change(world, root, { clip, ...options }: Partial<AnimationData>): void {
    if (clip === undefined || clip === animations.get(world, root).clip) adjustAnimation(world, root, options);
    else addAnimation(world, root, clip, options);
    startAnimating(world, root);
  },
};

function startAnimating(world: World, root: number): void {
  animations.allow(world, ACCESS);
  joinOnce(world, 'animation', animationSystem);
  if (animations.find(world, root)?.onDemand) joinOnce(world, 'wake', wakeSystem);
}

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
  startAnimating(world, root);
}

/** Takes a model back to its rest pose, at once or over `fade` seconds. */
export function stopAnimation(world: World, root: number, options: Pick<AnimationOptions, 'fade'> = {}): void {
  checkOptions('stopAnimation', options, ['fade']);
  playAnimation(world, root, REST_CLIP, options);
  for (const { clip } of animations.get(world, root).mixed) weighClip(world, root, clip, 0, options);
}

/**
 * Mixes a clip into what a model is playing, by a weight from 0 to 1, on only the nodes that the clip names. Call it
 * again, as often as every frame, to change the weight. At 0 the clip is dropped.
 */
export function mixAnimation(
  world: World,
  root: number,
  clip: string | number | AnimationClip,
  weight: number,
  options: MixOptions = {},
): void {
  weighClip(world, root, clip, weight, options);
  startAnimating(world, root);
}

/**
 * Calls `listener` within the frame, each time that any model's clip comes to its end, or to the end of a loop. A clip
 * that is fading out is not told of. It returns a function that stops the calls.
 */
export function onAnimationEnd(world: World, listener: (end: AnimationEnd) => void): () => void {
  if (typeof listener !== 'function') throw new SightlineError(`listener must be a function, but is ${listener}`);
  const listeners = endListenersOf(world);
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Brings the nodes of a model that is animated `onDemand` up to date. Call it before you read a joint's `Transform`. */
export function poseNow(world: World, root: number): void {
  wakeModel(world, models.get(world, root));
}
