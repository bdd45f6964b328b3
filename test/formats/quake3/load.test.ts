import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { measureScene } from '../../../src/scene/measure.ts';
import { FUZZ_TIMEOUT, fuzz } from '../fuzz.ts';
import { areaVectors, floorAt, lightAtVertices, openFiles, seenFrom, texelAt } from '../quake/maps.ts';
import { HUMP, makeQuake3Map, tga } from './maps.ts';

const IMAGES = {
  'base/textures/a.tga': tga([
    [200, 100, 50, 255],
    [40, 40, 40, 0],
  ]),
  'base/textures/b.tga': tga([[20, 30, 40, 102]]),
};
const open = (map, files = {}) => openFiles({ 'base/maps/m.bsp': makeQuake3Map(map), ...IMAGES, ...files });
const shade = (body, files = {}) => open({}, { 'base/scripts/s.shader': `textures/a\n{\n${body}\n}`, ...files });
const partOf = async (loading) => (await loading).nodes[0].parts[0];
const LIGHTMAP = '{ map $lightmap\nblendFunc filter }';

describe('surfaces', () => {
  test('a floor is in metres and faces +Y, and the view is at eye height', async () => {
    const scene = await open();
    expect(scene.warnings).toEqual([]);
    expect(measureScene(scene).bounds).toEqual({ min: [-2, 0, -1], max: [-1, 0, 0] });
    expect(areaVectors(scene.nodes[0].parts[0].geometry)).toEqual([
      [0, 0.5, 0],
      [0, 0.5, 0],
    ]);
    expect(scene.views[0].eye).toEqual([-2, 50 / 32, -1]);
  });

  test('faces with different lightmaps share a part, and bright light keeps its hue', async () => {
    const part = await partOf(
      open({
        models: [[{}, { page: 1 }]],
        pages: [
          [70, 80, 90],
          [200, 160, 120],
        ],
      }),
    );
    const light = lightAtVertices(part);
    expect([light[0], light[4]]).toEqual([
      [140, 160, 180],
      [255, 204, 153],
    ]);
    expect(part.material.lightmapIntensity).toBe(2);
  });

  test('a lightmap may be an image beside the level; with none, the vertices give the light', async () => {
    const beside = await partOf(open({ pages: [] }, { 'base/maps/m/lm_0000.tga': tga([[64, 32, 0]]) }));
    // Shadows are lifted: half of full light becomes 0.5 to the power 0.7 of it.
    expect(lightAtVertices(beside)[0]).toEqual([128, 79, 0]);
    const { geometry, material } = await partOf(open({ models: [[{ page: -3, color: [64, 32, 0, 0] }]] }));
    expect(material.lightmap).toBeUndefined();
    expect([...geometry.colors.subarray(0, 4)].map((value) => Math.round(255 * value))).toEqual([255, 157, 0, 255]);
  });

  test('a patch follows its parabola, faces up, and is not cut along its straight side', async () => {
    const { geometry } = await partOf(open({ models: [[HUMP]] }));
    for (let at = 0; at < geometry.positions.length; at += 3) {
      const x = geometry.positions[at];
      expect(geometry.positions[at + 1]).toBeCloseTo((x * (2 - x)) / 2, 5);
    }
    expect(areaVectors(geometry).map(([, y]) => y)).toEqual(new Array(12).fill(expect.closeTo(1 / 6)));
  });

  test('doors are placed, triggers and nodraw are hidden, and water is not solid', async () => {
    const scene = await open({
      shaders: [{}, { flags: 0x80 }, { name: 'textures/b', contents: 32 }],
      models: [[{}, { shader: 1 }, { shader: 2 }], [{}], [{}]],
      entities: [
        { classname: 'func_door', model: '*1', origin: '0 0 64' },
        { classname: 'trigger_push', model: '*2' },
      ],
    });
    expect(measureScene(scene)).toMatchObject({ triangles: 6, bounds: { max: [-1, 2, 0] } });
    expect(scene.nodes[0].parts.map(({ solid }) => solid)).toEqual([true, false]);
  });

  test('clusters hide what they cannot see', async () => {
    const scene = await open({ models: [[-64, 32, 200].map((x) => ({ points: floorAt(x) }))] });
    expect([-50, 50, 250].map((x) => seenFrom(scene, x))).toEqual(['111100', '111111', '001111']);
  });

  test('a later .pk3 overrides an earlier one, its models are not offered as maps, and a missing image is one warning', async () => {
    const map = makeQuake3Map({
      shaders: [{}, { name: 'textures/gone' }],
      models: [[{}, { shader: 1 }, { shader: 1 }]],
    });
    const scene = await openFiles({
      'pak0.pk3': zipSync({
        'maps/m.bsp': map,
        'textures/a.tga': tga([[1, 1, 1]]),
        'models/gun.obj': Buffer.from('v 0 0 0'),
      }),
      'pak1.pk3': zipSync({ 'Textures/A.TGA': tga([[9, 9, 9]]) }),
    });
    expect(texelAt(scene.nodes[0].parts[0].material.texture, 0, 0)).toEqual([9, 9, 9, 255]);
    expect(scene.warnings).toEqual([expect.stringContaining('textures/gone is missing')]);
  });
});

describe('shader scripts', () => {
  test.each([
    ['opaque', true, [20, 30, 40, 102], '{ map $lightmap }\n{ map textures/b.jpg\nblendFunc GL_DST_COLOR GL_ZERO }'],
    ['opaque', false, [10, 15, 20, 255], '{ animMap 2 textures/b textures/a\nrgbGen const ( 0.5 0.5 0.5 ) }'],
    ['opaque', true, [200, 100, 50, 255], '{ map textures/a }\n{ map $lightmap\nblendFunc GL_DST_COLOR GL_SRC_COLOR }'],
    // 0.6 of the first image and 0.4 of the second.
    ['opaque', true, [128, 72, 46, 255], `{ map textures/a }\n{ map textures/b\nblendFunc blend }\n${LIGHTMAP}`],
    ['blend', true, [20, 30, 40, 102], `{ map textures/b\nblendFunc blend }\n${LIGHTMAP}`],
    ['add', false, [20, 30, 40, 255], '{ map textures/b blendFunc add }'],
    ['add', false, [8, 12, 16, 255], '{ map textures/b\nblendFunc GL_SRC_ALPHA GL_ONE }'],
    ['multiply', false, [20, 30, 40, 255], '{ map textures/b\nblendFunc filter }'],
    ['multiply', false, [235, 225, 215, 255], '{ map textures/b\nblendFunc GL_ZERO GL_ONE_MINUS_SRC_COLOR }'],
    ['add', false, [200, 100, 50, 255], '{ map textures/a\nalphaFunc GE128\nblendFunc add }'],
    ['cutout', true, [200, 100, 50, 255], `{ map textures/a\nalphaFunc GE128 }\n${LIGHTMAP}`],
  ])('stages become one %s material (%#)', async (alphaMode, hasLightmap, texel, body) => {
    const { material } = await partOf(shade(body));
    expect([material.alphaMode, Boolean(material.lightmap), texelAt(material.texture, 0, 0)]).toEqual([
      alphaMode,
      hasLightmap,
      texel,
    ]);
  });

  test('what is added after the lightmap glows', async () => {
    const { material } = await partOf(shade(`{ map textures/a }\n${LIGHTMAP}\n{ map textures/b\nblendFunc add }`));
    expect(texelAt(material.texture, 0, 0)).toEqual([200, 100, 50, 255]);
    expect(texelAt(material.emissiveTexture, 0, 0)).toEqual([20, 30, 40, 255]);
  });

  test('a sprite shows from both sides, unless it is a flying particle', async () => {
    const sprite = 'deformVertexes autosprite\n{ map textures/b }';
    expect((await partOf(shade(sprite))).material.cull).toBe('none');
    expect(measureScene(await shade(`deformVertexes move 0 0 9 sawtooth 0 1 0 1\n${sprite}`)).triangles).toBe(0);
  });

  test('ground that fades by vertex alpha is drawn twice', async () => {
    const scene = await shade(`{ map textures/a }\n{ map textures/b\nblendFunc blend\nalphaGen vertex }\n${LIGHTMAP}`);
    expect(scene.nodes[0].parts.map(({ material }) => material.alphaMode)).toEqual(['opaque', 'blend']);
    expect(scene.nodes[0].parts[1].geometry.colors[3]).toBeCloseTo(0.2);
  });

  test.each(['\n', '\r\n', '\r'])(
    'comments, capitals, backslashes and line ending %j make no difference',
    async (ending) => {
      const script = [
        '\ufeff// {',
        'other { { map x } }',
        'Textures\\A // }',
        '{ /* {',
        '*/ CULL Disable//why',
        '{',
        'MAP "textures\\B.tga"',
        'tcMod Scale 2 3',
        '}}',
      ];
      const { geometry, material } = await partOf(open({}, { 'base/scripts/S.SHADER': script.join(ending) }));
      expect([material.cull, texelAt(material.texture, 0, 0)[0]]).toEqual(['none', 20]);
      expect([...geometry.uvs.subarray(2, 4)]).toEqual([-4, 3]);
    },
  );

  test("a sky box's sides lie where the game has them, under its clouds", async () => {
    const sides = ['rt', 'lf', 'bk', 'ft', 'up', 'dn'].map((side, k) => [
      `base/env/box_${side}.tga`,
      tga([
        [10 * k, 0, 0],
        [10 * k, 100, 0],
      ]),
    ]);
    const { sky } = await shade('skyParms env/box 512 -\n{ map textures/b\nblendFunc add }', Object.fromEntries(sides));
    const places = [
      [0.75, 0.5],
      [0.25, 0.5],
      [0.5, 0.5],
      [0, 0.5],
      [0, 0],
      [0, 0.99],
    ];
    expect(places.map(([u, v]) => texelAt(sky, u, v)[0])).toEqual([20, 30, 40, 50, 60, 70]);
    // No side is mirrored: turning right within it reaches its right half.
    expect([0.1, 0.35, 0.6, 0.85, 0.15].map((u) => texelAt(sky, u, 0.5)[1])).toEqual([130, 130, 130, 130, 30]);
  });
});

test.each([
  [/IBSP version 38/, makeQuake3Map().with(4, 38)],
  [/refers to shader 5, but has 1/, makeQuake3Map({ models: [[{ shader: 5 }]] })],
  [/patch of 3×5 with 9 control points/, makeQuake3Map({ models: [[{ ...HUMP, patch: [3, 5] }]] })],
])('a bad level is refused: %s', async (message, bytes) => {
  await expect(openFiles({ 'm.bsp': bytes })).rejects.toThrow(message);
});

test('mutations of a level and of its script open or are refused', { timeout: FUZZ_TIMEOUT }, async () => {
  const entities = [{ classname: 'func_door', model: '*1', origin: '0 0 64' }];
  const map = makeQuake3Map({
    models: [[{}, HUMP], [{ shader: 1 }]],
    shaders: [{}, { name: 'textures/b' }],
    pages: [],
    entities,
  });
  const script = Buffer.from(`textures/b { fogParms ( 1 0 0 ) 9\npolygonOffset }\ntextures/a {\ncull back
    { clampMap textures/a\nalphaFunc GT0\ntcMod scale 2 0.5\nrgbGen wave sin 0.5 1 0 1 }
    { map textures/b\ntcGen environment\nblendFunc blend\nalphaGen const 0.3\nrgbGen const ( 1 0.5 2 ) }\n${LIGHTMAP} }`);
  // One buffer holds both, so that the faults fall on either.
  const split = (bytes) => ({
    'base/maps/m.bsp': bytes.subarray(0, map.length),
    'base/scripts/s.shader': bytes.subarray(map.length),
  });
  await fuzz(Buffer.concat([map, script]), (bytes) => openFiles({ ...split(bytes), ...IMAGES }), { runs: 500 });
});
