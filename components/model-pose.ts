import type { World } from 'bitecs';
import type { Pose } from '../src/raster/deformer.ts';
import { checkJoints, findJointMatrices } from '../src/scene/skinning.ts';
import type { Mat4 } from '../src/vectors.ts';
import { meshes, poseMesh } from './mesh.ts';
import type { ModelState } from './model.ts';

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
