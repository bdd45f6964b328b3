import {
  addScene,
  createBox,
  createMaterial,
  createScene,
  createSceneNode,
  createSphere,
  getComponents,
  getTree,
  setTransform,
} from 'sightline';
import { bakeScene, loadScene } from 'sightline/formats';
import { traceRay } from 'sightline/gameplay';
import { describe, expect, test } from 'vitest';
import { countDifferences, createStage, expectRight, rectangle, TREE_METHODS, unlit } from '../reference/stage.ts';

const ball = createSphere({ segments: 64, radius: 1 });
const BALL_TRIANGLES = ball.indices.length / 3;
const wall = rectangle([-3, -1, 0.3, 1], 0.5);

async function stageBallInWall(options = {}) {
  const stage = await createStage(options);
  const entity = stage.add(ball, unlit('#f00'));
  stage.add(wall, unlit('#0f0'));
  return { stage, entity };
}

describe('a dense mesh', () => {
  test.each(TREE_METHODS)('is in the tree but has no pieces, and %s draws it rightly', async (visibility) => {
    const { stage } = await stageBallInWall({ visibility });
    expect(await stage.build()).toMatchObject({ triangleCount: BALL_TRIANGLES + 2, pieceCount: 2 });
    expectRight(stage.judge().ids(stage.probe()));
    expect(stage.counters.trianglesOutsideTree).toBe(0);
  });

  test('leaves the tree when it moves', async () => {
    const { stage, entity } = await stageBallInWall({ visibility: 'bsp-front' });
    await stage.build();
    setTransform(stage.world, entity, { position: [0.1, 0, 0] });
    stage.draw();
    expect(stage.counters.trianglesOutsideTree).toBe(BALL_TRIANGLES);
  });

  test('still stops a ray', async () => {
    const { stage, entity } = await stageBallInWall();
    await stage.build();
    const hit = traceRay(stage.world, { origin: [5, 0.001, 0.001], direction: [-1, 0, 0] });
    expect(hit).toMatchObject({ entity, distance: expect.closeTo(4, 2) });
  });

  test('is split if it is blended, since only planes put it in order', async () => {
    const stage = await createStage();
    stage.add(ball, unlit([1, 0, 0, 0.5], { alphaMode: 'blend' }));
    expect((await stage.build()).pieceCount).toBeGreaterThan(0.9 * BALL_TRIANGLES);
  });

  test('stays whole in a baked file', async () => {
    const nodes = [ball, wall].map((geometry) =>
      createSceneNode({ parts: [{ geometry, material: createMaterial() }] }),
    );
    const { bytes } = await bakeScene(createScene({ nodes }));
    const scene = await loadScene({ path: 'ball.sightline', read: () => bytes });
    expect([...scene.tree.whole]).toEqual([1, 0]);
    const stage = await createStage({ visibility: 'bsp-front' });
    addScene(stage.world, scene);
    const picture = stage.draw();
    expect(getTree(stage.world)).toMatchObject({ triangleCount: BALL_TRIANGLES + 2, pieceCount: 2 });
    expect(countDifferences(stage.draw({ visibility: 'zbuffer' }), picture)).toBe(0);
  });
});

test('many copies of a mesh cost the tree no pieces', async () => {
  const [box, material] = [createBox(), unlit()];
  const stage = await createStage({ visibility: 'bsp-front' });
  stage.add(wall, material);
  for (let k = 0; k < 2000; k++) stage.add(box, material, { position: [2 * (k % 60), 0, -2 * Math.floor(k / 60)] });
  expect(await stage.build()).toMatchObject({ triangleCount: 12 * 2000 + 2, pieceCount: 2 });
  const picture = stage.draw();
  expect(stage.counters.trianglesOutsideTree).toBe(0);
  expect(countDifferences(stage.draw({ visibility: 'zbuffer' }), picture)).toBe(0);
});

test('a ray finds the right one of many copies, and misses one that has moved or is left out', async () => {
  const [box, material] = [createBox(), unlit()];
  const stage = await createStage();
  const placeOf = (k) => [2 * (k % 60), 0, -2 * Math.floor(k / 60)];
  const copies = Array.from({ length: 2000 }, (_, k) => stage.add(box, material, { position: placeOf(k) }));
  expect((await stage.build()).pieceCount).toBe(0);
  const dropOn = (k, options = {}) =>
    traceRay(stage.world, { origin: placeOf(k).with(1, 3), direction: [0, -1, 0], ...options });
  expect(dropOn(7, { ignore: [copies[7]] })).toBeUndefined();
  for (const k of [0, 7, 613, 1999]) expect(dropOn(k)).toMatchObject({ entity: copies[k], distance: 2.5 });
  setTransform(stage.world, copies[613], { position: placeOf(2000) });
  stage.draw();
  expect([dropOn(613), dropOn(2000)?.entity]).toEqual([undefined, copies[613]]);
});

describe('autoVisibility', () => {
  const methodOf = (stage) => getComponents(stage.world).Camera[stage.camera].visibility;

  test('walks the tree of a scene of walls, and depth-tests once a dense mesh outweighs them', async () => {
    const stage = await createStage({ autoVisibility: true });
    stage.add(wall, unlit());
    stage.draw();
    expect([methodOf(stage), stage.counters.nodesVisited > 0]).toEqual(['bsp-front', true]);
    stage.add(ball, unlit());
    await stage.build();
    stage.draw();
    expect([methodOf(stage), stage.counters.nodesVisited]).toEqual(['zbuffer', 0]);
  });

  test('depth-tests while the walk is long, comes back to it when it is short, and holds still in between', async () => {
    const stage = await createStage({ autoVisibility: true, width: 200, height: 200 });
    const crate = createBox({ width: 0.3, height: 0.3, depth: 0.3 });
    for (let k = 0; k < 900; k++)
      stage.add(crate, unlit(), { position: [(k % 30) - 15, Math.floor(k / 30) - 15, 0], rotation: [1, k, 2, 9] });
    await stage.build();
    const watch = (eye) => {
      const methods = Array.from({ length: 50 }, () => stage.draw({ eye, target: [0, 0, 0] }) && methodOf(stage));
      return methods.filter((method, k) => method !== methods[k - 1]);
    };
    expect(watch([0, 0, 35])).toEqual(['bsp-front', 'zbuffer']);
    expect(watch([0, 0, 2])).toEqual(['zbuffer', 'bsp-front']);
  });

  test('depth-tests a scene in which everything moves', async () => {
    const stage = await createStage({ autoVisibility: true, visibility: 'bsp-front' });
    stage.add(wall, unlit(), { moving: true });
    stage.draw();
    expect(methodOf(stage)).toBe('zbuffer');
  });
});
