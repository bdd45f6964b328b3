import { removeEntity } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { addMesh, pick, renderFrame, setCamera, type Vec3, type View } from 'sightline';
import { addDecal, addEmitter, type EmitterOptions, setDecalLimit, setFrontLayers } from 'sightline/effects';
import { mean } from '../../../cli/timing.ts';
import { seededRandom } from '../../../test/random.ts';
import { printTable, type Settings, type Stage, time, warmUp, withStage } from '../timing.ts';
import { createBall, type Workload } from '../workloads.ts';

const PARTICLES = 10_000;
const DECALS = 256;
const MOST_VIEWS = 10;
const FRAMES = 6;

/** Adds an effect where the camera sees it, and returns its entities. */
type Effect = (stage: Stage, view: View) => number[];

/** A cloud 3 m across and 3 m ahead, of specks 2 cm wide, which are about 4 pixels at a height of 720. */
function particles(alphaMode: EmitterOptions['alphaMode']): Effect {
  return ({ world }, { eye, target }) => {
    const ahead = vec3.normalize([0, 0, 0], vec3.subtract([0, 0, 0], target, eye));
    const position = vec3.scaleAndAdd([0, 0, 0], eye, ahead, 3) as Vec3;
    const looks = { sizes: [0.02], colors: ['#fc4', '#f408'], alphaMode };
    return [addEmitter(world, { position, rate: PARTICLES, radius: 1.5, speed: 0.3, gravity: 0.5, seed: 1, ...looks })];
  };
}

/** Bullet holes all over the picture. The time that each takes to add is put in `addingMs`. */
function decals({ width, height }: Settings, addingMs: number[]): Effect {
  return ({ world, camera }) => {
    const random = seededRandom(1);
    setDecalLimit(world, DECALS);
    return Array.from({ length: DECALS }).flatMap(() => {
      const hit = pick(world, camera, random(0, width), random(0, height));
      if (!hit) return [];
      const start = performance.now();
      const decal = addDecal(world, hit, { size: 0.1 });
      addingMs.push(performance.now() - start);
      return decal ?? [];
    });
  };
}

/** 2,000 triangles over about a twelfth of the picture. */
function weapon(frontLayers: number): Effect {
  const geometry = createBall(2000);
  return ({ world, camera }) => {
    setFrontLayers(world, camera, frontLayers);
    const place = { parent: camera, position: [0.2, -0.2, -0.5], scale: [0.07, 0.07, 0.25] } as const;
    return [addMesh(world, { geometry, layers: 2, solid: false, ...place })];
  };
}

/** The best of a few frames, after one that lets an emitter fill up. */
function timeFrame({ world }: Stage): number {
  renderFrame(world, 1);
  const times = Array.from({ length: FRAMES }, () => time(() => renderFrame(world, 1 / 60)));
  return Math.min(...times);
}

/** Each view is timed without the effect and then with it, so that a change in the machine's speed tells on both. */
function compare(stage: Stage, views: View[], effect: Effect): { plain: number; added: number } {
  const pairs = views.map((view) => {
    setCamera(stage.world, stage.camera, view);
    const plain = timeFrame(stage);
    const entities = effect(stage, view);
    const added = timeFrame(stage) - plain;
    for (const entity of entities) removeEntity(stage.world, entity);
    return { plain, added };
  });
  return { plain: mean(pairs.map(({ plain }) => plain)), added: mean(pairs.map(({ added }) => added)) };
}

/** What particles, decals and a weapon in front each add to a frame of the first workload. */
export async function measureEffects([workload]: Workload[], settings: Settings): Promise<void> {
  const views = workload.views.filter((_, k, all) => k % Math.ceil(all.length / MOST_VIEWS) === 0);
  const addingMs: number[] = [];
  const effects: Record<string, Effect> = {
    '10,000 particles, added': particles('add'),
    '10,000 particles, blended': particles('blend'),
    '256 decals': decals(settings, addingMs),
    'A weapon, as any mesh': weapon(0),
    'A weapon, in front': weapon(2),
  };
  await withStage(workload, settings, (stage) => {
    warmUp(stage, views);
    const rows = Object.entries(effects).map(([name, effect]) => {
      compare(stage, views.slice(0, 2), effect);
      const { plain, added } = compare(stage, views, effect);
      return {
        Effect: name,
        'Without, ms': plain,
        'It adds, ms': added,
        'It adds, %': Math.round((100 * added) / plain),
      };
    });
    printTable(rows);
    printTable([{ 'Adding a decal, ms': mean(addingMs) }]);
  });
}
