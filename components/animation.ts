import type { World } from 'bitecs';
import { checkFinite, checkOptions, checkRange, SightlineError } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
import type { AnimationClip } from '../src/scene/animation.ts';
import { checkClip } from '../src/scene/keyframes.ts';
import type { FadingPlayback, WeightedPlayback } from '../src/scene/playback.ts';
import { defineComponent } from './define.ts';
import { type ModelState, models } from './model.ts';
import { perWorld } from './renderer.ts';
import { setTransform } from './transform.ts';

/** What a model is playing. Write `speed` to pause or reverse it, and remove the component to freeze the pose. */
export interface AnimationData {
  readonly clip: AnimationClip;
  /** Seconds into the clip. Without `loop`, it stops at zero or at the clip's `duration`. */
  time: number;
  speed: number;
  loop: boolean;
  /** Whether its nodes are posed only when a camera, a shadow or a trace needs them, or `poseNow` is called. */
  readonly onDemand: boolean;
}

/** What `playAnimation` takes. Unless given, it loops from the start at speed 1, with no fade, and `onDemand` stays as it was. */
export interface AnimationOptions extends Partial<Omit<AnimationData, 'clip'>> {
  /** Seconds over which it takes over from what was playing, or from the rest pose. */
  fade?: number;
}

/** What `mixAnimation` takes. What is not given stays as it was, or for a new clip is as in `playAnimation`. */
export interface MixOptions extends Partial<Pick<AnimationData, 'time' | 'speed' | 'loop'>> {
  /** Seconds over which it comes to the weight. */
  fade?: number;
}

/** What `onAnimationEnd` tells of. */
export interface AnimationEnd {
  /** The model's root. */
  entity: number;
  clip: AnimationClip;
  /** Whether it has begun again. */
  loop: boolean;
  /** How much of the frame's time has passed since. Start the next clip at this `time`, and none is lost. */
  secondsAgo: number;
}

export interface AnimationState extends AnimationData, FadingPlayback {
  /** The list is replaced whenever a clip joins it or leaves. */
  mixed: readonly WeightedPlayback[];
}

/** It moves nothing, so fading to it fades to the rest pose. */
export const REST_CLIP: AnimationClip = { name: '', duration: 0, channels: [] };

export const animations = defineComponent<AnimationState>('Animation', undefined, 'playAnimation');

export const endListenersOf = perWorld(() => new Set<(end: AnimationEnd) => void>());

type ClipChoice = string | number | AnimationClip;

function findModel(world: World, root: number): ModelState {
  const model = models.find(world, root);
  if (!model) throw new SightlineError(`entity ${root} has no Model component: give the entity that addScene returned`);
  return model;
}

function findClip({ scene, root }: ModelState, which: ClipChoice): AnimationClip {
  const clip =
    typeof which === 'object' ? which : scene.animations.find(({ name }, k) => which === name || which === k);
  if (clip?.channels) return clip;
  const names = scene.animations.map(({ name }) => JSON.stringify(name)).join(', ');
  throw new SightlineError(
    `entity ${root.entity} has no animation ${JSON.stringify(which)}; it has ${names || 'none'}`,
  );
}

function startOf(clip: AnimationClip, { speed = 1 }: MixOptions): Required<MixOptions> {
  return { time: speed < 0 ? clip.duration : 0, speed: 1, loop: true, fade: 0 };
}

function checkSettings(settings: Required<MixOptions>): void {
  for (const name of ['time', 'speed', 'fade'] as const) checkFinite(name, settings[name]);
  if (settings.fade < 0) throw new SightlineError(`fade must be zero or more, but is ${settings.fade}`);
}

function tagMoving(world: World, { nodes }: ModelState, clip: AnimationClip): void {
  for (const { node } of clip.channels) {
    if (nodes[node].parent !== 0) setTransform(world, nodes[node].entity, { moving: true });
  }
}

export function addAnimation(world: World, root: number, which: ClipChoice, options: AnimationOptions): AnimationState {
  const model = findModel(world, root);
  const clip = findClip(model, which);
  checkClip(clip, model.scene.nodes);
  checkOptions('playAnimation', options, ['time', 'speed', 'loop', 'fade', 'onDemand']);
  const earlier = animations.find(world, root);
  const settings = withOptions({ ...startOf(clip, options), onDemand: earlier?.onDemand ?? false }, options);
  checkSettings(settings);
  tagMoving(world, model, clip);
  return animations.add(world, root, { ...settings, clip, age: 0, earlier, mixed: earlier?.mixed ?? [] });
}

export function weighClip(world: World, root: number, which: ClipChoice, weight: number, options: MixOptions): void {
  const model = findModel(world, root);
  const clip = findClip(model, which);
  checkOptions('mixAnimation', options, ['time', 'speed', 'loop', 'fade']);
  checkRange('weight', weight, 0, 1);
  const old = animations.find(world, root)?.mixed.find((each) => each.clip === clip);
  const settings = withOptions(
    old ? { time: old.time, speed: old.speed, loop: old.loop, fade: 0 } : startOf(clip, options),
    options,
  );
  checkSettings(settings);
  if (old) {
    // A call in every frame must not put the end of a fade off for ever.
    const fade = old.goal === weight ? Math.min(old.fade, settings.fade) : settings.fade;
    Object.assign(old, settings, { goal: weight, fade });
    return;
  }
  if (weight === 0) return;
  checkClip(clip, model.scene.nodes);
  tagMoving(world, model, clip);
  const playing = animations.find(world, root) ?? addAnimation(world, root, REST_CLIP, {});
  playing.mixed = [...playing.mixed, { ...settings, clip, weight: 0, goal: weight }];
}

/** Changes what is playing without starting it again. */
export function adjustAnimation(world: World, root: number, changes: Partial<Omit<AnimationData, 'clip'>>): void {
  checkOptions('set(Animation)', changes, ['time', 'speed', 'loop', 'onDemand']);
  const playing = animations.get(world, root);
  const { time, speed, loop, onDemand } = playing;
  const settings = withOptions({ time, speed, loop, onDemand }, changes);
  checkSettings({ ...settings, fade: 0 });
  Object.assign(playing, settings);
}

/** Goes to a time in the clip that is playing. */
export function seekAnimation(world: World, root: number, time: number): void {
  checkFinite('time', time);
  animations.get(world, root).time = time;
}
