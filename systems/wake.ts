// Reads: each Animation that is `onDemand`; the cameras, and the lights that cast shadows; a level's visible sets.
// Writes: which models are asleep; the pose and the matrices of each that it wakes.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import { animations } from '../components/animation.ts';
import { type CameraState, cameras } from '../components/camera.ts';
import { daylights } from '../components/daylight.ts';
import { listLights } from '../components/light.ts';
import { type ModelState, models } from '../components/model.ts';
import { getClock } from '../components/renderer.ts';
import {
  ballAround,
  type Extent,
  endSleep,
  fallAsleep,
  followSleep,
  isOutdated,
  measureExtent,
  type Sleep,
  sleepsOf,
  watchSleepers,
} from '../components/sleep.ts';
import { transforms } from '../components/transform.ts';
import { forEachDespiteErrors } from '../src/errors.ts';
import { towardsSun } from '../src/light/daylight.ts';
import { stretchOf } from '../src/scene/reach.ts';
import { findCell } from '../src/scene/visible-sets.ts';
import { identityMatrix, type Mat4, type Vec3 } from '../src/vectors.ts';
import { type Ball, isSeenFromCell, type LightSource, reachesFrustum } from '../src/viewing/ball-in-view.ts';
import { frustumPlanes } from '../src/viewing/frustum.ts';
import { isParallel } from '../src/viewing/projection.ts';
import { writeMatrices } from '../src/viewing/view-matrix.ts';
import { poseNodes } from './animation.ts';
import { bendModel } from './deform.ts';
import { place } from './transform.ts';

interface Watcher {
  layers: number;
  planes: Float64Array;
  /** For each level that it is in, whether the visible sets let it see a ball. */
  sights: ((ball: Ball) => boolean)[];
}

interface Audience {
  watchers: Watcher[];
  lights: LightSource[];
}

/** What was last measured of each model that is awake, and the last frame in which it was woken. */
const lastExtents = new WeakMap<ModelState, Extent>();
const wakeFrames = new WeakMap<ModelState, number>();
/** A model that must stay awake is measured again only every so many frames. */
const RETRY_FRAMES = 32;

const matrices = {
  worldFromView: identityMatrix(),
  viewFromWorld: identityMatrix(),
  clipFromView: identityMatrix(),
  clipFromWorld: identityMatrix(),
};

function listSights(world: World, eye: Vec3): Watcher['sights'] {
  return models.entities(world).flatMap((entity) => {
    const { scene, root } = models.get(world, entity);
    const sets = scene.visibleSets;
    const levelFromWorld = sets && (mat4.invert(identityMatrix(), root.worldFromObject) as Mat4 | null);
    if (!sets || !levelFromWorld) return [];
    const toLevel = (point: Vec3): Vec3 => vec3.transformMat4([0, 0, 0], point, levelFromWorld) as Vec3;
    const [cell, stretch] = [findCell(sets, ...toLevel(eye)), stretchOf(levelFromWorld)];
    if (cell < 0) return [];
    return ({ center, radius }: Ball) =>
      isSeenFromCell(sets, cell, { center: toLevel(center), radius: stretch * radius });
  });
}

/** The view matrix system has yet to run, so the matrices are worked out here, and the camera's are left alone. */
function watch(world: World, camera: CameraState): Watcher[] {
  const { entity, enabled, width, height, projection, layers, cut, useVisibleSets } = camera;
  if (
    !enabled ||
    !writeMatrices({ ...matrices, width, height, projection }, transforms.get(world, entity).worldFromObject)
  )
    return [];
  const eye = mat4.getTranslation([0, 0, 0], matrices.worldFromView) as Vec3;
  const sights = useVisibleSets && !cut && !isParallel(matrices.clipFromView) ? listSights(world, eye) : [];
  return [{ layers, planes: frustumPlanes(new Float64Array(24), matrices.clipFromWorld), sights }];
}

function findAudience(world: World): Audience {
  const suns = daylights
    .entities(world)
    .map((entity) => daylights.get(world, entity))
    .filter(({ castsShadow }) => castsShadow);
  const lights = suns.map((sun): LightSource => [...towardsSun(sun), 0]);
  for (const { light, castsShadow, position, backward } of listLights(world)) {
    // A scene's own lights start to cast with the daylight, which its system has yet to take up.
    if (!castsShadow && !(suns.length > 0 && light.castsShadow === undefined && 'cameWithScene' in light)) continue;
    if (light.kind === 'spot') lights.push([position[0], position[1], position[2], 1]);
    if (light.kind === 'directional') lights.push([backward[0], backward[1], backward[2], 0]);
  }
  return { lights, watchers: cameras.entities(world).flatMap((entity) => watch(world, cameras.get(world, entity))) };
}

function isNeeded({ watchers, lights }: Audience, { meshes }: Extent, ball: Ball): boolean {
  let shown = 0;
  let casts = false;
  for (const { visible, layers, castsShadow } of meshes) {
    if (!visible) continue;
    shown |= layers;
    casts ||= castsShadow;
  }
  return watchers.some(
    ({ layers, planes, sights }) =>
      (layers & shown && reachesFrustum(planes, ball) && sights.every((sees) => sees(ball))) ||
      (casts && lights.some((light) => reachesFrustum(planes, ball, light))),
  );
}

function endSleepAndPlace(world: World, sleep: Sleep): void {
  const stale = sleep.family.filter((node) => node.isAsleep && transforms.find(world, node.entity) === node);
  endSleep(world, sleep);
  for (const node of stale) place(world, node, transforms.find(world, node.parent));
}

/** Poses a sleeping model as it would be had it never slept. */
function wake(world: World, sleep: Sleep): void {
  const { model, playing } = sleep;
  wakeFrames.set(model, getClock(world).frame);
  poseNodes(model, animations.find(world, model.root.entity) ?? playing);
  endSleepAndPlace(world, sleep);
  if (models.find(world, model.root.entity) === model) bendModel(world, model);
}

function tryWaking(world: World, audience: Audience, sleep: Sleep): void {
  const { model, playing, reach } = sleep;
  const ball = followSleep(sleep);
  if (isOutdated(world, sleep) || isNeeded(audience, sleep, ball ?? ballAround(model, reach))) wake(world, sleep);
  else if (!ball) {
    // It is brought along in its old pose, which is far less work than a new one.
    endSleepAndPlace(world, sleep);
    fallAsleep(world, model, playing, sleep, sleep.wake);
  }
}

function trySleeping(world: World, audience: Audience, entity: number): void {
  const playing = animations.get(world, entity);
  if (!playing.onDemand) return;
  const model = models.get(world, entity);
  const { frame } = getClock(world);
  // What is traced in every frame would otherwise be measured in every frame too.
  if (model.isAsleep || frame - (wakeFrames.get(model) ?? -Infinity) <= 1) return;
  // To stay awake is never wrong, so an old measure will do for that.
  const last = lastExtents.get(model);
  const mustStay = (extent: Extent): boolean =>
    !(extent.reach < Infinity) || isNeeded(audience, extent, ballAround(model, extent.reach));
  if (last && (frame + entity) % RETRY_FRAMES !== 0 && mustStay(last)) return;
  const extent = measureExtent(world, model, playing);
  lastExtents.set(model, extent);
  if (!mustStay(extent)) fallAsleep(world, model, playing, extent, () => wakeModel(world, model));
}

export function wakeModel(world: World, model: ModelState): void {
  const sleep = sleepsOf(world).get(model);
  if (sleep) wake(world, sleep);
}

/** Wakes the models that a camera may see, or see the shadow of, and lets the others sleep. */
export function wakeSystem(world: World): void {
  const audience = findAudience(world);
  forEachDespiteErrors([...sleepsOf(world).values()], (sleep) => tryWaking(world, audience, sleep));
  forEachDespiteErrors(animations.entities(world), (entity) => trySleeping(world, audience, entity));
  watchSleepers(world);
}
