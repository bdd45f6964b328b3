// A mesh that another walker carries is often pressed into a body, since only its carrier's capsule is kept clear.
// Its edges and its underside would then lift the body's round foot, and a crowd would climb itself.
import { vec3 } from 'gl-matrix';
import { findTrianglePlane } from '../bsp/planes.ts';
import type { Box, Path } from './search.ts';
import { SLACK } from './slide.ts';
import { type BodyHit, meetByBody } from './trace.ts';

/** The upward part of the normal of the steepest triangle that may be a deck. */
const STEEPEST_DECK = 0.5;
const NOISE = 1e-9;

const plane = new Float64Array(4);

/** As `meetByBody`, but the sides of the mesh in that box push only sideways, and its underside is no floor. */
export function meetCarried(corners: Float64Array, triangle: number, path: Path, box: Box): BodyHit | undefined {
  const hit = meetByBody(corners, triangle, path);
  if (!hit || hit.normal[1] <= 0) return hit;
  findTrianglePlane(plane, corners, 9 * triangle);
  if (Math.abs(plane[1]) >= STEEPEST_DECK) {
    const low = box[1] + SLACK * path.halfSize[0];
    return !hit.isFrontFace && hit.point[1] <= low && box[4] > low ? undefined : hit;
  }
  hit.normal[1] = 0;
  if (vec3.length(hit.normal) < NOISE) return undefined;
  vec3.normalize(hit.normal, hit.normal);
  const length = vec3.length(path.motion);
  return length === 0 || vec3.dot(path.motion, hit.normal) < -NOISE * length ? hit : undefined;
}
