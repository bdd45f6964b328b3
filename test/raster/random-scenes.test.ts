import { tileProjection } from 'sightline';
import { expect, test } from 'vitest';
import { addRandomScene, forSeeds, RANDOM_PROJECTIONS, randomPlacement } from '../reference/random-scenes.ts';
import { countDifferences, createStage, EXACT_METHODS, expectRight, pixelAt } from '../reference/stage.ts';

const RUNS = 8;

test.each(Object.keys(RANDOM_PROJECTIONS))('random scenes give the ray caster’s triangle: %s', async (kind) => {
  let [covered, outsideTree] = [0, 0];
  await forSeeds(RUNS, async (random) => {
    const projection = RANDOM_PROJECTIONS[kind](random);
    const stage = await createStage({ ...randomPlacement(random), projection, width: 67, height: 37 });
    const movingTriangles = addRandomScene(stage, random);
    const tree = await stage.build();
    expect(tree.pieceCount).toBeGreaterThan(tree.triangleCount);
    const judge = stage.judge();
    for (const visibility of EXACT_METHODS) {
      const frame = stage.probe({ visibility });
      const verdict = judge.ids(frame);
      expectRight(verdict, visibility);
      covered += verdict.covered / frame.entities.length;
      if (visibility !== 'zbuffer') {
        expect(stage.counters.nodesVisited).toBeGreaterThan(0);
        expect(stage.counters.trianglesIn - tree.triangleCount).toBe(movingTriangles);
        expect(stage.counters.trianglesOutsideTree).toBeLessThanOrEqual(movingTriangles);
        outsideTree += stage.counters.trianglesOutsideTree;
      }
      expect(countDifferences(stage.draw(), frame.picture), `${visibility} without probes`).toBe(0);
    }
  });
  expect(covered / (RUNS * EXACT_METHODS.length)).toBeGreaterThan(0.3);
  expect(outsideTree).toBeGreaterThan(0);
});

test.each([
  [1, 1],
  [2, 40],
  [3, 17],
  [64, 16],
  [65, 33],
  [321, 97],
  [8192, 1],
  [1, 8192],
])('a frame of %i × %i is right at every pixel', (width, height) =>
  forSeeds(1, async (random) => {
    const projection = { kind: 'frustum', left: -0.1, right: 0.1, bottom: -0.1, top: 0.1, near: 0.2, far: 50 } as const;
    const stage = await createStage({ ...randomPlacement(random), projection, width, height });
    addRandomScene(stage, random);
    await stage.build();
    const judge = stage.judge();
    for (const visibility of EXACT_METHODS) {
      const picture = stage.draw({ visibility });
      expect(picture.data).toHaveLength(4 * width * height);
      const verdict = judge.colors(picture, 2);
      expect(verdict.covered).toBeGreaterThan(0);
      expectRight(verdict, visibility);
    }
  }),
);

test.each(['perspective', 'oblique'])('four off-centre tiles make the whole picture: %s', (kind) =>
  forSeeds(3, async (random) => {
    const [projection, size] = [RANDOM_PROJECTIONS[kind](random), { width: 60, height: 44 }];
    const stage = await createStage(randomPlacement(random));
    addRandomScene(stage, random);
    await stage.build();
    for (const visibility of EXACT_METHODS) {
      const whole = stage.draw({ visibility, projection, ...size });
      const joined = { ...size, data: new Uint8Array(whole.data.length) };
      for (const [x, width] of [
        [0, 23],
        [23, 37],
      ]) {
        for (const [y, height] of [
          [0, 19],
          [19, 25],
        ]) {
          const tile = stage.draw({
            width,
            height,
            projection: tileProjection(projection, size, { x, y, width, height }),
          });
          for (let k = 0; k < width * height; k++) {
            const [column, row] = [k % width, Math.floor(k / width)];
            joined.data.set(pixelAt(tile, column, row), 4 * ((y + row) * size.width + x + column));
          }
        }
      }
      expect(countDifferences(joined, whole)).toBeLessThanOrEqual(1);
    }
  }),
);
