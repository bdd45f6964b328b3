import { removeEntity } from 'bitecs';
import * as sightline from 'sightline';
import { getView, renderFrame } from 'sightline';
import { addFollowControls, addWalkControls, traceRay } from 'sightline/gameplay';
import { expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { createField } from './bodies-support.ts';
import { expectNear, run } from './gameplay-support.ts';

const SKIN = 2e-3;
const projection = { kind: 'perspective', fov: Math.PI / 2, near: 0.2, far: 100 };
/** The near plane's corners are this far from the eye, and a tenth is added. */
const BALL = 1.1 * 0.2 * Math.sqrt(3);

async function createShot(options) {
  const field = await createField();
  const { world, point } = field;
  const camera = sightline.addCamera(world, { projection, width: 8, height: 8 });
  // The camera's system joins first, and must still see where the walker ends up.
  const hero = point([0, 0, 0]);
  addFollowControls(world, camera, { target: hero, pitch: 0, ...options });
  addWalkControls(world, hero);
  return { ...field, camera, hero };
}

test('it stays behind its target in the same frame, and its own controls swing it round', async () => {
  const { world, camera, hero, Controls, FollowControls } = await createShot({ offset: [0.5, 1.5, 0] });
  Object.assign(Controls[hero], { move: [0, 0, 1], turn: [Math.PI / 2, 0, 0] });
  renderFrame(world);
  renderFrame(world, 1);
  const view = () => [...getView(world, camera).eye, ...getView(world, camera).target];
  expectNear(view(), [1, 1.5, -0.5, -4, 1.5, -0.5], SKIN);
  FollowControls[camera].turnsWithTarget = false;
  Controls[camera].turn = [Math.PI, -Math.asin(0.6), 0];
  renderFrame(world);
  expectNear(view(), [-4.5, 4.5, -4, -4.5, 1.5, 0], SKIN);
});

test('a wall shortens the boom at once, and it grows again by degrees', async () => {
  const { world, block, camera, place, FollowControls } = await createShot({ returnSpeed: 2 });
  run(world, 0.1);
  const wall = block([0, 2, 2.5], [9, 4, 1], { layers: 2 });
  renderFrame(world, 0.01);
  expectNear(place(camera), [0, 1.6, 2 - BALL], SKIN);
  FollowControls[camera].mask = 1;
  renderFrame(world, 1);
  expectNear(place(camera), [0, 1.6, 4 - BALL], SKIN);
  removeEntity(world, wall);
  renderFrame(world, 1);
  expectNear(place(camera), [0, 1.6, 5], SKIN);
});

test('among posts and under low roofs, no corner of the near plane is in or beyond anything', async () => {
  const { world, block, camera, hero, place, Controls, Camera } = await createShot({ offset: [0.6, 2.4, 0] });
  const random = seededRandom(3);
  const blocks = [];
  for (let k = 0; k < 60; k++) {
    const [x, z] = [16 * random() - 8, 16 * random() - 8];
    blocks.push(
      k % 2
        ? [
            [x, 2.2, z],
            [2, 0.6, 2],
          ]
        : [
            [x, 2, z],
            [0.5, 4, 0.5],
          ],
    );
    block(...blocks[k]);
  }
  Controls[hero].move = [0, 0, 1];
  let shortened = 0;
  for (let frame = 0; frame < 300; frame++) {
    Controls[hero].turn[0] = random() - 0.35;
    Controls[camera].turn[1] = 0.4 * random() - 0.2;
    renderFrame(world, 1 / 20);
    const eye = place(camera);
    if (Camera[camera].targetDistance < 4) shortened++;
    for (const [x, y] of [
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 1],
    ]) {
      const corner = sightline.convertPoint(Camera[camera], [x, y, -1], 'device', 'world');
      const isIn = ([middle, size]) => corner.every((value, k) => Math.abs(value - middle[k]) < size[k] / 2);
      expect(blocks.some(isIn) || corner[1] < 0).toBe(false);
      const direction = corner.map((value, k) => value - getView(world, camera).eye[k]);
      expect(traceRay(world, { origin: eye, direction, maxDistance: Math.hypot(...direction) })).toBeUndefined();
    }
  }
  expect(shortened).toBeGreaterThan(100);
});

test('it stays where it is when its target is removed, and refuses a bad one', async () => {
  const { world, camera, hero, point, place, FollowControls } = await createShot();
  run(world, 0.1);
  removeEntity(world, hero);
  expect(point([9, 0, 9])).toBe(hero);
  run(world, 0.1);
  expect(FollowControls[camera].target).toBe(0);
  expectNear(place(camera), [0, 1.6, 5], SKIN);
  expect(() => addFollowControls(world, camera, { target: 999 })).toThrow(/target must be an entity/);
  expect(() => addFollowControls(world, camera, { target: camera })).toThrow(/must not be the camera/);
  expect(() => addFollowControls(world, camera, { target: hero, pitch: -20 })).toThrow(/pitch/);
});
