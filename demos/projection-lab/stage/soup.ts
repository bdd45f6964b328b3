// The model as loose triangles in world space, each of one colour: a copy that can be marked, cut and bent.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import { type Geometry, getComponents, type Material, type Vec3 } from 'sightline';
import { AMBIENT, SUN, TO_SUN } from './theme.ts';

export interface Soup {
  /** Nine numbers for each triangle, counter-clockwise from its front. */
  positions: Float32Array;
  /** Red, green and blue for each triangle, unlit. */
  colors: Float32Array;
  /** How brightly each triangle is lit. */
  light: Float32Array;
  /** Each mesh's run of triangles, and the corners of the box round it. */
  objects: { start: number; end: number; corners: Vec3[]; cull: Material['cull'] }[];
  /** 1, unless the model is so large that only every second, third… triangle is kept. */
  stride: number;
}

/** The copy is rewritten whenever a slider moves, so it has to stay small. */
const MOST_TRIANGLES = 300_000;
/** Where a triangle's texture is read, as shares of its three corners. */
const SAMPLES = [0.11, 0.27, 0.43, 0.59, 0.83].flatMap((u) =>
  [0.2, 0.7].map((v) => [u, (1 - u) * v, (1 - u) * (1 - v)]),
);

export function createSoup(world: World, meshes: number[]): Soup {
  const { Mesh, Transform } = getComponents(world);
  const solids = meshes.filter((entity) => Mesh[entity].geometry.topology === 'triangles');
  const total = solids.reduce((sum, entity) => sum + Mesh[entity].geometry.indices.length / 3, 0);
  const stride = Math.ceil(total / MOST_TRIANGLES) || 1;
  const [positions, colors, light]: number[][] = [[], [], []];

  const objects = solids.map((entity) => {
    const { geometry, material } = Mesh[entity];
    const { worldFromObject } = Transform[entity];
    const toWorld = (point: Vec3): Vec3 => vec3.transformMat4(point, point, worldFromObject) as Vec3;
    const order = mat4.determinant(worldFromObject) < 0 ? [0, 2, 1] : [0, 1, 2];
    const start = light.length;
    for (let first = 0; first < geometry.indices.length; first += 3 * stride) {
      const vertices = order.map((corner) => geometry.indices[first + corner]);
      const [a, b, c] = vertices.map((vertex) => toWorld(positionOf(geometry, vertex)));
      positions.push(...a, ...b, ...c);
      colors.push(...typicalColor(geometry, material, vertices));
      const normal = vec3.cross(a, vec3.subtract(b, b, a), vec3.subtract(c, c, a));
      light.push(AMBIENT + SUN * Math.max(vec3.dot(vec3.normalize(normal, normal), TO_SUN), 0));
    }
    return { start, end: light.length, corners: boxCorners(geometry).map(toWorld), cull: material.cull };
  });
  return {
    positions: new Float32Array(positions),
    colors: new Float32Array(colors),
    light: new Float32Array(light),
    objects,
    stride,
  };
}

export function positionOf({ positions }: Pick<Geometry, 'positions'>, vertex: number): Vec3 {
  return [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]];
}

function boxCorners({ positions }: Geometry): Vec3[] {
  const [min, max] = [Infinity, -Infinity].map((value) => [value, value, value]);
  positions.forEach((value, k) => {
    min[k % 3] = Math.min(min[k % 3], value);
    max[k % 3] = Math.max(max[k % 3], value);
  });
  return Array.from({ length: 8 }, (_, k) => min.map((low, axis) => ((k >> axis) & 1 ? max[axis] : low)) as Vec3);
}

function typicalColor({ uvs, colors }: Geometry, { color, texture }: Material, vertices: number[]): number[] {
  const tint = [0, 1, 2].map((channel) => color[channel] * (colors?.[4 * vertices[0] + channel] ?? 1));
  if (!texture || !uvs) return tint;
  const [a, b, c] = vertices;
  const texels = SAMPLES.map(([p, q, r]) => {
    const [x, y] = [texture.width, texture.height].map((side, k) => {
      const along = p * uvs[2 * a + k] + q * uvs[2 * b + k] + r * uvs[2 * c + k];
      return Math.floor((along - Math.floor(along)) * side) % side;
    });
    return 4 * (y * texture.width + x);
  });
  // The median, so that a thin dark line in the texture does not darken one triangle and miss its neighbour.
  texels.sort((left, right) => texture.data[left + 1] - texture.data[right + 1]);
  return tint.map((value, channel) => (value * texture.data[texels[texels.length >> 1] + channel]) / 255);
}
