// Shapes, and models with clips, made by code. The models are plain scenes, just as a loader gives.
import { createBox, createScene, createSphere, type Scene } from 'sightline';
import { bob, clip, joint, piece, swing, turn } from '../shared/modelling.ts';
import { lathe } from './art.ts';

const CUBE = createBox();
const BALL = createSphere({ segments: 14 });

export const CRYSTAL = lathe(
  [
    [0, 1.9, '#7ff3ff'],
    [0.42, 1.25, '#35b8f0'],
    [0.1, 0.55, '#e3d3cc'],
    [0.5, 0.5, '#b9a9b8'],
    [0.62, 0],
  ],
  6,
);
export const BEACON = lathe(
  [
    [0, 4.1, '#3b3358'],
    [1.05, 4.3, '#ffd447'],
    [1.25, 4.3, '#e0a030'],
    [0.7, 3.6, '#fff1e2'],
    [0.88, 2.7, '#e2503f'],
    [1.05, 1.8, '#fff1e2'],
    [1.22, 0.9, '#b9a9b8'],
    [1.6, 0.8, '#9a8ca8'],
    [1.7, 0],
  ],
  12,
);

export const LANDING_MARK = lathe(
  [
    [0, 0],
    [0.38, 0],
  ],
  14,
);

export function createHero(): Scene {
  const [body, leftLeg, rightLeg, leftArm, rightArm] = [0, 1, 2, 3, 4];
  const coat = lathe(
    [
      [0, 0.9, '#e2503f'],
      [0.16, 0.86, '#e2503f'],
      [0.3, 0.38, '#ffd98a'],
      [0.31, 0.32],
      [0, 0.32],
    ],
    9,
  );
  const hat = lathe(
    [
      [0, 1.75, '#4a4fb0'],
      [0.19, 1.28, '#ffd447'],
      [0.22, 1.21, '#4a4fb0'],
      [0.4, 1.16],
      [0, 1.16],
    ],
    9,
  );
  return createScene({
    nodes: [
      joint(-1, [0, 0, 0]),
      ...[-0.12, 0.12].map((x) => joint(body, [x, 0.38, 0])),
      ...[-0.23, 0.23].map((x) => joint(body, [x, 0.8, 0])),
      piece(body, coat, '#fff', [0, 0, 0]),
      piece(body, hat, '#fff', [0, 0, 0]),
      piece(body, BALL, '#ffd9b8', [0, 1.03, 0], [0.44, 0.42, 0.44]),
      ...[-0.08, 0.08].map((x) => piece(body, BALL, '#2a2140', [x, 1.05, -0.195], [0.05, 0.08, 0.05])),
      ...[leftLeg, rightLeg].map((leg) => piece(leg, CUBE, '#4a3350', [0, -0.19, 0], [0.14, 0.38, 0.17])),
      ...[leftArm, rightArm].map((arm) => piece(arm, BALL, '#f06a50', [0, -0.17, 0], [0.15, 0.42, 0.15])),
    ],
    animations: [
      clip(
        'idle',
        2,
        bob(body, 0, 0.02, 0),
        swing(leftArm, 'z', -0.3, -0.4, -0.3),
        swing(rightArm, 'z', 0.3, 0.4, 0.3),
      ),
      clip(
        'run',
        0.45,
        bob(body, 0, 0.08, 0, 0.08, 0),
        ...[leftLeg, rightArm].map((limb) => swing(limb, 'x', 0.9, -0.9, 0.9)),
        ...[rightLeg, leftArm].map((limb) => swing(limb, 'x', -0.9, 0.9, -0.9)),
      ),
      clip(
        'leap',
        1,
        swing(leftLeg, 'x', 0.8),
        swing(rightLeg, 'x', -0.6),
        swing(leftArm, 'z', -2),
        swing(rightArm, 'z', 2),
      ),
      clip(
        'cheer',
        0.6,
        bob(body, 0, 0.3, 0.4, 0.3, 0),
        swing(leftArm, 'z', -1, -2.6, -1),
        swing(rightArm, 'z', 1, 2.6, 1),
      ),
    ],
  });
}

/** Hinged at its origin. It hangs down, and once raised it reaches 6.6 m along +Z. */
export function createDrawbridge(): Scene {
  const planks = Array.from({ length: 11 }, (_, k) =>
    piece(0, CUBE, k % 2 ? '#b9794a' : '#c98d57', [0, 0, 0.3 + 0.6 * k], [2.4, 0.14, 0.56]),
  );
  const rails = [-1.2, 1.2].map((x) => piece(0, CUBE, '#7d4b35', [x, 0.1, 3.3], [0.16, 0.3, 6.6]));
  return createScene({
    nodes: [joint(-1, [0, 0, 0], { rotation: turn('x', 1.35) }), ...planks, ...rails],
    animations: [clip('raise', 1.6, swing(0, 'x', 1.35, 1.25, 0.95, 0.55, 0.2, 0, -0.04, 0))],
  });
}

/** A beam that sweeps round the tower. It is too high to step over. */
export function createSweeper(): Scene {
  const stripes = [-5, -4, -3, -2, 2, 3, 4, 5].map((x) =>
    piece(0, CUBE, x % 2 ? '#e2503f' : '#fff1e2', [x, 0.42, 0], [1, 0.36, 0.36]),
  );
  return createScene({
    nodes: [joint(-1, [0, 0, 0]), ...stripes],
    animations: [clip('sweep', 9, swing(0, 'y', ...[0, 1, 2, 3, 4].map((quarter) => (quarter * Math.PI) / 2)))],
  });
}
