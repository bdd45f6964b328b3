import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createPath, samplePath } from '../../src/viewing/path.ts';
import { placeByAngles } from '../../src/viewing/placement.ts';
import { expectClose, minus, unit } from './support.ts';

const key = (eye, yaw = 0, pitch = 0) => ({ ...placeByAngles(eye, { yaw, pitch }), up: [0, 1, 0] });
const KEYS = [key([0, 0, 0]), key([1, 0, -1], 0.5, 0.3), key([12, 3, -2], 2), key([9, 0, 8], 4, -0.4)];
const heading = ({ eye, target }) => unit(minus(target, eye));
const walk = (path, count) => Array.from({ length: count + 1 }, (_, k) => samplePath(path, (k * path.length) / count));

test.each([false, true])(
  'with loop %s, a path meets each keyframe, level, at even speed and with no corner',
  (loop) => {
    const path = createPath(KEYS, { loop });
    const samples = walk(path, 1000);
    const stride = path.length / 1000;
    const steps = samples.slice(1).map(({ eye }, k) => minus(eye, samples[k].eye));
    steps.forEach((step, k) => {
      expect(Math.abs(vec3.length(step) / stride - 1)).toBeLessThan(0.01);
      if (loop || k > 0) expect(vec3.angle(step, steps.at(k - 1))).toBeLessThan(0.15);
      expect(vec3.angle(heading(samples[k]), heading(samples[k + 1]))).toBeLessThan(0.03);
      expect(samples[k].up).toEqual([0, 1, 0]);
    });
    for (const { eye, target } of KEYS) {
      expect(
        samples.some((at) => vec3.distance(at.eye, eye) < stride && vec3.distance(at.target, target) < 2 * stride),
      ).toBe(true);
    }
    expectClose(samplePath(path, path.length + 3).eye, loop ? samplePath(path, 3).eye : KEYS[3].eye);
    expectClose(samplePath(path, -3).eye, loop ? samplePath(path, path.length - 3).eye : KEYS[0].eye);
  },
);

test('a straight path is as long as its line, however its keyframes are spaced', () => {
  const path = createPath([0, 0.1, 7, 7, 10].map((x) => key([x, 0, 0])));
  expect(path.length).toBeCloseTo(10, 10);
  expectClose(samplePath(path, 4).eye, [4, 0, 0], 3);
});

test('keyframes that share an eye turn on the spot, at an even rate', () => {
  const path = createPath(
    [0, 2, 4].map((yaw) => key([1, 2, 3], yaw)),
    { loop: true },
  );
  expect(path.length).toBeCloseTo(2 * Math.PI, 3);
  for (const yaw of [0.3, 3, 6]) {
    expect(samplePath(path, yaw).eye).toEqual([1, 2, 3]);
    expectClose(heading(samplePath(path, yaw)), [-Math.sin(yaw), 0, -Math.cos(yaw)], 3);
  }
});

test('a walk stops to turn, and does not drift', () => {
  const path = createPath([key([0, 0, 0]), key([5, 0, 0]), key([5, 0, 0], 1), key([5, 0, 5], 1)], {
    metersPerRadian: 2,
  });
  expect(path.length).toBeCloseTo(12, 3);
  for (const distance of [5.1, 6, 6.9]) expect(samplePath(path, distance).eye).toEqual([5, 0, 0]);
});

test('one keyframe is a path, and none or a bad one is refused', () => {
  expectClose(samplePath(createPath([KEYS[1]], { loop: true }), 2).target, KEYS[1].target);
  expect(() => createPath([])).toThrow(/at least one/);
  expect(() => createPath([KEYS[0], { ...KEYS[1], up: [0, 0, 0] }])).toThrow(/keyframes\[1\]: up/);
});
