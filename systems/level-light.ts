// Reads: LevelLight; where each lit mesh stands.
// Writes: the level's probes around those meshes. The kernel reads them as it does a bake's: light/probes.ts.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import { levelLights } from '../components/level-light.ts';
import { type MeshState, meshesBySlot } from '../components/mesh.ts';
import { rendererOf } from '../components/renderer.ts';
import { AtlasRecord, ExtentRecord } from '../src/raster/kernel.generated.ts';
import { readWorldBox } from '../src/raster/read-shape.ts';
import { takesBakedLight } from '../src/scene/baked-light.ts';
import { identityMatrix, type Vec3 } from '../src/vectors.ts';

const levelFromWorld = identityMatrix();
const middle: Vec3 = [0, 0, 0];

function findSwing(world: World, { slot }: MeshState): number {
  const { rasterizer } = rendererOf(world);
  const box = readWorldBox(rasterizer, slot, identityMatrix());
  const scale = Math.max(...mat4.getScaling([0, 0, 0], rasterizer.instances.matrixOf(slot)));
  return (scale * Math.hypot(box[0] + box[3], box[1] + box[4], box[2] + box[5])) / 2;
}

/** Finds the level's light wherever a lit mesh has come for the first time. */
export function levelLightSystem(world: World): void {
  const { heap, instances } = rendererOf(world).rasterizer;
  for (const entity of levelLights.entities(world)) {
    const { lent } = levelLights.get(world, entity);
    if (!lent || !mat4.invert(levelFromWorld, lent.worldFromLevel)) continue;
    const first = heap.read(AtlasRecord, lent.stored.atlas, 'texels') >>> 2;
    const texels = heap.words.subarray(first, first + lent.probes.texelCount);
    const unitsPerMetre = vec3.length(levelFromWorld);
    for (const mesh of meshesBySlot(world)) {
      if (!mesh?.visible || !takesBakedLight(mesh.material)) continue;
      const center = (instances.extentOf(mesh.slot) + ExtentRecord.fields.centerX[0]) >>> 3;
      vec3.set(middle, heap.doubles[center], heap.doubles[center + 1], heap.doubles[center + 2]);
      // A billboard's middle swings round its origin.
      const swing = mesh.billboard === 'none' ? 0 : findSwing(world, mesh) * unitsPerMetre;
      lent.probes.fillAround(vec3.transformMat4(middle, middle, levelFromWorld) as Vec3, swing, texels);
    }
  }
}
