import { createGeometry, createMaterial, type ScenePart, type Texture } from 'sightline';
import { listCorners } from './building/sheet.ts';
import { type Chart, LIGHTMAP_INTENSITY } from './light/bake.ts';
import { SURFACES, type SurfaceName, type Textures } from './looks/surfaces.ts';

/** Joins the sheets of each surface into one part. */
export function createParts(
  charts: Chart[],
  lightmap: Texture,
  textures: Textures,
): Record<'building' | 'leaves', ScenePart[]> {
  const building: ScenePart[] = [];
  const leaves: ScenePart[] = [];
  for (const [name, { material, glows, sways, solid = true }] of Object.entries(SURFACES)) {
    const own = charts.filter(({ sheet }) => sheet.surface === name);
    (sways ? leaves : building).push({
      geometry: joinSheets(own, lightmap),
      material: createMaterial({
        ...material,
        ...(glows ? {} : { lightmap, lightmapIntensity: LIGHTMAP_INTENSITY }),
        shading: 'unlit',
        texture: textures[name as SurfaceName],
      }),
      solid,
    });
  }
  return { building, leaves };
}

function joinSheets(charts: Chart[], lightmap: Texture): ScenePart['geometry'] {
  const count = charts.reduce((sum, { sheet }) => sum + sheet.positions.length, 0);
  const [positions, uvs, lightmapUvs] = [3, 2, 2].map((width) => new Float32Array(width * count));
  const indices: number[] = [];
  let at = 0;
  for (const { sheet, left, top, width, height } of charts) {
    for (const corner of listCorners(sheet)) indices.push(at + corner);
    for (let vertex = 0; vertex < sheet.positions.length; vertex++, at++) {
      const u = (vertex % (sheet.across + 1)) / sheet.across;
      const v = Math.floor(vertex / (sheet.across + 1)) / sheet.up;
      positions.set(sheet.positions[vertex], 3 * at);
      uvs.set(sheet.uvs[vertex], 2 * at);
      lightmapUvs[2 * at] = (left + 0.5 + u * (width - 1)) / lightmap.width;
      lightmapUvs[2 * at + 1] = (top + 0.5 + v * (height - 1)) / lightmap.height;
    }
  }
  return createGeometry({ positions, uvs, lightmapUvs, indices });
}
