// Scenes to time, reduced to what every renderer under comparison does alike: one texture, times vertex colour.

import { readFileSync } from 'node:fs';
import {
  createGeometry,
  createMaterial,
  createScene,
  createSceneNode,
  fitView,
  type Geometry,
  type Material,
  measureScene,
  type Quat,
  type Scene,
  type Vec3,
  type View,
} from 'sightline';
import { createPath, samplePath } from 'sightline/gameplay';
import { createLevel } from '../../demos/level/index.ts';
import { memoize } from '../../src/formats/memo.ts';
import { seededRandom } from '../../test/random.ts';

export interface Workload {
  name: string;
  scene: Scene;
  views: View[];
  /** A file's scene as it was loaded. */
  original?: Scene;
}

/** The loaders' codecs are inlined by the build, so they are taken from the built package. */
async function importBuilt<Module>(name: string): Promise<Module> {
  return import(new URL(`../../dist/${name}.js`, import.meta.url).href);
}

function reduce({ nodes }: Scene): Scene {
  const plainMaterial = memoize(({ texture, cull }: Material) =>
    createMaterial({
      shading: 'unlit',
      texture: texture && Object.assign(texture, { wrapU: 'repeat', wrapV: 'repeat', mipmaps: true }),
      cull: cull === 'back' ? 'back' : 'none',
    }),
  );
  const plainGeometry = memoize(({ positions, indices, uvs, colors }: Geometry) => {
    const count = positions.length / 3;
    return createGeometry({
      positions,
      indices,
      uvs: uvs ?? new Float32Array(2 * count),
      colors: colors ?? new Float32Array(4 * count).fill(0.8),
    });
  });
  return createScene({
    nodes: nodes.map(({ parent, position, rotation, scale, parts }) => {
      const triangles = parts.filter(({ geometry }) => geometry.topology === 'triangles');
      return createSceneNode({
        parent,
        position,
        rotation,
        scale,
        parts: triangles.map((part) => ({
          geometry: plainGeometry(part.geometry),
          material: plainMaterial(part.material),
        })),
      });
    }),
  });
}

function circle(radius: number, height: number): View[] {
  return Array.from({ length: 12 }, (_, k) => ({
    eye: [radius * Math.cos(k / 2), height, radius * Math.sin(k / 2)],
    target: [0, 0, 0],
    up: [0, 1, 0],
    projection: { kind: 'perspective', fov: Math.PI / 3, near: radius / 50, far: 10 * radius },
  }));
}

/** A rippled ball of about that many triangles, coloured by vertex. */
export function createBall(triangles: number): Geometry {
  const rows = Math.round(Math.sqrt(triangles / 4));
  const columns = 2 * rows;
  const [positions, colors, indices]: number[][] = [[], [], []];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column < columns; column++) {
      const [down, round] = [(Math.PI * row) / rows, (2 * Math.PI * column) / columns];
      const ripple = Math.sin(9 * down) * Math.cos(7 * round) * Math.sin(down);
      const radius = 1 + 0.08 * ripple;
      positions.push(
        radius * Math.sin(down) * Math.cos(round),
        radius * Math.cos(down),
        radius * Math.sin(down) * Math.sin(round),
      );
      colors.push(0.6 + 0.4 * ripple, 0.6 + 0.3 * Math.cos(down), 0.5 + 0.3 * Math.sin(round));
      const [here, next] = [row * columns + column, row * columns + ((column + 1) % columns)];
      if (row < rows) indices.push(here, next, here + columns, next, next + columns, here + columns);
    }
  }
  return createGeometry({ positions, colors, indices });
}

/** The demo's cloister, from 60 places on its tour. */
export function levelWorkload(): Workload {
  const { scene, tour } = createLevel();
  const path = createPath(tour, { loop: true });
  const views = Array.from({ length: 60 }, (_, k) => ({
    ...scene.views[0],
    ...samplePath(path, (k * path.length) / 60),
  }));
  return { name: 'cloister', scene: reduce(scene), views };
}

export function ballWorkload(triangles = 500_000): Workload {
  const node = createSceneNode({ parts: [{ geometry: createBall(triangles), material: createMaterial() }] });
  return { name: 'ball', scene: reduce(createScene({ nodes: [node] })), views: circle(2, 0.8) };
}

/** Ten thousand entities that share one mesh of 64 triangles. */
export function swarmWorkload(): Workload {
  const random = seededRandom(1);
  const part = { geometry: createBall(64), material: createMaterial() };
  const nodes = Array.from({ length: 10_000 }, () => {
    const [x, y, z, w] = [0, 0, 0, 0].map(() => random() - 0.5);
    const rotation = [x, y, z, w].map((value) => value / Math.hypot(x, y, z, w)) as Quat;
    return createSceneNode({
      position: [150, 25, 150].map((size) => size * (random() - 0.5)) as Vec3,
      rotation,
      parts: [part],
    });
  });
  return { name: 'swarm', scene: reduce(createScene({ nodes })), views: circle(50, 25) };
}

export async function fileWorkload(file: string, viewsFile: string | undefined, aspect: number): Promise<Workload> {
  const { loadSceneFile } = await importBuilt<typeof import('sightline/node')>('node');
  const { parseViews } = await importBuilt<typeof import('sightline/formats')>('formats');
  const scene = await loadSceneFile(file);
  const views = viewsFile ? parseViews(readFileSync(viewsFile), viewsFile) : scene.views;
  return {
    name: file,
    original: structuredClone(scene),
    scene: reduce(scene),
    views: views.length > 0 ? views : [fitView(measureScene(scene).bounds, 'perspective', { aspect })],
  };
}
