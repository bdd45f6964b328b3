/** A point or a direction in a plane. */
export type Vec2 = [x: number, y: number];
/** A point or a direction in space. */
export type Vec3 = [x: number, y: number, z: number];
/** A rotation, as a unit quaternion. */
export type Quat = [x: number, y: number, z: number, w: number];
/** Sixteen numbers, column by column, as gl-matrix has them. */
export type Mat4 = Float64Array;

/** A box with its sides along the axes. It is empty while `min` is greater than `max`. */
export interface Bounds {
  min: Vec3;
  max: Vec3;
}

/** gl-matrix would make a float32 matrix, which is too coarse for a scene far from the origin. */
export function identityMatrix(): Mat4 {
  const matrix = new Float64Array(16);
  matrix[0] = matrix[5] = matrix[10] = matrix[15] = 1;
  return matrix;
}

export function isSameMatrix(a: Mat4, b: Mat4): boolean {
  for (let k = 0; k < 16; k++) if (a[k] !== b[k]) return false;
  return true;
}

export function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

export function growBounds({ min, max }: Bounds, x: number, y: number, z: number): void {
  if (x < min[0]) min[0] = x;
  if (y < min[1]) min[1] = y;
  if (z < min[2]) min[2] = z;
  if (x > max[0]) max[0] = x;
  if (y > max[1]) max[1] = y;
  if (z > max[2]) max[2] = z;
}

export function growToHold(bounds: Bounds, { min, max }: Bounds): void {
  if (min[0] > max[0]) return;
  growBounds(bounds, ...min);
  growBounds(bounds, ...max);
}
