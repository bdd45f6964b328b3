import { vec3, vec4 } from 'gl-matrix';
import { checkChoice, checkFinite, checkVector, SightlineError } from '../errors.ts';
import type { Mat4, Vec2, Vec3 } from '../vectors.ts';
import { inverse } from './frustum.ts';
import { checkDirection } from './placement.ts';
import { isParallel } from './projection.ts';

/** A camera's matrices, and the size of its picture in pixels: `getComponents(world).Camera[entity]` is one. */
export interface CameraMatrices {
  worldFromView: Mat4;
  viewFromWorld: Mat4;
  clipFromView: Mat4;
  clipFromWorld: Mat4;
  width: number;
  height: number;
}

export const SPACES = ['object', 'world', 'view', 'clip', 'device', 'pixel'] as const;
/**
 * The spaces that a vertex passes through, in order. Only a point in `clip` space has a fourth number, w.
 * `device` space is the cube from −1 to 1. In `pixel` space, (0, 0) is the picture's top left corner, the first pixel's
 * centre is (0.5, 0.5), and z runs from 0 at the near plane to 1 at the far: outside that range, a point is not seen.
 */
export type Space = (typeof SPACES)[number];

/** A half-line in the world. Its direction has length 1. */
export interface Ray {
  origin: Vec3;
  direction: Vec3;
}

type Step = (point: number[]) => number[];

/** Carries a point from any space to any other. `worldFromObject` is needed only for object space. */
export function convertPoint(
  camera: CameraMatrices,
  point: ArrayLike<number>,
  from: Space,
  to: 'clip',
  worldFromObject?: Mat4,
): [...Vec3, w: number];
export function convertPoint(
  camera: CameraMatrices,
  point: ArrayLike<number>,
  from: Space,
  to: Exclude<Space, 'clip'>,
  worldFromObject?: Mat4,
): Vec3;
export function convertPoint(
  camera: CameraMatrices,
  point: ArrayLike<number>,
  from: Space,
  to: Space,
  worldFromObject?: Mat4,
): number[];
export function convertPoint(
  camera: CameraMatrices,
  point: ArrayLike<number>,
  from: Space,
  to: Space,
  worldFromObject?: Mat4,
): number[] {
  checkMatrices(camera);
  checkChoice('from', from, SPACES);
  checkChoice('to', to, SPACES);
  checkVector('point', point, from === 'clip' ? 4 : 3);
  const { width, height } = camera;
  const objectMatrix = (): Mat4 => {
    if (!worldFromObject) throw new SightlineError('worldFromObject is needed to convert to or from object space');
    return worldFromObject;
  };
  const viewFromClip: Step = (p) => transform(inverse('clipFromView', camera.clipFromView), p);

  // Between each space and the next: the step forwards, and the step back.
  const steps: [Step, Step][] = [
    [(p) => transform(objectMatrix(), p), (p) => transform(inverse('worldFromObject', objectMatrix()), p)],
    [(p) => transform(camera.viewFromWorld, p), (p) => transform(camera.worldFromView, p)],
    [(p) => transform(camera.clipFromView, p), (p) => divide(viewFromClip(p))],
    // The divide forgets w. It was whatever gives the point a w of 1 in view space.
    [(p) => divide(p), (p) => divide(p, viewFromClip(p)[3])],
    [
      ([x, y, z]) => [((x + 1) * width) / 2, ((1 - y) * height) / 2, (z + 1) / 2, 1],
      ([x, y, z]) => [(2 * x) / width - 1, 1 - (2 * y) / height, 2 * z - 1, 1],
    ],
  ];

  let result = [point[0], point[1], point[2], point[3] ?? 1];
  const start = SPACES.indexOf(from);
  const end = SPACES.indexOf(to);
  for (let space = start; space < end; space++) result = steps[space][0](result);
  for (let space = start; space > end; space--) result = steps[space - 1][1](result);
  return to === 'clip' ? result : result.slice(0, 3);
}

/** The line of sight through a point in pixel space, starting on the near plane. A pixel's centre is at + 0.5. */
export function pixelRay(camera: CameraMatrices, x: number, y: number): Ray {
  checkFinite('x', x);
  checkFinite('y', y);
  // Half the depth range is at a finite distance even when the far plane is not.
  const [near, further] = [0, 0.5].map((depth) => convertPoint(camera, [x, y, depth], 'pixel', 'view'));
  const along = [...further.map((value, axis) => value - near[axis]), 0];
  const direction = transform(camera.worldFromView, along).slice(0, 3) as Vec3;
  vec3.normalize(direction, direction);
  return { origin: convertPoint(camera, near, 'view', 'world'), direction };
}

/** Where lines along a direction in the world meet, in pixels, or `undefined` if they stay parallel in the picture. */
export function vanishingPoint(camera: CameraMatrices, direction: Vec3): Vec2 | undefined {
  checkMatrices(camera);
  checkDirection('direction', direction);
  const m = camera.clipFromWorld;
  // A direction is a point with a w of 0: the point at infinity that all those lines share.
  const clip = transform(m, [...direction, 0]);
  if (Math.abs(clip[3]) <= 1e-12 * vec3.length(direction) * vec3.length([m[3], m[7], m[11]])) return undefined;
  const [x, y] = convertPoint(camera, clip, 'clip', 'pixel');
  return [x, y];
}

/**
 * The horizon of planes with a given normal, as the line a x + b y + c = 0 in pixel space. That sum is the distance in
 * pixels from it, towards the normal's side. It is `undefined` in a parallel view, and for planes seen square on.
 */
export function horizonLine(camera: CameraMatrices, normal: Vec3): [a: number, b: number, c: number] | undefined {
  checkMatrices(camera);
  checkDirection('normal', normal);
  const { clipFromWorld: m, width, height } = camera;
  if (isParallel(camera.clipFromView)) return undefined;
  // The x, y and w rows take a direction to a device point (x, y, 1). The columns of their inverse are their cross
  // products over the determinant, and the horizon is where the direction that it gives is square to the normal.
  const [rowX, rowY, rowW] = [0, 1, 3].map((row) => [m[row], m[row + 4], m[row + 8]]);
  const triple = (p: number[], q: number[], r: number[]): number => vec3.dot(p, vec3.cross([0, 0, 0], q, r));
  const [x, y, w] = [triple(normal, rowY, rowW), triple(normal, rowW, rowX), triple(normal, rowX, rowY)];
  if (Math.hypot(x, y) <= 1e-12 * Math.abs(w)) return undefined;
  const [a, b] = [(2 * x) / width, (-2 * y) / height];
  const scale = Math.sign(triple(rowX, rowY, rowW)) / Math.hypot(a, b);
  return [a * scale, b * scale, (w - x + y) * scale];
}

function checkMatrices(camera: CameraMatrices): void {
  if (!camera?.clipFromWorld) throw new SightlineError('camera must be getComponents(world).Camera[entity]');
}

function transform(matrix: Mat4, point: number[]): number[] {
  const out = [0, 0, 0, 0];
  vec4.transformMat4(out, point, matrix);
  return out;
}

function divide(point: number[], w = point[3]): number[] {
  return point.map((value) => value / w);
}
