import { mat4 } from 'gl-matrix';
import { type Bounds, emptyBounds, growBounds, identityMatrix, type Mat4 } from '../vectors.ts';
import { countPrimitives, type Topology } from './geometry.ts';
import { checkScene, type Scene } from './scene.ts';
import { bendPositions, findJointMatrices } from './skinning.ts';

/** Counts take in each instance of a mesh. */
export interface SceneMeasures extends Record<Topology, number> {
  /** Around every vertex that is drawn, with skins and morphs in their rest pose. All zero for an empty scene. */
  bounds: Bounds;
}

/** The matrix from each node's space to the scene's. */
export function sceneFromNodes({ nodes }: Scene): Mat4[] {
  const matrices: Mat4[] = [];
  for (const { parent, position, rotation, scale } of nodes) {
    const matrix = identityMatrix();
    mat4.fromRotationTranslationScale(matrix, rotation, position, scale);
    if (parent >= 0) mat4.multiply(matrix, matrices[parent], matrix);
    matrices.push(matrix);
  }
  return matrices;
}

/** Counts a scene's triangles, lines and points, and finds its bounds. */
export function measureScene(scene: Scene): SceneMeasures {
  checkScene(scene);
  const measures: SceneMeasures = { triangles: 0, lines: 0, points: 0, bounds: emptyBounds() };
  const matrices = sceneFromNodes(scene);
  matrices.forEach((m, node) => {
    const { parts, skin, morphWeights } = scene.nodes[node];
    const jointMatrices = skin && findJointMatrices(skin, m, (joint) => matrices[joint]);
    for (const { geometry } of parts) {
      const { indices } = geometry;
      const positions = bendPositions(geometry, morphWeights, jointMatrices);
      measures[geometry.topology] += countPrimitives(geometry);
      for (let i = 0; i < indices.length; i++) {
        const x = positions[3 * indices[i]];
        const y = positions[3 * indices[i] + 1];
        const z = positions[3 * indices[i] + 2];
        growBounds(
          measures.bounds,
          m[0] * x + m[4] * y + m[8] * z + m[12],
          m[1] * x + m[5] * y + m[9] * z + m[13],
          m[2] * x + m[6] * y + m[10] * z + m[14],
        );
      }
    }
  });
  if (measures.bounds.min[0] === Infinity) measures.bounds = { min: [0, 0, 0], max: [0, 0, 0] };
  return measures;
}
