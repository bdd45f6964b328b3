import { mat4, vec3 } from 'gl-matrix';
import { checkVector, checkWhole, SightlineError } from '../errors.ts';
import { identityMatrix, type Mat4 } from '../vectors.ts';
import type { Skin } from './animation.ts';
import type { Geometry } from './geometry.ts';

const meshFromWorld = identityMatrix();
const meshFromJoint = identityMatrix();

export function checkSkin(name: string, { joints, jointFromBind }: Skin, nodeCount: number): void {
  for (const joint of joints) checkWhole(`${name}.joints`, joint, 0, nodeCount - 1);
  checkVector(`${name}.jointFromBind`, jointFromBind, 16 * joints.length);
}

/** The kernel reads a matrix for each joint that a vertex names, and trusts that there is one. */
export function checkJoints({ joints }: Geometry, jointCount: number): void {
  const at = joints?.findIndex((joint) => !(joint >= 0 && joint < jointCount)) ?? -1;
  if (at >= 0)
    throw new SightlineError(`geometry.joints[${at}] is ${joints?.[at]}, but the skin has ${jointCount} joints`);
}

/**
 * For each joint, the matrix that carries a vertex from where it was bound to where the joint has taken it. That is
 * in the mesh's own space, where float32 is fine enough however far from the origin the model stands.
 */
export function findJointMatrices(
  skin: Skin,
  worldFromMesh: Mat4,
  worldFromNode: (node: number) => Mat4,
): Float32Array {
  const matrices = skin.jointFromBind.slice();
  // A mesh that is scaled to nothing shows nothing, whatever its pose.
  if (!mat4.invert(meshFromWorld, worldFromMesh)) return matrices.fill(0);
  skin.joints.forEach((node, k) => {
    const matrix = matrices.subarray(16 * k, 16 * k + 16);
    mat4.multiply(matrix, mat4.multiply(meshFromJoint, meshFromWorld, worldFromNode(node)), matrix);
  });
  return matrices;
}

/** The vertices in a pose, as the kernel will bend them. It is for measuring a scene that is in no world. */
export function bendPositions(
  geometry: Geometry,
  morphWeights: number[] = [],
  jointMatrices?: Float32Array,
): Float32Array {
  const { joints, weights, morphTargets = [] } = geometry;
  const morphed = morphTargets.reduce(
    (sum, { positions }, k) => (morphWeights[k] ? sum.map((value, i) => value + morphWeights[k] * positions[i]) : sum),
    geometry.positions,
  );
  if (!jointMatrices || !joints || !weights) return morphed;
  const skinned = new Float32Array(morphed.length);
  joints.forEach((joint, k) => {
    const [at, m] = [3 * (k >> 2), jointMatrices.subarray(16 * joint)];
    const point = vec3.transformMat4([0, 0, 0], morphed.subarray(at), m);
    for (let axis = 0; axis < 3; axis++) skinned[at + axis] += weights[k] * point[axis];
  });
  return skinned;
}
