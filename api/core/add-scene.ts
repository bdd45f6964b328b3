import { removeComponent, type World } from 'bitecs';
import { addDaylight, daylights } from '../../components/daylight.ts';
import { isPrefab } from '../../components/define.ts';
import { addLight, lights } from '../../components/light.ts';
import { APPEARANCE_CHANGES, type AppearanceChanges, addMesh, meshes } from '../../components/mesh.ts';
import { type ModelState, models } from '../../components/model.ts';
import { rendererOf } from '../../components/renderer.ts';
import {
  addTransform,
  copyTransform,
  ensureTransform,
  movingTag,
  removeWithDescendants,
  setTransform,
  TRANSFORM_OPTIONS,
  type TransformOptions,
  transforms,
} from '../../components/transform.ts';
import { checkOptions, checkVector, checkWhole, SightlineError } from '../../src/errors.ts';
import { sceneFromNodes } from '../../src/scene/measure.ts';
import { checkScene, findMovingNodes, type Scene } from '../../src/scene/scene.ts';
import { checkSkin } from '../../src/scene/skinning.ts';
import { identityMatrix, isSameMatrix } from '../../src/vectors.ts';
import { startBuild, stepBuild } from '../../systems/bsp-tree.ts';
import { poseModel } from '../../systems/deform.ts';
import { transformSystem } from '../../systems/transform.ts';
import { setBakedLight } from './baked-light.ts';

/** What `addScene` takes: where its root stands, and how all its meshes look. */
export interface AddSceneOptions extends TransformOptions, AppearanceChanges {
  /** Whether its meshes stop walkers and traces. By default the file decides. */
  solid?: boolean;
}

function addNodes(
  world: World,
  model: ModelState,
  { visible, layers, tint, castsShadow, solid }: AddSceneOptions,
): void {
  const { scene, root, nodes, parts } = model;
  const moves = findMovingNodes(scene);
  const matrices = scene.visibleSets && sceneFromNodes(scene);
  scene.nodes.forEach(({ name, parent, position, rotation, scale, light, parts: nodeParts }, node) => {
    checkWhole(`scene.nodes[${node}].parent`, parent, -1, node - 1);
    const entity = addTransform(world, {
      name,
      position,
      rotation,
      scale,
      parent: (nodes[parent] ?? root).entity,
      moving: moves[node] || undefined,
    });
    nodes.push(transforms.get(world, entity));
    if (light) {
      const lamp = addLight(world, { ...light, parent: entity });
      lights.get(world, lamp).cameWithScene = true;
      if (!moves[node]) model.stillLights.push(transforms.get(world, lamp));
    }
    for (const part of nodeParts) {
      // An entity has one mesh, so a node with several parts has a child for each.
      const mesh = addMesh(world, {
        [nodeParts.length === 1 ? 'entity' : 'parent']: entity,
        geometry: part.geometry,
        material: part.material,
        visible,
        layers,
        tint,
        castsShadow,
        solid: solid ?? part.solid,
      });
      parts.push({ part, node, mesh: meshes.get(world, mesh), sceneFromPart: matrices?.[node] });
    }
  });
}

function bendToRest(world: World, model: ModelState): void {
  const { nodes } = model.scene;
  nodes.forEach(({ skin, morphWeights }, node) => {
    if (skin) checkSkin(`scene.nodes[${node}].skin`, skin, nodes.length);
    if (!morphWeights) return;
    checkVector(`scene.nodes[${node}].morphWeights`, morphWeights, morphWeights.length);
    model.morphWeights[node] = [...morphWeights];
  });
  model.bendable = model.parts.filter(({ node, part }) => nodes[node].skin || part.geometry.morphTargets?.length);
  if (model.bendable.length === 0) return;
  const matrices = sceneFromNodes(model.scene);
  poseModel(world, model, (node) => matrices[node]);
}

/** A baked tree holds only if the scene stands where it was baked, and nothing else is static. */
function takeUpBakedTree(world: World, { scene, root, parts }: ModelState): void {
  transformSystem(world);
  const { count, waiting } = rendererOf(world).rasterizer.members;
  const own = parts.map(({ mesh }) => mesh).filter((mesh) => waiting.has(mesh));
  if (count > 0 || own.length < waiting.size || !isSameMatrix(root.worldFromObject, identityMatrix())) return;
  const cornerCount = own.reduce(
    (sum, mesh, k) => sum + (scene.tree?.whole?.[k] ? 0 : mesh.geometry.indices.length),
    0,
  );
  if (3 * cornerCount === scene.tree?.triangles.length) stepBuild(world, startBuild(world, own, scene.tree), Infinity);
}

/**
 * Adds a scene under one entity, which it returns. A scene may be added any number of times, and its geometry and
 * textures are then shared. Remove it with `removeWithDescendants`. If any of it is refused, none of it is added.
 * If it has `bakedLight`, and the world has no daylight, its root gets the daylight that it was baked under.
 * Its `views` and `sky` belong to a camera: `addCamera(world, { ...scene.views[0], sky: scene.sky })`.
 */
export function addScene(world: World, scene: Scene, options: AddSceneOptions = {}): number {
  checkScene(scene);
  checkOptions('addScene', options, [...TRANSFORM_OPTIONS, ...APPEARANCE_CHANGES, 'solid']);
  const { entity = 0 } = options;
  if (models.find(world, entity)) throw new SightlineError(`entity ${entity} holds a scene already`);
  const old = transforms.find(world, entity);
  const before = old && copyTransform(world, old);
  const root = ensureTransform(world, options);
  // A prefab lights nothing.
  const bakedLight = !isPrefab(world, root) && scene.bakedLight;
  const model: ModelState = {
    scene,
    root: transforms.get(world, root),
    nodes: [],
    parts: [],
    bendable: [],
    morphWeights: [],
    stillLights: [],
  };
  try {
    addNodes(world, model, options);
    bendToRest(world, model);
    models.add(world, root, model);
    if (bakedLight) setBakedLight(world, root, bakedLight);
    if (scene.tree) takeUpBakedTree(world, model);
  } catch (error) {
    for (const node of model.nodes) if (node.parent === root) removeWithDescendants(world, node.entity);
    removeComponent(world, root, models.storeOf(world));
    if (before) setTransform(world, root, before);
    else if (entity) removeComponent(world, root, transforms.storeOf(world), movingTag(world));
    else removeWithDescendants(world, root);
    throw error;
  }
  if (bakedLight && daylights.entities(world).length === 0)
    addDaylight(world, { ...bakedLight.daylight, entity: root });
  return root;
}
