import type { Vec3 } from 'sightline';
import { mix, rgbOf, type Shot } from './shot.ts';
import { depthInside, distanceOfDepth, seePolygon, valueAt } from './sight.ts';

export const PLANE_COLOR = '#35e0ff';
const OUTLINE_PIXELS = 1.5;
/** The faces that lie in the plane count as behind it. */
const LEEWAY = 1.002;

/**
 * Lays a node's plane over a picture: strongly where it is in sight, and faintly where the scene hides it. It is not a
 * mesh, which would change the very counts and pixels that the lab shows.
 */
export function paintPlane({ camera, image, buffers: { width, depths } }: Shot, corners: Vec3[]): void {
  const polygon = seePolygon(camera, corners);
  const color = rgbOf(PLANE_COLOR);
  depths.forEach((depth, pixel) => {
    const x = pixel % width;
    const y = (pixel - x) / width;
    const inside = depthInside(polygon, x, y);
    if (inside < 0) return;
    const isInSight = depth === 1 || LEEWAY * distanceOfDepth(camera, depth) * valueAt(polygon.nearness, x, y) >= 1;
    const isOutline = inside < OUTLINE_PIXELS;
    if (isInSight) mix(image, pixel, color, isOutline ? 1 : 0.42);
    else if (isOutline || (x + y) % 8 === 0) mix(image, pixel, color, 0.4);
  });
}
