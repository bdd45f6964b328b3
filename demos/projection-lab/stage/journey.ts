// The journey from world space (0) through view space (1) to the canonical cube (2), as one matrix.
import { mat4, quat, vec3, vec4 } from 'gl-matrix';
import { type CameraData, convertPoint, type Mat4, type Vec3 } from 'sightline';
import { SIDES } from './marks.ts';
import { positionOf, type Soup } from './soup.ts';

/** The cube is drawn this many times its size, to be about as large as the frustum was. */
export const CUBE_SCALE = 5;

/** The matrix from world space to where things are drawn at that point of the journey. */
export function journeyMatrix(camera: CameraData, progress: number, middle: Vec3): Mat4 {
  const { viewFromWorld, clipFromWorld } = camera;
  const out = new Float64Array(16);
  if (progress <= 1) {
    // The view matrix only turns and moves, so the way there should not stretch either.
    const rotation = quat.slerp([0, 0, 0, 1], [0, 0, 0, 1], mat4.getRotation([0, 0, 0, 1], viewFromWorld), progress);
    const moved = vec3.lerp([0, 0, 0], middle, convertPoint(camera, middle, 'world', 'view'), progress);
    mat4.fromRotationTranslation(out, rotation, moved);
    return mat4.translate(out, out, vec3.negate([0, 0, 0], middle)) as Mat4;
  }
  // A blend of two projective maps is another, so flat faces stay flat. Dividing by w at the middle evens the pace.
  // Device z grows away from the viewer, so it is turned round to keep the cube from passing through its mirror image.
  const w = convertPoint(camera, middle, 'world', 'clip')[3];
  const rowScales = [CUBE_SCALE, CUBE_SCALE, -CUBE_SCALE, 1];
  const t = progress - 1;
  return out.map((_, k) => (1 - t) * viewFromWorld[k] + (t * rowScales[k % 4] * clipFromWorld[k]) / Math.abs(w));
}

/** What is left of the soup inside a camera's view volume. */
export function clipSoup(soup: Soup, { clipFromWorld }: CameraData): Soup {
  const transposed = mat4.transpose(new Float64Array(16), clipFromWorld);
  const planes = SIDES.map((side) => vec4.transformMat4([0, 0, 0, 0], side, transposed) as number[]);
  const [positions, colors, light]: number[][] = [[], [], []];
  soup.light.forEach((brightness, triangle) => {
    const corners = [0, 1, 2].map((corner) => positionOf(soup, 3 * triangle + corner));
    const polygon = planes.reduce(clipPolygon, corners);
    for (let k = 2; k < polygon.length; k++) {
      positions.push(...polygon[0], ...polygon[k - 1], ...polygon[k]);
      colors.push(...soup.colors.subarray(3 * triangle, 3 * triangle + 3));
      light.push(brightness);
    }
  });
  return {
    ...soup,
    positions: new Float32Array(positions),
    colors: new Float32Array(colors),
    light: new Float32Array(light),
    objects: [],
  };
}

/** Sutherland and Hodgman's step: keep the corners inside the plane, and add one wherever an edge crosses it. */
function clipPolygon(polygon: Vec3[], plane: number[]): Vec3[] {
  const heights = polygon.map((corner) => vec3.dot(corner, plane) + plane[3]);
  if (heights.every((height) => height >= 0)) return polygon;
  return polygon.flatMap((corner, k) => {
    const next = (k + 1) % polygon.length;
    const kept = heights[k] >= 0 ? [corner] : [];
    if (heights[k] >= 0 === heights[next] >= 0) return kept;
    return [...kept, vec3.lerp([0, 0, 0], corner, polygon[next], heights[k] / (heights[k] - heights[next])) as Vec3];
  });
}
