// What only the outside view shows: a copy of the model, and another camera's view volume.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import {
  addMesh,
  type CameraData,
  createGeometry,
  createMaterial,
  frustumCorners,
  type Geometry,
  type Mat4,
  type MaterialOptions,
  pixelRay,
  updateGeometry,
  type Vec3,
} from 'sightline';
import type { Soup } from './soup.ts';
import { COLOR, LAYER } from './theme.ts';

export interface Outside {
  /** `matrix` carries the triangles from the world to where they are drawn. */
  showCopy(soup: Soup, matrix?: Mat4): void;
  showFrustum(camera: CameraData, matrix?: Mat4): void;
}

/** How much of a very deep, or infinite, view volume is drawn. */
export const DEEPEST = 40;
const IDENTITY = mat4.identity(new Float64Array(16)) as Mat4;
/** Pairs of corners, in the order of `frustumCorners`. */
const EDGES = [0, 1, 1, 3, 3, 2, 2, 0, 4, 5, 5, 7, 7, 6, 6, 4, 0, 4, 1, 5, 2, 6, 3, 7];

export function createOutside(world: World): Outside {
  const add = (layers: number, topology: Geometry['topology'], options: MaterialOptions): Geometry => {
    const geometry = createGeometry({ topology, positions: new Float32Array(18) });
    const material = createMaterial({ shading: 'unlit', cull: 'none', ...options });
    addMesh(world, { geometry, material, layers, moving: true });
    return geometry;
  };
  const copy = add(LAYER.copy, 'triangles', {});
  const edges = add(LAYER.frustum, 'lines', { color: COLOR.frustum, lineWidth: 2 });
  const sightLines = add(LAYER.frustum, 'lines', { color: '#8fb0f5' });
  const nearFace = add(LAYER.frustum, 'triangles', { color: `${COLOR.frustum}30` });

  return {
    showCopy(soup, matrix = IDENTITY) {
      const positions = soup.positions.slice();
      const colors = new Float32Array((positions.length / 3) * 4).fill(1);
      for (let vertex = 0; vertex < positions.length / 3; vertex++) {
        const position = positions.subarray(3 * vertex, 3 * vertex + 3);
        vec3.transformMat4(position, position, matrix);
        const triangle = Math.floor(vertex / 3);
        for (let k = 0; k < 3; k++)
          colors[4 * vertex + k] = Math.min(soup.colors[3 * triangle + k] * soup.light[triangle], 1);
      }
      updateGeometry(world, copy, { positions, colors });
    },

    showFrustum(camera, matrix = IDENTITY) {
      const corners = frustumCorners(camera.clipFromWorld, DEEPEST);
      const place = (points: Vec3[]): number[] => points.flatMap((point) => carry(point, matrix));
      updateGeometry(world, edges, { positions: place(corners), indices: EDGES });
      updateGeometry(world, nearFace, { positions: place(corners.slice(0, 4)), indices: [0, 1, 3, 0, 3, 2] });
      // Once the projection has begun, the eye is on its way to infinity.
      const isRigid = matrix[3] === 0 && matrix[7] === 0 && matrix[11] === 0;
      const rays = corners.slice(0, 4).flatMap((corner, k) => [corner, isRigid ? rayStart(camera, k) : corner]);
      updateGeometry(world, sightLines, { positions: place(rays) });
    },
  };
}

export function carry(point: Vec3, matrix: Mat4): Vec3 {
  return vec3.transformMat4([0, 0, 0], point, matrix) as Vec3;
}

export function eyeOf({ worldFromView }: CameraData): Vec3 {
  return carry([0, 0, 0], worldFromView);
}

/** Where the line of sight through a corner crosses the camera's own plane: in perspective, that is the eye. */
function rayStart(camera: CameraData, corner: number): Vec3 {
  const { origin, direction } = pixelRay(camera, corner & 1 ? camera.width : 0, corner & 2 ? 0 : camera.height);
  const backward = camera.worldFromView.subarray(8, 11);
  const distance = vec3.dot(vec3.subtract([0, 0, 0], eyeOf(camera), origin), backward) / vec3.dot(direction, backward);
  return vec3.scaleAndAdd(origin, origin, direction, Number.isFinite(distance) ? distance : 0) as Vec3;
}
