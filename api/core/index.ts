// The `sightline` entry point. It runs anywhere: in a page, in a worker, or in Node.

// Worlds and frames.

export type { ComponentStore } from '../../components/define.ts';
export { type Clock, getClock, type System } from '../../components/renderer.ts';
export { SightlineError } from '../../src/errors.ts';
export { LIMITS } from '../../src/limits.ts';
export { type Components, getComponents } from './components.ts';
export {
  createRenderWorld,
  destroyRenderer,
  getRendererInfo,
  installRenderer,
  type RendererInfo,
  type RendererOptions,
} from './install.ts';
export { renderFrame } from './render-frame.ts';
export { getPipeline } from './world-pipeline.ts';

// The systems, for changing the pipeline.

export { backFaceCullSystem } from '../../systems/back-face-cull.ts';
export { bspFrontSystem } from '../../systems/bsp-front.ts';
export { bspPainterSystem } from '../../systems/bsp-painter.ts';
export { bspTreeSystem } from '../../systems/bsp-tree.ts';
export { daylightSystem } from '../../systems/daylight.ts';
export { deformSystem } from '../../systems/deform.ts';
export { depthSortSystem } from '../../systems/depth-sort.ts';
export { dynamicResolutionSystem } from '../../systems/dynamic-resolution.ts';
export { flyCameraSystem } from '../../systems/fly-camera.ts';
export { frustumCullSystem } from '../../systems/frustum-cull.ts';
export { shadowMapSystem } from '../../systems/shadow-map.ts';
export { transformSystem } from '../../systems/transform.ts';
export { viewMatrixSystem } from '../../systems/view-matrix.ts';
export { zBufferSystem } from '../../systems/z-buffer.ts';

// Cameras and their controls.

export {
  addCamera,
  type CameraChanges,
  type CameraData,
  type CameraOptions,
  type CameraSettings,
  getPicture,
  getView,
  setCamera,
} from '../../components/camera.ts';
export type { ControlsData } from '../../components/controls.ts';
export { addFlyControls, type FlyControlsData, type FlyOptions } from '../../components/fly-controls.ts';
export type { Counters } from '../../src/raster/counters.ts';
export {
  type Fog,
  type Lighting,
  type Look,
  type Tone,
  VISIBILITY_METHODS,
  type Visibility,
} from '../../src/raster/style.ts';
export { type PickHit, pick } from './pick.ts';

// The BSP tree.

export { type BSPNodeStore, getTree, type Tree } from '../../components/bsp-node.ts';
export type { Splitter } from '../../src/bsp/grow-tree.ts';
export { type BuildTreeOptions, buildTree } from './build-tree.ts';

// Entities.

export { addDaylight, type DaylightOptions } from '../../components/daylight.ts';
export { addLight, type LightOptions } from '../../components/light.ts';
export {
  type AppearanceChanges,
  addMesh,
  type MeshChanges,
  type MeshData,
  type MeshOptions,
  setAppearance,
  setMesh,
} from '../../components/mesh.ts';
export type { ModelData } from '../../components/model.ts';
export {
  addTransform,
  findByName,
  listDescendants,
  removeWithDescendants,
  setTransform,
  type TransformChanges,
  type TransformData,
  type TransformOptions,
} from '../../components/transform.ts';
export type { DaylightData, DaylightSettings } from '../../src/light/daylight.ts';
export type { Billboard } from '../../src/raster/instances.ts';
export { type AddSceneOptions, addScene } from './add-scene.ts';
export { cloneEntity } from './clone.ts';
export { updateGeometry, updateMaterial, updateTexture } from './updates.ts';

// Viewing.

export type { Cut } from '../../src/viewing/cut.ts';
export {
  type AxonometricAngles,
  type FitOptions,
  fitDepthRange,
  fitView,
  VIEW_PRESETS,
  type ViewPreset,
} from '../../src/viewing/fit.ts';
export { frustumCorners } from '../../src/viewing/frustum.ts';
export {
  dollyZoom,
  type Lens,
  lensProjection,
  type ScreenCorners,
  tileProjection,
  viewThroughScreen,
} from '../../src/viewing/lenses.ts';
export { lookRotation, placeByAngles, placeByViewPlane, type YawPitchRoll } from '../../src/viewing/placement.ts';
export {
  type CameraMatrices,
  convertPoint,
  horizonLine,
  pixelRay,
  type Ray,
  type Space,
  vanishingPoint,
} from '../../src/viewing/spaces.ts';
export type {
  DepthRange,
  FrustumProjection,
  MatrixProjection,
  ObliqueProjection,
  OrthographicProjection,
  ParallelProjection,
  PerspectiveProjection,
  Placement,
  Projection,
  View,
} from '../../src/viewing/view.ts';

// Plain data, which belongs to no world.

export type { AnimationChannel, AnimationClip, Skin } from '../../src/scene/animation.ts';
export type { BakedLight } from '../../src/scene/baked-light.ts';
export type { Building, BuildingElement, Room, Storey } from '../../src/scene/building.ts';
export type { Color, ColorInput } from '../../src/scene/color.ts';
export {
  createGeometry,
  type Geometry,
  type GeometryArrays,
  type MorphTarget,
  type Topology,
} from '../../src/scene/geometry.ts';
export type { JumpPad, Level, Mover, Teleporter } from '../../src/scene/level.ts';
export type { LightData, LightKind } from '../../src/scene/light.ts';
export {
  type AlphaMode,
  type CullMode,
  createMaterial,
  type Finish,
  type Material,
  type MaterialOptions,
  type Shading,
} from '../../src/scene/material.ts';
export { measureScene, type SceneMeasures } from '../../src/scene/measure.ts';
export type { Panorama } from '../../src/scene/panorama.ts';
export type { Properties, PropertyValue } from '../../src/scene/properties.ts';
export { createScene, createSceneNode, type Scene, type SceneNode, type ScenePart } from '../../src/scene/scene.ts';
export { createBox, createCylinder, createPlane, createSphere } from '../../src/scene/shapes.ts';
export {
  createTexture,
  type Filter,
  type Picture,
  type Texture,
  type TextureOptions,
  type Wrap,
} from '../../src/scene/texture.ts';
export type { TriangleCells, VisibleSets } from '../../src/scene/visible-sets.ts';
export type { Bounds, Mat4, Quat, Vec2, Vec3 } from '../../src/vectors.ts';
export { setBakedLight } from './baked-light.ts';
