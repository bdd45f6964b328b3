// Walls and lightmaps for a level of cubes. A game with a level editor loads a file in place of all this.
import { vec3 } from 'gl-matrix';
import { createGeometry, createMaterial, createTexture, type ScenePart, type Texture, type Vec3 } from 'sightline';

/** The side of a cube and the range of a lamp, in metres; and the side of a face's lightmap, in texels. */
export const [CELL, RANGE, LUMELS] = [2, 11, 6];

/** `cubes` are the middles of those that are open. */
export type Cave = { cubes: Vec3[]; lamps: { position: Vec3; color: Vec3 }[]; isRock: (point: Vec3) => boolean };

const along = (from: Vec3, way: Vec3, far: number): Vec3 => vec3.scaleAndAdd([0, 0, 0], from, way, far) as Vec3;
const noise = (x: number, y: number): number => Math.abs(Math.sin(127.1 * x + 311.7 * y) * 43758.5) % 1;

function paint(width: number, height: number, colorAt: (x: number, y: number) => number[]): Texture {
  const texels = Array.from({ length: width * height }, (_, k) => [...colorAt(k % width, Math.floor(k / width)), 1]);
  return createTexture({ width, height, data: new Uint8ClampedArray(texels.flat().map((level) => 255 * level)) });
}

const [FLAGSTONES, BRICKS] = [64, 32].map((height) =>
  paint(128, 128, (x, y) => {
    const row = Math.floor(y / height);
    const across = (x + 32 * row) % 128;
    const bevel = [0.4, 0.55, 1.2, 1.1][Math.min(across % 64, y % height)] ?? 1;
    return Array(3).fill(bevel * (0.5 + 0.2 * noise(across >> 6, row) + 0.08 * noise(x >> 2, y >> 1)));
  }),
);

function gatherLight({ lamps, isRock }: Cave, point: Vec3, normal: Vec3): Vec3 {
  let light: Vec3 = [0.12, 0.13, 0.19];
  for (const { position, color } of lamps.filter((lamp) => vec3.distance(lamp.position, point) < RANGE)) {
    const distance = vec3.distance(position, point);
    const way = vec3.normalize([0, 0, 0], along(position, point, -1)) as Vec3;
    let clear = 0.05;
    while (clear < distance && !isRock(along(point, way, clear))) clear += 0.4;
    if (clear >= distance) light = along(light, color, (0.4 + vec3.dot(way, normal) / 2) * (1 - distance / RANGE) ** 2);
  }
  return light;
}

/** The faces of the rock that look one way. Their lightmaps lie one below another in a single texture. */
export function buildFaces(cave: Cave, normal: Vec3): ScenePart {
  const down: Vec3 = normal[1] ? [0, 0, 1] : [0, -1, 0];
  const right = vec3.cross([0, 0, 0], normal, down) as Vec3;
  const cubes = cave.cubes.filter((cube) => cave.isRock(along(cube, normal, -CELL)));
  const place = (face: number, u: number, v: number): Vec3 =>
    along(along(along(cubes[face], normal, -CELL / 2), right, (u - 0.5) * CELL), down, (v - 0.5) * CELL);
  const eachCorner = (read: (face: number, u: number, v: number) => number[]): number[] =>
    cubes.flatMap((_, face) => [0, 1, 2, 3].flatMap((corner) => read(face, corner >> 1, corner & 1)));
  const inset = (share: number): number => (0.5 + share * (LUMELS - 1)) / LUMELS;
  const geometry = createGeometry({
    positions: eachCorner(place),
    uvs: eachCorner((_, u, v) => [u, v]),
    lightmapUvs: eachCorner((face, u, v) => [inset(u), (face + inset(v)) / cubes.length]),
    indices: cubes.flatMap((_, face) => [0, 1, 2, 2, 1, 3].map((corner) => 4 * face + corner)),
  });
  const lightmap = paint(LUMELS, LUMELS * cubes.length, (x, y) =>
    gatherLight(cave, place(Math.floor(y / LUMELS), x / (LUMELS - 1), (y % LUMELS) / (LUMELS - 1)), normal),
  );
  const texture = normal[1] ? FLAGSTONES : BRICKS;
  return { geometry, material: createMaterial({ texture, lightmap, lightmapIntensity: 2 }) };
}
