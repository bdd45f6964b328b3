import fc from 'fast-check';
import { expect, test } from 'vitest';
import { measureScene, sceneFromNodes } from '../../../src/scene/measure.ts';
import { Model, partsOf, riggedModel, rounded } from './build.ts';

test("any affine matrix survives as nodes' poses, even mirrored, flattened or sheared", async () => {
  const number = fc.oneof(
    fc.constantFrom(0, 0, 1, -1),
    fc.integer({ min: -400, max: 400 }).map((n) => n / 100),
  );
  const property = fc.asyncProperty(fc.array(number, { minLength: 12, maxLength: 12 }), async (numbers) => {
    const matrix = [0, 1, 2, 3].flatMap((column) => [
      ...numbers.slice(3 * column, 3 * column + 3),
      column === 3 ? 1 : 0,
    ]);
    const scene = await new Model().with({ nodes: [{ matrix, children: [1] }, { mesh: 0 }] }).load();
    expect(rounded(sceneFromNodes(scene).at(-1))).toEqual(rounded(matrix));
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});

test('only the default scene is read, parents first, and nodes share a geometry', async () => {
  const nodes = [
    { mesh: 0, name: 'other' },
    { mesh: 0, name: 'child' },
    { mesh: 0, name: 'root', children: [1] },
  ];
  const scene = await new Model().with({ scene: 1, scenes: [{ nodes: [0] }, { nodes: [1, 2] }], nodes }).load();
  expect(scene.nodes.map(({ name, parent }) => [name, parent])).toEqual([
    ['root', -1],
    ['child', 0],
  ]);
  expect(partsOf(scene)[0].geometry).toBe(partsOf(scene)[1].geometry);
});

test.each([{ scenes: [] }, { scenes: [], nodes: [] }])('a file with %j still shows its mesh', async (fields) => {
  expect(measureScene(await new Model().with(fields).load()).triangles).toBe(1);
});

test('a hidden node hides its children', async () => {
  const nodes = [{ children: [1], extensions: { KHR_node_visibility: { visible: false } } }, { mesh: 0 }];
  expect((await new Model().with({ nodes }).load()).warnings).toEqual(['model.glb: the scene has nothing to draw']);
});

test('a chain of 30,000 nodes does not overflow the stack', async () => {
  const nodes = Array.from({ length: 30_000 }, (_, k) => ({ children: [k + 1], translation: [1, 0, 0] }));
  expect(measureScene(await new Model().with({ nodes: [...nodes, { mesh: 0 }] }).load()).bounds.min[0]).toBe(30_000);
});

test("instances are placed within their node's space", async () => {
  const model = new Model();
  const attributes = {
    TRANSLATION: model.accessor('VEC3', [0, 0, 1, 0, 0, 3]),
    SCALE: model.accessor('VEC3', [1, 1, 1, 4, 4, 4]),
  };
  model.with({ nodes: [{ mesh: 0, scale: [2, 2, 2], extensions: { EXT_mesh_gpu_instancing: { attributes } } }] });
  expect(measureScene(await model.load())).toMatchObject({ triangles: 2, bounds: { min: [0, 0, 2], max: [8, 8, 6] } });
});

test('cameras become views, and one that could show nothing is a warning', async () => {
  const scene = await new Model()
    .with({
      scenes: [{ nodes: [0, 1, 2, 3] }],
      nodes: [
        { mesh: 0 },
        { camera: 0, translation: [4.5, 0, 0], rotation: [0, 1, 0, 1], scale: [3, 3, 3] },
        { camera: 1 },
        { camera: 2 },
      ],
      cameras: [
        { perspective: { yfov: 1, znear: 0.1 } },
        { orthographic: { xmag: 9, ymag: 2, znear: 0, zfar: 5 } },
        { perspective: { yfov: 1, znear: 2, zfar: 1 } },
      ],
    })
    .load();
  const [{ eye, target, up }] = scene.views;
  expect([eye, target, up].map(rounded)).toEqual([
    [4.5, 0, 0],
    [0.5, 0, 0],
    [0, 1, 0],
  ]);
  expect(scene.views.map(({ projection }) => projection)).toEqual([
    { kind: 'perspective', fov: 1, near: 0.1, far: Infinity },
    { kind: 'orthographic', height: 4, near: 0, far: 5 },
  ]);
  expect(scene.warnings).toEqual([expect.stringContaining('camera 2')]);
});

test('lights keep their order of brightness, whatever unit the exporter used, and get a fill light', async () => {
  const load = async (unit) => {
    const lights = [
      { type: 'point', intensity: 4 * unit },
      { type: 'spot', intensity: unit, spot: { outerConeAngle: 0.5 } },
    ];
    const lamps = [0, 1].map((light) => ({ translation: [0, 0, 2], extensions: { KHR_lights_punctual: { light } } }));
    const fields = { scenes: [], nodes: [{ mesh: 0 }, ...lamps], extensions: { KHR_lights_punctual: { lights } } };
    return (await new Model().with(fields).load()).nodes.flatMap(({ light }) => light ?? []);
  };
  const [dim, bright] = [await load(0.01), await load(54_000)];
  expect(dim).toMatchObject([{ kind: 'point' }, { kind: 'spot', outerAngle: 0.5 }, { kind: 'ambient' }]);
  expect(rounded(dim.map(({ intensity }) => intensity))).toEqual(rounded(bright.map(({ intensity }) => intensity)));
  expect(dim[0].intensity).toBeGreaterThan(dim[1].intensity);
  const atTriangle = dim.reduce((sum, { intensity, range }) => sum + intensity * (1 - 2 / range) ** 2, 0);
  expect(atTriangle).toBeCloseTo(1.1, 1);
});

test.each(['y', 'z'])('with %s up, skins, morph targets and clips point at the right nodes', async (up) => {
  const scene = await riggedModel().load({ up });
  const holder = scene.nodes.findIndex(({ skin }) => skin);
  const { skin, parts, morphWeights } = scene.nodes[holder];
  const { joints, weights, morphTargets } = parts[0].geometry;
  expect(skin.joints.map((joint) => scene.nodes[joint].name)).toEqual(['arm', 'hand']);
  expect([...joints]).toEqual([0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0]);
  expect(rounded(weights)).toEqual([0.25, 0.75, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]);
  expect([morphWeights, morphTargets[0].positions[8]]).toEqual([[0.5], 3]);
  // At rest, the morph target lifts a corner by 0.5 × 3.
  expect(rounded(measureScene(scene).bounds.max)).toEqual(up === 'y' ? [1, 6, 1.5] : [1, 1.5, -5]);
  expect(scene.animations).toMatchObject([
    {
      name: 'wave',
      duration: 2,
      channels: [
        {
          node: skin.joints[1],
          property: 'rotation',
          interpolation: 'linear',
          values: Float32Array.of(0, 0, 0, 1, -1, 0, 0, 0),
        },
        { node: holder, property: 'morphWeights', interpolation: 'cubic' },
      ],
    },
  ]);
});

test('of eight joints on a vertex, the four heaviest are kept', async () => {
  const thrice = (...numbers) => [...numbers, ...numbers, ...numbers];
  const { geometry } = await new Model()
    .attribute('JOINTS_0', 'VEC4', Uint8Array.from(thrice(0, 1, 2, 3)))
    .attribute('JOINTS_1', 'VEC4', Uint8Array.from(thrice(4, 5, 6, 7)))
    .attribute('WEIGHTS_0', 'VEC4', thrice(0.2, 0.05, 0.2, 0.05))
    .attribute('WEIGHTS_1', 'VEC4', thrice(0.05, 0.2, 0.05, 0.2))
    .part();
  expect([...geometry.joints.subarray(0, 4)].sort()).toEqual([0, 2, 5, 7]);
  expect(rounded(geometry.weights.subarray(0, 4))).toEqual([0.25, 0.25, 0.25, 0.25]);
});
