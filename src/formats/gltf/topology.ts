import type { Topology } from '../../scene/geometry.ts';

const [POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP] = [0, 1, 2, 3, 4, 5];

export function topologyOf(mode: number): Topology {
  if (mode === POINTS) return 'points';
  return mode < TRIANGLES ? 'lines' : 'triangles';
}

/** How many points, lines or triangles so many corners make. Corners left over make none. */
export function countForMode(mode: number, corners: number): number {
  if (mode === POINTS) return corners;
  if (mode === LINES) return Math.floor(corners / 2);
  if (mode === LINE_LOOP) return corners < 2 ? 0 : corners;
  if (mode === TRIANGLES) return Math.floor(corners / 3);
  return Math.max(corners - (mode === LINE_STRIP ? 1 : 2), 0);
}

/** Turns loops, strips and fans into plain lists. */
export function listCorners(mode: number, corners: Uint32Array): Uint32Array {
  const count = countForMode(mode, corners.length);
  if (mode === POINTS) return corners;
  if (mode === LINES || mode === TRIANGLES) return corners.subarray(0, count * (mode === LINES ? 2 : 3));
  if (mode < TRIANGLES) return new Uint32Array(2 * count).map((_, i) => corners[((i + 1) >> 1) % corners.length]);
  const list = new Uint32Array(3 * count);
  for (let i = 0; i < count; i++) {
    // Every other triangle of a strip is turned over, so that they all face one way.
    const odd = mode === TRIANGLE_STRIP ? i & 1 : 0;
    list[3 * i] = corners[mode === TRIANGLE_STRIP ? i : 0];
    list[3 * i + 1] = corners[i + 1 + odd];
    list[3 * i + 2] = corners[i + 2 - odd];
  }
  return list;
}
