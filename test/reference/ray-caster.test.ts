import { createBox, createGeometry } from 'sightline';
import { expect, test } from 'vitest';
import { castRay, listTriangles, raysOf } from './ray-caster.ts';
import { sampleTexture } from './shading.ts';
import { createStage, flatView, paintTexture, rectangle, unlit } from './stage.ts';

const down = { origin: [0.25, 0.5, 5], direction: [0, 0, -1], near: 0, far: 9 };
const closeTo = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

test('a ray meets a triangle where it does on paper', () => {
  const geometry = createGeometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 2] });
  const triangles = listTriangles([{ entity: 1, geometry, material: unlit(), poses: [] }]);
  expect(castRay(triangles, down)).toMatchObject([{ t: 4, weights: [0.25, 0.25, 0.5], isBack: false }]);
  expect(castRay(triangles, { ...down, far: 3.9 })).toEqual([]);
});

test('a mirrored box still shows its outside, and a parent acts after its child', () => {
  const poses = [{ scale: [-4, 2, 2], position: [1, 0, 0] }, { rotation: [0, -1, 0, 1] }];
  const triangles = listTriangles([{ entity: 1, geometry: createBox(), material: unlit(), poses }]);
  expect(castRay(triangles, down).map(({ t }) => t)).toEqual(closeTo([2]));
});

test('the corner ray of a 90° view runs along the diagonal, from a field of view or from its matrix', () => {
  const lens = flatView(2, 2);
  const byAngle = raysOf({ ...lens, projection: { kind: 'perspective', fov: Math.PI / 2, near: 1, far: 3 } })(0, 0);
  expect(byAngle.direction).toEqual(closeTo([-1, 1, -1]));
  const clipFromView = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -2, -1, 0, 0, -3, 0];
  const byMatrix = raysOf({ ...lens, projection: { kind: 'matrix', clipFromView } })(0, 0);
  expect([...byMatrix.origin, byMatrix.far]).toEqual(closeTo([-1, 1, 9, 2 * Math.sqrt(3)]));
});

test.each([
  ['repeat', 100],
  ['clamp', 200],
  ['mirror', 200],
] as const)('the edge of a texture that is set to %s', (wrapU, red) => {
  const texture = paintTexture(2, 1, (x) => [200 * x, 0, 0, 255], { wrapU });
  expect(sampleTexture(texture, [1, 0.5])[0]).toBe(red);
});

test('the judge finds a single wrong pixel', async () => {
  const stage = await createStage(flatView(8, 8));
  stage.add(rectangle([1, 1, 7, 6]), unlit());
  const frame = stage.probe();
  frame.triangles[8 * 2 + 5] ^= 1;
  frame.picture.data[4 * 20] = 250;
  expect(stage.judge().ids(frame).wrong).toHaveLength(1);
  expect(stage.judge().colors(frame.picture, 1).wrong).toHaveLength(1);
});
