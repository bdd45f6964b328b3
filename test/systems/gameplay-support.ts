import * as sightline from 'sightline';
import { expect } from 'vitest';

export function expectNear(actual, expected, tolerance = 1e-6) {
  const error = Math.max(...expected.map((value, k) => Math.abs(value - actual[k])));
  expect(error, `${[...actual]} should be ${expected}`).toBeLessThan(tolerance);
}

export function run(world, seconds, hertz = 60) {
  for (let frame = 0; frame < Math.round(seconds * hertz); frame++) sightline.renderFrame(world, 1 / hertz);
}

export const channel = (node, property, interpolation, times, values) => ({
  node,
  property,
  interpolation,
  times: Float32Array.from(times),
  values: Float32Array.from(values),
});

export const clip = (name, ...channels) => ({
  name,
  channels,
  duration: Math.max(...channels.map(({ times }) => times.at(-1))),
});

/**
 * A strip 1 wide and 4 high in the plane z = 0. Its foot follows the shoulder (node 1, at the origin), its top follows
 * the elbow (node 2, at y = 2), and its middle row follows each by half. A morph target moves its top 2 to the right.
 */
export function createArm(fields = {}) {
  const rows = [0, 2, 4];
  const geometry = {
    ...sightline.createGeometry({
      positions: rows.flatMap((y) => [-0.5, y, 0, 0.5, y, 0]),
      indices: [0, 1, 2, 2, 1, 3, 2, 3, 4, 4, 3, 5],
    }),
    joints: Uint16Array.from([...rows, ...rows].flatMap(() => [0, 1, 0, 0])),
    weights: Float32Array.from(rows.flatMap((y) => [1 - y / 4, y / 4, 0, 0, 1 - y / 4, y / 4, 0, 0])),
    morphTargets: [
      { positions: Float32Array.from(rows.flatMap((y) => (y === 4 ? [2, 0, 0, 2, 0, 0] : Array(6).fill(0)))) },
    ],
  };
  const lowerBy = (y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -y, 0, 1];
  const skin = { joints: [1, 2], jointFromBind: Float32Array.from([...lowerBy(0), ...lowerBy(2)]) };
  const material = sightline.createMaterial({ shading: 'unlit', cull: 'none' });
  return sightline.createScene({
    nodes: [
      { name: 'strip', parts: [{ geometry, material }], skin, ...fields },
      { name: 'shoulder' },
      { name: 'elbow', parent: 1, position: [0, 2, 0] },
    ].map(sightline.createSceneNode),
    animations: [
      clip('reach', channel(2, 'position', 'linear', [0, 1], [0, 2, 0, 4, 2, 0])),
      clip('lean', channel(0, 'morphWeights', 'linear', [0, 1], [0, 1])),
      clip('bend', channel(2, 'rotation', 'linear', [0, 1], [0, 0, 0, 1, 0, 0, Math.SQRT1_2, Math.SQRT1_2])),
    ],
  });
}

/** A world seen from the front at 10 pixels a metre, from −10 to 10 each way. */
export async function createFrontView(options = {}) {
  const world = await sightline.createRenderWorld();
  const projection = { kind: 'orthographic', height: 20, near: 1, far: 20 };
  const camera = sightline.addCamera(world, { eye: [0, 0, 10], width: 200, height: 200, projection, ...options });
  /** The least and greatest x that is drawn in the row of pixels just under a height. */
  const spanAt = (y) => {
    const row = sightline.getPicture(world, camera).data.subarray(800 * (100 - 10 * y), 800 * (101 - 10 * y));
    const reds = row.filter((_, i) => i % 4 === 0);
    return [reds.indexOf(255) / 10 - 10, (reds.lastIndexOf(255) + 1) / 10 - 10];
  };
  return { world, camera, spanAt, ...sightline.getComponents(world) };
}
