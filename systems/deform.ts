// Reads: each Model's skins and morph weights, and its nodes' worldFromObject.
// Writes: the vertices and bounds of its skinned and morphed meshes, in the kernel.
// The loop over vertices: src/raster/kernel/geometry/deform.ts.
import type { World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { meshes, poseMesh } from '../components/mesh.ts';
import { type ModelState, models } from '../components/model.ts';
import { transforms } from '../components/transform.ts';
import { forEachDespiteErrors } from '../src/errors.ts';
import type { Pose } from '../src/raster/deformer.ts';
import { checkJoints, findJointMatrices } from '../src/scene/skinning.ts';
import { identityMatrix, type Mat4 } from '../src/vectors.ts';

/** Moving a whole model changes its joints' matrices by no more than this, through rounding. */
const ROUNDING = 1e-9;

function differ(a: ArrayLike<number> = [], b: ArrayLike<number> = []): boolean {
  for (let i = 0; i < a.length; i++) if (!(Math.abs(a[i] - b[i]) <= ROUNDING)) return true;
  return a.length !== b.length;
}

/** Bends those of a model's meshes whose pose has changed, given where its nodes are. */
export function poseModel(world: World, model: ModelState, worldFromNode: (node: number) => Mat4): void {
  const poses: Pose[] = [];
  for (const { node, mesh } of model.bendable) {
    if (meshes.find(world, mesh.entity) !== mesh) continue;
    const { skin } = model.scene.nodes[node];
    poses[node] ??= {
      morphWeights: model.morphWeights[node],
      jointMatrices: skin && findJointMatrices(skin, worldFromNode(node), worldFromNode),
    };
    const [pose, old] = [poses[node], mesh.bent?.pose];
    // It has no pose when it is new, or when `setMesh` has given it another geometry.
    if (!old && skin) checkJoints(mesh.geometry, skin.joints.length);
    if (!old || differ(pose.morphWeights, old.morphWeights) || differ(pose.jointMatrices, old.jointMatrices))
      poseMesh(world, mesh, pose);
  }
}

/** A joint that has been removed stays as it last was on its parent, so the skin is not left behind. */
function worldFromNode(world: World, model: ModelState, node: number): Mat4 {
  const matrix = identityMatrix();
  for (; node >= 0; node = model.scene.nodes[node].parent) {
    const transform = model.nodes[node];
    if (transforms.find(world, transform.entity) === transform) break;
    const { rotation, position, scale } = transform;
    mat4.multiply(matrix, mat4.fromRotationTranslationScale(identityMatrix(), rotation, position, scale), matrix);
  }
  return mat4.multiply(matrix, (model.nodes[node] ?? model.root).worldFromObject, matrix) as Mat4;
}

export function bendModel(world: World, model: ModelState): void {
  if (model.isAsleep) return;
  poseModel(world, model, (node) => {
    const transform = model.nodes[node];
    return transform.parent === 0 ? worldFromNode(world, model, node) : transform.worldFromObject;
  });
}

/** Bends skinned and morphed meshes to follow their joints and weights, before any camera culls them. */
export function deformSystem(world: World): void {
  forEachDespiteErrors(models.entities(world), (entity) => bendModel(world, models.get(world, entity)));
}
