// Models and their clips, made by code. They face −Z, and have no normals, so that their facets show.
import type { Geometry, Scene, ScenePart, Vec3 } from 'sightline';
import { createBox, createCylinder, createMaterial, createScene, createSphere } from 'sightline';
import { bob, clip, joint, type Keys, swing } from '../shared/modelling.ts';

const [CUBE, DRUM] = [createBox(), createCylinder({ segments: 8 })];
const [BALL, GEM] = [8, 4].map((segments) => createSphere({ segments }));

function part(shape: Geometry, color: string, offset: Vec3, size: Vec3, shading?: 'unlit'): ScenePart {
  const positions = shape.positions.map((value, k) => offset[k % 3] + size[k % 3] * value);
  return { geometry: { ...shape, positions, normals: undefined }, material: createMaterial({ color, shading }) };
}
const glow: typeof part = (shape, color, offset, size) => part(shape, color, offset, size, 'unlit');

export const BRAZIER = [part(DRUM, '#556', [0, 0.5, 0], [0.2, 1, 0.2]), part(GEM, '#778', [0, 1, 0], [0.8, 0.6, 0.8])];
export const SEAL = [part(DRUM, '#bab', [0, 0.5, 0], [0.8, 1, 0.8]), glow(GEM, '#f35', [0, 1.75, 0], [0.9, 1.4, 0.9])];
const planks = [-0.8, -0.4, 0, 0.4, 0.8].map((x) => part(DRUM, '#fb8', [x, 2, 0], [0.45, 4, 0.3]));
const bands = [0.6, 3.2].map((y) => part(CUBE, '#fff', [0, y, 0], [2, 0.2, 0.4]));
export const GATE = [...planks, ...bands, glow(GEM, '#fc5', [0, 1.9, 0], [0.6, 1, 0.8])];

const cross = [glow(CUBE, '#6f9', [0, 0, 0], [0.5, 0.16, 0.15]), glow(CUBE, '#6f9', [0, 0, 0], [0.16, 0.5, 0.15])];
const hover = clip('hover', 3, bob(0, 0.8, 1, 0.8), swing(0, 'y', 0, Math.PI / 2, Math.PI));
export const POTION = createScene({ nodes: [joint(-1, [0, 0, 0], { parts: cross })], animations: [hover] });

const gun = [
  part(CUBE, '#8ac', [0, 0, -0.06], [0.06, 0.07, 0.22]),
  glow(CUBE, '#6df', [0, 0.015, -0.08], [0.063, 0.008, 0.14]),
  part(CUBE, '#754', [0, -0.12, 0.02], [0.045, 0.2, 0.06]),
  part(CUBE, '#cde', [0, 0.01, -0.3], [0.025, 0.025, 0.3]),
  ...[-0.22, -0.3, -0.38].map((z) => glow(BALL, '#6df', [0, 0.01, z], [0.05, 0.05, 0.012])),
];
const recoil = clip('recoil', 0.25, swing(0, 'x', 0, 0.22, 0.12, 0.05, 0));
export const GUN = createScene({ nodes: [joint(-1, [0, 0, 0], { parts: gun })], animations: [recoil] });

export function createKnight(armor: string, eyes: string): Scene {
  const [body, head, leftLeg, rightLeg, leftArm, rightArm] = [0, 1, 2, 3, 4, 5];
  const leg = [part(CUBE, '#778', [0, -0.35, 0], [0.2, 0.7, 0.24])];
  const arm = [part(GEM, armor, [0, 0, 0], [0.5, 0.4, 0.5]), part(BALL, '#99a', [0, -0.4, 0], [0.24, 0.85, 0.24])];
  const helm = [part(DRUM, armor, [0, 0.2, 0], [0.4, 0.4, 0.4]), glow(CUBE, eyes, [0, 0.2, -0.16], [0.26, 0.06, 0.1])];
  const chest = [part(BALL, armor, [0, 1, 0], [0.7, 0.9, 0.5]), glow(GEM, eyes, [0, 1.1, -0.24], [0.2, 0.3, 0.14])];
  const stride = (limb: number, k: number): Keys => swing(limb, 'x', ...(k ? [0.7, -0.7, 0.7] : [-0.7, 0.7, -0.7]));
  const nodes = [
    joint(-1, [0, 0, 0], { parts: chest }),
    joint(body, [0, 1.4, 0], { parts: helm }),
    ...[-0.17, 0.17].map((x) => joint(body, [x, 0.7, 0], { parts: leg })),
    ...[-0.45, 0.45].map((x) => joint(body, [x, 1.3, 0], { parts: arm })),
  ];
  const animations = [
    clip('idle', 3, bob(body, 0, -0.03, 0), swing(head, 'y', 0, 0.6, 0, -0.6, 0)),
    clip('walk', 0.7, ...[leftLeg, rightLeg].map(stride), ...[rightArm, leftArm].map(stride)),
    clip('strike', 0.7, ...[leftArm, rightArm].map((limb) => swing(limb, 'x', 1, 1.6, 2.4, 2.9, 1))),
    clip('die', 0.8, swing(body, 'x', 0, 0.3, 0.8, 1.5, 1.4, 1.5), bob(body, 0, 0.3, 0.25)),
    clip('cheer', 0.6, bob(body, 0, 0.25, 0.3, 0), swing(leftArm, 'z', -2.6), swing(rightArm, 'z', 2.6)),
  ];
  return createScene({ nodes, animations });
}
