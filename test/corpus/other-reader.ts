// Where glTF's vertices are, by another reader, glTF-Transform, and the formulas of the specification.
import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { mat4, quat, vec3 } from 'gl-matrix';
import { MeshoptDecoder } from 'meshoptimizer/decoder';

const io = new NodeIO()
  .registerExtensions(ALL_EXTENSIONS)
  .registerDependencies({ 'draco3d.decoder': await draco.createDecoderModule(), 'meshopt.decoder': MeshoptDecoder });

export const readGltf = async (path) => (await io.read(path)).getRoot();

/** Every corner of every primitive, in the world, after morphing and skinning. Each keeps its `stored` position. */
export function listCorners(root) {
  const corners = [];
  (root.getDefaultScene() ?? root.listScenes()[0]).traverse((node) => {
    for (const matrix of node.getMesh() ? listInstances(node) : []) {
      for (const primitive of node.getMesh().listPrimitives()) {
        const positions = primitive.getAttribute('POSITION');
        for (const vertex of primitive.getIndices()?.getArray() ?? Array(positions.getCount()).keys())
          corners.push(
            Object.assign(placeVertex(node, matrix, primitive, vertex), { stored: positions.getElement(vertex, []) }),
          );
      }
    }
  });
  return corners;
}

function placeVertex(node, matrix, primitive, vertex) {
  const read = (holder, name) => holder.getAttribute(name)?.getElement(vertex, []);
  const point = read(primitive, 'POSITION');
  const morphWeights = node.getWeights().length > 0 ? node.getWeights() : node.getMesh().getWeights();
  for (const [k, target] of primitive.listTargets().entries())
    vec3.scaleAndAdd(point, point, read(target, 'POSITION') ?? [0, 0, 0], morphWeights[k] ?? 0);
  const skin = node.getSkin();
  if (!skin) return vec3.transformMat4(point, point, matrix);
  return read(primitive, 'JOINTS_0').reduce(
    (sum, joint, k) => {
      const bind = skin.getInverseBindMatrices()?.getElement(joint, []) ?? mat4.create();
      const moved = vec3.transformMat4([], point, mat4.multiply([], skin.listJoints()[joint].getWorldMatrix(), bind));
      return vec3.scaleAndAdd(sum, sum, moved, read(primitive, 'WEIGHTS_0')[k]);
    },
    [0, 0, 0],
  );
}

function listInstances(node) {
  const instancing = node.getExtension('EXT_mesh_gpu_instancing');
  if (!instancing) return [node.getWorldMatrix()];
  return Array.from({ length: instancing.listAttributes()[0].getCount() }, (_, i) => {
    const pose = ['ROTATION', 'TRANSLATION', 'SCALE'].map((name) => instancing.getAttribute(name).getElement(i, []));
    return mat4.multiply([], node.getWorldMatrix(), mat4.fromRotationTranslationScale([], ...pose));
  });
}

const SETTERS = { translation: 'setTranslation', rotation: 'setRotation', scale: 'setScale', weights: 'setWeights' };

/** Writes an animation's values at a time into its nodes. */
export function applyAnimation(animation, time) {
  for (const channel of animation.listChannels()) {
    const path = channel.getTargetPath();
    const value = sample(channel.getSampler(), time, path === 'rotation');
    channel.getTargetNode()?.[SETTERS[path]](path === 'rotation' ? quat.normalize(value, value) : value);
  }
}

function sample(sampler, time, isRotation) {
  const times = [...sampler.getInput().getArray()];
  const output = sampler.getOutput();
  const numbers = Array.from({ length: output.getCount() }, (_, i) => output.getElement(i, [])).flat();
  const isCubic = sampler.getInterpolation() === 'CUBICSPLINE';
  const width = numbers.length / times.length / (isCubic ? 3 : 1);
  const at = (key, part = 1) => numbers.slice((isCubic ? 3 * key + part : key) * width).slice(0, width);
  const k = times.findLastIndex((keyTime) => keyTime <= time);
  if (k < 0 || k === times.length - 1 || sampler.getInterpolation() === 'STEP') return at(Math.max(k, 0));
  const span = times[k + 1] - times[k];
  const t = (time - times[k]) / span;
  if (isCubic) {
    return at(k).map(
      (start, i) =>
        (2 * t ** 3 - 3 * t ** 2 + 1) * start +
        span * (t ** 3 - 2 * t ** 2 + t) * at(k, 2)[i] +
        (-2 * t ** 3 + 3 * t ** 2) * at(k + 1)[i] +
        span * (t ** 3 - t ** 2) * at(k + 1, 0)[i],
    );
  }
  return isRotation ? quat.slerp([], at(k), at(k + 1), t) : at(k).map((start, i) => start + t * (at(k + 1)[i] - start));
}
