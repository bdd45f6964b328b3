import { createGeometry, createPlane } from 'sightline';
import { describe, expect, test } from 'vitest';
import { createRandom } from '../reference/random-scenes.ts';
import {
  countDifferences,
  createStage,
  expectColor,
  expectRight,
  flatView,
  paintTexture,
  pixelAt,
  rectangle,
  unlit,
} from '../reference/stage.ts';

function noise(width, height, options) {
  const random = createRandom(width);
  return paintTexture(width, height, () => [random(0, 256), random(0, 256), random(0, 256), 255], options);
}

/** Seen from `SLOPING`, its near edge is behind the eye, so it is clipped; from `ABOVE` it is whole. */
function floor(streams = {}) {
  const { positions, indices } = createPlane({ width: 8, depth: 8 });
  return createGeometry({ positions, indices, uvs: [-1.2, -1.1, 2.1, -1.3, -1.4, 1.2, 2.3, 1.4], ...streams });
}
const SLOPING = { eye: [0.5, 2, 2], target: [0, 0, -0.5] } as const;
const ABOVE = { eye: [4, 7, 6], target: [0, 0, 0] } as const;
const COLORS = [1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1];

async function expectFloor(geometry, material, levels) {
  const stage = await createStage({ width: 56, height: 40 });
  stage.add(geometry, material);
  for (const { eye, target } of [SLOPING, ABOVE]) {
    const picture = stage.draw({ eye: [...eye], target: [...target] });
    const verdict = stage.judge().colors(picture, levels);
    expect(verdict.covered).toBeGreaterThan(600);
    expectRight(verdict);
  }
}

test('vertex colours are perspective-correct', () => expectFloor(floor({ colors: COLORS }), unlit([1, 0.8, 0.6]), 1));

test('vertex colours multiply a texture', () =>
  expectFloor(floor({ colors: COLORS }), unlit([1, 0.8, 0.6], { texture: noise(2, 2) }), 3));

describe.each(['nearest', 'bilinear'] as const)('%s', (filter) => {
  test.each([
    [4, 2, 'repeat', 'repeat', true],
    [4, 2, 'repeat', 'repeat', false],
    [3, 2, 'repeat', 'clamp', true],
    [5, 7, 'clamp', 'mirror', false],
    [13, 3, 'mirror', 'repeat', false],
    [1, 1, 'repeat', 'repeat', true],
    [1, 5, 'mirror', 'mirror', false],
  ] as const)('a %i × %i texture, %s and %s, with mipmaps %s', (width, height, wrapU, wrapV, mipmaps) =>
    expectFloor(floor(), unlit('#fff', { texture: noise(width, height, { wrapU, wrapV, mipmaps, filter }) }), 2.5),
  );

  test.each([
    [64, 16, 0],
    [37, 5, 0],
    [64, 16, -300],
    [8192, 1, 0],
  ])('a %i × %i texture at one texel to a pixel is copied exactly, %i repeats away', async (width, height, shift) => {
    const stage = await createStage({ ...flatView(width, height), filter });
    const texture = noise(width, height, { filter: 'nearest' });
    const uvs = [0, 0, 0, 1, 1, 1, 1, 0].map((value) => value + shift);
    stage.add(rectangle([0, 0, width, height], 0, { uvs }), unlit('#fff', { texture }));
    expect(countDifferences(stage.draw(), texture, filter === 'nearest' || shift === 0 ? 0 : 2)).toBe(0);
  });
});

// Stripes 4 texels wide survive in levels 0 to 2, and are an even grey from level 3 on.
test.each([
  [4, 1, true, false],
  [5.4, 1, true, false],
  [5.9, 1, true, true],
  [1, 5.9, true, true],
  [1000, 1000, true, true],
  [8, 8, false, false],
])(
  'at %d × %d texels to a pixel, with mipmaps %s, the stripes are averaged away: %s',
  async (across, down, mipmaps, isGrey) => {
    const stage = await createStage(flatView(16, 16));
    const texture = paintTexture(64, 64, (x) => [x & 4 ? 200 : 0, 0, 0, 255], { filter: 'nearest', mipmaps });
    const [u, v] = [across / 4, down / 4];
    stage.add(rectangle([0, 0, 16, 16], 0, { uvs: [0, 0, 0, v, u, v, u, 0] }), unlit('#fff', { texture }));
    const reds = new Set(stage.draw().data.filter((_, k) => k % 4 === 0));
    expect([...reds].every((red) => (isGrey ? red === 100 : red === 0 || red === 200))).toBe(true);
  },
);

test('the smallest level of a texture with odd sides is the mean of all of it', async () => {
  const stage = await createStage(flatView(2, 2));
  const texture = paintTexture(3, 3, (x, y) => [x === 2 && y === 2 ? 180 : 0, 0, 0, 255]);
  stage.add(rectangle([0, 0, 2, 2], 0, { uvs: [0, 0, 0, 9, 9, 9, 9, 0] }), unlit('#fff', { texture }));
  expectColor(pixelAt(stage.draw(), 1, 1), [20, 0, 0, 255], 0);
});

test('affine textures put the middle of the texture half-way across the screen, not half-way in space', async () => {
  const projection = { kind: 'perspective', fov: Math.PI / 2, near: 0.1, far: 9 } as const;
  const stage = await createStage({ eye: [0, 0, 0], target: [0, 0, -1], projection, width: 64, height: 64 });
  const texture = paintTexture(2, 1, (x) => [255 * x, 255, 0, 255], { filter: 'nearest', mipmaps: false });
  // Its ends are at the sides of the picture, 1 m and 3 m away. Its middle, (1, 0, −2), is three quarters across.
  const positions = [-1, 1, -1, -1, -1, -1, 3, -3, -3, 3, 3, -3];
  stage.add(rectangle([0, 0, 1, 1], 0, { positions }), unlit('#fff', { texture }));
  const middleOf = (picture) => Array.from({ length: 64 }, (_, x) => pixelAt(picture, x, 20)[0]).indexOf(255);
  expect([false, true].map((affineTextures) => middleOf(stage.draw({ affineTextures })))).toEqual([48, 32]);
});
