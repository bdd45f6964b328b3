// Back-face culling for a whole batch, before any of its vertices is projected. If all its normals lie in a cone, and
// that points away from the viewer wherever in the batch's box it stands, then every triangle faces away.
import { setVector, tripleAt, vectorAt, wordAt } from '../arrays';
import { BATCH_SIZE, CULL_BACK } from '../constants';
import { Draw, Frame } from '../frame-records';
import { Box, Geometry } from '../scene-records';
import { add, allW, cross, dot3, mul, normalize, scale, splat, sub, wOf } from '../simd';
import { toObject } from './draws';

/** A triangle that is this near to edge on is left to be judged on screen, where rounding may turn it either way. */
const EDGE_ON: f32 = 0.01;
/** No direction is within a cone with this sine. */
const NO_CONE: f32 = 2;

/** The axis of a batch's normals, and the sine of the widest angle from it. `normals` has room for them all. */
export function findCone(geometry: Geometry, batch: i32, normals: usize): v128 {
  const positions = geometry.positions;
  const end = min((batch + 1) * BATCH_SIZE, geometry.primitiveCount);
  let sum = splat(0);
  let count = 0;
  for (let triangle = batch * BATCH_SIZE; triangle < end; triangle++) {
    const corners = geometry.indices + 12 * triangle;
    const first = tripleAt(positions, wordAt(corners, 0));
    const normal = cross(
      sub(tripleAt(positions, wordAt(corners, 1)), first),
      sub(tripleAt(positions, wordAt(corners, 2)), first),
    );
    // A triangle with no area faces no way.
    if ((i32x4.bitmask(f32x4.ne(normal, splat(0))) & 7) === 0) continue;
    setVector(normals, count, normalize(normal));
    sum = add(sum, vectorAt(normals, count++));
  }
  const axis = normalize(sum);
  let cosine: f32 = 1;
  for (let k = 0; k < count; k++) cosine = min(cosine, dot3(axis, vectorAt(normals, k)));
  return f32x4.replace_lane(axis, 3, cosine > 0 ? sqrt<f32>(1 - cosine * cosine) + EDGE_ON : NO_CONE);
}

/** Which way a triangle faces is the same in any space, so the viewer is brought to the mesh's. */
export function facesAway(frame: Frame, draw: Draw, box: Box): bool {
  if (wOf(box.cone) >= 1 || !frame.cullsFaces || draw.material.cull !== CULL_BACK || frame.snapsVertices) return false;
  const isPoint = allW(frame.viewer);
  const viewer = toObject(draw, sub(frame.viewer, mul(draw.worldW, isPoint)));
  const sight = sub(mul(sub(scale(add(box.low, box.high), 0.5), draw.anchor), isPoint), viewer);
  const halves = mul(scale(sub(box.high, box.low), 0.5), isPoint);
  const furthest = add(f32x4.abs(sight), halves);
  return (
    dot3(sight, box.cone) - dot3(halves, f32x4.abs(box.cone)) > wOf(box.cone) * sqrt<f32>(dot3(furthest, furthest))
  );
}
