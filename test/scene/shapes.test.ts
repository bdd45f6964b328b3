import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createBox, createCylinder, createPlane, createSphere } from '../../src/scene/shapes.ts';

function trianglesOf({ positions, normals, uvs, indices }) {
  const at = (stream, width, k) => [...stream.subarray(width * indices[k], width * (indices[k] + 1))];
  return Array.from({ length: indices.length / 3 }, (_, t) => {
    const [[a, b, c], cornerNormals, cornerUvs] = [
      [positions, 3],
      [normals, 3],
      [uvs, 2],
    ].map(([stream, width]) => [0, 1, 2].map((k) => at(stream, width, 3 * t + k)));
    return {
      corners: [a, b, c],
      cornerNormals,
      cornerUvs,
      cross: vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)),
    };
  });
}

test.each([
  ['box', createBox({ width: 2, height: 3, depth: 4 }), 52, 24],
  ['plane', createPlane({ width: 2, depth: 3, segments: 4 }), 6, 0],
  ['sphere', createSphere({ radius: 2, segments: 63 }), 16 * Math.PI, (32 * Math.PI) / 3],
  ['cylinder', createCylinder({ radius: 2, height: 3, segments: 64 }), 20 * Math.PI, 12 * Math.PI],
])('a %s has its area and volume, faces outwards, and does not mirror its texture', (_, geometry, area, volume) => {
  const triangles = trianglesOf(geometry);
  const total = (measure) => triangles.reduce((sum, triangle) => sum + measure(triangle), 0);
  expect(total(({ cross }) => vec3.length(cross) / 2) / area).toBeCloseTo(1, 2);
  expect(Math.abs(total(({ corners, cross }) => vec3.dot(corners[0], cross) / 6) - volume)).toBeLessThanOrEqual(
    volume / 100,
  );
  for (const {
    cornerNormals,
    cornerUvs: [a, b, c],
    cross,
  } of triangles) {
    for (const normal of cornerNormals) expect(vec3.dot(normal, cross) / vec3.length(cross)).toBeCloseTo(1, 1);
    expect((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).toBeLessThan(0);
  }
});

test.each([createBox, createSphere, createCylinder])('%o is watertight, and fills the unit cube', (create) => {
  const edges = trianglesOf(create()).flatMap(({ corners }) =>
    corners.map((corner, k) => [corner, corners[(k + 1) % 3]]),
  );
  expect(edges.map(([a, b]) => `${a} ${b}`).sort()).toEqual(edges.map(([a, b]) => `${b} ${a}`).sort());
  expect([Math.min(...create().positions), Math.max(...create().positions)]).toEqual([-0.5, 0.5]);
});

test('refuses sizes that make no shape', () => {
  expect(() => createBox({ depth: 0 })).toThrow(/box.depth/);
  expect(() => createPlane({ segments: 1.5 })).toThrow(/plane.segments/);
  expect(() => createSphere({ segments: 1e6 })).toThrow(/sphere.segments/);
  expect(() => createCylinder({ radius: Number.NaN })).toThrow(/cylinder.radius/);
});
