import { expect, test } from 'vitest';
import { dollyZoom, lensProjection, tileProjection, viewThroughScreen } from '../../src/viewing/lenses.ts';
import { convertPoint } from '../../src/viewing/spaces.ts';
import { cameraOf, DEGREE, expectClose, minus, PROJECTIONS, SLANTED, toPixel } from './support.ts';

const range = { near: 0.1, far: 50 };

test('a 50 mm lens on a full frame sees 39.6° across and 27.0° high', () => {
  expect(lensProjection({ focalLength: 50, ...range })).toMatchObject({
    fov: expect.closeTo(39.6 * DEGREE, 3),
    fovAxis: 'horizontal',
  });
  expect(lensProjection({ focalLength: 50, sensorSize: 24, sensorAxis: 'vertical', ...range }).fov).toBeCloseTo(
    27 * DEGREE,
    3,
  );
  expect(() => lensProjection({ focalLength: 0, ...range })).toThrow(/focalLength/);
});

test("a screen's corners are the picture's, wherever the eye is", () => {
  const screen = { bottomLeft: [1, 0, 0], bottomRight: [4, 0, -4], topLeft: [0.2, 2, -0.6] };
  for (const eye of [
    [5, 1, 3],
    [20, -3, 0],
  ]) {
    const camera = cameraOf(viewThroughScreen(eye, screen, range));
    expectClose(
      Object.values(screen).flatMap((corner) => toPixel(camera, corner)),
      [0, 200, 300, 200, 0, 0],
    );
  }
  expect(() => viewThroughScreen([-5, 0, -5], screen, range)).toThrow(/in front/);
  expect(() => viewThroughScreen([5, 1, 3], { ...screen, topLeft: [2, 1, 0] }, range)).toThrow(/right angle/);
});

test.each(Object.entries(PROJECTIONS))('four tiles of a %s view make up the picture', (_, projection) => {
  const whole = convertPoint(cameraOf({ ...SLANTED, projection }), [0, 1, -1], 'world', 'pixel');
  for (const [x, width] of [
    [0, 120],
    [120, 180],
  ]) {
    for (const [y, height] of [
      [0, 50],
      [50, 150],
    ]) {
      const tile = tileProjection(projection, { width: 300, height: 200 }, { x, y, width, height });
      const camera = cameraOf({ ...SLANTED, projection: tile }, width, height);
      expectClose(convertPoint(camera, [0, 1, -1], 'world', 'pixel'), minus(whole, [x, y, 0]));
    }
  }
});

test.each([
  ['perspective', 'orthographic'],
  ['infinite', 'parallel'],
])("a dolly zoom from %s holds the target's plane, and ends %s", (name, kind) => {
  const view = { ...SLANTED, projection: PROJECTIONS[name] };
  const at = (amount) => dollyZoom(view, amount, { aspect: 1.5 });
  const depth = Math.hypot(...minus(view.eye, view.target));
  const [subject, behind] = [depth, depth + 3].map((z) => convertPoint(cameraOf(view), [1, 2, -z], 'view', 'world'));
  for (const amount of [0, 0.5, 0.99, 1])
    expectClose(toPixel(cameraOf(at(amount)), subject), toPixel(cameraOf(view), subject));
  expect(at(1).projection.kind).toBe(kind);
  expectClose(toPixel(cameraOf(at(0.999)), behind), toPixel(cameraOf(at(1)), behind), 0);
  expect(() => at(2)).toThrow(/amount/);
});
