import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as sightline from 'sightline';
import { playAnimation, seekAnimation } from 'sightline/gameplay';
import { loadSceneFile } from 'sightline/node';
import { expect, test } from 'vitest';
import { applyAnimation, listCorners, readGltf } from './other-reader.ts';

const corpus = fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const MOVING = /(Animation_|Accessor_Sparse_0[01]|Animated|MilkTruck|Fox|Interpolation|Rigged).*\.gl(b|tf)$/;
const files = readdirSync(corpus, { recursive: true }).filter((path) => MOVING.test(path));
const white = sightline.createMaterial({ shading: 'unlit', cull: 'none' });

/** Greys that go with the vertices' stored positions, so that a wheel is seen to turn. */
function paint(positions, size) {
  const greyOf = (vertex) =>
    0.6 + (positions[3 * vertex] + positions[3 * vertex + 1] - positions[3 * vertex + 2]) / (8 * size);
  return new Float32Array((positions.length / 3) * 4).map((_, i) => (i % 4 === 3 ? 1 : greyOf(i >> 2)));
}

function draw(world, camera) {
  sightline.renderFrame(world);
  return sightline.getPicture(world, camera).data.filter((_, i) => i % 4 === 0);
}

test('the corpus is there', () => expect(files.length).toBeGreaterThan(25));

test.each(files)('%s is drawn where another reader puts its vertices, at rest and playing', async (file) => {
  const scene = await loadSceneFile(join(corpus, file));
  const parts = scene.nodes.flatMap((node) => node.parts);
  const size = Math.max(...parts.map(({ geometry }) => Math.max(...geometry.positions.map(Math.abs))));
  for (const part of parts) {
    part.material = white;
    part.geometry.colors = paint(part.geometry.positions, size);
  }
  const { min, max } = sightline.measureScene(scene).bounds;
  const target = min.map((least, k) => (least + max[k]) / 2);
  const eye = target.map((middle, k) => middle + [0.8, 0.5, 1][k] * Math.hypot(...max.map((most, i) => most - min[i])));
  const world = await sightline.createRenderWorld();
  const [playing, expected] = [1, 2].map((layers) =>
    sightline.addCamera(world, { eye, target, near: 0.01, width: 128, height: 128, background: 0, layers }),
  );
  const root = sightline.addScene(world, scene);

  const compare = (gltf) => {
    const corners = listCorners(gltf);
    const geometry = sightline.createGeometry({
      positions: corners.flat(),
      colors: paint(
        corners.flatMap(({ stored }) => stored),
        size,
      ),
    });
    const mesh = sightline.addMesh(world, { geometry, material: white, layers: 2 });
    const [ours, theirs] = [playing, expected].map((camera) => draw(world, camera));
    sightline.removeWithDescendants(world, mesh);
    expect(theirs.filter(Boolean).length).toBeGreaterThan(20);
    expect(ours.filter((value, i) => Math.abs(value - theirs[i]) > 2).length).toBeLessThanOrEqual(2);
    return ours.join();
  };
  compare(await readGltf(join(corpus, file)));
  for (const [k, { duration }] of scene.animations.entries()) {
    const gltf = await readGltf(join(corpus, file));
    playAnimation(world, root, k);
    const pictures = [0.07, 0.31, 0.58, 0.83].map((share) => {
      seekAnimation(world, root, share * duration);
      applyAnimation(gltf.listAnimations()[k], share * duration);
      return compare(gltf);
    });
    expect(new Set(pictures).size).toBeGreaterThan(1);
  }
  sightline.destroyRenderer(world);
});
