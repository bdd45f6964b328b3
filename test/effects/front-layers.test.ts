import { addCamera, createBox, createGeometry, createSphere, getPicture, pick, VISIBILITY_METHODS } from 'sightline';
import { addEmitter, emitParticles, setFrontLayers } from 'sightline/effects';
import { expect, test } from 'vitest';
import {
  BLUE,
  countDifferences,
  countPixels,
  createStage,
  expectColor,
  GREEN,
  paintTexture,
  pixelAt,
  RED,
  unlit,
} from '../reference/stage.ts';

const HAND = 2;

/** Parts that pierce each other, one of which reaches behind the eye, with a line and a pane of glass. */
function addWeapon(stage, moving) {
  const common = { layers: HAND, moving };
  const texture = paintTexture(8, 8, (x, y) => [30 * x, 30 * y, 200, 255]);
  stage.add(createSphere({ radius: 0.5 }), undefined, { position: [0.3, -0.2, 2], ...common });
  stage.add(createBox({ width: 0.3, height: 0.3, depth: 5 }), unlit('#fff', { texture }), {
    position: [0.4, -0.3, 3],
    ...common,
  });
  stage.add(createBox({ depth: 0.1 }), unlit('#0f08'), { position: [0, 0, 2.2], ...common });
  stage.add(createGeometry({ topology: 'lines', positions: [-1, 0.8, 2, 1, 0.8, 2] }), unlit('#ff0'), common);
}

test.each(VISIBILITY_METHODS.flatMap((method) => [true, false].map((moving) => [method, moving])))(
  'in %s, moving %s, a weapon behind a wall looks just as it does before one',
  async (visibility, moving) => {
    const [behind, before] = [
      await createStage({ visibility, width: 96, height: 72 }),
      await createStage({ width: 96, height: 72 }),
    ];
    // The first wall is a hair past the near plane.
    behind.add(createBox({ width: 99, height: 99, depth: 0.2 }), unlit('#f00'), { position: [0, 0, 4.7999] });
    before.add(createBox({ width: 99, height: 99 }), unlit('#f00'), { position: [0, 0, -9] });
    for (const stage of [behind, before]) addWeapon(stage, moving);
    await behind.build();
    expect(countPixels(behind.draw(), RED)).toBe(96 * 72);

    setFrontLayers(behind.world, behind.camera, HAND);
    const expected = before.draw();
    expect(countPixels(expected, RED)).toBeLessThan(0.85 * 96 * 72);
    expect(countDifferences(behind.draw(), expected)).toBe(0);
    setFrontLayers(behind.world, behind.camera, 0);
    expect(countPixels(behind.draw(), RED)).toBe(96 * 72);
  },
);

test('it is in front for its own camera and its picks, and for no other', async () => {
  const stage = await createStage();
  const { world, camera, lens } = stage;
  const wall = stage.add(createBox({ width: 9, height: 9 }), unlit('#f00'), { position: [0, 0, 3] });
  // Enough of them to be culled as a group.
  const parts = Array.from({ length: 130 }, (_, k) =>
    stage.add(createBox(), unlit('#00f'), { layers: HAND, position: [0, 0, k === 100 ? 1 : -1] }),
  );
  const other = addCamera(world, lens);
  setFrontLayers(world, camera, HAND);
  const { picture, depths } = stage.probe();
  expect(pixelAt(picture, 24, 18)).toEqual(BLUE);
  expect(pixelAt(getPicture(world, other), 24, 18)).toEqual(RED);
  expect(pick(world, camera, 24, 18)).toMatchObject({
    entity: parts[100],
    point: [0, 0, 1.5].map((value) => expect.closeTo(value)),
  });
  expect(pick(world, other, 24, 18).entity).toBe(wall);
  // 3.5 m away, between planes at 0.1 m and 100 m.
  expect(depths[18 * 48 + 24]).toBeCloseTo((1 - 0.1 / 3.5) / (1 - 0.1 / 100), 5);
});

test('glass and particles of the world stay behind it, and its own come forward', async () => {
  const stage = await createStage();
  const { world, camera } = stage;
  stage.add(createBox({ width: 9, height: 9, depth: 0.1 }), unlit('#f00', { alphaMode: 'blend' }), {
    position: [0, 0, 3],
  });
  stage.add(createBox(), unlit('#00f'), { layers: HAND });
  const burst = (color, layers, z) =>
    emitParticles(world, addEmitter(world, { colors: [color], sizes: [9], layers }), 1, { position: [0, 0, z] });
  burst('#fff', 1, 4);
  setFrontLayers(world, camera, HAND);
  expect(pixelAt(stage.draw(), 24, 18)).toEqual(BLUE);
  burst('#0f0', HAND, 1);
  expectColor(pixelAt(stage.draw(), 24, 18), GREEN);
});

test('bad input is refused', async () => {
  const { world, camera } = await createStage();
  expect(() => setFrontLayers(world, camera, 0.5)).toThrow(/layers must be a whole number/);
  expect(() => setFrontLayers(world, 99, 1)).toThrow(/has no Camera/);
});
