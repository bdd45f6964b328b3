// Flat-faced shapes and a tiled texture, for the lab's own scenes.
import { createGeometry, createTexture, type Geometry, type Texture, type Vec3 } from 'sightline';

/** Joins convex faces, each given counter-clockwise. */
export function fromFaces(faces: Vec3[][]): Geometry {
  const fans = faces.flatMap((face) => face.slice(2).flatMap((corner, k) => [face[0], face[k + 1], corner]));
  return createGeometry({ positions: fans.flat() });
}

/** A roof with its ridge along Z, 1 m each way, standing on y = 0. Its first vertex is the ridge's front end. */
export function createGable(): Geometry {
  const [front, back] = [0.5, -0.5].map((z): Vec3[] => [
    [0, 1, z],
    [-0.5, 0, z],
    [0.5, 0, z],
  ]);
  const sides = [0, 1, 2].map((k) => [front[k], back[k], back[(k + 1) % 3], front[(k + 1) % 3]]);
  return fromFaces([front, back.toReversed(), ...sides]);
}

/** A seven-sided cone, 1 m each way, standing on y = 0. */
export function createCone(): Geometry {
  const rim = Array.from({ length: 7 }, (_, k): Vec3 => {
    const angle = (2 * Math.PI * k) / 7;
    return [Math.sin(angle) / 2, 0, Math.cos(angle) / 2];
  });
  return fromFaces([rim.toReversed(), ...rim.map((corner, k): Vec3[] => [corner, rim[(k + 1) % 7], [0, 1, 0]])]);
}

/** White cells with darker joints between them, for a material's colour to tint. */
export function createTiles(columns: number, rows: number, jointShade: number): Texture {
  const cell = 32;
  const [width, height] = [columns * cell, rows * cell];
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let k = 0; k < width * height; k++) {
    const isJoint = [k, Math.floor(k / width)].some((along) => (along + 1) % cell < 2);
    if (isJoint) data.fill(255 * jointShade, 4 * k, 4 * k + 3);
  }
  return createTexture({ width, height, data });
}

/** A square of side 1 m, centred on the origin and facing +Z, that shows a whole texture. */
export function createSquare(): Geometry {
  return createGeometry({
    positions: [-0.5, -0.5, 0, 0.5, -0.5, 0, 0.5, 0.5, 0, -0.5, 0.5, 0],
    uvs: [0, 1, 1, 1, 1, 0, 0, 0],
    indices: [0, 1, 2, 0, 2, 3],
  });
}
