// Wraps a picture over triangles. A plain projection would smear it along any face that stands across it. So each face
// is first folded flat into the picture's plane, about the line where the two meet, as paper goes round a corner.
//
//        picture                        a ─────── b ┄┄┄┄ c′      c is as far from b
//     ━━━━━━━━━━━━━━━                             │              as c′ is
//                                                 c
import { mat3, mat4, vec3 } from 'gl-matrix';
import type { CullMode } from '../scene/material.ts';
import type { Mat4, Vec2, Vec3 } from '../vectors.ts';

/** A picture's place in the world. */
export interface Stamp {
  center: Readonly<Vec3>;
  /** Of unit length. */
  axes: [right: Vec3, up: Vec3, outward: Vec3];
  size: Vec2;
  /** No part of it ends up further than this from its centre. */
  reach: number;
}

export interface Surface {
  positions: Float32Array;
  normals: Float32Array | undefined;
  indices: Uint32Array;
  worldFromObject: Mat4;
  cull: CullMode;
}

export interface PatchCorner {
  /** The shares of its triangle's three corners. */
  weights: Vec3;
  /** Its u and v in the picture, and its height above that. */
  place: Vec3;
}

/** The convex part of one triangle that the picture covers. It runs counter-clockwise, as seen from the marked side. */
export interface Patch {
  triangle: number;
  isOnBack: boolean;
  corners: PatchCorner[];
}

/** The picture does not go round onto a face whose cosine with it is less than this, such as a thin wall's far side. */
const TURNED_AWAY = -0.3;
/** A face with a smaller cosine than this is a side of a corner. */
const STEEP = 0.7;
/** A vertex's normal stands for a curve if its cosine with its face is more than this. */
const SMOOTH = 0.8;
/** As a share of the picture's reach, a gap that may be only rounding. */
const SLACK = 1e-3;

/** Sutherland and Hodgman's step: keeps the part where one coordinate of `place`, times `sign`, is at most `limit`. */
function clip(corners: PatchCorner[], axis: number, sign: number, limit: number): PatchCorner[] {
  const kept: PatchCorner[] = [];
  corners.forEach((to, k) => {
    const from = corners.at(k - 1) as PatchCorner;
    const fromOver = sign * from.place[axis] - limit;
    const toOver = sign * to.place[axis] - limit;
    if (fromOver * toOver < 0) {
      const share = fromOver / (fromOver - toOver);
      const weights = vec3.lerp([0, 0, 0], from.weights, to.weights, share) as Vec3;
      kept.push({ weights, place: vec3.lerp([0, 0, 0], from.place, to.place, share) as Vec3 });
    }
    if (toOver <= 0) kept.push(to);
  });
  return kept;
}

/** A face that is drawn from both sides is marked on the one that the picture can be folded onto. */
function choosesBack(cull: CullMode, face: Vec3, points: Vec3[], reach: number): boolean {
  if (cull !== 'none') return cull === 'front';
  if (Math.abs(face[2]) > -TURNED_AWAY) return face[2] < 0;
  const rises = points.some((point) => point[2] > SLACK * reach);
  return rises === vec3.dot(face, points[0]) > 0;
}

/** The points are measured from the picture's centre, along its axes. */
function wrapTriangle(points: Vec3[], face: Vec3, normals: Vec3[], { size, reach }: Stamp): PatchCorner[] {
  let corners = points.map(([x, y, height], k): PatchCorner => {
    // Faces that share a smooth normal fold their shared corner alike, so a curve shows no seams.
    const normal = normals[k] && vec3.dot(normals[k], face) > SMOOTH ? normals[k] : face;
    const fold = height / (1 + normal[2]);
    return {
      weights: [Number(k === 0), Number(k === 1), Number(k === 2)],
      place: [0.5 + (x - fold * normal[0]) / size[0], 0.5 - (y - fold * normal[1]) / size[1], height],
    };
  });
  for (const axis of [0, 1]) corners = clip(clip(corners, axis, 1, 1), axis, -1, 0);
  // An inner corner's side faces the centre and rises, and an outer one's faces away and falls. What does neither is
  // not joined on: it may be the floor of the next room.
  const facing = face[2] < STEEP ? -vec3.dot(face, points[0]) : 0;
  corners = clip(corners, 2, 1, facing < -SLACK * reach ? SLACK * reach : reach);
  return clip(corners, 2, -1, facing > SLACK * reach ? SLACK * reach : reach);
}

/** Finds what a picture covers of some of a surface's triangles. */
export function wrap(stamp: Stamp, surface: Surface, triangles: readonly number[]): Patch[] {
  const { positions, normals, indices, worldFromObject, cull } = surface;
  const [right, up, outward] = stamp.axes;
  const toStamp = Float64Array.of(...right, 0, ...up, 0, ...outward, 0, ...stamp.center, 1);
  mat4.multiply(toStamp, mat4.invert(toStamp, toStamp) as Mat4, worldFromObject);
  const normalToStamp = mat3.normalFromMat4(new Float64Array(9), toStamp) as mat3;
  const handedness = Math.sign(mat4.determinant(toStamp));
  const tripleAt = (stream: Float32Array, vertex: number): Vec3 => [
    stream[3 * vertex],
    stream[3 * vertex + 1],
    stream[3 * vertex + 2],
  ];

  return triangles.flatMap((triangle) => {
    const vertices = [0, 1, 2].map((k) => indices[3 * triangle + k]);
    const points = vertices.map(
      (vertex) => vec3.transformMat4([0, 0, 0], tripleAt(positions, vertex), toStamp) as Vec3,
    );
    const [toB, toC] = [1, 2].map((k) => vec3.subtract([0, 0, 0], points[k], points[0]));
    const face = vec3.cross([0, 0, 0], toB, toC) as Vec3;
    if (vec3.squaredLength(face) === 0) return [];
    vec3.scale(face, face, handedness / vec3.length(face));
    const isOnBack = choosesBack(cull, face, points, stamp.reach);
    if (isOnBack) vec3.negate(face, face);
    if (face[2] < TURNED_AWAY) return [];
    const smooth = (normals ? vertices : []).map((vertex) => {
      const normal = vec3.transformMat3([0, 0, 0], tripleAt(normals as Float32Array, vertex), normalToStamp) as Vec3;
      return vec3.scale(normal, normal, (isOnBack ? -1 : 1) / vec3.length(normal)) as Vec3;
    });
    const corners = wrapTriangle(points, face, smooth, stamp);
    return corners.length < 3 ? [] : { triangle, isOnBack, corners: isOnBack ? corners.reverse() : corners };
  });
}
