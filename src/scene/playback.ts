// Playing clips: moving them on, and mixing them into one value for each property.
import { checkFinite } from '../errors.ts';
import type { AnimationChannel, AnimationClip } from './animation.ts';
import { loopTime, mixInto, restValue, sampleChannel } from './keyframes.ts';
import type { SceneNode } from './scene.ts';

export interface Playback {
  readonly clip: AnimationClip;
  time: number;
  speed: number;
  loop: boolean;
  /** It has come to its end, and that has been told. */
  hasEnded?: boolean;
}

/** A clip that takes over from an earlier one. */
export interface FadingPlayback extends Playback {
  fade: number;
  /** Seconds since it began. */
  age: number;
  /** What it is taking over from, which plays on beneath it and may itself be fading in. */
  earlier: FadingPlayback | undefined;
}

/** A clip that is mixed in by a weight. */
export interface WeightedPlayback extends Playback {
  weight: number;
  /** The weight that it is making for, and the seconds left until it has that. */
  goal: number;
  fade: number;
}

/** The properties that are being animated, each under a key made of its node and its name. */
export type Values = Map<string, { channel: AnimationChannel; value: number[] }>;

/** A clip of a microsecond must not hang a frame. */
const MOST_ENDS = 10_000;
const NO_ENDS: readonly number[] = [];

/** Moves a clip on, and gives how many seconds ago it came to its end, for each time that it did. */
export function advance(playing: Playback, seconds: number): readonly number[] {
  const { clip, time: before, speed, loop } = playing;
  const { duration } = clip;
  const after = before + speed * seconds;
  checkFinite("an animation's time", after);
  playing.time = loop ? loopTime(clip, after) : Math.min(Math.max(after, 0), duration);
  if (speed === 0) return NO_ENDS;
  const secondsSince = (time: number): number => Math.min((after - time) / speed, seconds) + 0;
  if (!loop) {
    const end = speed > 0 ? duration : 0;
    const wasTold = playing.hasEnded && before === end;
    playing.hasEnded = playing.time === end;
    return playing.hasEnded && !wasTold ? [secondsSince(end)] : NO_ENDS;
  }
  // Counted the way that it plays, so that an end is always at a whole number above the last.
  const lap = Math.sign(speed) * duration;
  const last = Math.floor(after / lap);
  const count = Math.min(last - Math.floor(before / lap), MOST_ENDS);
  return count > 0 ? Array.from({ length: count }, (_, k) => secondsSince((last - count + 1 + k) * lap)) : NO_ENDS;
}

export function fadeWeight(playing: WeightedPlayback, seconds: number): void {
  const { weight, goal, fade } = playing;
  playing.weight = seconds >= fade ? goal : weight + ((goal - weight) * seconds) / fade;
  playing.fade = Math.max(fade - seconds, 0);
}

/** Mixes a clip over those before it. Where one of them leaves a property alone, that counts as the rest pose. */
function playOver(nodes: SceneNode[], playing: FadingPlayback, earlier: Values): Values {
  const share = playing.age < playing.fade ? playing.age / playing.fade : 1;
  const rest = ({ node, property }: AnimationChannel): number[] => restValue(nodes[node], property);
  const values: Values = new Map();
  for (const [key, { channel }] of earlier) values.set(key, { channel, value: [...rest(channel)] });
  for (const channel of playing.clip.channels)
    values.set(channel.node + channel.property, { channel, value: sampleChannel(channel, playing.time) });
  if (share === 1) return values;
  for (const [key, { channel, value }] of values)
    mixInto(value, earlier.get(key)?.value ?? rest(channel), 1 - share, channel.property === 'rotation');
  return values;
}

/** Each property is the mean of the weighted clips that name it. What is there has any weight that is left of 1. */
function mixOver(nodes: SceneNode[], mixed: readonly WeightedPlayback[], values: Values): void {
  const means = new Map<string, { channel: AnimationChannel; value: number[]; total: number }>();
  for (const { clip, time, weight } of mixed) {
    for (const channel of clip.channels) {
      const [key, value] = [channel.node + channel.property, sampleChannel(channel, time)];
      const old = means.get(key);
      const total = weight + (old?.total ?? 0);
      if (old?.total) mixInto(value, old.value, old.total / total, channel.property === 'rotation');
      means.set(key, { channel, value, total });
    }
  }
  for (const [key, { channel, value, total }] of means) {
    const beneath = values.get(key)?.value ?? restValue(nodes[channel.node], channel.property);
    if (total < 1) mixInto(value, beneath, 1 - total, channel.property === 'rotation');
    values.set(key, { channel, value });
  }
}

export function listFading(newest: FadingPlayback): FadingPlayback[] {
  const oldestFirst: FadingPlayback[] = [];
  for (let playing: FadingPlayback | undefined = newest; playing; playing = playing.earlier)
    oldestFirst.unshift(playing);
  return oldestFirst;
}

export function samplePlayback(nodes: SceneNode[], newest: FadingPlayback, mixed: readonly WeightedPlayback[]): Values {
  const values = listFading(newest).reduce<Values>((earlier, playing) => playOver(nodes, playing, earlier), new Map());
  if (mixed.length > 0) mixOver(nodes, mixed, values);
  return values;
}
