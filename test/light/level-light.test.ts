import { describe, expect, test } from 'vitest';
import {
  addCamera,
  addLight,
  addMesh,
  addScene,
  createBox,
  createGeometry,
  createMaterial,
  createRenderWorld,
  createScene,
  createSceneNode,
  createTexture,
  getPicture,
  getRendererInfo,
  removeWithDescendants,
  renderFrame,
  setTransform,
} from '../../api/core/index.ts';
import { addLevelLight, findNodes, moveNode, removeLevelLight } from '../../api/gameplay/index.ts';
import { floorAt, makeQuakeMap, openFiles, PALETTE } from '../formats/quake/maps.ts';
import { makeQuake3Map, tga } from '../formats/quake3/maps.ts';
import * as baking from './baking-support.ts';

const SIDE = 96;
const COLOR = [160, 120, 80];
const flat = (...texels) =>
  createTexture(
    { width: texels.length, height: 1, data: Uint8Array.from(texels.flatMap((texel) => [...texel, 255])) },
    { filter: 'nearest', mipmaps: false, wrapU: 'clamp' },
  );
/** Sixteen metres square. Its light is 0.2 to the left of x = 0, and 0.8 to the right. */
const floor = createGeometry({
  positions: [-8, 0, 8, 8, 0, 8, 8, 0, -8, -8, 0, -8],
  indices: [0, 1, 2, 0, 2, 3],
  uvs: [0, 0, 1, 0, 1, 1, 0, 1],
  lightmapUvs: [0, 0, 1, 0, 1, 1, 0, 1],
});
const lightmap = flat([51, 51, 51], [204, 204, 204]);
const TEXTURED = { shading: 'unlit', texture: flat(COLOR) };
const PLAIN = { shading: 'unlit', color: [...COLOR.map((level) => level / 255), 1] };

function lookDown(world, settings = {}, [x, z] = [0, 0], height = 16) {
  const projection = { kind: 'orthographic', height, near: 0.1, far: 200 };
  const view = { eye: [x, 100, z], target: [x, 0, z], up: [0, 0, -1], projection };
  const camera = addCamera(world, { width: SIDE, height: SIDE, ...view, ...settings });
  const draw = () => {
    renderFrame(world);
    return Buffer.from(getPicture(world, camera).data);
  };
  const at = (pointX, pointZ) => {
    const [column, row] = [pointX - x, pointZ - z].map((value) => Math.floor((value / height + 0.5) * SIDE));
    return [
      ...draw()
        .subarray(4 * (column + SIDE * row))
        .subarray(0, 3),
    ];
  };
  return { draw, at };
}

async function stage(material = TEXTURED, settings = {}, placing = {}) {
  const world = await createRenderWorld();
  const parts = [{ geometry: floor, material: createMaterial({ ...material, lightmap }) }];
  const root = addScene(world, createScene({ nodes: [createSceneNode({ parts })] }), placing);
  return { world, root, ...lookDown(world, settings) };
}

const FLASH = { kind: 'point', position: [-1, 2, 1], range: 6, intensity: 1.5, color: [1, 0.8, 0.5, 1] };

describe('a lamp on a lightmap', () => {
  test.each([
    ['a texture', TEXTURED, {}, 1],
    ['one colour', PLAIN, {}, 1],
    ['a lit material', { ...TEXTURED, shading: 'lit' }, {}, 1],
    ['the painter', TEXTURED, { visibility: 'bsp' }, 1],
    ['a blended surface', { ...PLAIN, alphaMode: 'blend' }, {}, 1],
    ['an exposure', TEXTURED, { exposure: -1 }, 0.5],
  ])('gives colour × (lightmap + lamp), with %s', async (_, material, settings, exposure) => {
    const { world, root, draw } = await stage(material, settings);
    addLevelLight(world, root);
    addLight(world, FLASH);
    addLight(world, { kind: 'directional', direction: [0, -1, 0] });
    addLight(world, { kind: 'ambient' });
    const pixels = draw();
    const decode = (level) => (level < 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
    const encode = (light) => (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
    let worst = 0;
    for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
      const [x, z] = [pixel % SIDE, Math.floor(pixel / SIDE)].map((place) => ((place + 0.5) / SIDE - 0.5) * 16);
      const distance = Math.hypot(x + 1, 2, z - 1);
      const lamp = 1.5 * Math.max(1 - distance / 6, 0) ** 2 * (2 / distance);
      COLOR.forEach((level, k) => {
        const sum = Math.min((level / 255) * ((x < 0 ? 0.2 : 0.8) + lamp * FLASH.color[k]), 1);
        worst = Math.max(worst, Math.abs(pixels[4 * pixel + k] - 255 * encode(exposure * decode(sum))));
      });
    }
    expect(worst).toBeLessThan(4);
  });

  test('adds nothing unless the game asks, nor out of its reach, nor from behind', async () => {
    const { world, root, draw } = await stage();
    const before = draw();
    const lamp = addLight(world, FLASH);
    expect(draw().equals(before)).toBe(true);
    addLevelLight(world, root);
    expect(draw().equals(before)).toBe(false);
    for (const position of [
      [0, 7, 0],
      [0, -1, 0],
    ]) {
      setTransform(world, lamp, { position });
      expect(draw().equals(before)).toBe(true);
    }
    setTransform(world, lamp, { position: FLASH.position });
    removeLevelLight(world, root);
    expect(draw().equals(before)).toBe(true);
  });

  test("is stopped by a spot's shadow", async () => {
    const { world, root, at } = await stage({ ...TEXTURED, shading: 'lit' });
    addLevelLight(world, root);
    addLight(world, { kind: 'spot', position: [-4, 4, 0], direction: [0, -1, 0], castsShadow: true });
    addMesh(world, { geometry: createBox({ height: 0.1 }), position: [-5, 2, 0], layers: 2 });
    expect(at(-6, 0)).toEqual([32, 24, 16]);
    expect(at(-2, 0)[0]).toBeCloseTo(160 * (0.2 + 4 / Math.hypot(4, 2)), -1);
  });

  test("goes with a Quake door, as the door's own light does", async () => {
    const entities = [{ classname: 'func_door', model: '*1', angle: '0', lip: '-64' }];
    const map = makeQuakeMap({ models: [[{ points: floorAt(-256) }], [{ light: Array(9).fill(30) }]], entities });
    const world = await createRenderWorld();
    const root = addScene(world, await openFiles({ 'a.bsp': map, 'gfx/palette.lmp': PALETTE }, { entities: true }));
    const { at } = lookDown(world);
    addLevelLight(world, root);
    const shut = at(-1.5, -0.5);
    expect(shut[1]).toBeCloseTo(245 * (30 / 128) ** 0.7, -1);
    moveNode(world, findNodes(world, root, 'func_door')[0], 1, { speed: Infinity });
    expect(at(1.5, -0.5)).toEqual(shut);
    addLight(world, { kind: 'point', position: [1.5, 5, -0.5], intensity: 0.5 });
    expect(at(1.5, -0.5)[1]).toBeCloseTo(shut[1] + 245 / 2, -1);
  });

  test.each([0, -1])('lights a Quake 3 surface whose lightmap page is %i', async (page) => {
    const files = { 'base/maps/m.bsp': makeQuake3Map({ models: [[{ page }]], pages: [[20, 20, 20]] }) };
    const world = await createRenderWorld();
    const root = addScene(world, await openFiles({ ...files, 'base/textures/a.tga': tga([[100, 100, 100, 255]]) }));
    const { at } = lookDown(world);
    addLevelLight(world, root);
    const [before] = at(-1.5, -0.5);
    addLight(world, { kind: 'point', position: [-1.5, 5, -0.5] });
    expect(at(-1.5, -0.5)[0]).toBeGreaterThan(1.9 * before);
  });
});

test('a lamp adds to baked light, whether or not the game asks', async () => {
  const nodes = [baking.floor(4, baking.matte(0.5))];
  const scene = await baking.draft(nodes, { ...baking.WHITE_SKY, skyStrength: 0.3 });
  const { world, model, lightAt } = await baking.show(scene);
  addLight(world, { kind: 'point', position: [0, 1, 0] });
  expect(lightAt([0, 0, 0])).toBeCloseTo(0.5 * (0.3 + 1), 1);
  addLevelLight(world, model);
  expect(lightAt([0, 0, 0])).toBeCloseTo(0.5 * (0.3 + 1), 1);
});

describe('a mesh in a lightmapped level', () => {
  const addCrate = (world, position) => addMesh(world, { geometry: createBox(), position, moving: true });

  test('has the light of the floor under it, from the frame in which it comes', async () => {
    const { world, root, at } = await stage();
    addLevelLight(world, root);
    const crate = addCrate(world, [-4, 0.5, 0]);
    for (const [position, level] of [
      [[-4, 0.5, 0], 51],
      [[4, 0.5, 3], 204],
      [[-6, 40, -5], 51],
    ]) {
      setTransform(world, crate, { position });
      expect(Math.abs(at(position[0], position[2])[0] - level)).toBeLessThan(3);
    }
  });

  test('follows a level that is turned and scaled', async () => {
    const { world, root, at } = await stage(TEXTURED, {}, { rotation: [0, 1, 0, 0], scale: 2, position: [0, -5, 0] });
    addLevelLight(world, root);
    addCrate(world, [-6, -4, 0]);
    expect(Math.abs(at(-6, 0)[0] - 204)).toBeLessThan(3);
  });

  test('is not black as a billboard whose middle is far from its origin', async () => {
    const { world, root, at } = await stage();
    addLevelLight(world, root);
    const geometry = createGeometry({ positions: [-1, 2, 0, 1, 2, 0, 0, 4, 0] });
    addMesh(world, { geometry, billboard: 'facing', position: [4, 0.5, 4] });
    expect(Math.abs(at(4, 1.5)[0] - 204)).toBeLessThan(3);
  });

  test('has the default lights again, and the memory is free, once the level has gone', async () => {
    const { world, root, at } = await stage();
    addCrate(world, [-4, 0.5, 0]);
    const [before, bytes] = [at(-4, 0), getRendererInfo(world).usedBytes];
    addLevelLight(world, root);
    addLevelLight(world, root);
    expect(at(-4, 0)).not.toEqual(before);
    removeWithDescendants(world, root);
    expect(at(-4, 0)).toEqual(before);
    expect(getRendererInfo(world).usedBytes).toBeLessThanOrEqual(bytes);
  });

  test('is no level itself', async () => {
    const { world } = await stage();
    expect(() => addLevelLight(world, addCrate(world, [0, 0, 0]))).toThrow(/no mesh with a lightmap/);
  });
});
