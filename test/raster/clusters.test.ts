import { createGeometry, updateGeometry } from 'sightline';
import { FATES, readFates } from 'sightline/inspect';
import { expect, test } from 'vitest';
import { seededRandom } from '../random.ts';
import { countDifferences, createStage, unlit } from '../reference/stage.ts';

const SIDE = 64;

/** Tiles of a floor in no order, each twice over in two colours, so that every pixel is a tie. */
function scatterTiles(seed) {
  const random = seededRandom(seed);
  const cells = Array.from({ length: 2 * SIDE * SIDE }, (_, k) => ({ cell: k >> 1, key: random() }));
  const [positions, colors] = [[], []];
  for (const { cell } of cells.sort((a, b) => a.key - b.key)) {
    const [x, z] = [(cell % SIDE) - SIDE / 2, Math.floor(cell / SIDE) - SIDE / 2];
    // The copies start at different corners, which sorts them apart.
    const corners = [
      [x, 0, z],
      [x, 0, z + 1],
      [x + 1, 0, z],
    ];
    if (random() < 0.5) corners.push(corners.shift());
    positions.push(...corners.flat());
    const color = [random(), random(), random(), 1];
    colors.push(...color, ...color, ...color);
  }
  return createGeometry({ positions, colors });
}

/** The same triangles in the same order, in meshes that are too small to be sorted. */
function cutUp({ positions, colors }) {
  return Array.from({ length: 8 }, (_, k) => {
    const eighth = (stream) => stream.slice((k * stream.length) / 8, ((k + 1) * stream.length) / 8);
    return createGeometry({ positions: eighth(positions), colors: eighth(colors) });
  });
}

const VIEWS = [
  { eye: [0.3, 0.2, 0.1], target: [9, 0, 5] },
  { eye: [20, 30, 25], target: [0, 0, 0] },
];

test('a mesh in no order keeps its ids, its ties and its fates when its batches are sorted', async () => {
  const tiles = scatterTiles(1);
  const [whole, pieces] = await Promise.all([0, 1].map(() => createStage({ width: 160, height: 100 })));
  const entity = whole.add(tiles, unlit());
  const parts = cutUp(tiles).map((geometry) => pieces.add(geometry, unlit()));
  for (const view of VIEWS) {
    const culled = whole.draw({ ...view, occlusionCulling: true });
    const [ours, theirs] = [whole, pieces].map((stage) => stage.probe({ ...view, occlusionCulling: false }));
    expect(countDifferences(ours.picture, theirs.picture)).toBe(0);
    expect(countDifferences(culled, theirs.picture)).toBe(0);
    const numbers = theirs.triangles.map((k, pixel) => k + 1024 * Math.max(parts.indexOf(theirs.entities[pixel]), 0));
    expect(ours.triangles).toEqual(numbers);
    const isDrawn = (fate) => FATES[fate] === 'trianglesDrawn';
    expect([...readFates(whole.world, whole.camera).get(entity)].map(isDrawn)).toEqual(
      parts.flatMap((part) => [...readFates(pieces.world, pieces.camera).get(part)].map(isDrawn)),
    );
  }
});

test('what is hidden of a mesh in no order is left alone, and it follows an edit', async () => {
  const tiles = scatterTiles(2);
  const stage = await createStage({ width: 640, height: 640, eye: [0, 70, 0], target: [0, 0, 0], up: [0, 0, -1] });
  stage.add(tiles, unlit());
  const lid = createGeometry({ positions: [0, 9, -99, 0, 9, 99, 99, 9, 0] });
  stage.add(lid, unlit());
  stage.draw();
  expect(stage.counters.culledByOcclusion).toBeGreaterThan(SIDE * SIDE * 0.4);

  const other = scatterTiles(3);
  updateGeometry(stage.world, Object.assign(tiles, other));
  const fresh = await createStage(stage.lens);
  for (const geometry of [other, lid]) fresh.add(geometry, unlit());
  expect(countDifferences(stage.draw(), fresh.draw())).toBe(0);
});
