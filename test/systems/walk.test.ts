import { removeEntity } from 'bitecs';
import fc from 'fast-check';
import * as sightline from 'sightline';
import { renderFrame, setTransform } from 'sightline';
import { addWalkControls, findStandingPlace, traceBody, traceRay } from 'sightline/gameplay';
import { describe, expect, test } from 'vitest';
import { expectNear, run } from './gameplay-support.ts';

const SKIN = 2e-3;
const cube = sightline.createBox();

/** A floor 20 m square with its top at y = 0, and a character in the middle. */
async function createYard(options) {
  const world = await sightline.createRenderWorld();
  const block = (position, scale, more) => sightline.addMesh(world, { geometry: cube, position, scale, ...more });
  const floor = block([0, -0.5, 0], [20, 1, 20]);
  const hero = sightline.addTransform(world);
  addWalkControls(world, hero, options);
  const components = sightline.getComponents(world);
  const place = (entity = hero) => components.Transform[entity].position;
  return { world, block, floor, hero, place, wishes: components.Controls[hero], ...components };
}

describe('walking', () => {
  test.each([
    [30, 'a tree'],
    [144, 'a tree'],
    [60, 'no tree'],
  ])('a route with a door, a corner and stairs, at %d Hz with %s', async (hertz, tree) => {
    const { world, block, hero, place, wishes } = await createYard();
    const pipeline = sightline.getPipeline(world);
    if (tree === 'no tree') pipeline.splice(pipeline.indexOf(sightline.bspTreeSystem), 1);
    block([0, 1, 0], [1, 2, 1], { parent: hero });
    block([0, 1, -1], 1, { solid: false });
    const door = block([0, 1, -3], [4, 2, 0.2], { moving: true });
    block([0, 2, -7.5], [20, 4, 1], { visible: false });
    for (const step of [1, 2, 3]) block([-5 - step / 2, 0.15 * step, -6], [8 - step, 0.3 * step, 2]);
    block([-9, 2, -6], [1, 4, 2]);

    wishes.move = [0, 0, 1];
    run(world, 0.5, hertz);
    expectNear(place(), [0, 0, -2], SKIN);
    run(world, 1, hertz);
    expectNear(place(), [0, 0, -2.6], SKIN);
    place(door)[1] = 3;
    run(world, 2, hertz);
    expectNear(place(), [0, 0, -6.7], SKIN);
    wishes.turn = [Math.PI / 2, 0, 0];
    run(world, 3.5, hertz);
    expectNear(place(), [-8.2, 0.9, -6.7], 0.05);
    expect(sightline.getTree(world) !== undefined).toBe(tree === 'a tree');
  });

  test('a moving wall pushes a walker before it, and a lift carries it up', async () => {
    const { world, block, place } = await createYard();
    const wall = block([-2, 1, 0], [1, 2, 4], { moving: true });
    const lift = block([3, -0.5, 0], [2, 1, 2], { moving: true });
    for (const [entity, axis, frames] of [
      [wall, 0, 84],
      [lift, 1, 20],
    ]) {
      for (let frame = 0; frame < frames; frame++) {
        place(entity)[axis] += 0.05;
        renderFrame(world, 1 / 60);
      }
      run(world, 0.1);
    }
    expectNear(place(), [3, 1, 0], 0.01);
  });

  test.each([30, 144])('a jump is as high, and a curve as wide, at %d Hz', async (hertz) => {
    const { world, place, wishes } = await createYard({ gravity: 10, jumpSpeed: 5, speed: Math.PI });
    run(world, 0.5, hertz);
    Object.assign(wishes, { jump: true, move: [0, 0, 1], turnRate: [Math.PI, 1, 0] });
    run(world, 0.5, hertz);
    expectNear(place(), [-1, 1.25, -1], SKIN);
  });

  test('a camera stands at eye height, pitches, walks level, and can be put anywhere', async () => {
    const { world, block, Controls, WalkControls, place } = await createYard();
    const camera = sightline.addCamera(world, { eye: [5, 0.4, 5], enabled: false });
    addWalkControls(world, camera, { eyeHeight: 1.5 });
    Object.assign(Controls[camera], { turn: [0, Math.PI / 4, 0], move: [0, 1, 1] });
    run(world, 1);
    expectNear(sightline.getView(world, camera).target, [5, 1.5 + Math.SQRT1_2, 1 - Math.SQRT1_2], SKIN);
    Controls[camera].move = [0, 0, 0];
    block([50, 2.5, 0], 1);
    sightline.setCamera(world, camera, { eye: [50, 6, 0] });
    run(world, 1);
    expectNear(place(camera), [50, 4.5, 0], SKIN);
    expect(WalkControls[camera].isOnGround).toBe(true);
  });

  test('a walker under a turned and scaled parent walks in the world', async () => {
    const { world, hero, wishes, Transform } = await createYard();
    const parent = sightline.addTransform(world, { position: [1, 3, 0], rotation: [0, 1, 0, 1], scale: 2 });
    setTransform(world, hero, { parent });
    wishes.move = [0, 0, 1];
    run(world, 1);
    expectNear(Transform[hero].worldFromObject.slice(12), [-3, 0, 0], SKIN);
  });

  test('one that falls out of the world returns to its last footing, and one with no world waits', async () => {
    const { world, floor, hero, place, wishes } = await createYard();
    wishes.move = [1, 0, 0];
    run(world, 3);
    expect(place()[1]).toBeLessThan(-1);
    wishes.move = [0, 0, 0];
    run(world, 2);
    expectNear(place(), [10, 0, 0], 0.3);
    setTransform(world, hero, { position: [1, 0, 1] });
    run(world, 0.5);
    removeEntity(world, floor);
    run(world, 1);
    expectNear(place(), [1, 0, 1], SKIN);
  });
});

describe('traces', () => {
  test('they give the entity, its own triangle, the point and the normal, and follow each change at once', async () => {
    const { world, block, floor } = await createYard();
    const crate = block([0, 1, -5], 2);
    const ray = { origin: [0.2, 0.5, 0], direction: [0, 0, -3] };
    const before = traceRay(world, ray);
    expect(before).toMatchObject({ entity: crate, distance: 4, point: [0.2, 0.5, -4] });
    expectNear(before.normal, [0, 0, 1]);
    expect([0, 1, 2].map((k) => cube.positions[3 * cube.indices[3 * before.triangle + k] + 2])).toEqual([
      0.5, 0.5, 0.5,
    ]);
    await sightline.buildTree(world);
    expect(traceRay(world, ray)).toEqual(before);
    expect(traceRay(world, { ...ray, maxDistance: 3.9 })).toBeUndefined();
    expect(traceRay(world, { ...ray, ignore: [crate] })).toBeUndefined();
    setTransform(world, crate, { position: [0, 1, -7] });
    const body = { from: [0, 1, 0], motion: [0, 0, -10], radius: 0.5 };
    expect(traceBody(world, body).fraction).toBeCloseTo(0.55);
    const standing = traceBody(world, { ...body, motion: [0, 0, 0], height: 2.5 });
    expect(standing.entity).toBe(floor);
    expect(standing.overlap).toBeGreaterThan(0.24);
    sightline.setMesh(world, crate, { solid: false });
    expect(traceBody(world, body)).toBeUndefined();
    expect(() => traceRay(world, { ...ray, direction: [0, 0, 0] })).toThrow(/direction/);
  });

  test('a ray meets what the rasteriser picks, among meshes in the tree and out of it', async () => {
    const { world } = await createYard();
    const geometry = sightline.createSphere({ segments: 16 });
    const vector = fc.array(
      fc.integer({ min: -400, max: 400 }).map((value) => value / 100 + 0.003),
      { minLength: 3, maxLength: 3 },
    );
    for (const [k, [position, turn]] of fc
      .sample(fc.tuple(vector, vector), { seed: 1, numRuns: 16, unbiased: true })
      .entries())
      sightline.addMesh(world, { geometry, position, rotation: [...turn, 1], scale: [3, 1, 2], moving: k % 2 === 0 });
    await sightline.buildTree(world);
    const camera = sightline.addCamera(world, { eye: [3, 7, 9], target: [0, 1, 0], width: 17, height: 17 });
    renderFrame(world);
    const entities = new Set();
    for (let k = 0; k < 17 * 17; k++) {
      const [x, y] = [(k % 17) + 0.4, Math.floor(k / 17) + 0.4];
      const seen = sightline.pick(world, camera, x, y);
      const hit = traceRay(world, sightline.pixelRay(sightline.getComponents(world).Camera[camera], x, y));
      expect([hit?.entity, hit?.triangle]).toEqual([seen?.entity, seen?.triangle]);
      if (seen) expectNear([...hit.point, ...hit.normal], [...seen.point, ...seen.normal], 1e-4);
      entities.add(hit?.entity);
    }
    expect(entities.size).toBeGreaterThan(8);
  });

  test('findStandingPlace finds a floor near a point or anywhere, or none', async () => {
    const { world, block, floor } = await createYard();
    const table = block([4, 0.5, 4], 1);
    expectNear(findStandingPlace(world, { near: [4, 5, 4] }), [4, 1, 4], SKIN);
    expectNear(findStandingPlace(world, { near: [4, 5, 4], ignore: [table] }), [4, 0, 4], SKIN);
    removeEntity(world, table);
    setTransform(world, floor, { position: [100, 6.5, 0] });
    await sightline.buildTree(world);
    const [x, y] = findStandingPlace(world);
    expectNear([y], [7], SKIN);
    expectNear([x], [100], 10);
    expect(findStandingPlace(world, { near: [0, 0, 0] })).toBeUndefined();
    expect(findStandingPlace(world, { ignore: [floor] })).toBeUndefined();
  });
});
