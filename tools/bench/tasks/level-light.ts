import { query, removeEntity } from 'bitecs';
import { vec3 } from 'gl-matrix';
import {
  addLight,
  addMesh,
  createBox,
  createMaterial,
  createTexture,
  type Geometry,
  getComponents,
  getPicture,
  type Material,
  renderFrame,
  type Scene,
  setCamera,
  setTransform,
  transformSystem,
  type Vec3,
  type View,
} from 'sightline';
import { addLevelLight, levelLightSystem } from 'sightline/gameplay';
import { mean } from '../../../cli/timing.ts';
import { memoize } from '../../../src/formats/memo.ts';
import { printTable, type Settings, type Stage, time, warmUp, withStage } from '../timing.ts';
import type { Workload } from '../workloads.ts';

const MOST_VIEWS = 10;
const RANGES = [2, 4, 8, 1000];
const WALKERS = 100;
/** A brisk walk, in metres a frame. */
const STRIDE = 4 / 60;

/** A scene that has no lightmaps is given an even one. */
function withLightmaps({ scene, original }: Workload): Scene {
  if (original?.nodes.some(({ parts }) => parts.some(({ material }) => material.lightmap))) return original;
  const lightmap = createTexture({ width: 2, height: 2, data: new Uint8Array(16).fill(128) }, { mipmaps: false });
  const lit = memoize((material: Material) => createMaterial({ ...material, lightmap }));
  const mapped = memoize((geometry: Geometry) => ({ ...geometry, lightmapUvs: geometry.uvs }));
  const nodes = scene.nodes.map((node) => ({
    ...node,
    parts: node.parts.map(({ geometry, material }) => ({ geometry: mapped(geometry), material: lit(material) })),
  }));
  return { ...scene, nodes };
}

/** Frames with the lamp and without take turns, so that the machine's drift falls on both. */
function timeLamp(
  { world, camera }: Stage,
  view: View,
  range: number,
  laps: number,
): Record<'dark' | 'lit' | 'share', number> {
  const ahead = vec3.normalize([0, 0, 0], vec3.subtract([0, 0, 0], view.target, view.eye));
  const lamp = addLight(world, {
    kind: 'point',
    position: vec3.scaleAndAdd([0, 0, 0], view.eye, ahead, 2) as Vec3,
    range,
  });
  setCamera(world, camera, view);
  const times: number[][] = [[], []];
  const pictures: Uint32Array[] = [];
  for (let frame = 0; frame < 2 * laps; frame++) {
    getComponents(world).Light[lamp].intensity = 2 * (frame % 2);
    times[frame % 2].push(time(() => renderFrame(world)));
    pictures[frame % 2] ??= new Uint32Array(getPicture(world, camera).data.slice().buffer);
  }
  removeEntity(world, lamp);
  const changed = pictures[0].reduce((sum, pixel, k) => sum + Number(pixel !== pictures[1][k]), 0);
  return { dark: Math.min(...times[0]), lit: Math.min(...times[1]), share: changed / pictures[0].length };
}

/** Meshes walk out from the views, all of them into places where nothing has been. */
function timeProbes({ world }: Stage, views: View[]): number {
  const geometry = createBox();
  const crowd = Array.from({ length: WALKERS }, () => addMesh(world, { geometry, moving: true }));
  const times = Array.from({ length: 120 }, (_, frame) => {
    for (const [k, entity] of crowd.entries()) {
      const way: Vec3 = [Math.cos(k), 0, Math.sin(k)];
      setTransform(world, entity, {
        position: vec3.scaleAndAdd(way, views[k % views.length].eye, way, STRIDE * frame) as Vec3,
      });
    }
    transformSystem(world);
    return time(() => levelLightSystem(world));
  });
  return mean(times);
}

/** What a moving lamp costs on a lightmapped level, by how much of the picture it lights, and what its probes cost. */
export async function measureLevelLight([workload]: Workload[], settings: Settings): Promise<void> {
  const views = workload.views.filter((_, k, all) => k % Math.ceil(all.length / MOST_VIEWS) === 0);
  await withStage({ ...workload, scene: withLightmaps(workload) }, settings, (stage) => {
    const { world } = stage;
    const [root] = query(world, [getComponents(world).Model]);
    const adding = time(() => addLevelLight(world, root));
    const lamp = addLight(world, { kind: 'point' });
    warmUp(stage, views);
    removeEntity(world, lamp);
    printTable(
      RANGES.map((range) => {
        const results = views.map((view) => timeLamp(stage, view, range, settings.laps));
        return {
          "Lamp's range, m": range,
          'Pixels lit, %': 100 * mean(results.map(({ share }) => share)),
          'Without, ms': mean(results.map(({ dark }) => dark)),
          'With, ms': mean(results.map(({ lit }) => lit)),
        };
      }),
    );
    printTable([
      {
        'addLevelLight, ms': adding,
        [`Probes for ${WALKERS} meshes on new ground, ms a frame`]: timeProbes(stage, views),
      },
    ]);
  });
}
