import type { World } from 'bitecs';
import {
  addMesh,
  addTransform,
  buildTree,
  createBox,
  getComponents,
  getPipeline,
  renderFrame,
  setCamera,
  type Vec3,
  type View,
} from 'sightline';
import {
  addCollider,
  addWalkControls,
  colliderSystem,
  findStandingPlace,
  traceRay,
  walkSystem,
} from 'sightline/gameplay';
import { mean } from '../../../cli/timing.ts';
import { seededRandom } from '../../../test/random.ts';
import { percentile, printTable, type Settings, type Stage, time, timeLap, withStage } from '../timing.ts';
import type { Workload } from '../workloads.ts';

const WALKERS = 100;
const MOVERS = 1000;
const RAYS = 200;
const FRAME = 1 / 60;

function findMedians(pairs: number[][]): number[] {
  return [0, 1].map((k) =>
    percentile(
      pairs.map((pair) => pair[k]),
      0.5,
    ),
  );
}

/** Microseconds for a ray of two metres, timed straight after a frame in which everything that can move has. */
function timeRays(world: World, origin: Vec3, movers: number[], frame: number): number {
  const { Transform } = getComponents(world);
  for (const mover of movers) Transform[mover].position[1] += frame % 40 < 20 ? 0.1 : -0.1;
  renderFrame(world, FRAME);
  const milliseconds = time(() => {
    for (let k = 0; k < RAYS; k++)
      traceRay(world, { origin, direction: [Math.cos(k), -1, Math.sin(k)], maxDistance: 2 });
  });
  return (1000 * milliseconds) / RAYS;
}

/** The two worlds take turns, so that neither has the warmer engine. */
function measureRays(quiet: Stage, busy: Stage, { eye }: View): void {
  for (const { world, camera } of [quiet, busy]) setCamera(world, camera, { enabled: false });
  const geometry = createBox();
  const movers = Array.from({ length: MOVERS }, (_, k) => {
    const position: Vec3 = [eye[0] + 500 * Math.cos(k), k % 50, eye[2] + 500 * Math.sin(k)];
    return addMesh(busy.world, { geometry, position, moving: true });
  });
  const frames = Array.from({ length: 400 }, (_, frame) => [
    timeRays(quiet.world, eye, [], frame),
    timeRays(busy.world, eye, movers, frame),
  ]);
  const [alone, among] = findMedians(frames.slice(100));
  printTable([{ 'A short ray, µs': alone, [`With ${MOVERS} distant moving meshes`]: among, Ratio: among / alone }]);
}

/** Walkers set out from around the views, and never stop. Each takes a new heading about once a second. */
function addCrowd(world: World, views: View[]): () => void {
  const { Controls } = getComponents(world);
  const random = seededRandom(1);
  const walkers = Array.from({ length: WALKERS }, (_, k) => {
    const { eye } = views[k % views.length];
    const walker = addTransform(world, {
      position: findStandingPlace(world, { near: eye }) ?? findStandingPlace(world) ?? eye,
    });
    addWalkControls(world, walker);
    addCollider(world, walker);
    Controls[walker].move[2] = 1;
    return walker;
  });
  return () => {
    for (const walker of walkers) if (random() < FRAME) Controls[walker].turn[0] = 2 * Math.PI * random();
  };
}

function measureCrowd(stage: Stage, views: View[]): void {
  const { world, camera } = stage;
  const steer = addCrowd(world, views);
  const step = (seconds: number): number => {
    steer();
    return time(() => renderFrame(world, seconds));
  };
  const lap = (): number[] => {
    const pipeline = getPipeline(world);
    const systems = [...pipeline];
    pipeline.splice(0, Infinity, ...systems.filter((system) => system !== walkSystem && system !== colliderSystem));
    setCamera(world, camera, { enabled: true });
    const picture = mean(Array.from({ length: Math.ceil(40 / views.length) }, () => mean(timeLap(stage, views))));
    setCamera(world, camera, { enabled: false });
    pipeline.splice(0, Infinity, ...systems);
    return [picture, mean(Array.from({ length: 240 }, () => step(FRAME)))];
  };
  const [picture, crowd] = findMedians(Array.from({ length: 7 }, lap).slice(2));
  printTable([{ 'A picture, ms': picture, [`${WALKERS} walkers, ms`]: crowd, Share: crowd / picture }]);
  printTable(
    [0.1, 1, 10].map((seconds) => {
      const [long, next] = findMedians(Array.from({ length: 20 }, () => [step(seconds), step(FRAME)]));
      return { 'A frame of, s': seconds, 'Its walkers, ms': long, 'Those of the next, ms': next };
    }),
  );
}

/** What a short ray costs among distant moving meshes, and what a crowd costs beside a picture of the first scene. */
export async function measureBodies([first]: Workload[], settings: Settings): Promise<void> {
  // The reduced scene has lost its lightmaps, and which of its parts are solid.
  const workload = { ...first, scene: first.original ?? first.scene };
  await withStage(workload, settings, async (quiet) => {
    await buildTree(quiet.world);
    await withStage(workload, settings, async (busy) => {
      await buildTree(busy.world);
      measureRays(quiet, busy, workload.views[0]);
    });
    measureCrowd(quiet, workload.views);
  });
}
