// Reads: each Model's skins and morph weights, and its nodes' worldFromObject.
// Writes: the vertices and bounds of its skinned and morphed meshes, in the kernel.
// The loop over vertices: src/raster/kernel/geometry/deform.ts.
import type { World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { forEachDespiteErrors } from '../components/define.ts';
import { type ModelState, models } from '../components/model.ts';
import { poseModel } from '../components/model-pose.ts';
import { transforms } from '../components/transform.ts';
import { identityMatrix, type Mat4 } from '../src/vectors.ts';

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

/** Bends skinned and morphed meshes to follow their joints and weights, before any camera culls them. */
export function deformSystem(world: World): void {
  forEachDespiteErrors(models.entities(world), (entity) => {
    const model = models.get(world, entity);
    poseModel(world, model, (node) => {
      const transform = model.nodes[node];
      return transform.parent === 0 ? worldFromNode(world, model, node) : transform.worldFromObject;
    });
  });
}
