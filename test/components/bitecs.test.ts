// Each thing in bitECS's API, tried on each of our components.
import * as ecs from 'bitecs';
import * as serialization from 'bitecs/serialization';
import * as s from 'sightline';
import * as effects from 'sightline/effects';
import * as game from 'sightline/gameplay';
import { describe, expect, test } from 'vitest';
import { createStage, flatView, rectangle, sketch, unlit } from '../reference/stage.ts';
import { createArm } from '../systems/gameplay-support.ts';

const DOT = rectangle([0, 0, 1, 1]);
const ARM = createArm();
const PATH = game.createPath([0, 9].map((x) => ({ eye: [x, 0, 1], target: [x, 0, 0], up: [0, 1, 0] })));
const DOOR = s.createScene({
  nodes: [s.createSceneNode({ name: 'door', mover: { kind: 'door', path: [0, 2].map((y) => [0, y, 0]) } })],
});

const placed = (world, entity) => s.addTransform(world, { entity });
const camera = (world, entity) => s.addCamera(world, { entity, width: 4, height: 4 });
const componentsOf = (world) => ({ ...s.getComponents(world), ...effects.getEffectComponents(world) });

/**
 * `host` gives an entity what the component needs, and `add` gives it the component with the values `given`. `bare` is what
 * a bare `addComponent` makes; without it, that is refused by the name in `adder`. An optional one is refused in any case,
 * until its function has been called in the world. `set` takes `good`, and refuses `bad`.
 */
const ROWS = {
  Transform: {
    add: (world, entity, given) => s.addTransform(world, { entity, ...given }),
    given: { position: [1, 2, 3] },
    bare: { position: [0, 0, 0], scale: [1, 1, 1] },
    good: { name: 'set' },
    bad: { position: [0, Number.NaN, 0] },
  },
  Mesh: {
    add: (world, entity, given) => s.addMesh(world, { entity, ...given }),
    given: { geometry: DOT, layers: 5 },
    bare: { visible: true, layers: 1 },
    good: { visible: false },
    bad: { geometry: {} },
  },
  Light: {
    add: (world, entity, given) => s.addLight(world, { entity, ...given }),
    given: { kind: 'spot', intensity: 3 },
    bare: { kind: 'point', intensity: 1 },
    good: { range: 7 },
    bad: { range: -1 },
  },
  Camera: {
    add: (world, entity, given) => s.addCamera(world, { entity, ...given }),
    given: { width: 8, height: 6 },
    bare: { width: 640, height: 360 },
    good: { enabled: false },
    bad: { width: -1 },
  },
  Daylight: {
    add: (world, entity, given) => s.addDaylight(world, { entity, ...given }),
    given: { sky: 'white' },
    bare: { sky: 'clear' },
    good: { sunStrength: 2 },
    bad: { azimuth: 90 },
  },
  Controls: {
    add: (world, entity, given) => ecs.setComponent(world, entity, s.getComponents(world).Controls, given),
    given: { move: [0, 0, 1] },
    bare: { move: [0, 0, 0], jump: false },
    good: { jump: true },
    bad: { move: [1] },
  },
  FlyControls: {
    host: placed,
    add: s.addFlyControls,
    given: { speed: 9 },
    bare: { speed: 5 },
    good: { free: true },
    bad: { speed: 0 },
  },
  Model: {
    add: (world, entity, { scene }) => s.addScene(world, scene, { entity }),
    given: { scene: ARM },
    adder: 'addScene',
    bad: { scene: DOOR },
  },
  OrbitControls: {
    host: camera,
    add: game.addOrbitControls,
    given: { maxDistance: 9 },
    adder: 'addOrbitControls',
    bare: { maxDistance: 1e12 },
    good: { maxPitch: 0 },
    bad: { minDistance: -1 },
  },
  WalkControls: {
    host: placed,
    add: game.addWalkControls,
    given: { speed: 9 },
    adder: 'addWalkControls',
    bare: { speed: 4 },
    good: { gravity: 3 },
    bad: { radius: -1 },
  },
  PathFollower: {
    host: placed,
    add: (world, entity, { path, speed }) => game.followPath(world, entity, path, { speed }),
    given: { path: PATH, speed: 3 },
    adder: 'followPath',
    good: { distance: 1 },
    bad: { speed: Number.NaN },
  },
  FollowControls: {
    host: camera,
    add: (world, entity, given) => game.addFollowControls(world, entity, { ...given, target: s.addTransform(world) }),
    given: { distance: 3 },
    adder: 'addFollowControls',
    bare: { target: 0, distance: 5 },
    good: { pitch: 0 },
    bad: { distance: -1 },
  },
  Collider: {
    add: game.addCollider,
    given: { shape: 'sphere', radius: 2 },
    adder: 'addCollider',
    bare: { shape: 'box', solid: true },
    good: { layers: 4 },
    bad: { shape: 'cone' },
  },
  Trigger: {
    add: game.addTrigger,
    given: { shape: 'sphere', radius: 2 },
    adder: 'addTrigger',
    bare: { shape: 'box' },
    good: { mask: 4 },
    bad: { radius: -1 },
  },
  Animation: {
    host: (world, entity) => s.addScene(world, ARM, { entity }),
    add: (world, entity, given) => game.playAnimation(world, entity, 'bend', given),
    given: { time: 0.5 },
    adder: 'playAnimation',
    bare: { clip: ARM.animations[0], time: 0 },
    good: { speed: 2 },
    bad: { time: Number.NaN },
  },
  Mover: {
    host: (world) => s.findByName(world, s.addScene(world, DOOR), 'door'),
    add: (world, entity, { goal }) => game.moveNode(world, entity, goal),
    given: { goal: 1 },
    adder: 'moveNode',
    bare: { goal: 0, progress: 0 },
    good: { speed: 9 },
    bad: { progress: 2 },
    isOwnEntity: true,
  },
  Emitter: {
    add: (world, entity, given) => effects.addEmitter(world, { entity, ...given }),
    given: { rate: 5 },
    adder: 'addEmitter',
    bare: { rate: 0 },
    good: { gravity: 3 },
    bad: { rate: -1 },
  },
  Decal: {
    add: (world, _, given) =>
      effects.addDecal(
        world,
        { entity: s.addMesh(world, { geometry: DOT }), point: [0.5, -0.5, 0], normal: [0, 0, 1] },
        given,
      ),
    given: { lifetime: 5 },
    adder: 'addDecal',
    good: { age: 1 },
    bad: { lifetime: -1 },
    isOwnEntity: true,
  },
};

function expectRefusal(call, words = '') {
  expect(call).toThrow(expect.objectContaining({ name: 'SightlineError', message: expect.stringContaining(words) }));
}

test('the table has every component that holds data', async () => {
  const { world } = await createStage();
  expect(['Moving', ...Object.keys(ROWS)].sort()).toEqual(Object.keys(componentsOf(world)).sort());
});

describe.each(Object.entries(ROWS))('%s', (name, row: Record<string, never>) => {
  const { host, add, given, bare, good, bad, adder, isOwnEntity } = row as ReturnType<typeof JSON.parse>;
  async function start(index?) {
    const world = await s.installRenderer(ecs.createWorld(index));
    const store = componentsOf(world)[name];
    const prepare = (entity = ecs.addEntity(world)) => host?.(world, entity) ?? entity;
    const make = (entity?) => {
      const prepared = prepare(entity);
      return add(world, prepared, given) ?? prepared;
    };
    return { world, store, prepare, make };
  }

  test('observers see the record as it comes and as it goes, with plain and with versioned ids', async () => {
    for (const index of [undefined, ecs.createEntityIndex(ecs.withVersioning(8))]) {
      const { world, store, make } = await start(index);
      const Mine = {};
      const seen = [];
      const note = (entity) => void seen.push({ ...store[entity] });
      // Controls has no function, and `set` adds a component before it gives it values.
      if (name !== 'Controls') ecs.observe(world, ecs.onAdd(store), note);
      for (const component of [store, Mine]) ecs.observe(world, ecs.onRemove(component), note);

      const first = make();
      ecs.addComponent(world, first, Mine);
      ecs.removeEntity(world, first);
      expect(store[first]).toBeUndefined();
      const second = make();
      ecs.removeComponent(world, second, store);
      expect(store[second]).toBeUndefined();
      expect(seen).toMatchObject(Array(name === 'Controls' ? 3 : 5).fill(given));
      s.renderFrame(world, 0.1);
    }
  });

  test('a bare addComponent gives defaults, or names the function to call, before and after resetWorld', async () => {
    const { world, store, prepare, make } = await start();
    const refuse = () => {
      const entity = prepare();
      expectRefusal(() => ecs.addComponent(world, entity, store), adder);
      expect([ecs.hasComponent(world, entity, store), ...ecs.query(world, [store])]).toEqual([false]);
    };
    if (adder) refuse();
    for (let round = 0; round < 2; round++) {
      const old = make();
      ecs.resetWorld(world);
      expect(store[old]).toBeUndefined();
      if (bare) {
        const entity = prepare();
        ecs.addComponents(world, entity, [{}, store]);
        expect(store[entity]).toMatchObject(bare);
        expect([...ecs.query(world, [store])]).toEqual([entity]);
        ecs.setComponent(world, entity, store, good);
        expect(store[entity]).toMatchObject(good);
      } else refuse();
      s.renderFrame(world, 0.1);
      ecs.resetWorld(world);
    }
  });

  test('set changes what it is given and no more, or refuses; getComponent gives what set takes', async () => {
    const { world, store, make } = await start();
    const entity = make();
    const before = ecs.getComponent(world, entity, store);
    expect(before).toMatchObject(given);
    const events = [];
    for (const [event, hook] of Object.entries({ onAdd: ecs.onAdd, onRemove: ecs.onRemove, onSet: ecs.onSet }))
      ecs.observe(world, hook(store), () => void events.push(event));
    for (const values of [bad, { misspelt: 1 }, 7]) expectRefusal(() => ecs.setComponent(world, entity, store, values));
    expect(ecs.getComponent(world, entity, store)).toEqual(before);
    if (!good) return;
    ecs.setComponent(world, entity, store, before);
    ecs.addComponent(world, entity, ecs.set(store, good));
    expect(ecs.getComponent(world, entity, store)).toEqual({ ...before, ...good });
    expect(store[entity]).toMatchObject(good);
    expect(events).toEqual(['onSet', 'onSet']);
    s.renderFrame(world, 0.1);
  });

  // These make or find their own entity, so no prefab can have one.
  if (!isOwnEntity)
    test('an instance gets its own copy from a prefab, even by way of another', async () => {
      const { world, store, make } = await start();
      const prefab = make(ecs.addPrefab(world));
      const variant = ecs.addPrefab(world);
      ecs.addComponent(world, variant, ecs.IsA(prefab));
      for (const base of [prefab, variant]) {
        const instance = ecs.addEntity(world, ecs.IsA(base));
        expect(store[instance]).toMatchObject(given);
        expect(store[instance]).not.toBe(store[base]);
        expect(ecs.query(world, [store])).toContain(instance);
        expect(ecs.query(world, [store])).not.toContain(base);
        s.renderFrame(world, 0.1);
        ecs.removeEntity(world, instance);
      }
      ecs.removeEntity(world, prefab);
      expect(store[prefab]).toBeUndefined();
      s.destroyRenderer(world);
      expect([store[variant], ecs.hasComponent(world, variant, store)]).toEqual([undefined, false]);
    });

  test('it goes with the target of a relation that removes its subjects', async () => {
    const { world, store, make } = await start();
    const entity = make();
    const owner = ecs.addEntity(world);
    ecs.addComponent(world, entity, ecs.createRelation(ecs.withAutoRemoveSubject)(owner));
    ecs.removeEntity(world, owner);
    expect(store[entity]).toBeUndefined();
    s.renderFrame(world, 0.1);
  });

  test('the serializers of data name the way that works, and leave the record alone', async () => {
    const { world, store, make } = await start();
    const entity = make();
    const buffer = new ArrayBuffer(1000);
    for (const call of [
      () => serialization.createSnapshotSerializer(world, [store], buffer)(),
      () => serialization.createSnapshotDeserializer(world, [store]),
      () => serialization.createSoASerializer([store], { buffer }),
      () => serialization.createSoADeserializer([store]),
      () => serialization.createAoSSerializer([store], { buffer }),
      () => serialization.createAoSDeserializer([store]),
    ])
      expectRefusal(call, 'saveWorld');
    expect(store[entity]).toMatchObject(given);
  });

  if (name !== 'Decal')
    test('saveWorld brings it back, in a new world and in its own', async () => {
      const { world, store, make } = await start();
      const entity = make();
      const options = { assets: { DOT, ARM, PATH, DOOR } };
      const bytes = game.saveWorld(world, options);
      ecs.removeComponent(world, entity, store);
      for (const target of [world, await s.createRenderWorld()]) {
        const ids = game.loadWorld(target, bytes, options);
        expect(componentsOf(target)[name][ids.get(entity)]).toMatchObject(given);
        s.renderFrame(target, 0.1);
      }
    });
});

test('onAdd(Transform) sees where a mesh, a child and a clone are put', async () => {
  const { world } = await createStage();
  const { Transform } = s.getComponents(world);
  const seen = [];
  ecs.observe(world, ecs.onAdd(Transform), (entity) => {
    seen.push([...Transform[entity].position, ...Transform[entity].worldFromObject.subarray(12, 15)]);
  });
  const parent = s.addMesh(world, { geometry: DOT, position: [1, 2, 3] });
  s.cloneEntity(world, s.addTransform(world, { parent, position: [1, 0, 0] }), { position: [0, 5, 0] });
  expect(seen).toEqual([
    [1, 2, 3, 1, 2, 3],
    [1, 0, 0, 2, 2, 3],
    [0, 5, 0, 1, 7, 3],
  ]);
});

test("onRemove of a game's component can read the transform, and remove the descendants", async () => {
  const stage = await createStage(flatView(3, 1));
  const { world } = stage;
  const Enemy = {};
  const enemy = stage.add(DOT, unlit(), { position: [1, 0, 0] });
  const gun = stage.add(DOT, unlit(), { parent: enemy, position: [1, 0, 0] });
  ecs.addComponent(world, enemy, Enemy);
  const seen = [];
  ecs.observe(world, ecs.onRemove(Enemy), (entity) => {
    seen.push(s.listDescendants(world, entity));
    s.removeWithDescendants(world, gun);
    seen.push(s.getComponents(world).Transform[entity].position);
  });
  ecs.removeEntity(world, enemy);
  expect(seen).toEqual([
    [enemy, gun],
    [1, 0, 0],
  ]);
  expect(sketch(stage.draw())).toEqual(['...']);
});

test('an observer of two components sees both records when one brings the other', async () => {
  const { world } = await createStage();
  const { Light, Transform } = s.getComponents(world);
  const seen = [];
  ecs.observe(
    world,
    ecs.onAdd(Light, Transform),
    (entity) => void seen.push(Light[entity].kind, Transform[entity].name),
  );
  ecs.addEntity(world, Light);
  expect(seen).toEqual(['point', '']);
});

test('set ends with what the function would have made', async () => {
  const { world } = await createStage();
  const { Light, Mesh } = s.getComponents(world);
  for (const [store, add, values] of [
    [Light, s.addLight, { kind: 'spot', outerAngle: 0.2 }],
    [Mesh, s.addMesh, { geometry: DOT, billboard: 'facing' }],
  ] as const) {
    const made = [ecs.addEntity(world, ecs.set(store, values)), add(world, values as never)];
    expect(ecs.getComponent(world, made[0], store)).toEqual(ecs.getComponent(world, made[1], store));
  }
});

describe.each(s.VISIBILITY_METHODS)('%s', (visibility) => {
  test('set(Transform) moves a static mesh, and set(Mesh) makes one', async () => {
    const stage = await createStage({ ...flatView(4, 1), visibility });
    const { Mesh, Transform } = s.getComponents(stage.world);
    const entity = ecs.addEntity(stage.world, Mesh);
    expect(sketch(stage.draw())).toEqual(['....']);
    ecs.setComponent(stage.world, entity, Mesh, { geometry: DOT, material: unlit() });
    await stage.build();
    expect(sketch(stage.draw())).toEqual(['#...']);
    ecs.setComponent(stage.world, entity, Transform, { position: [2, 0, 0] });
    expect(sketch(stage.draw())).toEqual(['..#.']);
  });

  test('a prefab and its children are neither drawn nor solid, and its instances and theirs are', async () => {
    const stage = await createStage({ ...flatView(8, 1), visibility });
    const { world } = stage;
    const { Transform } = s.getComponents(world);
    const prefab = stage.add(DOT, unlit(), { entity: ecs.addPrefab(world) });
    const child = stage.add(DOT, unlit(), { parent: prefab, position: [1, 0, 0] });
    s.setMesh(world, child, { tint: '#fff' });
    const at = (x) => ecs.set(Transform, { position: [x, 0, 0] });
    const instances = [ecs.addEntity(world, ecs.IsA(prefab), at(3)), ecs.addEntity(world, at(6), ecs.IsA(prefab))];
    await stage.build();
    expect(sketch(stage.draw())).toEqual(['...##.##']);
    const hits = [0, 1, 3, 6].map((x) => game.traceRay(world, { origin: [x + 0.3, -0.5, 1], direction: [0, 0, -1] }));
    expect(hits.map((hit) => hit?.entity)).toEqual([undefined, undefined, ...instances]);
    expectRefusal(() => s.setTransform(world, instances[0], { parent: prefab }), 'prefab');
  });
});

test("a clone, and an instance's children, take their colliders, triggers and emitters along", async () => {
  const { world } = await createStage();
  const { Collider, Trigger, Emitter } = componentsOf(world);
  const prefab = s.addTransform(world, { entity: ecs.addPrefab(world) });
  const child = effects.addEmitter(world, { parent: prefab, rate: 3 });
  game.addCollider(world, child, { radius: 2 });
  game.addTrigger(world, child, { radius: 4 });
  const shoot = () => game.traceRay(world, { origin: [0, 0, 9], direction: [0, 0, -1] });
  expect(shoot()).toBeUndefined();
  for (const make of [() => s.cloneEntity(world, prefab), () => ecs.addEntity(world, ecs.IsA(prefab))]) {
    const [root, copy] = s.listDescendants(world, make());
    expect([Collider[copy].radius, Trigger[copy].radius, Emitter[copy].rate]).toEqual([2, 4, 3]);
    expect(shoot()).toMatchObject({ entity: copy, distance: expect.closeTo(7, 4) });
    s.removeWithDescendants(world, root);
  }
});

test('instances of a model are animated apart', async () => {
  const { world } = await createStage();
  const prefab = s.addScene(world, ARM, { entity: ecs.addPrefab(world) });
  const roots = [prefab, ecs.addEntity(world, ecs.IsA(prefab)), ecs.addEntity(world, ecs.IsA(prefab))];
  game.playAnimation(world, roots[1], 'reach');
  s.renderFrame(world, 0.5);
  const { Transform } = s.getComponents(world);
  expect(roots.map((root) => Transform[s.findByName(world, root, 'elbow')].position[0])).toEqual([0, 2, 0]);
});

test('the observer serializer mirrors which entities have our components', async () => {
  const [here, there] = [await s.createRenderWorld(), await s.createRenderWorld()];
  const Networked = {};
  const listOf = (world) => ['Transform', 'Moving', 'Light'].map((name) => s.getComponents(world)[name]);
  const send = serialization.createObserverSerializer(here, Networked, listOf(here), { buffer: new ArrayBuffer(1000) });
  const receive = serialization.createObserverDeserializer(there, Networked, listOf(there));
  const lamp = s.addLight(here, { kind: 'point', entity: ecs.addEntity(here, Networked) });
  const copy = receive(send()).get(lamp);
  expect([...ecs.query(there, listOf(there))]).toEqual([copy]);
  s.renderFrame(there);
  ecs.removeEntity(here, lamp);
  receive(send());
  expect(s.getComponents(there).Light[copy]).toBeUndefined();
});
