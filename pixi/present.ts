// Reads: the picture of each Camera that has a viewport.
// Writes: that viewport's Pixi texture.
import type { World } from 'bitecs';
import { cameras } from '../components/camera.ts';
import { forEachDespiteErrors } from '../components/define.ts';
import { perWorld, rendererOf } from '../components/renderer.ts';
import { systemNames } from '../systems/pipeline.ts';
import { removeFrom } from './lifetime.ts';

/** One viewport, as the present system sees it. */
export interface Presenter {
  camera: number;
  present(): void;
}

const presentersOf = perWorld((): Presenter[] => []);

/** Hands each new picture to Pixi. A world's first viewport appends it to the pipeline, and its last takes it out. */
export function presentSystem(world: World): void {
  const renderer = rendererOf(world);
  renderer.isTimedByCamera = true;
  forEachDespiteErrors([...presentersOf(world)], ({ camera, present }) => {
    const { systemMs } = cameras.get(world, camera).counters;
    const start = performance.now();
    present();
    systemMs.present = performance.now() - start;
  });
}

/** Gives the function that takes the presenter out again. */
export function addPresenter(world: World, presenter: Presenter): () => void {
  const { pipeline } = rendererOf(world);
  const presenters = presentersOf(world);
  systemNames.set(presentSystem, 'present');
  if (!pipeline.includes(presentSystem)) pipeline.push(presentSystem);
  presenters.push(presenter);
  return () => {
    removeFrom(presenters, presenter);
    if (presenters.length === 0) removeFrom(pipeline, presentSystem);
  };
}
