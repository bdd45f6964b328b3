import {
  type AnimationChannel,
  addCamera,
  addScene,
  createMaterial,
  createRenderWorld,
  createScene,
  createSceneNode,
  destroyRenderer,
  getComponents,
  measureScene,
  renderFrame,
  type Scene,
} from 'sightline';
import { playAnimation } from 'sightline/gameplay';
import { mean } from '../../../cli/timing.ts';
import { printTable, type Settings } from '../timing.ts';
import { createBall, type Workload } from '../workloads.ts';

const MODELS = 100;
const JOINTS = 24;

/** A ball of 1,000 triangles, skinned to a spine that sways. */
function createCreature(): Scene {
  const ball = createBall(1000);
  const heights = ball.positions.filter((_, k) => k % 3 === 1);
  const jointAt = (y: number): number => Math.min(Math.max(Math.floor(((y + 1) * JOINTS) / 2), 0), JOINTS - 1);
  const joints = Uint16Array.from([...heights].flatMap((y) => [jointAt(y), 0, 0, 0]));
  const weights = Float32Array.from([...heights].flatMap(() => [1, 0, 0, 0]));
  const places = Array.from({ length: JOINTS }, (_, k) => k);
  const bone = 2 / JOINTS;
  const jointFromBind = Float32Array.from(
    places.flatMap((k) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1 - k * bone, 0, 1]),
  );
  const spine = places.map((k) => createSceneNode({ parent: k - 1, position: [0, k === 0 ? -1 : bone, 0] }));
  const parts = [{ geometry: { ...ball, joints, weights }, material: createMaterial() }];
  const [times, values] = [Float32Array.of(0, 1), Float32Array.of(0, 0, -0.02, 1, 0, 0, 0.02, 1)];
  const channels = places.map(
    (node): AnimationChannel => ({ node, property: 'rotation', interpolation: 'linear', times, values }),
  );
  return createScene({
    nodes: [...spine, createSceneNode({ parts, skin: { joints: places, jointFromBind } })],
    animations: [{ name: 'sway', duration: 1, channels }],
  });
}

/** The best lap's mean frame, with the models walking about behind a camera that is too small to cost anything. */
async function timeCrowd(scene: Scene, count: number, onDemand: boolean, laps: number): Promise<number> {
  const world = await createRenderWorld();
  addCamera(world, { width: 16, height: 16, eye: [0, 0, 0], target: [0, 0, -1] });
  const { min, max } = measureScene(scene).bounds;
  const scale = 2 / Math.max(...max.map((high, axis) => high - min[axis]));
  const roots = Array.from({ length: count }, (_, k) =>
    addScene(world, scene, { position: [k, 0, 30], scale, moving: true }),
  );
  for (const root of roots) playAnimation(world, root, 0, { onDemand });
  const { Transform } = getComponents(world);
  const timeFrame = (): number => {
    for (const root of roots) Transform[root].position[0] += 2 / 60;
    const start = performance.now();
    renderFrame(world, 1 / 60);
    return performance.now() - start;
  };
  const best = Math.min(
    ...Array.from({ length: laps + 1 }, () => mean(Array.from({ length: onDemand ? 240 : 30 }, timeFrame))),
  );
  destroyRenderer(world);
  return best;
}

/** What animated models cost while no camera sees them. A scene file is used if it has a clip. */
export async function measureUnseen([{ original }]: Workload[], { laps }: Settings): Promise<void> {
  const scene = original?.animations.length ? original : createCreature();
  printTable([
    {
      'Unseen models': MODELS,
      'Always posed, ms': await timeCrowd(scene, MODELS, false, laps),
      'On demand, ms': await timeCrowd(scene, MODELS, true, laps),
      'With no models, ms': await timeCrowd(scene, 0, true, laps),
    },
  ]);
}
