import { createBox, createGeometry, createPlane, setMesh, type Vec3 } from 'sightline';
import { describe, expect, test } from 'vitest';
import {
  BLUE,
  countPixels,
  createStage,
  EXACT_METHODS,
  expectColor,
  flatView,
  paintTexture,
  pixelAt,
  RED,
  rectangle,
  sketch,
  unlit,
  WHITE,
} from '../reference/stage.ts';

const strokes = (topology, corners, rest = {}) =>
  createGeometry({ topology, positions: corners.flatMap(([x, y, z = 0]) => [x, -y, z]), ...rest });

test('lines take one pixel at each step, and points are squares', async () => {
  const stage = await createStage(flatView(16, 8));
  stage.add(
    strokes('lines', [
      [-9000, 0.5],
      [6, 0.5],
      [0, 2],
      [6, 5],
      [8.5, 7],
      [8.5, 2],
    ]),
    unlit(),
  );
  stage.add(
    strokes('points', [
      [12.5, 2.5],
      [15.5, 7.5],
    ]),
    unlit('#fff', { lineWidth: 3 }),
  );
  expect(sketch(stage.draw())).toEqual([
    '######..........',
    '...........###..',
    '##......#..###..',
    '..##....#..###..',
    '....##..#.......',
    '........#.......',
    '........#.....##',
    '..............##',
  ]);
});

test('a wide point reaches into the picture from outside it', async () => {
  const stage = await createStage(flatView(8, 16));
  stage.add(strokes('points', [[-2.5, 8.5]]), unlit('#fff', { lineWidth: 9 }));
  expect(countPixels(stage.draw(), WHITE)).toBe(2 * 9);
});

test('a line from behind the eye is clipped, and its colour is perspective-correct', async () => {
  const stage = await createStage({ eye: [0, 0, 0], target: [0, 0, -1], fov: Math.PI / 2, width: 33, height: 33 });
  stage.add(
    strokes(
      'lines',
      [
        [0, 1, 2],
        [0, 1, -8],
      ],
      { colors: [0, 1, 0, 1, 1, 0] },
    ),
    unlit(),
  );
  const picture = stage.draw();
  // Row y looks down by (y − 16) / 16.5, and meets the line at the inverse of that.
  for (let y = 19; y < 33; y++) expectColor(pixelAt(picture, 16, y), [(255 * (2 + 16.5 / (y - 16))) / 10, 255, 0]);
  expect(sketch(picture).join('').replaceAll('.', '')).toHaveLength(14);
});

describe.each(EXACT_METHODS)('%s', (visibility) => {
  test('a wall hides the lines behind it, but not one that lies on it', async () => {
    const stage = await createStage({ ...flatView(8, 3), visibility });
    stage.add(rectangle([4, 0, 8, 3]), unlit('#00f'));
    stage.add(
      strokes(
        'lines',
        [-1, 0, 1].flatMap((z) => [
          [0, z + 1.5, z],
          [8, z + 1.5, z],
        ]),
      ),
      unlit('#f00'),
    );
    await stage.build();
    const picture = stage.draw();
    expect([0, 1, 2].map((y) => pixelAt(picture, 6, y))).toEqual([BLUE, RED, RED]);
    expect(countPixels(picture, RED)).toBe(20);
  });

  test('a wireframe shows every edge, and the hidden-line look only the outlines that can be seen', async () => {
    const stage = await createStage({ ...flatView(12, 10), visibility });
    stage.add(rectangle([1.4, 1.4, 7.4, 7.4], 1));
    stage.add(rectangle([4.4, 3.4, 10.4, 5.4]));
    await stage.build();
    const [wire, hidden] = (['wireframe', 'hidden-line'] as const).map((look) => sketch(stage.draw({ look })));
    expect([wire[2], wire[3], wire[6]]).toEqual(['.##....#....', '.#.########.', '.#....##....']);
    expect(hidden).toEqual([
      '.######.....',
      '#.....#.....',
      '#.....####..',
      '#.....#..#..',
      '#.....####..',
      '#.....#.....',
      '#######.....',
      '............',
      '............',
      '............',
    ]);
  });

  test('the hidden-line look draws a crease only if it is sharp enough', async () => {
    const stage = await createStage({ visibility, look: 'hidden-line', eye: [3, 0, 3.1], lineColor: '#f00', fov: 0.1 });
    stage.add(createBox());
    await stage.build();
    expect([1.5, 1.6].map((creaseAngle) => countPixels(stage.draw({ creaseAngle }), RED))).toEqual([36, 0]);
  });

  test('a billboard faces the camera, or stays upright, and a wall hides it', async () => {
    const projection = { kind: 'orthographic', height: 4, near: 0, far: 20 } as const;
    const stage = await createStage({ visibility, projection, width: 40, height: 40, eye: [-3, 4, 0] as Vec3 });
    const texture = paintTexture(2, 1, (x) => (x ? BLUE : RED), { filter: 'nearest' });
    const sprite = stage.add(rectangle([-1, -1, 1, 1]), unlit('#fff', { texture }), {
      billboard: 'facing',
      rotation: [1, 2, 3, 4],
    });
    const floor = stage.add(createPlane({ width: 9, depth: 9 }), unlit(), { visible: false });
    expect((await stage.build()).triangleCount).toBe(2);
    const facing = stage.draw();
    expect([countPixels(facing, RED), pixelAt(facing, 12, 20), pixelAt(facing, 28, 20)]).toEqual([200, RED, BLUE]);
    setMesh(stage.world, sprite, { billboard: 'upright' });
    expect(countPixels(stage.draw(), RED)).toBe(200 * 0.6);
    setMesh(stage.world, floor, { visible: true });
    expect(countPixels(stage.draw(), RED)).toBe(100 * 0.6);
  });
});
