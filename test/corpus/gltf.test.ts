import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NodeIO } from '@gltf-transform/core';
import { ALL_EXTENSIONS } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { mat4, vec3 } from 'gl-matrix';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { expect, test } from 'vitest';
import { loadSceneFile } from '../../node/index.ts';
import { measureScene } from '../../src/scene/measure.ts';

const corpus = fileURLToPath(new URL('../../../shared/corpus', import.meta.url));
const sources = readFileSync(join(corpus, 'SOURCES.md'), 'utf8');
const files = ['gltf', 'gltf-generator', 'walk'].flatMap((folder) =>
  readdirSync(join(corpus, folder), { recursive: true })
    .filter((path) => /\.gl(b|tf)$/.test(path))
    .map((path) => `${folder}/${path.replaceAll('\\', '/')}`),
);
const io = new NodeIO()
  .registerExtensions(ALL_EXTENSIONS)
  .registerDependencies({ 'draco3d.decoder': await draco.createDecoderModule(), 'meshopt.decoder': MeshoptDecoder });

/** The words of SOURCES.md that give a file's counts. */
function findPublished(file) {
  const [folder, model, variant] = file.split('/');
  if (folder === 'walk') return sources.split(`### ${model}`)[1].match(/^- \d+ tris/m)[0];
  if (model === 'MeshoptPirate') return sources.split('`MeshoptPirate/')[1].match(/\d+ tris/)[0];
  const [, group, number] = folder === 'gltf' ? [0, model, variant] : basename(file).match(/(.*)_(\d+)\.gltf/);
  const cells = sources
    .split('\n')
    .find((line) => line.startsWith(`| ${group} |`))
    .split('|');
  return cells[3].split(';').find((clause) => {
    const names = clause.split(':')[0].trim().split(/,? /);
    return names.includes(number) || names.includes('all');
  });
}

/** Bounds by another reader, glTF-Transform. A skinned mesh goes where its first vertex's first joint puts it. */
async function findBounds(path) {
  const root = (await io.read(path)).getRoot();
  const bounds = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  (root.getDefaultScene() ?? root.listScenes()[0]).traverse((node) => {
    const primitives = node.getMesh()?.listPrimitives() ?? [];
    for (const matrix of primitives.length > 0 ? listMatrices(node, primitives[0]) : []) {
      for (const primitive of primitives) {
        const positions = primitive.getAttribute('POSITION');
        for (const vertex of primitive.getIndices()?.getArray() ?? Array(positions.getCount()).keys()) {
          const point = vec3.transformMat4([], positions.getElement(vertex, []), matrix);
          vec3.min(bounds.min, bounds.min, point);
          vec3.max(bounds.max, bounds.max, point);
        }
      }
    }
  });
  return bounds;
}

function listMatrices(node, primitive) {
  const skin = node.getSkin();
  if (skin) {
    const slot = primitive.getAttribute('WEIGHTS_0').getElement(0, []).findIndex(Boolean);
    const joint = primitive.getAttribute('JOINTS_0').getElement(0, [])[slot];
    const bind = skin.getInverseBindMatrices()?.getElement(joint, []) ?? mat4.create();
    return [mat4.multiply([], skin.listJoints()[joint].getWorldMatrix(), bind)];
  }
  const instancing = node.getExtension('EXT_mesh_gpu_instancing');
  if (!instancing) return [node.getWorldMatrix()];
  return Array.from({ length: instancing.listAttributes()[0].getCount() }, (_, i) => {
    const pose = ['ROTATION', 'TRANSLATION', 'SCALE'].map((name) => instancing.getAttribute(name).getElement(i, []));
    return mat4.multiply([], node.getWorldMatrix(), mat4.fromRotationTranslationScale([], ...pose));
  });
}

test('the corpus is there', () => expect(files.length).toBeGreaterThan(150));

test.each(files)('%s has the published counts, and the bounds that another reader finds', async (file) => {
  const scene = await loadSceneFile(join(corpus, file));
  const { bounds, ...counts } = measureScene(scene);
  const published = (word) => Number(findPublished(file).match(`(\\d+) ${word}`)?.[1] ?? 0);
  expect(counts).toEqual({ triangles: published('tris'), lines: published('line'), points: published('points') });
  expect(scene.warnings).toEqual([]);
  if (!file.startsWith('walk')) {
    expect(scene.animations.length).toBe(published('animation'));
    expect(scene.views.length).toBe(published('camera'));
    expect(new Set(scene.nodes.flatMap(({ skin }) => skin ?? [])).size).toBe(published('skin'));
  }
  const expected = await findBounds(join(corpus, file));
  const tolerance = 1e-5 * vec3.distance(expected.min, expected.max);
  expect(vec3.distance(bounds.min, expected.min)).toBeLessThan(tolerance);
  expect(vec3.distance(bounds.max, expected.max)).toBeLessThan(tolerance);
});
