import { describe, expect, test } from 'vitest';
import { triangulateConvex } from '../../../src/formats/quake/polygon.ts';
import { measureScene } from '../../../src/scene/measure.ts';
import { FUZZ_TIMEOUT, fuzz } from '../fuzz.ts';
import { areaVectors, floorAt, lightAtVertices, makeQuakeMap, openFiles, PALETTE, seenFrom, texelAt } from './maps.ts';
import { ints, join, padded, SPAWN, texture } from './pack.ts';

const open = (map, files = {}) =>
  openFiles({ 'id1/maps/a.bsp': makeQuakeMap(map), 'id1/gfx/palette.lmp': PALETTE, ...files });
const partOf = async (map, files) => (await open(map, files)).nodes[0].parts[0];
const greys = (...levels) => levels.map((level) => [level, level, level]);

describe.each([
  ['version 29', false],
  ['BSP2', true],
])('%s', (_, isWide) => {
  test('a floor is in metres and faces +Y, and the view is at eye height', async () => {
    const scene = await open({ isWide });
    expect(scene.warnings).toEqual([]);
    expect(measureScene(scene).bounds).toEqual({ min: [-2, 0, -1], max: [-1, 0, 0] });
    const [{ geometry, material }] = scene.nodes[0].parts;
    expect(areaVectors(geometry)).toEqual([
      [0, 0.5, 0],
      [0, 0.5, 0],
    ]);
    expect([...geometry.uvs]).toEqual([-4, 0, -4, 2, -2, 2, -2, 0]);
    expect(texelAt(material.texture, 0, 0)).toEqual([10, 245, 7, 255]);
    expect(material).toMatchObject({
      shading: 'unlit',
      lightmapIntensity: 2,
      lightmap: { mipmaps: false, wrapU: 'clamp' },
    });
    expect(scene.views[0].eye).toEqual([-2, 46 / 32, -1]);
    expect(scene.views[0].target).toEqual([expect.closeTo(-2), 46 / 32, -2]);
  });

  test('a face or a door is seen from the cells that see any cell that it touches', async () => {
    const models = [[-64, 32, 200, 112].map((x) => ({ points: floorAt(x) })), [{}]];
    const scene = await open({
      isWide,
      models,
      entities: [{ classname: 'func_door', model: '*1', origin: '300 0 0' }],
    });
    expect([-50, 50, 250].map((x) => seenFrom(scene, x))).toEqual(['1111001100', '1111111111', '0011111111']);
  });

  test('mutations open or are refused', { timeout: FUZZ_TIMEOUT }, async () => {
    const textures = [texture('{grate', (x) => 240 + x, 16, 2), texture('*water', undefined, 2, 2)];
    const entities = [SPAWN, { classname: 'func_wall', model: '*1', origin: '1 2 3', alpha: '0.5' }];
    const map = makeQuakeMap({ isWide, textures, entities, models: [[{}, { slot: 1 }], [{ styles: [0, 1] }]] });
    await fuzz(map, (bytes) => openFiles({ 'a.bsp': bytes }), { runs: 300 });
  });
});

describe('light', () => {
  const ramp = [130, 131, 132, 133, 134, 135, 136, 137, 138];

  test('each corner lands on its own sample, in an atlas of many faces', async () => {
    const faces = [0, 10, 20, 30, 40].map((gain) => ({ light: ramp.map((level) => level + gain) }));
    const expected = [0, 10, 20, 30, 40].flatMap((gain) => greys(130 + gain, 136 + gain, 138 + gain, 132 + gain));
    expect(lightAtVertices(await partOf({ models: [faces] }))).toEqual(expected);
  });

  test('styles add up, apart from a light that starts switched off', async () => {
    const face = { styles: [0, 32, 33], light: [100, 50, 25].flatMap((level) => new Array(9).fill(level)) };
    const entities = [{ classname: 'light', style: '33', spawnflags: '1' }];
    expect(lightAtVertices(await partOf({ models: [[face]], entities }))[0]).toEqual([150, 150, 150]);
  });

  test('a wall with no samples is black, unless the whole level has none', async () => {
    expect(lightAtVertices(await partOf({ models: [[{ light: [] }, {}]] }))[0]).toEqual([0, 0, 0]);
    expect((await partOf({ models: [[{ light: [] }]] })).material.lightmap).toBeUndefined();
  });

  test('a .lit file colours it, and one for another level is passed over', async () => {
    const lit = join(Buffer.from('QLIT'), ints(1), Buffer.from(ramp.flatMap((level) => [level, 200, 0])));
    expect(lightAtVertices(await partOf({}, { 'id1/maps/A.LIT': lit }))[1]).toEqual([136, 200, 0]);
    const scene = await open({}, { 'id1/maps/a.lit': lit.subarray(0, -3) });
    expect(scene.warnings).toEqual([expect.stringContaining('a.lit is not')]);
  });
});

describe('textures', () => {
  test('fullbright texels move to the emissive texture', async () => {
    const { material } = await partOf({ textures: [texture('lamp', (x) => (x < 8 ? 223 : 224))] });
    expect([0, 0.5].map((u) => texelAt(material.texture, u, 0)[0])).toEqual([223, 0]);
    expect([0, 0.5].map((u) => texelAt(material.emissiveTexture, u, 0)[0])).toEqual([0, 224]);
  });

  test("a mask's holes take the colour beside them", async () => {
    const { material } = await partOf({ textures: [texture('{fence', (x) => (x < 8 ? 20 : 255))] });
    expect(material).toMatchObject({ alphaMode: 'cutout', emissiveTexture: undefined });
    expect(texelAt(material.texture, 0.75, 0)).toEqual([20, 235, 7, 0]);
  });

  test('the sky shows its back layer through the holes in its front one', async () => {
    const scene = await open({ textures: [texture('sky1', (x) => (x < 16 ? 0 : 99), 32)] });
    expect(scene.nodes[0].parts[0].material).toMatchObject({
      shading: 'sky',
      alphaMode: 'opaque',
      lightmap: undefined,
    });
    expect(texelAt(scene.sky, 0.3, 0.2)).toEqual([99, 156, 7, 255]);
  });

  test.each([
    ['blend', [0b011, 0b111, 0b110]],
    ['opaque', [0b001, 0b110, 0b110]],
  ])('water is %s, by whether the level was compiled to see through it', async (alphaMode, sights) => {
    const points = [
      [0, 0, 0],
      [0, 0, 32],
      [0, 32, 32],
      [0, 32, 0],
    ];
    const part = await partOf({ sights, textures: [texture('*water')], models: [[{ points, plane: 0, light: [] }]] });
    expect(part).toMatchObject({ solid: false, material: { alphaMode } });
  });

  test('a slot with offset −1 opens, with a placeholder and one warning', async () => {
    const scene = await open({ textures: [null, null], models: [[{}, { slot: 1 }]] });
    expect(measureScene(scene).triangles).toBe(4);
    expect(scene.nodes[0].parts[0].material.texture).toBeDefined();
    expect(scene.warnings).toEqual([expect.stringContaining('empty texture slot')]);
  });

  test('the palette comes from beside the map, from a .pak or from the option; else all is grey', async () => {
    const map = makeQuakeMap();
    const pak = join(
      Buffer.from('PACK'),
      ints(780, 64),
      Buffer.from(PALETTE),
      padded('gfx/palette.lmp', 56),
      ints(12, 768),
    );
    const scenes = await Promise.all([
      openFiles({ 'a.bsp': map, 'palette.lmp': PALETTE }),
      openFiles({ 'id1/maps/a.bsp': map, 'id1/maps/palette.lmp': PALETTE }),
      openFiles({ 'id1/maps/a.bsp': map, 'id1/PAK0.PAK': pak }),
      openFiles({ 'a.bsp': map }, { palette: PALETTE }),
      openFiles({ 'a.bsp': map }),
    ]);
    expect(scenes.map(({ nodes }) => texelAt(nodes[0].parts[0].material.texture, 0, 0)[1])).toEqual([
      245, 245, 245, 245, 160,
    ]);
    expect(scenes.flatMap(({ warnings }) => warnings)).toEqual([expect.stringContaining('--palette')]);
  });
});

test.each([
  ['wall', '0000'],
  ['{grate', '1111'],
])('what lies behind a %s that was compiled as solid is seen as %s', async (name, seen) => {
  // The middle cell is solid, and the face is on its near side.
  const points = [
    [0, 0, 0],
    [0, 32, 0],
    [0, 32, 32],
    [0, 0, 32],
  ];
  const models = [[{ points: floorAt(200) }, { points: floorAt(300) }, { points, slot: 1, light: [] }]];
  const textures = [texture('floor'), texture(name)];
  const scene = await open({
    models,
    textures,
    children: [
      [1, -2],
      [-4, -1],
    ],
    sights: [0b001, 0, 0b100],
  });
  expect(seenFrom(scene, -50)).toBe(seen);
});

test('doors stand at their origins; triggers, and models with no entity, are hidden', async () => {
  const entities = [
    { classname: 'func_door', model: '*1', origin: '0 0 64' },
    { classname: 'trigger_once', model: '*2' },
  ];
  const scene = await open({ entities, models: [[{}], [{}], [{}], [{}]] });
  expect(measureScene(scene)).toMatchObject({ triangles: 4, bounds: { max: [-1, 2, 0] } });
});

test('corners along the sides of a face all become corners of real triangles', () => {
  const outline = [
    [0, 0],
    [0, 1],
    [0, 2],
    [0, 3],
    [2, 3],
    [4, 3],
    [3, 2.25],
    [2, 1.5],
  ].map(([x, y]) => [x, y, 0]);
  for (let start = 0; start < outline.length; start++) {
    const points = [...outline.slice(start), ...outline.slice(0, start)];
    const areas = areaVectors({ positions: points.flat(), indices: triangulateConvex(points) }).map(([, , z]) => -z);
    expect(areas.filter((area) => area > 0)).toHaveLength(6);
    expect(areas.reduce((sum, area) => sum + area)).toBe(6);
  }
});

test.each([
  [/a\.bsp: the file is cut short/, makeQuakeMap().subarray(0, -9)],
  [
    /reaches node 0 twice/,
    makeQuakeMap({
      children: [
        [1, -2],
        [0, -3],
      ],
    }),
  ],
  [/vertex 0 holds a number that is not finite/, makeQuakeMap({ models: [[{ points: floorAt(Number.NaN) }]] })],
  [/limit is 16384/, makeQuakeMap({ textures: [join(padded('huge', 16), ints(65536, 65536, 40, 0, 0, 0))] })],
])('a bad level is refused: %s', async (message, bytes) => {
  await expect(openFiles({ 'a.bsp': bytes })).rejects.toThrow(message);
});
