import { createBox, createGeometry, createPlane, type Vec3, VISIBILITY_METHODS } from 'sightline';
import { countPolygons, setProbes } from 'sightline/inspect';
import { describe, expect, test } from 'vitest';
import {
  createRandom,
  forSeeds,
  pointWithin,
  RANDOM_PROJECTIONS,
  randomPlacement,
  randomSoup,
} from '../reference/random-scenes.ts';
import { cross, minus, plus, scaled, unit } from '../reference/ray-caster.ts';
import {
  BLACK,
  countDifferences,
  countPixels,
  createStage,
  EXACT_METHODS,
  expectColor,
  expectRight,
  flatView,
  pixelAt,
  RED,
  rectangle,
  TREE_METHODS,
  unlit,
} from '../reference/stage.ts';

function createIcosphere(divisions) {
  const golden = (1 + Math.sqrt(5)) / 2;
  const points = [-1, 1].flatMap((a) =>
    [-golden, golden].flatMap((b) => [
      [0, a, b],
      [a, b, 0],
      [b, 0, a],
    ]),
  );
  const isEdge = (a, b) => Math.abs(Math.hypot(...minus(a, b)) - 2) < 1e-9;
  let faces = points.flatMap((a, i) =>
    points.slice(0, i).flatMap((b, j) =>
      points
        .slice(0, j)
        .filter((c) => isEdge(a, b) && isEdge(b, c) && isEdge(c, a))
        .map((c) => [a, b, c].map(unit)),
    ),
  );
  faces = faces.map(([a, b, c]) =>
    Math.hypot(...plus(a, cross(minus(b, a), minus(c, a)))) > 1 ? [a, b, c] : [a, c, b],
  );
  for (let k = 0; k < divisions; k++) {
    faces = faces.flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [plus(a, b), plus(b, c), plus(c, a)].map(unit);
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return createGeometry({ positions: faces.flat(2) });
}

test('an icosphere of 20,480 triangles gives a shallow tree and the z-buffer’s picture', async () => {
  const stage = await createStage({ eye: [1, 1.5, 2], width: 160, height: 120 });
  stage.add(createIcosphere(5), unlit('#fff', { cull: 'none' }));
  const tree = await stage.build();
  expect(tree.triangleCount).toBe(20_480);
  expect(tree.depth).toBeLessThan(100);
  const { triangles } = stage.probe();
  expect(new Set(triangles).size).toBeGreaterThan(3000);
  for (const visibility of TREE_METHODS) {
    const differing = stage.probe({ visibility }).triangles.filter((triangle, k) => triangle !== triangles[k]);
    expect(differing).toHaveLength(0);
    expect(stage.counters.trianglesOutsideTree).toBe(0);
  }
});

test('100 × 100 tiles in one tilted plane give a shallow tree with no splits', async () => {
  const stage = await createStage({ eye: [3, 40, 60] });
  const parent = stage.group({ rotation: [Math.sin(Math.PI / 12), 0, 0, Math.cos(Math.PI / 12)] });
  const [tile, material] = [createPlane(), unlit()];
  for (let k = 0; k < 10_000; k++)
    stage.add(tile, material, { parent, position: [(k % 100) - 50, 0, Math.floor(k / 100) - 50] });
  const tree = await stage.build();
  expect(tree.pieceCount).toBe(20_000);
  expect(tree.depth).toBeLessThan(20);
  const picture = stage.draw();
  expect(countPixels(picture, BLACK)).toBeLessThan(800);
  for (const visibility of TREE_METHODS) expect(countDifferences(stage.draw({ visibility }), picture)).toBe(0);
});

test.each([
  ['scaled by 0.001', 0.001, 0],
  ['scaled by 10,000', 10_000, 0],
  ['moved 10 km', 1, 10_000],
])('a lit scene %s gives the same picture', async (_, ...change) => {
  const drawAt = async (scale, offset) => {
    const random = createRandom(7);
    const place = (point) => plus(scaled(point, scale), [offset, offset / 10, -offset]) as Vec3;
    const stage = await createStage({
      eye: place([2, 3, 4]),
      target: place([0, 0, 0]),
      near: 0.1 * scale,
      far: 99 * scale,
      width: 96,
      height: 72,
    });
    const parent = stage.group({ scale, position: place([0, 0, 0]) });
    for (let k = 0; k < 6; k++)
      stage.add(k % 2 ? createBox() : randomSoup(random, 5, 2), undefined, {
        parent,
        position: pointWithin(random, 1),
      });
    await stage.build();
    return EXACT_METHODS.map((visibility) => stage.draw({ visibility }));
  };
  const [usual] = await drawAt(1, 0);
  expect(countPixels(usual, BLACK)).toBeLessThan(0.85 * 96 * 72);
  for (const picture of await drawAt(...change)) expect(countDifferences(picture, usual, 1)).toBeLessThanOrEqual(2);
});

const BARS = [0, 1, 2].map((bar) => {
  const [cosine, sine] = [Math.cos((2 * Math.PI * bar) / 3), Math.sin((2 * Math.PI * bar) / 3)];
  const corners = [
    [-2, -1, -0.5],
    [2, -0.4, 0.5],
    [2, -1.2, 0.5],
  ];
  return corners.flatMap(([x, y, z]) => [x * cosine - y * sine, x * sine + y * cosine, z]);
});
const PIERCING = [
  [-2, -2, 0, 2, -2, 0, 0, 2, 0],
  [-2, 1, -1, -2, -1, -1, 2, 0, 1.5],
];

test.each([
  ['three bars in a cycle', BARS],
  ['two triangles that pierce', PIERCING],
])('%s are right in every method but depth-sort', async (_, triangles) => {
  const stage = await createStage({ width: 96, height: 72 });
  for (const positions of triangles) stage.add(createGeometry({ positions }), unlit('#fff', { cull: 'none' }));
  await stage.build();
  const judge = stage.judge();
  for (const visibility of EXACT_METHODS) expectRight(judge.ids(stage.probe({ visibility })));
  expect(judge.ids(stage.probe({ visibility: 'depth-sort' })).wrong.length).toBeGreaterThan(10);
});

describe.each(VISIBILITY_METHODS)('%s', (visibility) => {
  test('sheets that do not cross come out in order, and a replay adds them one by one', async () => {
    const stage = await createStage({ ...flatView(12, 2), visibility });
    for (const z of [1, 2, 0]) stage.add(rectangle([3 * z, 0, 3 * z + 6, 2], z), unlit([1, z / 2, 0]));
    await stage.build();
    const whole = stage.draw();
    expect([0, 4, 8].map((x) => pixelAt(whole, x, 0)[1])).toEqual([0, 128, 255]);
    const replay = (polygonLimit) => {
      setProbes(stage.world, stage.camera, { polygonLimit });
      return stage.draw();
    };
    expect([0, 2].map((limit) => countPixels(replay(limit), BLACK))).toEqual([24, 12]);
    expect(countDifferences(replay(6), whole)).toBe(0);
    expect(countPolygons(stage.world, stage.camera)).toBe(6);
  });

  test('a blended decal shows on its wall, and not through one', async () => {
    const stage = await createStage({ ...flatView(8, 2), visibility });
    stage.add(rectangle([0, 0, 8, 2]), unlit([0, 0, 1, 0.5]));
    stage.add(rectangle([0, 0, 4, 2]), unlit('#f00'));
    stage.add(rectangle([4, 0, 8, 2], 0.1), unlit('#f00'));
    await stage.build();
    const picture = stage.draw();
    expectColor(pixelAt(picture, 1, 1), [127, 0, 128, 255]);
    expect(pixelAt(picture, 6, 1)).toEqual(RED);
  });
});

describe.each(TREE_METHODS)('blending in %s', (visibility) => {
  const glass = (random) => unlit([random(0, 1), random(0, 1), random(0, 1), random(0.3, 0.7)], { cull: 'none' });

  test('three concentric cubes in one mesh go back to front from any side', async () => {
    const random = createRandom(8);
    const box = createBox();
    const cubes = [1, 2, 0];
    const geometry = createGeometry({
      positions: cubes.flatMap((cube) => scaled([...box.positions], cube + 1)),
      indices: cubes.flatMap((_, k) => [...box.indices].map((index) => index + 24 * k)),
      colors: cubes.flatMap((cube) => Array.from({ length: 24 * 3 }, (_, k) => Number(k % 3 === cube))),
    });
    const stage = await createStage({ visibility, width: 32, height: 24 });
    stage.add(geometry, unlit([1, 1, 1, 0.5], { cull: 'none' }));
    await stage.build();
    for (let view = 0; view < 8; view++) {
      const picture = stage.draw({
        eye: scaled(unit(pointWithin(random, 1)), view + 0.7) as Vec3,
        target: pointWithin(random, 0.2),
      });
      expectRight(stage.judge().colors(picture, 2));
    }
  });

  test.each(['perspective', 'oblique', 'mirrored matrix'])(
    'glass that crosses is exact, with a moving pane among it: %s',
    (kind) =>
      forSeeds(4, async (random) => {
        const stage = await createStage({
          visibility,
          ...randomPlacement(random),
          projection: RANDOM_PROJECTIONS[kind](random),
        });
        for (let k = 0; k < 5; k++) stage.add(randomSoup(random, 2, 3), glass(random));
        stage.add(randomSoup(random, 2, 3), unlit('#c84', { cull: 'none' }));
        stage.add(createBox(), unlit('#48c'), { moving: true, position: pointWithin(random, 1) });
        stage.add(randomSoup(random, 1, 4), glass(random), { moving: true });
        await stage.build();
        const judge = stage.judge();
        expect(judge.hitsByPixel.some((hits) => hits.length > 1)).toBe(true);
        expectRight(judge.colors(stage.draw(), 3));
      }),
  );
});
