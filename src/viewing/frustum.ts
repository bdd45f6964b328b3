import { mat4, vec4 } from 'gl-matrix';
import { checkPositive, SightlineError } from '../errors.ts';
import { identityMatrix, type Mat4, type Vec3 } from '../vectors.ts';
import { isParallel } from './projection.ts';

/**
 * Writes six planes (a, b, c, d): left, right, bottom, top, near, far. For each, a x + b y + c z + d is a point's
 * distance inside it. An infinite far plane is (0, 0, 0, 1), which has everything inside.
 *
 * A point is in view when −w ≤ x ≤ w in clip space, and likewise y and z. Each of those is a row of the matrix times
 * the point, so the planes are the w row plus and minus each other row.
 */
export function frustumPlanes(out: Float64Array, clipFromWorld: ArrayLike<number>): Float64Array {
  const m = clipFromWorld;
  const roundingError = 1e-15 * Math.sqrt(m[3] * m[3] + m[7] * m[7] + m[11] * m[11]);
  for (let plane = 0; plane < 6; plane++) {
    const at = 4 * plane;
    const sign = plane & 1 ? -1 : 1;
    for (let k = 0; k < 4; k++) out[at + k] = m[4 * k + 3] + sign * m[4 * k + (plane >> 1)];
    const length = Math.sqrt(out[at] ** 2 + out[at + 1] ** 2 + out[at + 2] ** 2);
    for (let k = 0; k < 4; k++) out[at + k] = length > roundingError ? out[at + k] / length : Number(k === 3);
  }
  return out;
}

/**
 * Writes the homogeneous point where the lines of sight meet: (eye, 1) in perspective, and (the unit direction towards
 * the viewer, 0) in a parallel view. Either way, a plane faces the viewer when its product with this is positive.
 *
 * It is the point whose clip x, y and w are all zero. The signed minors of those three rows are perpendicular to each
 * of them, as a cross product is to two.
 */
export function centerOfProjection(out: Float64Array, clipFromWorld: ArrayLike<number>): Float64Array {
  const m = clipFromWorld;
  const parallel = isParallel(m);
  const x = minor(m, 4, 8, 12);
  const y = -minor(m, 0, 8, 12);
  const z = minor(m, 0, 4, 12);
  // Towards the viewer is the way that clip z falls.
  const scale = parallel
    ? -Math.sign(m[2] * x + m[6] * y + m[10] * z) * Math.sqrt(x * x + y * y + z * z)
    : -minor(m, 0, 4, 8);
  out[0] = x / scale;
  out[1] = y / scale;
  out[2] = z / scale;
  out[3] = parallel ? 0 : 1;
  return out;
}

/** The determinant of the x, y and w rows, in the columns that start at a, b and c. */
function minor(m: ArrayLike<number>, a: number, b: number, c: number): number {
  return (
    m[a + 3] * (m[b] * m[c + 1] - m[c] * m[b + 1]) +
    m[b + 3] * (m[c] * m[a + 1] - m[a] * m[c + 1]) +
    m[c + 3] * (m[a] * m[b + 1] - m[b] * m[a + 1])
  );
}

/**
 * The eight corners of a view volume. In a corner's place in the list, bit 0 means right, bit 1 top and bit 2 far.
 * The far corners are drawn in to at most `maxDepth` beyond the near plane, so that an infinite volume has some.
 */
export function frustumCorners(clipFromWorld: Mat4, maxDepth = 1e9): Vec3[] {
  checkPositive('maxDepth', maxDepth);
  const worldFromClip = inverse('clipFromWorld', clipFromWorld);
  const nearPlane = frustumPlanes(new Float64Array(24), clipFromWorld).subarray(16, 20);
  const corners: Vec3[] = [];
  for (let k = 0; k < 4; k++) {
    const [near, far] = [-1, 1].map((z) => {
      const corner = [k & 1 ? 1 : -1, k & 2 ? 1 : -1, z, 1];
      return vec4.transformMat4(corner, corner, worldFromClip);
    });
    // The far corner stays homogeneous, since its w may be zero.
    const depthTimesW = vec4.dot(nearPlane, far);
    const scale = 1 / Math.max(far[3], depthTimesW / maxDepth);
    const start = [0, 1, 2].map((i) => near[i] / near[3]) as Vec3;
    corners[k] = start;
    corners[k + 4] = start.map((value, i) => value + (far[i] - value * far[3]) * scale) as Vec3;
  }
  return corners;
}

export function inverse(name: string, matrix: Mat4): Mat4 {
  const out = identityMatrix();
  if (!mat4.invert(out, matrix)) throw new SightlineError(`${name} has no inverse`);
  return out;
}
