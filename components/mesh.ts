import type { World } from 'bitecs';
import { checkChoice, checkOptions, checkWhole, SightlineError } from '../src/errors.ts';
import { deformInstance, type Pose } from '../src/raster/deformer.ts';
import { Blocks } from '../src/raster/heap.ts';
import { type Appearance, BILLBOARD_CODES, type Billboard } from '../src/raster/instances.ts';
import type { TreeCandidate } from '../src/raster/tree-members.ts';
import { type Color, type ColorInput, parseColor } from '../src/scene/color.ts';
import { createGeometry, type Geometry } from '../src/scene/geometry.ts';
import { createMaterial, type Material } from '../src/scene/material.ts';
import { defineComponent, isPrefab } from './define.ts';
import { perWorld, rendererOf } from './renderer.ts';
import {
  checkTransform,
  ensureTransform,
  listDescendants,
  TRANSFORM_OPTIONS,
  type TransformOptions,
  transforms,
} from './transform.ts';

/** A geometry in a material. Change its fields with `setMesh`. */
export interface MeshData {
  readonly geometry: Geometry;
  readonly material: Material;
  readonly visible: boolean;
  /** Bits. A camera draws it if they share one. */
  readonly layers: number;
  /** Multiplies the material's colour. An alpha under 1 fades the mesh. */
  readonly tint: Readonly<Color>;
  readonly billboard: Billboard;
  /** Whether it stops walkers and traces. */
  readonly solid: boolean;
  /** Whether it stops the light of a sun or a lamp that casts shadows. */
  readonly castsShadow: boolean;
}

export interface MeshState extends Appearance, TreeCandidate {
  entity: number;
  solid: boolean;
  /** Its own vertices, once a skin or a morph has bent them. */
  bent: { pose: Pose; blocks: Blocks } | undefined;
  /** While its model sleeps, its true pose is within `margin` of its box. A trace that comes that near must wake it. */
  sleep?: { margin: number; wake(): void };
}

/** What `setAppearance` takes. `MeshData` explains the fields. */
export interface AppearanceChanges {
  visible?: boolean;
  layers?: number;
  tint?: ColorInput;
  castsShadow?: boolean;
}

/** What `setMesh` takes. `MeshData` explains the fields. */
export interface MeshChanges extends AppearanceChanges {
  geometry?: Geometry;
  material?: Material;
  billboard?: Billboard;
  solid?: boolean;
}

/** What `addMesh` takes. Without a material, it is white and lit. */
export interface MeshOptions extends MeshChanges, TransformOptions {
  geometry: Geometry;
}

export const APPEARANCE_CHANGES = ['visible', 'layers', 'tint', 'castsShadow'];
export const MESH_CHANGES = ['geometry', 'material', 'billboard', 'solid', ...APPEARANCE_CHANGES];
export const MESH_OPTIONS = [...MESH_CHANGES, ...TRANSFORM_OPTIONS];

export const meshesBySlot = perWorld((): (MeshState | undefined)[] => []);
export const plainMaterialOf = perWorld(() => createMaterial());

/** The slot of a prefab's mesh, which the kernel never hears of. */
export const NO_SLOT = -1;

/** What a bare `addComponent` shows, until it is given a geometry. */
export const NOTHING = /* @__PURE__ */ createGeometry({ positions: [] });

export const meshes = defineComponent<MeshState>('Mesh', release, {
  fields: MESH_CHANGES,
  add: (world, entity, options) => addMesh(world, { geometry: NOTHING, ...options, entity }),
  change(world, entity, changes: MeshChanges): void {
    // `set` starts with a bare mesh, and should end with what `addMesh` would have made.
    const isNewBillboard = meshes.get(world, entity).geometry === NOTHING && changes.billboard;
    setMesh(world, entity, isNewBillboard ? { solid: changes.billboard === 'none', ...changes } : changes);
  },
});

function release(world: World, mesh: MeshState): void {
  if (mesh.slot === NO_SLOT) return;
  const { members, instances } = rendererOf(world).rasterizer;
  members.leave(mesh);
  mesh.bent?.blocks.releaseAll();
  instances.remove(mesh.slot);
  meshesBySlot(world)[mesh.slot] = undefined;
}

function withChanges(mesh: Appearance, changes: MeshChanges): Appearance {
  const {
    geometry = mesh.geometry,
    material = mesh.material,
    visible = mesh.visible,
    layers = mesh.layers,
    billboard = mesh.billboard,
    castsShadow = mesh.castsShadow,
  } = changes;
  if (!(geometry?.positions instanceof Float32Array && geometry.indices instanceof Uint32Array)) {
    throw new SightlineError('geometry must come from createGeometry, a shape such as createBox, or a loaded scene');
  }
  if (!(material?.emissive && material.alphaMode))
    throw new SightlineError('material must come from createMaterial or a loaded scene');
  checkWhole('layers', layers, -(2 ** 31), 2 ** 32 - 1);
  checkChoice('billboard', billboard, Object.keys(BILLBOARD_CODES));
  return {
    geometry,
    material,
    visible,
    layers,
    billboard,
    castsShadow,
    tint: changes.tint === undefined ? mesh.tint : parseColor('tint', changes.tint),
  };
}

/** Makes an entity that shows a geometry. It is static unless `moving` is set, or it has a parent that moves. */
export function addMesh(world: World, options: MeshOptions): number {
  const { rasterizer } = rendererOf(world);
  checkOptions('addMesh', options ?? {}, MESH_OPTIONS);
  const plain: Appearance = {
    geometry: options?.geometry,
    material: plainMaterialOf(world),
    visible: true,
    layers: 1,
    tint: [1, 1, 1, 1],
    billboard: 'none',
    castsShadow: true,
  };
  const appearance = withChanges(plain, options ?? {});
  checkTransform(world, options);
  const isShown = !isPrefab(world, options.entity ?? options.parent ?? 0);
  const slot = isShown ? rasterizer.instances.add(appearance) : NO_SLOT;
  rasterizer.revision++;
  const entity = ensureTransform(world, options);
  const solid = options.solid ?? appearance.billboard === 'none';
  // With the spread first, V8 would make each record slowly, and with a shape of its own.
  const mesh: MeshState = { entity, ...appearance, solid, slot, member: -1, version: 0, bent: undefined };
  if (isShown) {
    rasterizer.instances.place(slot, transforms.get(world, entity).worldFromObject);
    meshesBySlot(world)[slot] = mesh;
  }
  meshes.add(world, entity, mesh);
  return entity;
}

/** Says that a mesh's triangles have moved in the world, or that it has started or stopped moving. */
export function markShapeChanged(world: World, mesh: MeshState): void {
  if (mesh.slot === NO_SLOT) return;
  const isStill = transforms.find(world, mesh.entity)?.isMoving === false && mesh.billboard === 'none' && !mesh.bent;
  const { rasterizer, clock } = rendererOf(world);
  rasterizer.instances.setMoving(mesh.slot, !isStill);
  rasterizer.members.leave(mesh, isStill && mesh.geometry.topology === 'triangles' ? clock.frame : undefined);
}

/** Writes a mesh's appearance to the kernel again. */
export function redress(world: World, mesh: MeshState, appearance: Appearance = mesh): void {
  if (mesh.slot === NO_SLOT) return;
  const { rasterizer } = rendererOf(world);
  const wasBlended = rasterizer.instances.isBlended(mesh.slot);
  rasterizer.instances.dress(mesh.slot, appearance);
  rasterizer.revision++;
  if (mesh.member >= 0 && wasBlended !== rasterizer.instances.isBlended(mesh.slot))
    rasterizer.members.hasBlendingChanged = true;
  if (mesh.bent && appearance.geometry === mesh.geometry) poseMesh(world, mesh, mesh.bent.pose);
}

/** Changes one mesh. What is not given stays as it is. */
export function setMesh(world: World, entity: number, changes: MeshChanges): void {
  const mesh = meshes.get(world, entity);
  checkOptions('setMesh', changes, MESH_CHANGES);
  const appearance = withChanges(mesh, changes);
  const hasNewShape = appearance.geometry !== mesh.geometry || appearance.billboard !== mesh.billboard;
  redress(world, mesh, appearance);
  if (appearance.geometry !== mesh.geometry) {
    mesh.bent?.blocks.releaseAll();
    mesh.bent = undefined;
  }
  const wasSolid = mesh.solid;
  Object.assign(mesh, appearance, { solid: changes.solid ?? wasSolid });
  if (hasNewShape || (mesh.solid !== wasSolid && mesh.member === -1)) markShapeChanged(world, mesh);
}

/** Shows, hides, tints or sets the layers of every mesh at or below an entity, such as a whole loaded model. */
export function setAppearance(world: World, root: number, changes: AppearanceChanges): void {
  checkOptions('setAppearance', changes, APPEARANCE_CHANGES);
  for (const entity of listDescendants(world, root)) {
    if (meshes.find(world, entity)) setMesh(world, entity, changes);
  }
}

/** Bends a mesh's vertices, in the kernel. Its bounds follow, so it is culled as it is posed. */
export function poseMesh(world: World, mesh: MeshState, pose: Pose): void {
  if (mesh.slot === NO_SLOT) return;
  const { rasterizer } = rendererOf(world);
  mesh.bent = { pose, blocks: mesh.bent?.blocks ?? new Blocks(rasterizer.heap) };
  deformInstance(rasterizer, mesh.slot, mesh.geometry, pose, mesh.bent.blocks);
  markShapeChanged(world, mesh);
}
