import {
  addComponent,
  addEntity,
  addPrefab,
  IsA,
  observe,
  onRemove,
  removeComponent,
  removeEntity,
  resetWorld,
  set,
} from 'bitecs';
import { quat } from 'gl-matrix';
import * as sightline from 'sightline';
import { renderFrame, setMesh, setTransform } from 'sightline';
import { addCollider, addWalkControls, moveCollider, traceBody, traceRay } from 'sightline/gameplay';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { createField } from './bodies-support.ts';
import { expectNear, run } from './gameplay-support.ts';

const SKIN = 2e-3;
const NORTH = { origin: [0, 1, 0], direction: [0, 0, -1] };
const turn = (x, y, z) => quat.fromEuler([], x, y, z);

describe('a collider', () => {
  test.each([
    ['sphere', { radius: 0.5 }, {}, 0.5],
    ['scaled sphere', { radius: 0.5 }, { scale: [1, 2, 1] }, 1],
    ['capsule', { radius: 0.4, height: 2 }, {}, 0.4],
    ['capsule that lies down', { radius: 0.4, height: 3 }, { rotation: turn(90, 0, 0) }, 1.5],
    ['box', { size: [2, 2, 1], center: [0, 0, 0.25] }, {}, 0.75],
    ['turned and mirrored box', { size: [3, 2, 1] }, { rotation: turn(0, 90, 0), scale: [-1, 1, 1] }, 1.5],
  ])('that is a %s stops rays, bodies and walkers', async (_, shape, pose, reach) => {
    const { world, point, walker, place, headFor } = await createField();
    const entity = point([0, 1, -5], pose);
    addCollider(world, entity, shape);
    const hit = traceRay(world, NORTH);
    expect(hit).toMatchObject({ entity, triangle: -1 });
    expectNear([hit.distance, ...hit.point, ...hit.normal], [5 - reach, 0, 1, reach - 5, 0, 0, 1]);
    expect(traceBody(world, { from: [0, 1, 0], motion: [0, 0, -100], radius: 0.5 }).distance).toBeCloseTo(
      4.5 - reach,
      6,
    );
    expect(traceBody(world, { from: [0, 1, -5], motion: [0, 0, 0], radius: 0.1 }).overlap).toBeGreaterThan(0.34);
    expect(traceRay(world, { ...NORTH, origin: [0, 1, -5] })).toBeUndefined();
    const hero = walker([0, 0, 0], {}, false);
    headFor(hero, 0, -9);
    renderFrame(world, 1.3);
    expectNear(place(hero), [0, 0, reach - 4.7], SKIN);
  });

  test.each([false, true])(
    'takes the place of the triangles below it, and gives it back (tree: %s)',
    async (hasTree) => {
      const { world, block, point, Collider } = await createField();
      const model = point([0, 0, -5]);
      const [left, right] = [-1, 1].map((x) => block([x, 1, 0], [1, 2, 1], { parent: model }));
      if (hasTree) await sightline.buildTree(world);
      const meet = (x) => traceRay(world, { ...NORTH, origin: [x, 1, 0] })?.entity;
      const meetAll = () => [-1, 0, 1].map(meet);
      expect(meetAll()).toEqual([left, undefined, right]);
      addCollider(world, model);
      expect(Collider[model]).toMatchObject({ shape: 'box', size: [3, 2, 1], center: [0, 1, 0] });
      expect(meetAll()).toEqual([model, model, model]);
      addCollider(world, model, { radius: 0.2 });
      renderFrame(world);
      expect(meetAll()).toEqual([undefined, model, undefined]);
      setTransform(world, right, { parent: 0, position: [1, 1, -5] });
      Collider[model].solid = false;
      expect(meetAll()).toEqual([undefined, undefined, right]);
      removeComponent(world, model, Collider);
      expect(meetAll()).toEqual([left, undefined, right]);
    },
  );

  test('carries a walker that stands on it, and pushes one that it comes up against', async () => {
    const { world, point, walker, place } = await createField();
    const [lift, door] = [point([0, 0, 0], { moving: true }), point([-2, 1, 5], { moving: true })];
    addCollider(world, lift, { size: [2, 1, 2] });
    addCollider(world, door, { size: [1, 2, 4] });
    const [rider, first, second] = [walker([0, 0.5, 0]), walker([0, 0, 5]), walker([0.7, 0, 5])];
    run(world, 0.1);
    for (let frame = 0; frame < 60; frame++) {
      for (const [entity, axis] of [
        [lift, 1],
        [lift, 2],
        [door, 0],
      ])
        place(entity)[axis] += 0.04;
      renderFrame(world, 1 / 60);
    }
    run(world, 0.1);
    expectNear([...place(rider), ...place(first), ...place(second)], [0, 2.9, 2.4, 1.2, 0, 5, 1.8, 0, 5], 0.01);
    expectNear(traceRay(world, { origin: [0.9, 9, 2.4], direction: [0, -1, 0] }).point, [0.9, 2.9, 2.4]);
  });

  test("is cloned, handed down by a prefab that stops nothing, and made or changed by bitECS's set", async () => {
    const { world, point, Collider } = await createField();
    const distance = () => traceRay(world, NORTH)?.distance;
    expect(distance()).toBeUndefined();
    const prefab = point([0, 1, -9], { entity: addPrefab(world) });
    addCollider(world, prefab, { radius: 1 });
    expect(distance()).toBeUndefined();
    const instance = addEntity(world, IsA(prefab));
    expect(distance()).toBeCloseTo(8);
    const copy = sightline.cloneEntity(world, instance, { position: [0, 1, -7] });
    expect(distance()).toBeCloseTo(6);
    addComponent(world, copy, set(Collider, { radius: 2 }));
    expect(distance()).toBeCloseTo(5);
    const last = point([0, 1, -3]);
    addComponent(world, last, set(Collider, { radius: 0.25 }));
    expect(distance()).toBeCloseTo(2.75);
    observe(world, onRemove(Collider), distance);
    removeEntity(world, last);
    expect(distance()).toBeCloseTo(5);
  });

  test("fits a walker's body, whatever its scale, and stays upright as a camera pitches", async () => {
    const { world, Controls } = await createField();
    const camera = sightline.addCamera(world, { eye: [0, 1.61, -5], target: [0, 1.61, -6], enabled: false });
    setTransform(world, camera, { scale: 0.1 });
    addWalkControls(world, camera);
    addCollider(world, camera);
    Controls[camera].turn = [1, -1.2, 0];
    run(world, 0.1);
    expectNear(traceRay(world, { ...NORTH, origin: [0, 0.4, 0] }).point, [0, 0.4, -4.7]);
    expectNear(traceRay(world, { origin: [0, 9, -5], direction: [0, -1, 0] }).point, [0, 1.75, -5], SKIN);
  });

  test.each([
    [{ shape: 'cone' }, /shape must be one of/],
    [{ radius: 0 }, /radius must be above zero/],
    [{ radius: 1, height: 1 }, /height must be at least twice/],
    [{ size: [1, -1, 1] }, /size must not be negative/],
    [{ center: [0, Number.NaN, 0] }, /center\[1\]/],
    [{ layers: 0.5 }, /layers must be a whole number/],
    [{ mask: 1 }, /no option "mask"/],
  ])('with %o is refused', async (options, message) => {
    const { world, floor, Collider } = await createField();
    expect(() => addCollider(world, floor, options)).toThrow(message);
    expect(Collider[floor]).toBeUndefined();
  });
});

describe('moveCollider', () => {
  const SHAPES = [
    ['a sphere', { radius: 0.5 }, {}, 0.5],
    ['a box', { size: [1, 1, 1] }, {}, 0.5],
    ['a box that goes edge first', { size: [1, 1, 1] }, { rotation: turn(0, 45, 0) }, Math.SQRT1_2],
    ['a capsule that lies down', { radius: 0.5, height: 3 }, { rotation: turn(90, 0, 0) }, 1.5],
  ];

  test.each(SHAPES)('takes %s over the floor, and along a thin wall at any speed', async (_, shape, pose, reach) => {
    const { world, block, point, place } = await createField();
    const wall = block([0, 1, -5], [30, 2, 0]);
    const crate = point([0, 0.5, 0], pose);
    addCollider(world, crate, shape);
    expect(moveCollider(world, crate, { motion: [-1, 0, 0] })).toBeUndefined();
    await sightline.buildTree(world);
    const bump = moveCollider(world, crate, { motion: [3, 0, -3000] });
    expect(bump.entity).toBe(wall);
    expectNear([...bump.normal, ...place(crate)], [0, 0, 1, 2, 0.5, reach - 5], SKIN);
    for (let push = 0; push < 20; push++) moveCollider(world, crate, { motion: [0.25, -1, -1] });
    expectNear(place(crate), [7, 0.5, reach - 5], SKIN);
    moveCollider(world, crate, { motion: [0, 0, -4], ignore: [wall] });
    expectNear(place(crate), [7, 0.5, reach - 9], SKIN);
  });

  test.each(SHAPES)('stops %s at a box and at a walker, from under a scaled parent', async (_, shape, pose, reach) => {
    const { world, block, point, walker, place } = await createField();
    const [post, guard] = [point([0, 1, -5]), walker([0, 0, 5])];
    addCollider(world, post, { size: [4, 2, 1] });
    const crate = point([0, 0.4, 0], { ...pose, scale: 0.5, parent: point([0, 0, 0], { scale: 2 }) });
    block([0, 0, 0], 3, { parent: crate });
    addCollider(world, crate, shape);
    expect(moveCollider(world, crate, { motion: [0, 0, -9] }).entity).toBe(post);
    expectNear(place(crate), [0, 0.4, (reach - 4.5) / 2], SKIN);
    expect(moveCollider(world, crate, { motion: [0, 0, 9.3 - 2 * reach] }).entity).toBe(guard);
    expectNear(place(crate), [0, 0.4, (4.7 - reach) / 2], SKIN);
    expect(() => moveCollider(world, crate, { motion: [0, Number.NaN, 0] })).toThrow(/motion\[1\]/);
  });
});

describe('a crowd', () => {
  const ring = (count, radius) =>
    Array.from({ length: count }, (_, k) => [radius * Math.cos(k * 2.4), 0, radius * Math.sin(k * 2.4)]);

  test.each([
    ['capsules', {}, 60],
    ['capsules', {}, 2],
    ['boxes', { shape: 'box' }, 30],
    ['spheres', { radius: 0.3, shape: 'sphere' }, 30],
  ])('of %s %o that heads for one point stays on the floor and apart, at %d Hz', async (_, shape, hertz) => {
    const { world, walker, place, headFor } = await createField();
    // Each is lower than its step, and so would climb another if it could.
    const crowd = ring(16, 3).map((at) => walker(at, { height: 0.6, stepHeight: 0.7 }, shape));
    const apart = ([x, , z], [u, , w]) =>
      shape.shape === 'box' ? Math.max(Math.abs(x - u), Math.abs(z - w)) : Math.hypot(x - u, z - w);
    let [highest, nearest] = [0, Infinity];
    for (let frame = 0; frame < 1.5 * hertz; frame++) {
      for (const entity of crowd) headFor(entity, 0, 0);
      renderFrame(world, 1 / hertz);
      highest = Math.max(highest, ...crowd.map((entity) => Math.abs(place(entity)[1])));
      for (const a of crowd) for (const b of crowd) if (a < b) nearest = Math.min(nearest, apart(place(a), place(b)));
    }
    expect(highest).toBeLessThan(SKIN);
    expectNear([nearest], [0.6], SKIN);
    expect(Math.max(...crowd.map((entity) => Math.hypot(...place(entity))))).toBeLessThan(2.2);
  });

  test.each([30, 5])('of sixteen that carry solid boxes stays on the floor, at %d Hz', async (hertz) => {
    const { world, block, walker, place, headFor, Controls, Transform } = await createField();
    const crowd = ring(16, 3).map((at) => walker(at, { height: 0.8, stepHeight: 0.3 }, false));
    for (const parent of crowd) block([0, 0.4, 0], [0.6, 0.8, 0.6], { parent });
    let highest = 0;
    for (let frame = 0; frame < 1.4 * hertz; frame++) {
      for (const entity of crowd) {
        const [x, , z] = place(entity);
        Controls[entity].move = [0, 0, 1];
        if (entity % 2) Transform[entity].rotation = turn(0, (Math.atan2(x, z) * 180) / Math.PI, 0);
        else headFor(entity, 0, 0);
      }
      renderFrame(world, 1 / hertz);
      highest = Math.max(highest, ...crowd.map((entity) => Math.abs(place(entity)[1])));
    }
    expect(highest).toBeLessThan(SKIN);
  });

  test('that is put down on one spot, or dropped on it, spreads out within its walls', async () => {
    const { world, block, walker, place } = await createField();
    for (const side of [-1, 1]) {
      block([1.5 * side, 5, 0], [0.01, 10, 3]);
      block([0, 5, 1.5 * side], [3, 10, 0.01]);
    }
    const crowd = Array.from({ length: 10 }, (_, k) => walker([0, k < 7 ? 0 : 2 * (k - 6), 0]));
    run(world, 2, 30);
    for (const a of crowd) {
      const [x, y, z] = place(a);
      expect([Math.abs(x) < 1.2, Math.abs(y) < SKIN, Math.abs(z) < 1.2]).toEqual([true, true, true]);
      for (const b of crowd)
        if (a < b) expect(Math.hypot(x - place(b)[0], z - place(b)[2])).toBeGreaterThan(0.6 - SKIN);
    }
  });

  test('two that meet in a passage do not pass, however fast, and neither shoves the other', async () => {
    const { world, block, walker, place, headFor } = await createField();
    for (const z of [-0.8005, 0.8005]) block([0, 1, z], [40, 2, 1]);
    const [runner, stander, upstairs] = [
      walker([-9, 0, 0], { speed: 900 }),
      walker([3, 0, 0]),
      walker([0, 2, 0], { gravity: 0 }),
    ];
    headFor(runner, 9, 0);
    run(world, 3, 1);
    expectNear([...place(runner), ...place(stander), ...place(upstairs)], [2.4, 0, 0, 3, 0, 0, 0, 2, 0], SKIN);
  });

  test('loses time in a very long frame, where a few walkers lose none', async () => {
    const distances = [];
    for (const count of [2, 64]) {
      const { world, walker, place, Controls } = await createField();
      const crowd = Array.from({ length: count }, (_, k) => walker([(k % 32) - 16, 0, k < 32 ? 0 : 9]));
      for (const entity of crowd) Controls[entity].move = [0, 0, 1];
      renderFrame(world, 2);
      distances.push(-place(crowd[0])[2]);
    }
    expectNear(distances, [8, 1.6], SKIN);
  });
});

test('masks choose among the layers of meshes and colliders', async () => {
  const { world, block, point, walker, place, headFor, WalkControls } = await createField();
  const nowhere = block([0, 1, -1], 1, { layers: 0 });
  const fence = block([0, 1, -3], [4, 2, 1], { layers: 2 });
  const ghost = walker([0, 0, -5], {}, { layers: 4 });
  const pillar = point([0, 1, -8]);
  addCollider(world, pillar, { size: [4, 2, 1], layers: 2 ** 31 });
  const masks = [undefined, 2 | 4, 4, 1 << 31, 1, 0];
  expect(masks.map((mask) => traceRay(world, { ...NORTH, mask })?.entity)).toEqual([
    nowhere,
    fence,
    ghost,
    pillar,
    undefined,
    undefined,
  ]);
  expect(() => traceRay(world, { ...NORTH, mask: 'all' })).toThrow(/mask must be a whole number/);

  const hero = walker([0, 0, 0]);
  headFor(hero, 0, -20);
  for (const [mask, z] of [
    [1 | 2, -2.2],
    [1 | 4, -4.4],
    [~4, -7.2],
  ]) {
    WalkControls[hero].mask = mask;
    renderFrame(world, 1);
    expectNear(place(hero), [0, 0, z], SKIN);
  }
});

test('a trace passes over a removed entity in its ignore list', async () => {
  const { world, block } = await createField();
  const [near, far, gone] = [-2, -4, -6].map((z) => block([0, 1, z], 1));
  removeEntity(world, gone);
  expect(traceRay(world, { ...NORTH, ignore: [gone, near] }).entity).toBe(far);
  expect(() => traceRay(world, { ...NORTH, ignore: ['near'] })).toThrow(/ignore must be a list of entities/);
});

test('traces agree with a list of the boxes, through every kind of change', async () => {
  const { world, block, floor, place, Collider } = await createField();
  const random = seededRandom(5);
  const somewhere = () => [0, 1, 2].map(() => 8 * random());
  const boxes = new Map();
  removeEntity(world, floor);
  const changes = [
    (entity) => setTransform(world, entity, { position: somewhere() }),
    (entity) => setTransform(world, entity, { moving: random() < 0.5 }),
    (entity, box) => {
      box.solid = !box.solid;
      if (Collider[entity]) Collider[entity].solid = box.solid;
      else setMesh(world, entity, box);
    },
    (entity, box) => addCollider(world, entity, box),
    (entity) => boxes.delete(entity) && removeEntity(world, entity),
    (entity) => {
      setTransform(world, entity, { moving: true });
      renderFrame(world);
      place(entity)[0] += 1;
      renderFrame(world);
    },
  ];
  let hits = 0;
  for (let step = 0; step < 400; step++) {
    while (boxes.size < 40) boxes.set(block(somewhere(), 1), { solid: true });
    const entity = [...boxes.keys()][Math.floor(random() * boxes.size)];
    changes[step % changes.length](entity, boxes.get(entity));
    if (step % 100 === 0) await sightline.buildTree(world);
    for (const [x, y] of [boxes.has(entity) ? place(entity) : somewhere(), somewhere()]) {
      const inLine = [...boxes.keys()].filter(
        (each) => boxes.get(each).solid && Math.max(Math.abs(place(each)[0] - x), Math.abs(place(each)[1] - y)) < 0.5,
      );
      const [nearest] = inLine.sort((a, b) => place(b)[2] - place(a)[2]);
      expect(traceRay(world, { origin: [x, y, 20], direction: [0, 0, -1] })?.entity).toBe(nearest);
      if (nearest) hits++;
    }
  }
  expect(hits).toBeGreaterThan(300);
  resetWorld(world);
  expect(traceBody(world, { from: [4, 4, 20], motion: [0, 0, -40], radius: 9 })).toBeUndefined();
  const fresh = block([0, 1, -3], 1);
  expect(traceRay(world, NORTH).entity).toBe(fresh);
});

test.each([
  ['zbuffer', false, false],
  ['zbuffer', true, true],
  ['bsp', false, true],
])(
  'with a walker and a %s camera, adding static quads (solid: %s) builds a tree: %s',
  async (visibility, solid, isBuilt) => {
    const { world, block, walker } = await createField();
    walker([0, 0, 0], {}, false);
    sightline.addCamera(world, { visibility, width: 4, height: 4 });
    run(world, 0.2);
    const tree = sightline.getTree(world);
    expect(tree).toBeDefined();
    const quads = [1, 2].map((k) => {
      const quad = block([k, 1, -3], [1, 1, 0], { solid });
      run(world, 0.5);
      return quad;
    });
    expect(sightline.getTree(world) !== tree).toBe(isBuilt);
    setMesh(world, quads[0], { solid: true });
    run(world, 0.5);
    expect(sightline.getTree(world)).not.toBe(tree);
  },
);
