import {
  addComponent,
  addEntity,
  createEntityIndex,
  createWorld,
  entityExists,
  query,
  removeComponent,
  removeEntity,
  withVersioning,
} from 'bitecs';
import {
  addCamera,
  addMesh,
  addTransform,
  createBox,
  findByName,
  getComponents,
  getPicture,
  getRendererInfo,
  getView,
  installRenderer,
  listDescendants,
  pick,
  removeWithDescendants,
  renderFrame,
  setAppearance,
  setCamera,
  setMesh,
  setTransform,
  VISIBILITY_METHODS,
} from 'sightline';
import { readBuffers, setProbes } from 'sightline/inspect';
import { describe, expect, test } from 'vitest';
import {
  BLACK,
  BLUE,
  copyPicture,
  countDifferences,
  countPixels,
  createStage,
  EXACT_METHODS,
  expectRight,
  flatView,
  RED,
  rectangle,
  sketch,
  unlit,
  WHITE,
} from '../reference/stage.ts';

const DOT = rectangle([0, 0, 1, 1]);

describe.each(VISIBILITY_METHODS)('%s', (visibility) => {
  test('a mesh that gets a removed one’s id inherits nothing, and the old geometry is freed', async () => {
    const stage = await createStage({ ...flatView(4, 1), visibility });
    const parent = stage.group({ position: [1, 0, 0] });
    const large = rectangle([0, 0, 1, 1], 0, { positions: new Float32Array(30_000), uvs: undefined });
    const old = stage.add(large, unlit('#f00'), {
      parent,
      tint: '#0f08',
      layers: 4,
      scale: 2,
      moving: true,
      name: 'old',
    });
    stage.draw();
    const { usedBytes } = getRendererInfo(stage.world);
    removeEntity(stage.world, old);
    expect(getRendererInfo(stage.world).usedBytes).toBeLessThan(usedBytes - 120_000);
    expect(stage.add(DOT, unlit())).toBe(old);
    expect(stage.draw({ layers: 1 }).data).toEqual(Uint8Array.from([WHITE, BLACK, BLACK, BLACK].flat()));
    expect(getComponents(stage.world).Transform[old]).toMatchObject({ name: '', parent: 0, isMoving: false });
    expect(listDescendants(stage.world, parent)).toEqual([parent]);
  });

  test('two worlds that share a geometry and a material leave each other alone', async () => {
    const material = unlit();
    const stages = [
      await createStage({ ...flatView(4, 1), visibility }),
      await createStage({ ...flatView(4, 1), visibility }),
    ];
    const [first, second] = stages.map((stage, k) => stage.add(DOT, material, { position: [k, 0, 0] }));
    expect(first).toBe(second);
    expect(stages.map((stage) => sketch(stage.draw()))).toEqual([['#...'], ['.#..']]);
    removeEntity(stages[0].world, first);
    expect(stages.map((stage) => sketch(stage.draw()))).toEqual([['....'], ['.#..']]);
  });

  test('a camera draws the visible meshes that share a layer with it', async () => {
    const stage = await createStage({ ...flatView(4, 1), visibility });
    const parent = stage.group({});
    for (const [x, layers] of [1, 2, 3, 2 ** 31].entries())
      stage.add(DOT, unlit(), { parent, layers, position: [x, 0, 0] });
    await stage.build();
    expect([1, 2, 1 << 31, 0, -1].flatMap((layers) => sketch(stage.draw({ layers })))).toEqual([
      '#.#.',
      '.##.',
      '...#',
      '....',
      '####',
    ]);
    setAppearance(stage.world, parent, { visible: false });
    expect(sketch(stage.draw())).toEqual(['....']);
  });
});

test('versioned ids work, however often they are used again', async () => {
  const world = await installRenderer(createWorld(createEntityIndex(withVersioning(8))));
  const camera = addCamera(world, { ...flatView(2, 1), visibility: 'bsp' });
  setProbes(world, camera, { buffers: true });
  const ids = new Set();
  for (let round = 0; round < 300; round++) {
    const parent = addMesh(world, { geometry: DOT });
    const child = addMesh(world, { geometry: DOT, parent, position: [1, 0, 0], moving: round % 2 === 0 });
    renderFrame(world);
    expect([...readBuffers(world, camera).entities]).toEqual([parent >>> 0, child >>> 0]);
    expect(pick(world, camera, 1.5, 0.5).entity).toBe(child);
    removeWithDescendants(world, parent);
    ids.add(child);
  }
  expect(ids.size).toBeGreaterThan(200);
});

describe('transforms', () => {
  test('a moving entity is drawn where its fields say, with its children; a static one waits for setTransform', async () => {
    const stage = await createStage(flatView(6, 1));
    const { Transform, Moving } = getComponents(stage.world);
    const parent = stage.add(DOT, unlit());
    stage.add(DOT, unlit(), { parent, position: [2, 0, 0] });
    stage.draw();
    Transform[parent].position[0] = 1;
    expect(sketch(stage.draw())).toEqual(['#.#...']);
    addComponent(stage.world, parent, Moving);
    expect(sketch(stage.draw())).toEqual(['.#.#..']);
    Transform[parent].scale[0] = 1.5;
    expect(sketch(stage.draw({ visibility: 'bsp' }))).toEqual(['.#..#.']);
    expect(stage.counters.trianglesOutsideTree).toBe(4);
    removeComponent(stage.world, parent, Moving);
    stage.draw();
    expect(stage.counters.trianglesOutsideTree).toBe(0);
  });

  test('children stay where they were when their parent is removed', async () => {
    const stage = await createStage();
    const parent = stage.group({ position: [1, 0, 0], rotation: [1, 2, 3, 4], scale: -1.5 });
    const child = stage.add(createBox({ width: 2 }), undefined, {
      parent,
      position: [0, 0.5, 0],
      rotation: [0, 1, 0, 2],
    });
    removeEntity(stage.world, parent);
    const verdict = stage.judge().ids(stage.probe());
    expect(verdict.covered).toBeGreaterThan(100);
    expectRight(verdict);
    expect(getComponents(stage.world).Transform[child].parent).toBe(0);
  });

  test('a family is listed in order, searched by name, moved between parents and removed whole', async () => {
    const { world, group } = await createStage();
    const root = group({});
    const [a, b, c] = ['a', 'b', 'c'].map((name) => group({ name, parent: root }));
    setTransform(world, b, { parent: a });
    expect([listDescendants(world, root), findByName(world, a, 'b'), findByName(world, a, 'c')]).toEqual([
      [root, a, b, c],
      b,
      undefined,
    ]);
    removeWithDescendants(world, a);
    expect([listDescendants(world, root), entityExists(world, b)]).toEqual([[root, c], false]);
  });

  test('a chain of 20,000 parents overflows no stack', async () => {
    const { world, draw } = await createStage(flatView(4, 1));
    const root = addTransform(world);
    let parent = root;
    for (let k = 0; k < 20_000; k++) parent = addTransform(world, { parent, position: [1e-4, 0, 0] });
    addMesh(world, { geometry: DOT, parent });
    expect(sketch(draw())).toEqual(['..#.']);
    removeWithDescendants(world, root);
    expect(sketch(draw())).toEqual(['....']);
  });

  test('a mesh may be put on an entity of the game’s own, and taken off again', async () => {
    const stage = await createStage(flatView(2, 1));
    const entity = addEntity(stage.world);
    stage.add(DOT, unlit('#f00'), { entity, position: [1, 0, 0] });
    stage.add(DOT, unlit('#00f'), { entity });
    expect([...stage.draw().data]).toEqual([...BLACK, ...BLUE]);
    removeComponent(stage.world, entity, getComponents(stage.world).Mesh);
    expect([sketch(stage.draw()), entityExists(stage.world, entity)]).toEqual([['..'], true]);
  });
});

describe('cameras', () => {
  test('several on one world each draw what they would alone', async () => {
    const stage = await createStage();
    const { world } = stage;
    for (const x of [-1, 0.2]) stage.add(createBox(), undefined, { position: [x, x / 2, 0], rotation: [x, 1, 0, 2] });
    await stage.build();
    const settings = VISIBILITY_METHODS.map((visibility, k) => ({
      ...stage.lens,
      visibility,
      eye: [k, 1, 4] as [number, number, number],
      width: 20 + 50 * k,
      height: 40 - 7 * k,
    }));
    const alone = settings.map((each) => [stage.draw(each), stage.counters.pixelsShaded] as const);
    const cameras = settings.map((each) => addCamera(world, each));
    renderFrame(world);
    cameras.forEach((camera, k) => {
      expect(countDifferences(getPicture(world, camera), alone[k][0])).toBe(0);
      expect(getComponents(world).Camera[camera].counters.pixelsShaded).toBe(alone[k][1]);
    });
    removeEntity(world, cameras[0]);
    expect(query(world, [getComponents(world).Camera])).toHaveLength(4);
  });

  test('one that is not enabled keeps its picture', async () => {
    const stage = await createStage(flatView(2, 2));
    const mesh = stage.add(DOT, unlit('#f00'));
    stage.draw();
    setMesh(stage.world, mesh, { visible: false });
    expect([false, true].map((enabled) => countPixels(stage.draw({ enabled }), RED))).toEqual([1, 0]);
  });

  test('one that rides a parent sees from there, unstretched by its scale', async () => {
    const stage = await createStage({ eye: [7, 0, 0] });
    stage.add(createBox({ depth: 3 }), undefined, { position: [0, 0.4, 1] });
    const parent = stage.group({ position: [1, 0, 0], rotation: [0, 1, 0, 1], scale: [2, 5, 3], moving: true });
    const rider = addCamera(stage.world, { ...stage.lens, parent, eye: [0, 0, 2] });
    expect(countDifferences(stage.draw(), copyPicture(getPicture(stage.world, rider)))).toBe(0);
    expect(stage.counters.pixelsShaded).toBeGreaterThan(50);
  });

  test.each(EXACT_METHODS)(
    'looking straight down, with up along the view, gives a valid picture: %s',
    async (visibility) => {
      const stage = await createStage({ visibility, eye: [0, 5, 0], up: [0, 1, 0] });
      stage.add(createBox(), unlit(), { position: [1, 0, -0.5] });
      const frame = stage.probe();
      expect(getComponents(stage.world).Camera[stage.camera].clipFromWorld.every(Number.isFinite)).toBe(true);
      stage.lens.up = [0, 0, -1];
      expectRight(stage.judge().ids(frame));
      expect(countPixels(frame.picture, WHITE)).toBeGreaterThan(40);
    },
  );

  test('a new eye keeps the direction of view, and getView gives back what was set', async () => {
    const { world, camera } = await createStage({ eye: [1, 2, 3], target: [1, 5, -1] });
    setCamera(world, camera, { eye: [0, 0, 0], near: 2 });
    const closeTo = (point) => point.map((value) => expect.closeTo(value, 12));
    expect(getView(world, camera)).toMatchObject({
      target: closeTo([0, 3, -4]),
      up: closeTo([0, 0.8, 0.6]),
      projection: { near: 2, far: 100 },
    });
  });
});
