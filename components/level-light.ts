import type { World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { SightlineError } from '../src/errors.ts';
import { LevelProbes } from '../src/light/level-probes.ts';
import { LightmappedSurfaces } from '../src/light/lightmapped.ts';
import { StoredLight } from '../src/raster/baked-lights.ts';
import { AtlasRecord, InstanceRecord } from '../src/raster/kernel.generated.ts';
import { identityMatrix, type Mat4 } from '../src/vectors.ts';
import { defineComponent } from './define.ts';
import { type MeshState, meshes, meshesBySlot } from './mesh.ts';
import { type ModelState, markLights, models } from './model.ts';
import { rendererOf } from './renderer.ts';
import { findWorldFromObject, listDescendants, transforms } from './transform.ts';

export interface LevelLightState {
  /** The meshes that bring their own light. */
  surfaces: Set<MeshState>;
  /** Their scenes, whose own still lights are in that light already. */
  models: ModelState[];
  /** A level with baked light has probes already. */
  lent?: { probes: LevelProbes; stored: StoredLight; worldFromLevel: Mat4 };
}

export const levelLights = defineComponent<LevelLightState>('LevelLight', (world, state) => {
  markSurfaces(world, state, false);
  if (!state.lent) return;
  rendererOf(world).rasterizer.bakedLights.delete(state.lent.stored);
  state.lent.stored.free();
});

function markSurfaces(world: World, state: LevelLightState, hasOwnLight: boolean): void {
  const { rasterizer } = rendererOf(world);
  for (const mesh of state.surfaces) {
    if (meshesBySlot(world)[mesh.slot] === mesh)
      rasterizer.heap.write(InstanceRecord, rasterizer.instances.recordOf(mesh.slot), { hasOwnLight });
  }
  for (const model of state.models) markLights(world, model, hasOwnLight || model.baked !== undefined);
  rasterizer.revision++;
}

/** A flame or a stain changes what is behind it, and takes no light itself. */
function isSurface({ geometry, material }: MeshState): boolean {
  const hasTriangles = geometry.topology === 'triangles' && geometry.indices.length > 0;
  return hasTriangles && material.shading !== 'sky' && !['add', 'multiply'].includes(material.alphaMode);
}

function findSurfaces(world: World, root: number): LevelLightState {
  const entities = listDescendants(world, root);
  const below = entities.flatMap((entity) => models.find(world, entity) ?? []);
  // Quake 3 lights some of its surfaces at their vertices.
  const vertexLit = below
    .flatMap(({ scene, parts }) => (scene.level ? parts.map(({ mesh }) => mesh) : []))
    .filter(
      (mesh) => meshes.find(world, mesh.entity) === mesh && mesh.material.shading === 'unlit' && mesh.geometry.colors,
    );
  const lightmapped = entities
    .flatMap((entity) => meshes.find(world, entity) ?? [])
    .filter(({ material }) => material.lightmap);
  const surfaces = new Set([...lightmapped, ...vertexLit].filter(isSurface));
  return { surfaces, models: below.filter(({ parts }) => parts.some(({ mesh }) => surfaces.has(mesh))) };
}

function createProbes(world: World, root: number, surfaces: Set<MeshState>): LevelLightState['lent'] {
  const { heap } = rendererOf(world).rasterizer;
  const placed = findWorldFromObject(world, root);
  const levelFromWorld = mat4.invert(identityMatrix(), placed);
  if (!levelFromWorld) throw new SightlineError(`entity ${root} is scaled to nothing, so its light cannot be read`);
  const parts = Array.from(surfaces, ({ entity, geometry, material }) => {
    const levelFromPart = mat4.multiply(identityMatrix(), levelFromWorld, findWorldFromObject(world, entity)) as Mat4;
    return { geometry, material, levelFromPart };
  });
  const probes = new LevelProbes(new LightmappedSurfaces(parts), 1 / Math.hypot(placed[0], placed[1], placed[2]));
  const worldFromLevel = transforms.get(world, root).worldFromObject;
  const noCharts = { texelSize: 1, width: 0, cuts: new Uint16Array(), places: new Uint32Array() };
  const texels = new Uint32Array(probes.texelCount);
  const stored = new StoredLight(heap, { ...noCharts, texels, probes: probes.grid }, worldFromLevel);
  // There is no sky to light what has left the level, so that keeps the nearest probes.
  heap.write(AtlasRecord, stored.atlas, { probeMargin: Infinity });
  return { probes, stored, worldFromLevel };
}

export function lightByLevel(world: World, root: number): void {
  const state = findSurfaces(world, root);
  const isBaked = listDescendants(world, root).some((entity) => models.find(world, entity)?.baked);
  if (state.surfaces.size === 0 && !isBaked)
    throw new SightlineError(`entity ${root} has no mesh with a lightmap at or below it, and no baked light`);
  if (!isBaked) state.lent = createProbes(world, root, state.surfaces);
  levelLights.add(world, root, state);
  markSurfaces(world, state, true);
  if (state.lent) rendererOf(world).rasterizer.bakedLights.add(state.lent.stored);
}

/** Takes in the meshes and lamps that a level has regained, and keeps its probes. It says whether any mesh is new. */
export function retakeSurfaces(world: World, root: number): boolean {
  const state = levelLights.get(world, root);
  const found = findSurfaces(world, root);
  const hasNew = [...found.surfaces].some((mesh) => !state.surfaces.has(mesh));
  markSurfaces(world, Object.assign(state, found), true);
  return hasNew;
}
