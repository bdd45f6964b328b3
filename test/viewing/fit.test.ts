import { expect, test } from 'vitest';
import { fitView, VIEW_PRESETS } from '../../src/viewing/fit.ts';
import { checkProjection } from '../../src/viewing/projection.ts';
import { convertPoint, vanishingPoint } from '../../src/viewing/spaces.ts';
import { cameraOf, cornersOf, expectClose, minus, toPixel } from './support.ts';

const CUBE = { min: [0, 0, 0], max: [1, 1, 1] };
const AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The three unit edges as they are drawn: right and up, in metres. */
function drawnAxes(preset) {
  const view = fitView(CUBE, preset);
  const camera = cameraOf(view, 100, 100);
  const scale = view.projection.height / 100;
  return AXES.map((axis) => minus(toPixel(camera, axis), toPixel(camera, [0, 0, 0]))).map(([x, y]) => [
    x * scale,
    -y * scale,
  ]);
}
const drawnLengths = (preset) => drawnAxes(preset).map((edge) => Math.hypot(...edge));

test.each(VIEW_PRESETS)('%s shows all of a comb, a tower and a far city, and wastes little room', (preset) => {
  for (const bounds of [
    { min: [0, 0, 0], max: [0.06, 0.002, 0.03] },
    { min: [-1, 0, -1], max: [1, 30, 1] },
    { min: [5e5, 0, 4e6], max: [5.2e5, 300, 4.01e6] },
  ]) {
    for (const aspect of [0.5, 2]) {
      const camera = cameraOf(fitView(bounds, preset, { aspect }), 100 * aspect, 100);
      const corners = cornersOf(bounds).map((corner) => convertPoint(camera, corner, 'world', 'device').map(Math.abs));
      expect(Math.max(...corners.flatMap((corner) => corner.slice(0, 2)))).toBeCloseTo(1 / 1.1, 6);
      expect(Math.max(...corners.map(([, , z]) => z))).toBeLessThan(1);
    }
  }
  for (const max of [
    [0, 0, 0],
    [0, 0, 5],
  ])
    checkProjection(fitView({ min: [0, 0, 0], max }, preset).projection);
});

test.each([
  ['front', [1, 0, 0, 1, 0, 0]],
  ['back', [-1, 0, 0, 1, 0, 0]],
  ['top', [1, 0, 0, 0, 0, -1]],
  ['bottom', [1, 0, 0, 0, 0, 1]],
  ['left', [0, 0, 0, 1, 1, 0]],
  ['right', [0, 0, 0, 1, -1, 0]],
  ['side', [0, 0, 0, 1, -1, 0]],
  ['cavalier', [1, 0, 0, 1, -Math.SQRT1_2, -Math.SQRT1_2]],
  ['plan-oblique', [Math.SQRT1_2, -Math.SQRT1_2, 0, 1, -Math.SQRT1_2, -Math.SQRT1_2]],
  [{ azimuth: Math.PI / 2, elevation: Math.PI / 6 }, [0, -0.5, 0, Math.sqrt(0.75), -1, 0]],
])('%j draws the axes as %j', (preset, axes) => expectClose(drawnAxes(preset).flat(), axes));

test.each([
  ['front', 1],
  ['isometric', Math.sqrt(3)],
])("a unit cube's %s silhouette has area %d", (preset, area) => {
  const edges = drawnAxes(preset);
  const faces = edges.map(([x, y], k) => Math.abs(x * edges[(k + 1) % 3][1] - y * edges[(k + 1) % 3][0]));
  expect(faces[0] + faces[1] + faces[2]).toBeCloseTo(area, 10);
});

test('axonometric and oblique views shorten the axes as their names say', () => {
  expectClose(drawnLengths('isometric'), new Array(3).fill(Math.sqrt(2 / 3)));
  expectClose(drawnLengths('cabinet'), [1, 1, 0.5]);
  expect(new Set(drawnLengths('trimetric').map((length) => length.toFixed(2))).size).toBe(3);
  const [x, , z] = drawnAxes('dimetric');
  expectClose([x[0] / x[1], z[0] / z[1]], [-2, 2]);
});

test.each([
  ['one-point', [false, false, true]],
  ['two-point', [true, false, true]],
  ['three-point', [true, true, true]],
])('in %s perspective, the axes that vanish are %j', (preset, vanishes) => {
  expect(AXES.map((axis) => vanishingPoint(cameraOf(fitView(CUBE, preset)), axis) !== undefined)).toEqual(vanishes);
});

test('refuses what it cannot fit', () => {
  expect(() => fitView(CUBE, 'toString')).toThrow(/one of front, back/);
  expect(() => fitView(CUBE, 'top', { aspect: 0 })).toThrow(/aspect/);
  expect(() => fitView({ min: CUBE.max, max: CUBE.min }, 'top')).toThrow(/bounds.min/);
});
