import { vec3, vec4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { centerOfProjection, frustumCorners, frustumPlanes } from '../../src/viewing/frustum.ts';
import { checkProjection, isParallel } from '../../src/viewing/projection.ts';
import { convertPoint, horizonLine, pixelRay, SPACES, vanishingPoint } from '../../src/viewing/spaces.ts';
import {
  AT_ORIGIN,
  cameraOf,
  DEGREE,
  expectClose,
  minus,
  PROJECTIONS,
  SLANTED,
  samplePoints,
  toPixel,
  unit,
} from './support.ts';

const toDevice = (projection, point) =>
  convertPoint(cameraOf({ ...AT_ORIGIN, projection }, 400, 300), point, 'view', 'device');
const rightAngle = { kind: 'perspective', fov: 90 * DEGREE, near: 1, far: 9 };

test.each([
  [rightAngle, [4 / 3, 1, -1], [1, 1, -1]],
  [rightAngle, [-12, -9, -9], [-1, -1, 1]],
  [{ ...rightAngle, fovAxis: 'horizontal' }, [1, 0.75, -1], [1, 1, -1]],
  [{ ...rightAngle, fovAxis: 'diagonal' }, [0.8, 0.6, -1], [1, 1, -1]],
  [{ ...rightAngle, shift: [1, 0.5] }, [1, 0.5, -1], [0, 0, -1]],
  [{ ...rightAngle, far: Infinity }, [0, 0, -1e12], [0, 0, 1]],
  [PROJECTIONS.orthographic, [4, -3, 2], [1, -1, -1]],
  [PROJECTIONS.frustum, [0.1, 0.1, -0.5], [-1, 1, -1]],
  [PROJECTIONS.frustum, [48, -24, -40], [1, -1, 1]],
  [PROJECTIONS.parallel, [1, 1, -0.5], [-1, 1, -1]],
  [PROJECTIONS.parallel, [6, -3, -40], [1, -1, 1]],
  [
    { kind: 'oblique', height: 6, theta: 45 * DEGREE, phi: 135 * DEGREE, distance: 5, near: 2, far: 8 },
    [1, 0, -8],
    [1, -1, 1],
  ],
])('%j takes %j to %j', (projection, point, device) => expectClose(toDevice(projection, point), device));

test.each([
  [undefined, /kind/],
  [{ ...rightAngle, near: 9 }, /near must be less than far/],
  [{ ...rightAngle, near: 0 }, /near must be above zero/],
  [{ ...rightAngle, far: Number.NaN }, /far/],
  [{ ...rightAngle, fov: 60 }, /radians/],
  [{ ...rightAngle, shift: [1] }, /shift/],
  [{ ...PROJECTIONS.orthographic, far: Infinity }, /far/],
  [{ ...PROJECTIONS.orthographic, height: 0 }, /height/],
  [{ ...PROJECTIONS.oblique, phi: Math.PI }, /phi/],
  [{ ...PROJECTIONS.frustum, right: 0.1 }, /left must be less than right/],
  [{ kind: 'matrix', clipFromView: new Array(16).fill(1) }, /inverse/],
])('refuses %j', (projection, message) => expect(() => checkProjection(projection)).toThrow(message));

describe.each(Object.entries(PROJECTIONS))('%s', (name, projection) => {
  const camera = cameraOf({ ...SLANTED, projection });
  const converges = ['perspective', 'infinite', 'frustum'].includes(name);

  test('converts between every two spaces, and back', () => {
    checkProjection(projection);
    const worldFromObject = Float64Array.of(0, 2, 0, 0, -1, 0, 0, 0, 0, 0, 3, 0, 1, 0, -4, 1);
    const inEach = SPACES.map((space) => convertPoint(camera, [1, 2, 0.5], 'object', space, worldFromObject));
    expectClose(inEach[1], [-1, 2, -2.5]);
    for (const [i, from] of SPACES.entries()) {
      for (const [j, to] of SPACES.entries())
        expectClose(convertPoint(camera, inEach[i], from, to, worldFromObject), inEach[j]);
    }
  });

  test('has inside its planes just the points that land in the cube', () => {
    const planes = frustumPlanes(new Float64Array(24), camera.clipFromWorld);
    for (const point of samplePoints(200, 40)) {
      const clip = convertPoint(camera, point, 'world', 'clip');
      for (let k = 0; k < 6; k++) {
        const inside = k & 1 ? clip[k >> 1] < clip[3] : clip[k >> 1] > -clip[3];
        expect(vec4.dot(planes.subarray(4 * k), [...point, 1]) > 0).toBe(inside);
      }
    }
    for (let k = 0; k < 6; k++)
      expect(vec3.length(planes.subarray(4 * k))).toBeCloseTo(name === 'infinite' && k === 5 ? 0 : 1, 12);
  });

  test('casts rays that stay under their pixel, away from the centre of projection', () => {
    const center = [...centerOfProjection(new Float64Array(4), camera.clipFromWorld)];
    expect(isParallel(camera.clipFromView)).toBe(!converges);
    for (const [x, y] of [
      [0.5, 0.5],
      [299.5, 120],
    ]) {
      const { origin, direction } = pixelRay(camera, x, y);
      expectClose(convertPoint(camera, origin, 'world', 'pixel'), [x, y, 0]);
      expectClose(toPixel(camera, vec3.scaleAndAdd([], origin, direction, 9)), [x, y]);
      expectClose(center, converges ? [...SLANTED.eye, 1] : [...direction.map((value) => -value), 0]);
      if (converges) expectClose(direction, unit(minus(origin, SLANTED.eye)));
    }
  });

  test('has corners that land on those of the cube', () => {
    frustumCorners(camera.clipFromWorld).forEach((corner, k) => {
      expectClose(
        convertPoint(camera, corner, 'world', 'device'),
        [1, 2, 4].map((bit) => (k & bit ? 1 : -1)),
        6,
      );
    });
  });

  test('has vanishing points where lines end, on the horizon of their plane', () => {
    const point = vanishingPoint(camera, [-1, 0, -2]);
    const horizon = horizonLine(camera, [0, 3, 0]);
    if (!converges) return expect([point, horizon]).toEqual([undefined, undefined]);
    expectClose(point, toPixel(camera, [-1e11, 0, -2e11]), 5);
    for (const on of [point, vanishingPoint(camera, [1, 0, 0])])
      expect(vec3.dot(horizon, [...on, 1])).toBeCloseTo(0, 7);
    expect(vec3.dot(horizon, [...toPixel(camera, [-10, 9, -20]), 1])).toBeGreaterThan(0);
  });
});

test('an oblique view is projected along its shear, not along the axis', () => {
  const { clipFromWorld } = cameraOf({
    ...AT_ORIGIN,
    projection: { ...PROJECTIONS.oblique, theta: 45 * DEGREE, phi: 90 * DEGREE },
  });
  expectClose(centerOfProjection(new Float64Array(4), clipFromWorld), [Math.SQRT1_2, 0, Math.SQRT1_2, 0]);
});

test('a level camera has the horizon across its middle, and none for the wall that it faces', () => {
  const camera = cameraOf({ ...AT_ORIGIN, projection: rightAngle });
  expectClose(horizonLine(camera, [0, 1, 0]), [0, -1, 100]);
  expect(horizonLine(camera, [0, 0, 1])).toBeUndefined();
  expectClose(frustumCorners(camera.clipFromWorld, 3)[7], [6, 4, -4]);
  expect(() => convertPoint(camera, [0, 0, 0], 'object', 'view')).toThrow(/worldFromObject/);
});
