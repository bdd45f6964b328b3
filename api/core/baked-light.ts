import type { World } from 'bitecs';
import { meshesBySlot } from '../../components/mesh.ts';
import { dropBakedLight, type ModelPart, markLights, models } from '../../components/model.ts';
import { rendererOf } from '../../components/renderer.ts';
import { StoredLight } from '../../src/raster/baked-lights.ts';
import { type BakedLight, checkBakedLight, takesBakedLight } from '../../src/scene/baked-light.ts';
import { listStaticParts } from '../../src/scene/scene.ts';

/**
 * Gives a model the light that was baked for its scene, in place of any that it had; or with none, takes that away.
 * The world's daylight is left as it is: the sun's own rays come from that, so it should be `light.daylight`.
 */
export function setBakedLight(world: World, entity: number, light: BakedLight | undefined): void {
  const { rasterizer } = rendererOf(world);
  const model = models.get(world, entity);
  if (light !== undefined) checkBakedLight(light, model.scene);
  const baked = light && new StoredLight(rasterizer.heap, light, model.root.worldFromObject);
  dropBakedLight(world, model);
  if (!baked) return;
  model.baked = baked;
  model.bakedFrom = light;
  rasterizer.bakedLights.add(baked);
  rasterizer.revision++;
  markLights(world, model, true);
  const meshesByNode = new Map<number, ModelPart[]>();
  for (const each of model.parts) meshesByNode.set(each.node, [...(meshesByNode.get(each.node) ?? []), each]);
  const give = ({ node, part }: Pick<ModelPart, 'node' | 'part'>, places?: number): void => {
    const mesh = meshesByNode.get(node)?.find((each) => each.part === part)?.mesh;
    const isAsBaked = mesh && meshesBySlot(world)[mesh.slot] === mesh && mesh.geometry === part.geometry;
    if (isAsBaked) rasterizer.instances.setBakedLight(mesh.slot, baked.atlas, places);
  };
  let places = baked.places;
  for (const each of listStaticParts(model.scene)) {
    if (takesBakedLight(each.part.material)) give(each, places);
    // Two words for each corner.
    places += 8 * each.part.geometry.indices.length;
  }
  const all = model.scene.nodes.flatMap(({ parts }, node) => parts.map((part) => ({ node, part })));
  for (const place of light.outlines ?? []) if (all[place]?.part.geometry.topology === 'lines') give(all[place]);
}
