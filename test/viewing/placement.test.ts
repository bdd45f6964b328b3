import { quat, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import {
  checkPlacement,
  lookRotation,
  placeByAngles,
  placeByViewPlane,
  rotationToYawPitchRoll,
  viewAxes,
  yawPitchRollRotation,
} from '../../src/viewing/placement.ts';
import { convertPoint } from '../../src/viewing/spaces.ts';
import { AT_ORIGIN, cameraOf, DEGREE, expectClose, PROJECTIONS, samplePoints, unit } from './support.ts';

test('VRP (5, 5, 5), VPN (1, 1, 1) and VUP (0, 1, 0) give the textbook frame', () => {
  const camera = cameraOf({
    ...placeByViewPlane([5, 5, 5], [1, 1, 1], [0, 1, 0]),
    projection: PROJECTIONS.perspective,
  });
  expectClose(camera.worldFromView.subarray(0, 3), unit([1, 0, -1]), 14);
  expectClose(camera.worldFromView.subarray(4, 7), unit([-1, 2, -1]), 14);
  expectClose(convertPoint(camera, [0, 0, 0], 'world', 'view'), [0, 0, -5 * Math.sqrt(3)], 13);
});

test.each([[[0, 1, 0]], [[0, -1, 0]], [[1, 0, 0]], [[0, 0, 2]], [[1, 2, 3]]])(
  'looking along an up of %j is valid',
  (up) => {
    for (const side of [1, -1]) {
      const target = up.map((value) => side * value);
      const rotation = lookRotation({ eye: [0, 0, 0], target, up });
      expect(quat.length(rotation)).toBeCloseTo(1, 14);
      expectClose(vec3.transformQuat([], [0, 0, -1], rotation), unit(target), 14);
    }
  },
);

test('looking straight down has +X to the right and −Z at the top', () => {
  expectClose(viewAxes({ ...AT_ORIGIN, target: [0, -1, 0] }).flat(), [1, 0, 0, 0, 0, -1, 0, 1, 0]);
});

test('yaw turns left, pitch raises, and roll leans the top to the left', () => {
  expectClose(placeByAngles([1, 0, 0], { yaw: 90 * DEGREE, pitch: 30 * DEGREE }).target, [1 - Math.sqrt(0.75), 0.5, 0]);
  expectClose(placeByAngles([0, 0, 0], { yaw: 90 * DEGREE, roll: 90 * DEGREE }).up, [0, 0, 1]);
});

test('angles come back from their rotation, and at the poles the rotation does', () => {
  for (const [yaw, twicePitch, roll] of samplePoints(100, 3.14)) {
    const rotation = yawPitchRollRotation(yaw, twicePitch / 2, roll);
    for (const same of [rotation, rotation.map((value) => -value)]) {
      expectClose(Object.values(rotationToYawPitchRoll(same)), [yaw, twicePitch / 2, roll]);
    }
    const vertical = yawPitchRollRotation(yaw, (Math.sign(twicePitch) * Math.PI) / 2, roll);
    const angles = rotationToYawPitchRoll(vertical);
    expect(angles.roll).toBe(0);
    expect(Math.abs(quat.dot(vertical, yawPitchRollRotation(angles.yaw, angles.pitch, 0)))).toBeCloseTo(1, 14);
  }
});

test.each([
  [{ target: [0, 0, 0] }, /target must differ from eye/],
  [{ up: [0, 0, 0] }, /up must be a direction/],
  [{ eye: [0, Number.NaN, 0] }, /eye\[1\]/],
])('refuses %j', (change, message) => expect(() => checkPlacement({ ...AT_ORIGIN, ...change })).toThrow(message));
