// Which of the model's triangles a camera drops, and why.
import { vec3, vec4 } from 'gl-matrix';
import { type CameraData, convertPoint, type Vec3 } from 'sightline';
import { positionOf, type Soup } from './soup.ts';
import { BACK_FACE_COLOR, CULLED_COLOR } from './theme.ts';

/** The six sides of the view volume, in clip space. A point is inside one when its product with it is not negative. */
export const SIDES = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 0, 0, 1].with(axis, sign)));

/** The soup with culled objects in grey, and culled faces in violet. */
export function markDropped(soup: Soup, camera: CameraData): Soup {
  const colors = soup.colors.slice();
  const light = soup.light.slice();
  for (const { start, end, corners, cull } of soup.objects) {
    const inClip = corners.map((corner) => convertPoint(camera, corner, 'world', 'clip'));
    const isOutside = SIDES.some((side) => inClip.every((corner) => vec4.dot(side, corner) < 0));
    for (let triangle = start; triangle < end; triangle++) {
      const isFaceCulled = cull === 'both' || cull === (facesCamera(soup, triangle, camera) ? 'front' : 'back');
      if (!isOutside && !isFaceCulled) continue;
      colors.set(isOutside ? CULLED_COLOR : BACK_FACE_COLOR, 3 * triangle);
      light[triangle] = Math.max(light[triangle], 0.75);
    }
  }
  return { ...soup, colors, light };
}

/**
 * A front face runs counter-clockwise in the picture, and then the determinant of its corners' clip x, y and w is
 * positive. That one test holds for perspective, parallel and oblique views alike.
 */
function facesCamera(soup: Soup, triangle: number, { clipFromWorld }: CameraData): boolean {
  const [a, b, c] = [0, 1, 2].map((corner): Vec3 => {
    const point = [...positionOf(soup, 3 * triangle + corner), 1];
    vec4.transformMat4(point, point, clipFromWorld);
    return [point[0], point[1], point[3]];
  });
  return vec3.dot(a, vec3.cross(b, b, c)) > 0;
}
