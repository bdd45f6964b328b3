import { vec3 } from 'gl-matrix';
import { expect } from 'vitest';
import { cornersOf } from './soups.ts';

/**
 * A piece's corners as the renderer finds them: its source triangle clipped by its cuts, in barycentric coordinates.
 */
function weightsOfPiece(tree, piece) {
  let polygon = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  for (let cut = tree.firstCut[piece]; cut < tree.firstCut[piece + 1]; cut++) {
    const height = (weights) =>
      (tree.cutKeepsFront[cut] ? 1 : -1) * vec3.dot(weights, tree.cutDistances.subarray(3 * cut, 3 * cut + 3));
    polygon = polygon.flatMap((p, k, all) => {
      const q = all[(k + 1) % all.length];
      const crossing = height(p) * height(q) < 0 ? [vec3.lerp([], p, q, height(p) / (height(p) - height(q)))] : [];
      return height(p) >= 0 ? [p, ...crossing] : crossing;
    });
  }
  return polygon;
}

function shareOfTriangle(polygon) {
  return polygon.reduce((sum, p, k) => {
    const q = polygon[(k + 1) % polygon.length];
    return sum + p[0] * q[1] - p[1] * q[0];
  }, 0);
}

/** Checks all that the renderer relies on. `tolerance` is how far a piece may stray from where the planes put it. */
export function auditTree(tree, world, tolerance) {
  const shares = new Float64Array(world.length / 9);
  const worst = { offPlane: 0, wrongSide: 0, outOfBounds: 0, moved: 0, disorder: 0, depth: 0, nodes: 0 };
  const note = (name, value) => {
    worst[name] = Math.max(worst[name], value);
  };
  const heightAbove = (node, point) => vec3.dot(tree.planes.subarray(4 * node), point) + tree.planes[4 * node + 3];

  function visit(node, path) {
    worst.nodes++;
    note('depth', path.length + 1);
    for (let piece = tree.firstPiece[node]; piece < tree.firstPiece[node] + tree.pieceCount[node]; piece++) {
      const triangle = tree.pieceTriangle[piece];
      if (piece > tree.firstPiece[node] && tree.pieceTriangle[piece - 1] >= triangle) worst.disorder++;
      const [a, b, c] = cornersOf(tree.triangles, triangle);
      const polygon = weightsOfPiece(tree, piece);
      shares[triangle] += shareOfTriangle(polygon);
      for (const weights of polygon) {
        const point = [0, 1, 2].map((k) => vec3.dot(weights, [a[k], b[k], c[k]]));
        note('offPlane', Math.abs(heightAbove(node, point)));
        for (const [above, side] of [...path, [node, 0]]) {
          note('wrongSide', -side * heightAbove(above, point));
          for (let k = 0; k < 3; k++) {
            note(
              'outOfBounds',
              Math.max(tree.bounds[6 * above + k] - point[k], point[k] - tree.bounds[6 * above + k + 3]),
            );
          }
        }
      }
    }
    if (tree.front[node]) visit(tree.front[node], [...path, [node, 1]]);
    if (tree.back[node]) visit(tree.back[node], [...path, [node, -1]]);
  }
  visit(1, []);
  for (let i = 0; i < world.length; i++) note('moved', Math.abs(tree.triangles[i] + tree.origin[i % 3] - world[i]));

  expect(worst).toMatchObject({ outOfBounds: 0, disorder: 0, depth: tree.depth, nodes: tree.nodeCount });
  expect(worst.offPlane).toBeLessThan(tolerance);
  expect(worst.wrongSide).toBeLessThan(tolerance);
  expect(worst.moved).toBeLessThan(tolerance / 1000);
  const incomplete = [...shares.keys()].filter((triangle) => {
    const [a, b, c] = cornersOf(world, triangle);
    const area = vec3.length(vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)));
    const hasArea = area > 1e-11 * Math.max(vec3.sqrDist(a, b), vec3.sqrDist(a, c));
    return hasArea && Math.abs(shares[triangle] - 1) > 1e-6;
  });
  expect(incomplete).toEqual([]);
}
