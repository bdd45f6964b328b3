import { checkOptions, checkPositive, checkWhole } from '../errors.ts';
import type { Vec3 } from '../vectors.ts';
import { createGeometry, type Geometry } from './geometry.ts';

/** Keeps every shape within the limit on triangles. */
const MAX_SEGMENTS = 2048;

/** A rectangle of cells, bent into place. Seen from its front, u runs right and v runs down, each from 0 to 1. */
interface Patch {
  columns: number;
  rows: number;
  vertex(u: number, v: number): { position: Vec3; normal: Vec3; uv?: [number, number] };
}

/** A box centred on the origin, 1 m each way unless given. Each face shows the whole texture. */
export function createBox(options: { width?: number; height?: number; depth?: number } = {}): Geometry {
  checkOptions('createBox', options, ['width', 'height', 'depth']);
  const { width = 1, height = 1, depth = 1 } = options;
  checkSizes('box', { width, height, depth });
  const face = (normal: Vec3, place: (right: number, up: number) => Vec3): Patch => ({
    columns: 1,
    rows: 1,
    vertex(u, v) {
      const [x, y, z] = place(u - 0.5, 0.5 - v);
      return { position: [x * width, y * height, z * depth], normal };
    },
  });
  return joinPatches(
    [1, -1].flatMap((side) => [
      face([side, 0, 0], (right, up) => [side / 2, up, -side * right]),
      face([0, side, 0], (right, up) => [right, side / 2, -side * up]),
      face([0, 0, side], (right, up) => [side * right, up, side / 2]),
    ]),
  );
}

/** A rectangle in XZ, facing +Y, 1 m each way unless given. It has `segments` cells along each side: 1 unless given. */
export function createPlane(options: { width?: number; depth?: number; segments?: number } = {}): Geometry {
  checkOptions('createPlane', options, ['width', 'depth', 'segments']);
  const { width = 1, depth = 1, segments = 1 } = options;
  checkSizes('plane', { width, depth });
  checkWhole('plane.segments', segments, 1, MAX_SEGMENTS);
  const vertex: Patch['vertex'] = (u, v) => ({
    position: [(u - 0.5) * width, 0, (v - 0.5) * depth],
    normal: [0, 1, 0],
  });
  return joinPatches([{ columns: segments, rows: segments, vertex }]);
}

/** A sphere centred on the origin, of radius 0.5 m and with 32 segments round its equator unless given. */
export function createSphere(options: { radius?: number; segments?: number } = {}): Geometry {
  checkOptions('createSphere', options, ['radius', 'segments']);
  const { radius = 0.5, segments = 32 } = options;
  checkSizes('sphere', { radius });
  checkWhole('sphere.segments', segments, 3, MAX_SEGMENTS);
  const vertex: Patch['vertex'] = (u, v) => {
    // sin π is not quite zero, and would leave a pinhole at the south pole.
    const ring = v === 1 ? 0 : Math.sin(Math.PI * v);
    const y = Math.cos(Math.PI * v);
    return { position: aroundY(u, radius * ring, radius * y), normal: aroundY(u, ring, y) };
  };
  return joinPatches([{ columns: segments, rows: Math.ceil(segments / 2), vertex }]);
}

/** A closed cylinder along Y, centred on the origin: radius 0.5 m, height 1 m and 32 segments unless given. */
export function createCylinder(options: { radius?: number; height?: number; segments?: number } = {}): Geometry {
  checkOptions('createCylinder', options, ['radius', 'height', 'segments']);
  const { radius = 0.5, height = 1, segments = 32 } = options;
  checkSizes('cylinder', { radius, height });
  checkWhole('cylinder.segments', segments, 3, MAX_SEGMENTS);
  const wall: Patch['vertex'] = (u, v) => ({
    position: aroundY(u, radius, (0.5 - v) * height),
    normal: aroundY(u, 1, 0),
  });
  const cap =
    (side: number): Patch['vertex'] =>
    (u, v) => {
      const position = aroundY(u, radius * (side > 0 ? v : 1 - v), (side * height) / 2);
      const [x, , z] = position;
      return { position, normal: [0, side, 0], uv: [0.5 + x / (2 * radius), 0.5 + (side * z) / (2 * radius)] };
    };
  return joinPatches([wall, cap(1), cap(-1)].map((vertex) => ({ columns: segments, rows: 1, vertex })));
}

function checkSizes(shape: string, sizes: Record<string, number>): void {
  for (const [name, size] of Object.entries(sizes)) checkPositive(`${shape}.${name}`, size);
}

/** The seam is at the back. A whole turn is taken as none, so that both of its sides get the very same numbers. */
function aroundY(turns: number, radius: number, y: number): Vec3 {
  const angle = 2 * Math.PI * (turns % 1);
  return [-radius * Math.sin(angle), y, -radius * Math.cos(angle)];
}

function joinPatches(patches: Patch[]): Geometry {
  const positions: number[] = [];
  const normals: number[] = [];
  const uvs: number[] = [];
  const indices: number[] = [];
  const differ = (a: number, b: number): boolean =>
    [0, 1, 2].some((k) => positions[3 * a + k] !== positions[3 * b + k]);
  for (const { columns, rows, vertex } of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const here = positions.length / 3;
        const above = here - columns - 1;
        const { position, normal, uv = [column / columns, row / rows] } = vertex(column / columns, row / rows);
        positions.push(...position);
        normals.push(...normal);
        uvs.push(...uv);
        if (row === 0 || column === 0) continue;
        // At a pole, one side of the cell has shrunk to a point, and one of its triangles with it.
        if (differ(above - 1, above)) indices.push(above - 1, here - 1, above);
        if (differ(here - 1, here)) indices.push(above, here - 1, here);
      }
    }
  }
  return createGeometry({ positions, normals, uvs, indices });
}
