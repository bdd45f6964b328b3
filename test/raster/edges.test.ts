import { createBox, createGeometry, createPlane, createSphere, type Vec3 } from 'sightline';
import { describe, expect, test } from 'vitest';
import { anyRotation, createRandom, pointWithin, randomSoup } from '../reference/random-scenes.ts';
import {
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

const countWhere = (values, isCounted) => values.reduce((count, value) => count + Number(isCounted(value)), 0);

describe.each(EXACT_METHODS)('%s', (visibility) => {
  test('a pixel centre on an edge belongs to the triangle whose top or left edge it is', async () => {
    const stage = await createStage({ ...flatView(16, 8), visibility });
    const triangle = (...corners) => createGeometry({ positions: corners.flatMap(([x, y]) => [x + 0.5, -y - 0.5, 0]) });
    const twoSided = unlit('#fff', { cull: 'none' });
    stage.add(triangle([1, 1], [5, 1], [1, 5]), twoSided);
    stage.add(triangle([10, 1], [6, 5], [10, 5]), twoSided);
    stage.add(rectangle([12.5, 2.5, 14.5, 6.5]), twoSided);
    await stage.build();
    expect(sketch(stage.draw())).toEqual([
      '................',
      '.####...........',
      '.###.....#..##..',
      '.##.....##..##..',
      '.#.....###..##..',
      '............##..',
      '................',
      '................',
    ]);
  });

  test('a closed surface covers each pixel once from inside, where it is clipped and where it is split', async () => {
    const random = createRandom(2);
    const stage = await createStage({ visibility, width: 96, height: 64, near: 0.001 });
    stage.add(createSphere({ radius: 3, segments: 9 }), unlit('#fff', { cull: 'front' }));
    // These are never drawn, but their planes cut the sphere up.
    stage.add(randomSoup(random, 12, 5), unlit('#f00', { cull: 'both' }));
    const tree = await stage.build();
    expect(tree.pieceCount).toBeGreaterThan(1.5 * tree.triangleCount);
    for (let view = 0; view < 60; view++) {
      const { overdraw } = stage.probe({
        eye: pointWithin(random, 1.4),
        target: pointWithin(random, 3),
        fov: random(0.02, 3),
      });
      expect(countWhere(overdraw, (count) => count !== 1)).toBe(0);
    }
  });

  test.each([0, 10_000])('tiles that are separate entities meet exactly, %i m from the origin', async (offset) => {
    const random = createRandom(3);
    const stage = await createStage({ visibility, width: 160, height: 90 });
    const [tile, material] = [createPlane({ width: 0.5, depth: 0.5 }), unlit()];
    for (let k = 0; k < 24 * 24; k++)
      stage.add(tile, material, {
        position: [offset + (k % 24) / 2 - 6, 0, Math.floor(k / 24) / 2 - 6],
        moving: k % 7 === 0,
      });
    await stage.build();
    for (let view = 0; view < 40; view++) {
      const eye: Vec3 = [offset + random(-1, 1), random(0.2, 1.5), random(-1, 1)];
      const { overdraw } = stage.probe({ eye, target: [eye[0] + random(-0.1, 0.1), 0, eye[2] + random(-0.1, 0.1)] });
      expect(countWhere(overdraw, (count) => count !== 1)).toBe(0);
    }
  });

  test('a closed black room with a slanted pillar shows no white from 200 views', async () => {
    const random = createRandom(4);
    const stage = await createStage({ visibility, background: '#fff', width: 96, height: 54, near: 0.01 });
    stage.add(createBox({ width: 8, height: 4, depth: 6 }), unlit('#000', { cull: 'front' }));
    stage.add(createBox({ height: 7 }), unlit('#000'), { rotation: [0.2, 0.3, 0.25, 1] });
    await stage.build();
    for (let view = 0; view < 200; view++) {
      const eye: Vec3 = [random(-3.9, 3.9), random(-1.9, 1.9), random(-2.9, 2.9)];
      expect(countPixels(stage.draw({ eye, target: pointWithin(random, 5) }), WHITE)).toBe(0);
    }
  });

  test.each([
    ['the front', [0, 0, 5], 1],
    ['a corner', [5, 5, 5], Math.sqrt(3)],
  ])('a unit cube’s silhouette from %s', async (_, eye, area) => {
    const projection = { kind: 'orthographic', height: 2, near: 0, far: 20 } as const;
    const stage = await createStage({ visibility, eye: eye as Vec3, projection, width: 500, height: 500 });
    stage.add(createBox(), unlit());
    await stage.build();
    expect(countPixels(stage.draw(), WHITE) / 250 ** 2).toBeCloseTo(area, 2);
  });

  test('triangles seen edge on, along a line of pixel centres, stay behind a wall', async () => {
    const random = createRandom(5);
    const stage = await createStage({ ...flatView(64, 64), visibility });
    stage.add(rectangle([0, 0, 64, 64], 5), unlit());
    const positions = Array.from({ length: 400 }, () => {
      const [x, y, right, down] = [random(0, 30), random(0, 30), random(0, 4), random(1, 4)].map(Math.floor);
      return [0, 1, 2]
        .map(() => random(0, 12))
        .flatMap((step) => [x + 0.5 + step * right, -y - 0.5 - step * down, random(-5, 0)]);
    }).flat();
    stage.add(createGeometry({ positions }), unlit('#f00', { cull: 'none' }), { moving: true });
    await stage.build();
    expect(countPixels(stage.draw(), RED)).toBe(0);
  });

  test.each([1e3, 1e5, 1e7])('a ground %d m wide is clipped rightly from just above it', async (width) => {
    const random = createRandom(6);
    const stage = await createStage({
      visibility,
      projection: { kind: 'perspective', fov: 1, near: 0.01, far: Infinity },
    });
    stage.add(createPlane({ width, depth: width }), unlit(), { moving: visibility === 'bsp-front' });
    stage.add(createBox(), unlit(), { rotation: anyRotation(random) });
    await stage.build();
    for (let view = 0; view < 4; view++) {
      const frame = stage.probe({ eye: [random(-3, 3), 1.7, random(2, 4)], target: pointWithin(random, 1) });
      // Which half of the ground shows, and where it meets the box, are only as exact as float32 is at its corners.
      const { hitsByPixel } = stage.judge();
      const wrong = hitsByPixel.filter((hits, pixel) => hits.length > 0 !== frame.entities[pixel] > 0);
      expect(wrong.length).toBeLessThanOrEqual(2);
      if (width <= 1e3) expectRight(stage.judge().ids(frame));
    }
  });
});
