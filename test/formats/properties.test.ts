import { readFileSync } from 'node:fs';
import { addComponent, removeEntity, set } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import {
  addScene,
  cloneEntity,
  createRenderWorld,
  createScene,
  createSceneNode,
  getComponents,
  measureScene,
  renderFrame,
} from '../../api/core/index.ts';
import { bakeScene, loadScene } from '../../api/formats/index.ts';
import { findNodes, getNode, moveNode, traceRay } from '../../api/gameplay/index.ts';
import { Model } from './gltf/build.ts';
import { floorAt, makeQuakeMap, openFiles, PALETTE } from './quake/maps.ts';
import { makeQuake3Map } from './quake3/maps.ts';

const AWKWARD = '{"__proto__":{"polluted":1},"constructor":"x","material":{"texture":[null,1.5]},"radiance":true}';
const rebake = async (scene) => loadScene((await bakeScene(scene)).bytes);
const near = (values) => values.map((value) => expect.closeTo(value, 5));

const entities = [
  { classname: 'info_player_start', origin: '0 0 0' },
  { classname: 'monster_dog', origin: '64 32 16', angle: '90', targetname: 'rex', ['__proto__']: 'kept' },
  { classname: 'info_intermission', origin: '0 0 0', angles: '30 0 0' },
  { classname: 'func_door', model: '*1', angle: '90', lip: '-32', speed: '32' },
  { classname: 'func_button', model: '*2', angle: '180', spawnflags: '1' },
  { classname: 'trigger_once', model: '*3', target: 'rex' },
];
const models = [-64, 0, 64, 128].map((x) => [{ points: floorAt(x) }]);

describe.each([
  ['Quake', makeQuakeMap],
  ['Quake 3', makeQuake3Map],
])('a %s level', (_, make) => {
  const open = (options) => openFiles({ 'a.bsp': make({ entities, models }), 'gfx/palette.lmp': PALETTE }, options);

  test('has a node for each entity only if asked, and the same triangles either way', async () => {
    const [plain, full] = [await open(), await open({ entities: true })];
    expect(plain.nodes.map(({ name }) => name)).toEqual(['a.bsp', 'door']);
    expect(full.nodes.map(({ properties }) => properties)).toEqual([{ classname: 'worldspawn' }, ...entities]);
    expect(measureScene(full)).toEqual(measureScene(plain));
    expect((await rebake(full)).nodes).toMatchObject(
      JSON.parse(JSON.stringify(full.nodes.map(({ parts: _, ...rest }) => rest))),
    );
    await expect(open({ entities: 'yes' })).rejects.toThrow(/entities must be true or false/);
  });

  test('places and turns its points, and gives its triggers their boxes', async () => {
    const [, , dog, view, , , trigger] = (await open({ entities: true })).nodes;
    const ahead = ({ rotation }) => vec3.transformQuat([0, 0, 0], [0, 0, -1], rotation);
    expect([dog.name, dog.position, ahead(dog)]).toEqual(['rex', [2, 0.5, -1], near([0, 0, -1])]);
    expect(ahead(view)).toEqual(near([Math.sqrt(0.75), -0.5, 0]));
    expect(trigger).toMatchObject({ position: near([4.5, 0, -0.5]), parts: [], bounds: { max: near([0.5, 0, 0.5]) } });
  });

  test("moves a door and a button at the level's speeds, and traces meet them there", async () => {
    const world = await createRenderWorld();
    const root = addScene(world, await open({ entities: true }));
    const { Mover, Transform } = getComponents(world);
    const [[door], [button]] = ['func_door', { spawnflags: 1 }].map((filter) => findNodes(world, root, filter));
    moveNode(world, door, 1);
    moveNode(world, button, 1);
    renderFrame(world, 1);
    expect([Mover[door].progress, Mover[button].progress]).toEqual([0.5, 1]);
    expect(Transform[button].position).toEqual(near([2.5 - 28 / 32, 0, -0.5]));
    const hit = traceRay(world, { origin: [0.5, 1, -1.4], direction: [0, -1, 0] });
    expect(getNode(world, hit.entity)).toMatchObject({ entity: door, properties: { classname: 'func_door' } });
    moveNode(world, door, 0, { speed: 4 });
    renderFrame(world, 100);
    expect([Mover[door].progress, Transform[door].position]).toEqual([0, near([0.5, 0, -0.5])]);
    expect(() => moveNode(world, door, 2)).toThrow(/goal must be a number from 0 to 1/);
    expect(() => moveNode(world, findNodes(world, root, 'monster_dog')[0], 1)).toThrow(/not a node with a mover/);
    expect(Mover[door].goal).toBe(0);
    addComponent(world, door, set(Mover, { progress: 1, goal: 1 }));
    renderFrame(world);
    expect([Mover[door].speed, Transform[door].position]).toEqual([4, near([0.5, 0, -2.5])]);
  });
});

describe('properties', () => {
  test("come from a glTF node's extras, over its mesh's", async () => {
    const deep = JSON.parse(`${'['.repeat(300)}${']'.repeat(300)}`);
    const nodes = [{ mesh: 0, extras: JSON.parse(AWKWARD) }, { extras: 7 }, {}, { extras: deep }];
    const model = new Model().with({ nodes, scenes: [{ nodes: [0, 1, 2, 3] }] });
    model.json.meshes[0].extras = { constructor: 'y', weight: 3 };
    const scene = await model.load();
    const [first, ...rest] = (await rebake(scene)).nodes.map(({ properties }) => properties);
    expect(Object.entries(first).sort()).toEqual([...Object.entries(JSON.parse(AWKWARD)), ['weight', 3]].sort());
    expect([first.polluted, {}.polluted]).toEqual([undefined, undefined]);
    expect(rest).toEqual([{ extras: 7 }, undefined, undefined]);
    expect(scene.warnings).toEqual([expect.stringContaining('the extras of node 3 are left out')]);
  });

  test('open from a stored baked file', async () => {
    const { nodes } = await loadScene(
      readFileSync(new URL('../fixtures/baked-v2-properties.sightline', import.meta.url)),
    );
    expect(JSON.stringify(nodes[0].properties)).toBe(AWKWARD);
    expect(nodes[0]).toMatchObject({ bounds: { min: [0, 0, 0], max: [1, 2, 3] }, mover: { speed: 2 } });
  });

  const loop = {};
  loop.self = loop;
  test.each([{ a: Number.NaN }, { a: [new Map()] }, { a: () => 1 }, loop, 'text'])(
    '%o is not baked',
    async (properties) => {
      await expect(bakeScene(createScene({ nodes: [createSceneNode({ properties })] }))).rejects.toThrow(
        /cannot be baked: a node's prop/,
      );
    },
  );

  test("of a scene made by code are found in the model that is asked, and only by a node's own keys", async () => {
    const world = await createRenderWorld();
    const list = [
      { classname: 'coin', worth: 5, tags: ['a'] },
      { classname: 'coin', worth: 1 },
      JSON.parse(AWKWARD),
      undefined,
    ];
    const root = addScene(world, createScene({ nodes: list.map((properties) => createSceneNode({ properties })) }));
    const copy = cloneEntity(world, root);
    const count = (filter) => findNodes(world, copy, filter).length;
    const filters = [undefined, 'coin', { worth: 5 }, { tags: ['a'] }, { tags: [] }, ({ worth }) => worth < 2];
    expect(filters.map(count)).toEqual([3, 2, 1, 1, 0, 1]);
    expect([JSON.parse('{"__proto__":{}}'), JSON.parse(AWKWARD)].map(count)).toEqual([0, 1]);
    removeEntity(world, findNodes(world, copy, 'coin')[0]);
    expect([count('coin'), findNodes(world, root, 'coin').length, getNode(world, root)]).toEqual([1, 2, undefined]);
    expect(() => findNodes(world, root, 5)).toThrow(/filter must be/);
  });
});
