// Reads: Animation, the Model's scene, the clock.
// Writes: the position, rotation and scale of a model's nodes; its morph weights; Animation's time. It tells of each end.
import { removeComponent, type World } from 'bitecs';
import {
  type AnimationEnd,
  type AnimationState,
  animations,
  endListenersOf,
  REST_CLIP,
} from '../components/animation.ts';
import { type ModelState, models } from '../components/model.ts';
import { getClock } from '../components/renderer.ts';
import { watchSleepers } from '../components/sleep.ts';
import { forEachDespiteErrors } from '../src/errors.ts';
import {
  advance,
  type FadingPlayback,
  fadeWeight,
  listFading,
  type Playback,
  samplePlayback,
  type WeightedPlayback,
} from '../src/scene/playback.ts';

const hasTakenOver = ({ earlier, age, fade }: FadingPlayback): boolean => earlier !== undefined && age >= fade;
const hasFadedOut = ({ weight, goal }: WeightedPlayback): boolean => weight === 0 && goal === 0;

/** Writes the pose of the clips as they stand. One that has faded out is then dropped, having put back the rest pose. */
export function poseNodes(model: ModelState, newest: AnimationState): void {
  for (const { channel, value } of samplePlayback(model.scene.nodes, newest, newest.mixed).values()) {
    const { node, property } = channel;
    if (property === 'morphWeights') model.morphWeights[node] = value;
    // A node with no parent has been removed, or cut loose from the model.
    else if (model.nodes[node].parent !== 0) Object.assign(model.nodes[node][property], value);
  }
  for (const playing of listFading(newest)) if (hasTakenOver(playing)) playing.earlier = undefined;
  if (newest.mixed.some(hasFadedOut)) newest.mixed = newest.mixed.filter((playing) => !hasFadedOut(playing));
}

function animate(world: World, entity: number, seconds: number, ends: AnimationEnd[]): void {
  const model = models.get(world, entity);
  const newest = animations.get(world, entity);
  const moveOn = (playing: Playback, isHeard: boolean): void => {
    const { clip, loop } = playing;
    for (const secondsAgo of advance(playing, seconds)) if (isHeard) ends.push({ entity, clip, loop, secondsAgo });
  };
  let isDropping = false;
  for (let playing: FadingPlayback | undefined = newest; playing; playing = playing.earlier) {
    moveOn(playing, playing === newest && playing.clip !== REST_CLIP);
    playing.age += seconds;
    isDropping ||= hasTakenOver(playing);
  }
  for (const playing of newest.mixed) {
    moveOn(playing, playing.goal > 0);
    fadeWeight(playing, seconds);
    isDropping ||= hasFadedOut(playing);
  }
  if (!model.isAsleep || isDropping) poseNodes(model, newest);
  const isAtRest = newest.clip === REST_CLIP && !newest.earlier && newest.mixed.length === 0;
  if (isAtRest && !newest.onDemand) removeComponent(world, entity, animations.storeOf(world));
}

/** Listeners may change anything, so they are called once every model has moved on. */
function tellEnds(world: World, ends: AnimationEnd[]): void {
  const listeners = endListenersOf(world);
  ends.sort((a, b) => b.secondsAgo - a.secondsAgo);
  const calls = ends.flatMap((end) =>
    Array.from(listeners, (listener) => ({ end, listener, model: models.get(world, end.entity) })),
  );
  forEachDespiteErrors(calls, ({ end, listener, model }) => {
    if (listeners.has(listener) && models.find(world, end.entity) === model) listener(end);
  });
}

/** Moves each playing clip on, poses its model's nodes, and tells of the clips that have ended. */
export function animationSystem(world: World): void {
  const ends: AnimationEnd[] = [];
  const { delta } = getClock(world);
  watchSleepers(world);
  try {
    forEachDespiteErrors([...animations.entities(world)], (entity) => animate(world, entity, delta, ends));
  } finally {
    tellEnds(world, ends);
  }
}
