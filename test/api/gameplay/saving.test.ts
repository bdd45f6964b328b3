import { readFileSync } from 'node:fs';
import * as ecs from 'bitecs';
import { array, f32, ref, str, u8 } from 'bitecs/serialization';
import fc from 'fast-check';
import * as s from 'sightline';
import { setFrontLayers } from 'sightline/effects';
import * as game from 'sightline/gameplay';
import { bakeLight } from 'sightline/light';
import { describe, expect, test } from 'vitest';
import { readPacket, writePacket } from '../../../src/saving/packet.ts';
import { block, floor } from '../../light/baking-support.ts';
import { copyPicture, countDifferences, paintTexture } from '../../reference/stage.ts';
import { createArm, run } from '../../systems/gameplay-support.ts';

const { saveWorld, loadWorld } = game;

const level = s.createScene({
  nodes: [
    floor(30),
    { ...block([1, 1, 1], [-3, 0.5, 2]), name: 'pickup', properties: { classname: 'pickup' } },
    { ...block([2, 3, 0.2], [3, 1.5, 0]), name: 'door', mover: { kind: 'door', path: [0, 3].map((y) => [0, y, 0]) } },
    s.createSceneNode({
      name: 'lamp',
      position: [0, 3, 3],
      light: { kind: 'point', color: [1, 0.5, 0, 1], intensity: 1, range: 9, innerAngle: 0, outerAngle: 1 },
    }),
  ],
});
const assets = {
  level,
  arm: createArm(),
  crate: { geometry: s.createBox(), material: s.createMaterial({ color: '#38f' }) },
  skies: [paintTexture(2, 2, (x, y) => [90 * x, 90 * y, 60, 255])],
};

/** Each world has stores of its own, since ids mean different things in each. */
function createComponents() {
  return {
    Enemy: {},
    Health: { points: new Float32Array(500), label: str([]), foe: ref([]), scars: array(u8) },
    Bag: ecs.aos({ owner: ref([]) }),
    Score: [],
    Hunts: ecs.createRelation(ecs.withStore(() => ({ anger: f32([]) }))),
  };
}

async function createEmpty(index?) {
  const world = await s.installRenderer(ecs.createWorld(index));
  const components = createComponents();
  return { world, ...s.getComponents(world), ...components, options: { assets, components } };
}

async function createGame(visibility: s.Visibility = 'zbuffer', index?) {
  const stage = await createEmpty(index);
  const { world, Controls, Enemy, Health, Bag, Score, Hunts } = stage;
  const root = s.addScene(world, level);
  const [pickup, door] = ['pickup', 'door'].map((name) => s.findByName(world, root, name));
  const size = { width: 64, height: 48 };
  const camera = s.addCamera(world, { ...size, eye: [0, 1.6, 9], visibility, sky: assets.skies[0], fov: 1.2 });
  game.addWalkControls(world, camera, { speed: 1 });
  s.addMesh(world, { ...assets.crate, parent: camera, position: [1, -1, -3], layers: 2 });
  setFrontLayers(world, camera, 2);
  s.addDaylight(world, { sky: 'white', castsShadow: false, sunStrength: 0.4 });
  s.addLight(world, { kind: 'spot', position: [0, 5, 4], direction: [0, -1, 0], color: '#0f0' });
  const enemy = s.addScene(world, assets.arm, { position: [-2, 0, -1], solid: false });
  const twin = s.cloneEntity(world, enemy, { position: [0, 0, -4] });
  game.playAnimation(world, enemy, 'reach');
  game.playAnimation(world, twin, 'lean', { onDemand: true });
  const crate = s.addMesh(world, { geometry: assets.crate.geometry, position: [0, 0.5, 3], rotation: [0, 1, 0, 3] });
  ecs.addComponents(world, enemy, Enemy, Health, Bag, Hunts(camera));
  [Health.points[enemy], Health.label[enemy], Health.foe[enemy], Health.scars[enemy]] = [7.5, 'ünd', crate, [1, 2]];
  Bag[enemy] = { owner: crate, price: '$5', limit: Infinity, holds: [assets.crate.material] };
  Hunts(camera).anger[enemy] = 0.25;
  const tally = ecs.addEntity(world, Score);
  Score[tally] = 12;

  run(world, 0.3, 10);
  game.playAnimation(world, enemy, 'bend', { fade: 2 });
  game.mixAnimation(world, enemy, 'lean', 0.5);
  game.moveNode(world, door, 1, { speed: 1 });
  Object.assign(Controls[camera], { move: [0.3, 0, 1], turnRate: [0.1, 0, 0], jump: true });
  run(world, 0.2, 10);
  return { ...stage, root, pickup, door, camera, enemy, twin, crate, tally };
}

/** The picture now, and those of the next half second. */
function film(world) {
  const [camera] = ecs.query(world, [s.getComponents(world).Camera]);
  return [0, 0.1, 0.2, 0.2].map((seconds) => {
    s.renderFrame(world, seconds);
    return copyPicture(s.getPicture(world, camera));
  });
}

function expectSameFilm(actual, expected) {
  expect(actual.map((picture, k) => countDifferences(picture, expected[k]))).toEqual([0, 0, 0, 0]);
  expect(countDifferences(expected[0], expected[3])).toBeGreaterThan(300);
}

function wreck({ world, root, pickup, door, camera, enemy, twin, crate, Score, tally, Enemy, Hunts, Daylight }) {
  for (const entity of [pickup, s.findByName(world, root, 'lamp'), enemy]) s.removeWithDescendants(world, entity);
  ecs.removeEntity(world, ecs.query(world, [Daylight])[0]);
  s.addDaylight(world, { sky: 'white', sunColor: '#f00' });
  s.addScene(world, assets.arm, { position: [1, 0, 2] });
  s.setTransform(world, crate, { parent: twin, scale: 3, moving: true });
  s.setMesh(world, crate, { material: assets.crate.material });
  s.setCamera(world, camera, { eye: [5, 5, 5], sky: undefined, fog: { color: '#fff', near: 0, far: 9 } });
  s.addFlyControls(world, camera);
  game.stopAnimation(world, twin);
  game.moveNode(world, door, 0, { speed: Infinity });
  ecs.addComponents(world, crate, Enemy, Hunts(twin));
  Score[tally] = 99;
  run(world, 0.2, 10);
}

function expectOwnData({ world, Enemy, Health, Bag, Score, Hunts }, ids, saved) {
  const [enemy, crate, camera, tally] = ['enemy', 'crate', 'camera', 'tally'].map((name) => ids.get(saved[name]));
  expect([...ecs.query(world, [Enemy]), ...ecs.query(world, [Hunts(ecs.Wildcard)])]).toEqual([enemy, enemy]);
  expect(Object.values(Health).map((column) => column[enemy])).toEqual([7.5, 'ünd', crate, [1, 2]]);
  expect(Bag[enemy]).toEqual({ owner: crate, price: '$5', limit: Infinity, holds: [assets.crate.material] });
  expect(Bag[enemy].holds[0]).toBe(assets.crate.material);
  expect(ecs.getRelationTargets(world, enemy, Hunts)).toEqual([camera]);
  expect([Hunts(camera).anger[enemy], Score[tally]]).toEqual([0.25, 12]);
}

function expectRefusal(call, words) {
  expect(call).toThrow(expect.objectContaining({ name: 'SightlineError', message: expect.stringContaining(words) }));
}

test.each(s.VISIBILITY_METHODS)('a load gives the same pixels, then and afterwards: %s', async (visibility) => {
  const saved = await createGame(visibility);
  const { world, options, camera, root, door } = saved;
  const bytes = saveWorld(world, options);
  const [count, { elapsed }] = [ecs.getAllEntities(world).length, s.getClock(world)];
  const expected = film(world);

  const fresh = await createEmpty();
  for (let k = 0; k < 5; k++) ecs.addEntity(fresh.world);
  expectOwnData(fresh, loadWorld(fresh.world, bytes.buffer, fresh.options), saved);
  expect(s.getClock(fresh.world).elapsed).toBe(elapsed);
  expectSameFilm(film(fresh.world), expected);

  wreck(saved);
  const ids = loadWorld(world, bytes, options);
  expectOwnData(saved, ids, saved);
  expect([camera, root, door].map((id) => ids.get(id))).toEqual([camera, root, door]);
  expect(ecs.getAllEntities(world)).toHaveLength(count);
  expect(game.findNodes(world, root, 'pickup')).toEqual([ids.get(saved.pickup)]);
  expectSameFilm(film(world), expected);
  expect(loadWorld(world, bytes, options)).toEqual(ids);
});

test('a stored save of version 1 still loads', async () => {
  const stage = await createEmpty();
  const { world, Animation, Camera, Enemy, Health, Mover, Transform, WalkControls } = stage;
  loadWorld(world, readFileSync(new URL('../../fixtures/save-v1.bin', import.meta.url)), stage.options);
  const [enemy, door, camera] = [Enemy, Mover, Camera].map((component) => ecs.query(world, [component])[0]);
  expect([Health.label[enemy], Transform[enemy].position, Transform[door].name]).toEqual(['ünd', [-2, 0, -1], 'door']);
  expect(Animation[enemy]).toMatchObject({ clip: assets.arm.animations[2], time: expect.closeTo(0.2, 9) });
  expect([Mover[door].progress, WalkControls[camera].speed]).toEqual([expect.closeTo(0.2 / 3, 9), 1]);
  const pictures = film(world);
  expect(countDifferences(pictures[0], pictures[3])).toBeGreaterThan(300);
});

test("a save from the page's last visit takes over the camera and the level that this visit has made", async () => {
  const saved = await createGame();
  const bytes = saveWorld(saved.world, saved.options);
  const { world, options, Camera } = await createEmpty();
  const camera = s.addCamera(world, { width: 10, height: 20 });
  const root = s.addScene(world, level);
  const tree = await s.buildTree(world).then(() => s.getTree(world));
  const ids = loadWorld(world, bytes, options);
  expect([ids.get(saved.camera), ids.get(saved.root)]).toEqual([camera, root]);
  expect(Camera[camera]).toMatchObject({ width: 10, height: 20, sky: assets.skies[0] });
  s.renderFrame(world);
  expect(s.getTree(world)).toBe(tree);
});

test('a mirror follows frame by frame, keeps what is its own, and hears only of what comes and goes', async () => {
  const source = await createGame();
  const mirror = await createEmpty(ecs.createEntityIndex(ecs.withVersioning(8)));
  const own = s.addTransform(mirror.world, { name: 'own' });
  const options = { ...mirror.options, skip: (entity) => entity === own };
  const send = () => loadWorld(mirror.world, saveWorld(source.world, source.options), options);
  const ids = send();
  const events = [];
  for (const name of ['Transform', 'Mesh', 'WalkControls', 'Animation', 'Enemy'])
    for (const [event, hook] of Object.entries({ onAdd: ecs.onAdd, onRemove: ecs.onRemove }))
      ecs.observe(mirror.world, hook(mirror[name]), () => void events.push(`${event} ${name}`));
  for (let frame = 0; frame < 5; frame++) {
    if (frame === 2) ecs.removeEntity(source.world, source.pickup);
    s.renderFrame(source.world, 0.1);
    send();
    s.renderFrame(mirror.world);
    const pictures = [s.getPicture(source.world, source.camera), s.getPicture(mirror.world, ids.get(source.camera))];
    expect(countDifferences(pictures[0], pictures[1])).toBe(0);
  }
  expect(events.sort()).toEqual(['onRemove Mesh', 'onRemove Transform']);
  expect(mirror.Transform[own].name).toBe('own');
});

test('versioned ids, prefabs and their instances come back', async () => {
  const { world, Score, Mesh } = await createEmpty(ecs.createEntityIndex(ecs.withVersioning(8)));
  const prefab = s.addMesh(world, { ...assets.crate, entity: ecs.addPrefab(world) });
  const instance = ecs.addEntity(world, ecs.IsA(prefab));
  ecs.removeComponent(world, instance, Mesh);
  let tally = ecs.addEntity(world);
  while (tally > 0) {
    ecs.removeEntity(world, tally);
    tally = ecs.addEntity(world);
  }
  ecs.addComponent(world, tally, Score);
  Score[tally] = 3;
  const fresh = await createEmpty();
  const bytes = saveWorld(world, { assets, components: { Score, IsA: ecs.IsA } });
  const ids = loadWorld(fresh.world, bytes, { assets, components: { IsA: ecs.IsA, Score: fresh.Score } });
  expect(fresh.Score[ids.get(tally)]).toBe(3);
  expect([...ecs.query(fresh.world, [ecs.IsA(ids.get(prefab))])]).toEqual([ids.get(instance)]);
  expect([fresh.Mesh[ids.get(prefab)].geometry, ...ecs.query(fresh.world, [fresh.Mesh])]).toEqual([
    assets.crate.geometry,
  ]);
});

test('a body that was in a trigger does not enter it again, and a load sweeps through none', async () => {
  const { world } = await createEmpty();
  const [body, near, between] = [0, 0, 5].map((x) => s.addTransform(world, { position: [x, 0, 0] }));
  game.addCollider(world, body);
  for (const entity of [near, between]) game.addTrigger(world, entity);
  const camera = s.addCamera(world, { width: 2, height: 2 });
  game.addFollowControls(world, camera, { target: body });
  run(world, 0.2, 10);
  const bytes = saveWorld(world);
  game.teleport(world, body, { position: [10, 0, 0] });
  run(world, 0.2, 10);
  const fresh = await s.createRenderWorld();
  ecs.addEntity(fresh);
  for (const target of [world, fresh]) {
    const ids = loadWorld(target, bytes);
    s.renderFrame(target, 0.1);
    const { Trigger, FollowControls } = s.getComponents(target);
    expect(Trigger[ids.get(near)]).toMatchObject({ inside: [ids.get(body)], entered: [], left: [] });
    expect(Trigger[ids.get(between)]).toMatchObject({ inside: [], entered: [], left: [] });
    expect(FollowControls[ids.get(camera)].target).toBe(ids.get(body));
  }
});

test('baked light comes back, also on a part that had been removed', async () => {
  const scene = s.createScene({ nodes: level.nodes.slice(0, 2) });
  const { bakedLight: light } = await bakeLight(scene, { quality: 'draft' });
  const { world } = await createEmpty();
  const root = s.addScene(world, scene);
  s.addCamera(world, { width: 32, height: 24, eye: [-1, 3, 5], target: [-3, 0, 2] });
  const [plain] = film(world);
  s.setBakedLight(world, root, light);
  const [expected] = film(world);
  expect(countDifferences(plain, expected)).toBeGreaterThan(100);
  const bytes = saveWorld(world, { assets: { scene, light } });
  ecs.removeEntity(world, s.findByName(world, root, 'pickup'));
  for (const target of [world, await s.createRenderWorld()]) {
    loadWorld(target, bytes, { assets: { scene, light } });
    expect(countDifferences(film(target)[0], expected)).toBe(0);
  }
});

describe('refusals', () => {
  /** The text of a save that was tampered with, under a right checksum. */
  function forge(bytes, change) {
    const [text, ...rest] = readPacket(bytes);
    return writePacket([new TextEncoder().encode(change(new TextDecoder().decode(text))), ...rest]);
  }

  test('a damaged or foreign save leaves the world as it was', async () => {
    const stage = await createGame();
    const { world, options } = stage;
    const bytes = saveWorld(world, options);
    wreck(stage);
    const describeWorld = () => new TextDecoder().decode(readPacket(saveWorld(world, options))[0]);
    const listEntities = () => JSON.parse(describeWorld()).entities.sort((a, b) => a.id - b.id);
    const [before, ids] = [listEntities(), ecs.getAllEntities(world)];
    const load =
      (damaged, changes = {}) =>
      () =>
        loadWorld(world, damaged, { ...options, ...changes });

    fc.assert(
      fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
        expectRefusal(load(bytes.map((byte, k) => (k === at ? byte ^ bits : byte))), 'save');
        expectRefusal(load(bytes.subarray(0, at)), 'save');
      }),
      { seed: 1, numRuns: 60 },
    );
    expectRefusal(load(new TextEncoder().encode('<!doctype html><title>404</title>')), 'not a save');
    expectRefusal(load(null), 'bytes must be');
    expectRefusal(load(bytes.map((byte, k) => (k === 7 ? 2 : byte))), 'version 2');
    expectRefusal(load(bytes, { assets: { ...assets, crate: undefined } }), 'crate/geometry');
    const longer = { ...level, nodes: [...level.nodes, floor(1)] };
    expectRefusal(load(bytes, { assets: { ...assets, level: longer } }), 'assets.level');
    expectRefusal(load(bytes, { components: {} }), 'Enemy');
    expectRefusal(load(bytes, { components: { ...options.components, Health: { points: [] } } }), 'components.Health');
    // These are found only once the world has begun to change.
    expectRefusal(load(forge(bytes, (text) => text.replace('"gravity":20', '"gravity":-1'))), 'gravity');
    expectRefusal(load(forge(bytes, (text) => text.replace('"morphWeights":[', '"misspelt":['))), 'damaged');
    expectRefusal(load(forge(bytes, (text) => text.slice(9))), 'damaged');
    expect(ecs.getAllEntities(world)).toEqual(ids);
    expect(listEntities()).toEqual(before);
    s.renderFrame(world);
  });

  test('what could not come back is refused when it is saved, by name', async () => {
    const { world, Transform } = await createEmpty();
    const entity = s.addMesh(world, { name: 'rock', geometry: s.createBox() });
    expectRefusal(() => saveWorld(world), '("rock") has a geometry that is not in assets');
    expect(loadWorld(world, saveWorld(world, { skip: () => true }), { skip: () => true }).size).toBe(0);
    ecs.removeEntity(world, entity);
    const loop = { self: {} };
    loop.self = loop;
    for (const [Mine, words] of [
      [{ name: [0, 'text'] }, 'Mine.name[1] is of type string'],
      [{ speed: 3 }, 'Mine.speed must be an array'],
      [[0, { seen: new Set() }], 'holds a Set'],
      [[0, loop], 'holds itself'],
    ]) {
      ecs.addEntity(world, Mine);
      expectRefusal(() => saveWorld(world, { components: { Mine } }), words);
      ecs.resetWorld(world);
    }
    expectRefusal(() => saveWorld(world, { components: { Transform } }), 'leave it out');
    expectRefusal(() => saveWorld(world, { components: [{}] as never }), 'names them');
    expectRefusal(() => saveWorld(world, { assets: level }), 'names them');
    expectRefusal(() => saveWorld(world, { asset: {} } as never), '"asset"');
  });
});
