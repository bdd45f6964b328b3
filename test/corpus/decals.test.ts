import { fileURLToPath } from 'node:url';
import { vec3 } from 'gl-matrix';
import { addScene, pick } from 'sightline';
import { addDecal } from 'sightline/effects';
import { loadSceneFile } from 'sightline/node';
import { expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { pointWithin } from '../reference/random-scenes.ts';
import { createStage, EXACT_METHODS, paintTexture, pixelAt, WHITE } from '../reference/stage.ts';

const folder = fileURLToPath(new URL('../../../shared/corpus/', import.meta.url));
const [WIDTH, HEIGHT, SIZE] = [1280, 720, 0.6];
const GLOW = { texture: paintTexture(1, 1, () => WHITE), color: '#0f0', alphaMode: 'add', size: SIZE } as const;

test.each(['quake1/lq1m1.bsp', 'quake1/lqdm2.bsp', 'quake1/e0m8.bsp'])(
  'decals in %s have no holes, from anywhere',
  async (name) => {
    const scene = await loadSceneFile(folder + name);
    const stage = await createStage({ width: WIDTH, height: HEIGHT });
    const { world, camera } = stage;
    addScene(world, scene);
    await stage.build();
    const random = seededRandom(1);
    const holes = [];
    let checked = 0;
    for (const view of scene.views.slice(0, 4)) {
      stage.draw(view);
      const hits = Array.from({ length: 30 }, () => pick(world, camera, random(0, WIDTH), random(0, HEIGHT)));
      const marked = hits.filter((hit) => hit && addDecal(world, hit, GLOW));
      for (const visibility of EXACT_METHODS) {
        const picture = stage.draw({
          ...view,
          eye: vec3.add([0, 0, 0], view.eye, pointWithin(random, 0.3)),
          visibility,
        });
        for (let k = 0; k < 6000; k++) {
          const [x, y] = [Math.floor(random(0, WIDTH)), Math.floor(random(0, HEIGHT))];
          const seen = pick(world, camera, x + 0.5, y + 0.5);
          const isUnder = ({ entity, point, normal }) =>
            entity === seen?.entity &&
            vec3.distance(point, seen.point) < 0.45 * SIZE &&
            vec3.dot(normal, seen.normal) > 0.99;
          if (!marked.some(isUnder)) continue;
          checked++;
          if (pixelAt(picture, x, y)[1] < 255) holes.push({ visibility, x, y, seen });
        }
      }
    }
    expect(checked).toBeGreaterThan(200);
    expect(holes).toEqual([]);
  },
);
