import { mat4, vec3 } from 'gl-matrix';
import type { Mat4, Vec3 } from '../vectors.ts';
import { projectionMatrix } from './projection.ts';
import type { CameraMatrices } from './spaces.ts';
import type { Projection } from './view.ts';

const u: Vec3 = [0, 0, 0];
const v: Vec3 = [0, 0, 0];
const n: Vec3 = [0, 0, 0];
const eye: Vec3 = [0, 0, 0];

/** Writes the matrices of a camera that is placed by `m`. If that has no direction, it writes none and gives false. */
export function writeMatrices(camera: CameraMatrices & { projection: Projection }, m: Mat4): boolean {
  const { worldFromView, viewFromWorld, clipFromView, clipFromWorld } = camera;

  // The camera's axes, squared up and of unit length, so that a parent's scale does not stretch the view.
  vec3.normalize(n, vec3.set(n, m[8], m[9], m[10]));
  vec3.normalize(u, vec3.cross(u, vec3.set(v, m[4], m[5], m[6]), n));
  vec3.cross(v, n, u);
  mat4.getTranslation(eye, m);
  if (!(vec3.length(v) > 0.5)) return false;
  worldFromView.set([...u, 0, ...v, 0, ...n, 0, ...eye, 1]);

  // A rotation's inverse is its transpose, so the axes become rows. Each row ends by taking off the eye.
  [u, v, n].forEach((axis, row) => {
    for (let column = 0; column < 3; column++) viewFromWorld[4 * column + row] = axis[column];
    viewFromWorld[12 + row] = -vec3.dot(axis, eye);
  });
  projectionMatrix(clipFromView, camera.projection, camera.width / camera.height);
  mat4.multiply(clipFromWorld, clipFromView, viewFromWorld);
  return true;
}
