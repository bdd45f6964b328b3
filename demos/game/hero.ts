// The player's character: a walker that the input steers, and a model that shows it.
import type { World } from 'bitecs';
import { quat } from 'gl-matrix';
import {
  addMesh,
  addScene,
  addTransform,
  createMaterial,
  getClock,
  getComponents,
  lookRotation,
  setMesh,
} from 'sightline';
import { playAnimation, traceRay } from 'sightline/gameplay';
import { createHero, LANDING_MARK } from './models.ts';

export interface Hero {
  walker: number;
  model: number;
  /** Shows where a jump will come down, which a slanting shadow does not. */
  mark: number;
}

export function addHero(world: World): Hero {
  const walker = addTransform(world, { name: 'hero', moving: true });
  const model = addScene(world, createHero(), { parent: walker, solid: false });
  const material = createMaterial({ color: '#1d1b4050', shading: 'unlit' });
  const mark = addMesh(world, { geometry: LANDING_MARK, material, parent: walker, solid: false, castsShadow: false });
  return { walker, model, mark };
}

/** Turns the model the way it runs, picks its clip, and in the air lays its mark on whatever is below. */
export function animateHero(world: World, { walker, model, mark }: Hero): void {
  const { Transform, Controls, WalkControls, Animation } = getComponents(world);
  const [right, , forward] = Controls[walker].move;
  const isRunning = Math.hypot(right, forward) > 0.1;
  const gait = isRunning ? 'run' : 'idle';
  const { isOnGround } = WalkControls[walker];
  const wanted = isOnGround ? gait : 'leap';
  if (Animation[model]?.clip.name !== wanted) playAnimation(world, model, wanted, { fade: 0.15 });
  if (isRunning) {
    const { rotation } = Transform[model];
    const heading = lookRotation({ eye: [0, 0, 0], target: [right, 0, -forward], up: [0, 1, 0] });
    quat.slerp(rotation, rotation, heading, 1 - Math.exp(-14 * getClock(world).delta));
  }
  const [x, y, z] = Transform[walker].position;
  const ground = isOnGround ? undefined : traceRay(world, { origin: [x, y + 0.5, z], direction: [0, -1, 0] });
  setMesh(world, mark, { visible: ground !== undefined });
  Transform[mark].position[1] = 0.52 - (ground?.distance ?? 0);
}
