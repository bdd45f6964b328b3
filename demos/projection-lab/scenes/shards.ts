// A picture cut into triangles, each slid along the lines of sight from one spot.
import { createGeometry, type Geometry, type View } from 'sightline';
import { ASPECT } from '../camera.ts';
import { DEGREE, orbit } from '../stage/orbit.ts';

const [COLUMNS, ROWS] = [12, 9];
const FOV = 36 * DEGREE;
/** How much of the view from the spot the picture fills. */
const FILL = 0.8;
const DISTANCE = 14;
const SCATTER = 4.5;
/** Neighbours share no vertices, so rounding would leave hairline cracks between them if they only just met. */
const OVERLAP = 1.01;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** A view of the shards from so many degrees round from the spot. */
export function viewShards(azimuth: number, elevation: number): View {
  return {
    ...orbit([0, 0, 0], DISTANCE, azimuth, elevation),
    projection: { kind: 'perspective', fov: FOV, near: 3, far: 21 },
  };
}

/** A shard that is twice as far away is twice as large, so from the spot it covers the same pixels. */
export function createShards(): Geometry {
  const slope = FILL * Math.tan(FOV / 2);
  const positions: number[] = [];
  const uvs: number[] = [];
  for (let shard = 0; shard < 2 * COLUMNS * ROWS; shard++) {
    const [column, row] = [(shard >> 1) % COLUMNS, Math.floor(shard / 2 / COLUMNS)];
    // Evenly spread, with no pattern to see, and the same every time.
    const distance = DISTANCE + SCATTER * (2 * ((shard * shard * GOLDEN_RATIO) % 1) - 1);
    const corners = (shard & 1 ? [1, 2, 3] : [0, 2, 1]).map((corner) => [corner & 1, corner >> 1]);
    const middle = shard & 1 ? 2 / 3 : 1 / 3;
    for (const corner of corners) {
      const [x, y] = corner.map((along) => middle + (along - middle) * OVERLAP);
      const [u, v] = [(column + x) / COLUMNS, (row + y) / ROWS];
      positions.push((2 * u - 1) * ASPECT * slope * distance, (1 - 2 * v) * slope * distance, DISTANCE - distance);
      uvs.push(u, v);
    }
  }
  return createGeometry({ positions, uvs });
}
