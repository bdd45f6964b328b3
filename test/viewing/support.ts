import fc from 'fast-check';
import { mat4 } from 'gl-matrix';
import { expect } from 'vitest';
import { identityMatrix } from '../../src/vectors.ts';
import { lookRotation } from '../../src/viewing/placement.ts';
import { projectionMatrix } from '../../src/viewing/projection.ts';
import { convertPoint } from '../../src/viewing/spaces.ts';

export const DEGREE = Math.PI / 180;
export const SLANTED = { eye: [3, 4, 5], target: [-1, 0.5, 0], up: [0.2, 1, 0] };
export const AT_ORIGIN = { eye: [0, 0, 0], target: [0, 0, -1], up: [0, 1, 0] };

export const PROJECTIONS = {
  perspective: { kind: 'perspective', fov: 1, near: 0.5, far: 40 },
  infinite: { kind: 'perspective', fov: 1.2, fovAxis: 'diagonal', shift: [0.3, -0.4], near: 0.5, far: Infinity },
  orthographic: { kind: 'orthographic', height: 6, near: -2, far: 40 },
  oblique: { kind: 'oblique', height: 6, theta: 1, phi: 2, distance: 7, near: 0.5, far: 40 },
  frustum: { kind: 'frustum', left: 0.1, right: 0.6, bottom: -0.3, top: 0.1, near: 0.5, far: 40 },
  parallel: { kind: 'parallel', left: 1, right: 6, bottom: -3, top: 1, near: 0.5, far: 40 },
  mirrored: { kind: 'matrix', clipFromView: [-0.5, 0, 0, 0, 0.1, 0.5, 0, 0, 0.2, 0, -0.1, 0, 0, 0, -1, 2] },
};

export function cameraOf(view, width = 300, height = 200) {
  const worldFromView = mat4.fromRotationTranslation(identityMatrix(), lookRotation(view), view.eye);
  const viewFromWorld = mat4.invert(identityMatrix(), worldFromView);
  const clipFromView = projectionMatrix(identityMatrix(), view.projection, width / height);
  const clipFromWorld = mat4.multiply(identityMatrix(), clipFromView, viewFromWorld);
  return { worldFromView, viewFromWorld, clipFromView, clipFromWorld, width, height };
}

export const toPixel = (camera, point) => convertPoint(camera, point, 'world', 'pixel').slice(0, 2);
export const minus = (a, b) => a.map((value, i) => value - b[i]);
export const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
export const cornersOf = ({ min, max }) =>
  [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [0, 1, 2].map((axis) => ((k >> axis) & 1 ? max : min)[axis]));

export function expectClose(actual, expected, digits = 8) {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, digits)));
}

/** Seeded triples, each number spread evenly within ±`reach`. */
export function samplePoints(count, reach) {
  const number = fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((n) => (n * reach) / 1e6);
  return fc.sample(fc.tuple(number, number, number), { seed: 1, numRuns: count });
}
