// What a walker stands on, and how that is found again after it has moved.
import { vec3 } from 'gl-matrix';
import { readPositions } from '../raster/read-shape.ts';
import { placeTriangles } from '../scene/triangles.ts';
import { identityMatrix, isSameMatrix, type Mat4 } from '../vectors.ts';
import type { Solid, SolidMesh } from './solid-index.ts';
import type { Solids } from './solids.ts';

/** A triangle or a collider that is stood on, as it was at one moment. */
export interface Support {
  solid: Solid;
  /** The mesh's geometry, if that is bent. */
  bentGeometry: SolidMesh['geometry'] | undefined;
  triangle: number;
  /** The solid's matrix; or, if it is bent, one that follows the triangle. */
  pose: Mat4;
}

/** An `earlier` one serves again if it is just the same, as a floor is from one frame to the next. */
export function findSupport(solids: Solids, solid: Solid, triangle: number, earlier: Support | undefined): Support {
  const { mesh, matrix } = solid;
  if (mesh?.bent)
    return { solid, bentGeometry: mesh.geometry, triangle, pose: findTrianglePose(solids, mesh, matrix, triangle) };
  if (earlier?.solid === solid && !earlier.bentGeometry && isSameMatrix(earlier.pose, matrix)) return earlier;
  return { solid, bentGeometry: undefined, triangle, pose: matrix.slice() };
}

/** An earlier support as it is now. Undefined if it has gone, is no longer solid, or has been given another shape. */
export function followSupport(solids: Solids, support: Support | undefined): Support | undefined {
  if (!support) return undefined;
  const { solid, bentGeometry, triangle } = support;
  const isSame = !solid.isGone && solids.counts(solid) && bentGeometry === (solid.mesh?.bent && solid.mesh.geometry);
  return isSame ? findSupport(solids, solid, triangle, support) : undefined;
}

/** Its axes are two edges and the normal, from the first corner. */
function findTrianglePose({ index }: Solids, mesh: SolidMesh, matrix: Mat4, triangle: number): Mat4 {
  const corners = new Float64Array(9);
  const positions = readPositions(index.rasterizer, mesh.slot);
  placeTriangles(corners, 0, { ...mesh.geometry, positions }, matrix, triangle, triangle + 1);
  const first = corners.subarray(0, 3);
  const [u, v] = [3, 6].map((at) => vec3.subtract([0, 0, 0], corners.subarray(at, at + 3), first));
  const normal = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], u, v));
  const pose = identityMatrix();
  for (const [column, vector] of [u, v, normal, first].entries()) pose.set(vector, 4 * column);
  return pose;
}
