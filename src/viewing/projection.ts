import { mat4 } from 'gl-matrix';
import { checkAngle, checkChoice, checkFinite, checkPositive, checkVector, SightlineError } from '../errors.ts';
import type { Mat4 } from '../vectors.ts';
import type { DepthRange, PerspectiveProjection, Projection } from './view.ts';

const KINDS = ['perspective', 'orthographic', 'oblique', 'frustum', 'parallel', 'matrix'];
export const FOV_AXES = ['vertical', 'horizontal', 'diagonal'] as const;

/** Refuses a projection that could make no picture. */
export function checkProjection(projection: Projection): void {
  checkChoice('projection.kind', projection?.kind, KINDS);
  if (projection.kind === 'matrix') {
    checkVector('projection.clipFromView', projection.clipFromView, 16);
    if (!mat4.determinant(Float64Array.from(projection.clipFromView))) {
      throw new SightlineError('projection.clipFromView must have an inverse, but its determinant is zero');
    }
    return;
  }

  const { kind, near, far } = projection;
  const converges = kind === 'perspective' || kind === 'frustum';
  (converges ? checkPositive : checkFinite)('projection.near', near);
  if (!(converges && far === Infinity)) checkFinite('projection.far', far);
  checkOrder('near', near, 'far', far);

  if (kind === 'perspective') {
    const { fov, fovAxis = 'vertical', shift = [0, 0] } = projection;
    checkPositive('projection.fov', fov);
    if (fov >= Math.PI) throw new SightlineError(`projection.fov must be under π radians, but is ${fov}`);
    checkChoice('projection.fovAxis', fovAxis, FOV_AXES);
    checkVector('projection.shift', shift, 2);
  } else if (kind === 'frustum' || kind === 'parallel') {
    for (const side of ['left', 'right', 'bottom', 'top'] as const) checkFinite(`projection.${side}`, projection[side]);
    checkOrder('left', projection.left, 'right', projection.right);
    checkOrder('bottom', projection.bottom, 'top', projection.top);
  } else {
    checkPositive('projection.height', projection.height);
  }
  if (kind === 'oblique') {
    checkFinite('projection.distance', projection.distance);
    for (const angle of ['theta', 'phi'] as const) {
      checkAngle(`projection.${angle}`, projection[angle]);
      if (Math.abs(Math.sin(projection[angle])) < 1e-9) {
        throw new SightlineError(`projection.${angle} must not be zero or a half turn: the shear would be infinite`);
      }
    }
  }
}

function checkOrder(lowName: string, low: number, highName: string, high: number): void {
  if (low >= high) {
    throw new SightlineError(`projection.${lowName} must be less than ${highName}, but they are ${low} and ${high}`);
  }
}

/** Writes `clipFromView` for a picture whose width over height is `aspect`. */
export function projectionMatrix(out: Mat4, projection: Projection, aspect: number): Mat4 {
  out.fill(0);
  switch (projection.kind) {
    case 'matrix':
      out.set(projection.clipFromView);
      return out;
    case 'perspective': {
      const half = halfHeightAtUnitDistance(projection, aspect);
      const x = half * (projection.shift?.[0] ?? 0);
      const y = half * (projection.shift?.[1] ?? 0);
      return perspectiveMatrix(out, x, y, half * aspect, half, projection);
    }
    case 'frustum':
    case 'parallel': {
      const { kind, left, right, bottom, top, near } = projection;
      const k = kind === 'frustum' ? 0.5 / near : 0.5;
      const write = kind === 'frustum' ? perspectiveMatrix : parallelMatrix;
      return write(out, k * (right + left), k * (top + bottom), k * (right - left), k * (top - bottom), projection);
    }
    default:
      parallelMatrix(out, 0, 0, (aspect * projection.height) / 2, projection.height / 2, projection);
      if (projection.kind === 'oblique') {
        // x′ = x − (z + distance) cot θ goes in for x, which adds a z term and a constant to its row. Likewise y.
        out[8] = -out[0] / Math.tan(projection.theta);
        out[9] = -out[5] / Math.tan(projection.phi);
        out[12] = out[8] * projection.distance;
        out[13] = out[9] * projection.distance;
      }
      return out;
  }
}

/** The picture's width and diagonal are `aspect` and √(1 + aspect²) times its height. */
export function halfHeightAtUnitDistance({ fov, fovAxis }: PerspectiveProjection, aspect: number): number {
  const heights = fovAxis === 'horizontal' ? aspect : fovAxis === 'diagonal' ? Math.sqrt(1 + aspect * aspect) : 1;
  return Math.tan(fov / 2) / heights;
}

/**
 * The window has its centre at (x, y) on the plane z = −1. A point meets that plane at X / −Z, so its place across the
 * window is (X / −Z − x) / halfWidth, which is (X + x Z) / halfWidth over w = −Z.
 * Depth is (a Z + b) / −Z. Asking for −1 at Z = −near and 1 at Z = −far gives a = −(far + near) / (far − near) and
 * b = (a − 1) near. As far grows, a tends to −1.
 */
function perspectiveMatrix(
  out: Mat4,
  x: number,
  y: number,
  halfWidth: number,
  halfHeight: number,
  range: DepthRange,
): Mat4 {
  const { near, far } = range;
  out[0] = 1 / halfWidth;
  out[5] = 1 / halfHeight;
  out[8] = x / halfWidth;
  out[9] = y / halfHeight;
  out[10] = far === Infinity ? -1 : -(far + near) / (far - near);
  out[11] = -1;
  out[14] = (out[10] - 1) * near;
  return out;
}

/** Moves the box's centre to the origin, and divides each axis by half the box's size. Z is turned round. */
function parallelMatrix(
  out: Mat4,
  x: number,
  y: number,
  halfWidth: number,
  halfHeight: number,
  range: DepthRange,
): Mat4 {
  const { near, far } = range;
  out[0] = 1 / halfWidth;
  out[5] = 1 / halfHeight;
  out[10] = -2 / (far - near);
  out[12] = -x / halfWidth;
  out[13] = -y / halfHeight;
  out[14] = -(far + near) / (far - near);
  out[15] = 1;
  return out;
}

/**
 * Whether the lines of sight are parallel. They meet where clip x, y and w are all zero, and those three planes have no
 * common point when their normals lie in one plane. It holds for `clipFromWorld` too.
 */
export function isParallel(clipFromView: ArrayLike<number>): boolean {
  const m = clipFromView;
  const a = m[3] * (m[4] * m[9] - m[8] * m[5]);
  const b = m[7] * (m[8] * m[1] - m[0] * m[9]);
  const c = m[11] * (m[0] * m[5] - m[4] * m[1]);
  return Math.abs(a + b + c) <= 1e-13 * (Math.abs(a) + Math.abs(b) + Math.abs(c));
}
