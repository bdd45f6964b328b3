import { vec3 } from 'gl-matrix';
import { SightlineError } from '../../errors.ts';
import { findBounds, sceneFromNodes } from '../../scene/measure.ts';
import { placeParts } from '../../scene/primitives.ts';
import { createScene, createSceneNode, type Scene } from '../../scene/scene.ts';
import { findSubject } from '../../scene/subject.ts';
import type { Mat4, Vec3 } from '../../vectors.ts';
import type { LoadContext } from '../context.ts';
import { isDataUri } from '../data-uri.ts';
import { Accessors } from './accessors.ts';
import { readAnimations } from './animations.ts';
import { toView } from './cameras.ts';
import { Document, pick } from './document.ts';
import { buildHierarchy, type Hierarchy } from './hierarchy.ts';
import { convertLights, createFillLight } from './lights.ts';
import { attachMeshes } from './meshes.ts';
import { attachSkins } from './skins.ts';

/** Reads the default scene of a glTF 2.0 file, as JSON or GLB. */
export async function loadGltf(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  const document = new Document(bytes, context);
  for (const { uri } of [...document.gltf.images, ...document.gltf.buffers]) {
    if (uri !== undefined && !isDataUri(uri)) context.mention(uri);
  }
  const accessors = new Accessors(document);
  const hierarchy = buildHierarchy(document);
  await attachMeshes(document, accessors, hierarchy);
  await attachSkins(document, accessors, hierarchy);
  const scene = createScene({
    nodes: hierarchy.nodes,
    animations: await readAnimations(document, accessors, hierarchy),
  });

  const matrices = sceneFromNodes(scene);
  if (!matrices.every((matrix) => matrix.every((value) => Number.isFinite(Math.fround(value))))) {
    throw new SightlineError("the nodes' transforms multiply to a number too large to hold");
  }
  addCamerasAndLights(document, hierarchy, scene, matrices);
  return scene;
}

function addCamerasAndLights({ gltf, context }: Document, { placed }: Hierarchy, scene: Scene, matrices: Mat4[]): void {
  const cameras = [...placed.values()].flatMap(({ source: { camera }, place }) =>
    camera === undefined ? [] : [{ camera, place }],
  );
  const lights = [...placed.values()].flatMap(({ source: { extensions }, place, isVisible }) => {
    const index = extensions?.KHR_lights_punctual?.light;
    if (index === undefined || !isVisible) return [];
    const source = pick(gltf.extensions?.KHR_lights_punctual?.lights ?? [], index, 'light');
    return source.intensity > 0 ? [{ source, place, position: [...matrices[place].subarray(12, 15)] as Vec3 }] : [];
  });
  if (cameras.length + lights.length === 0) return;

  const parts = placeParts(scene, matrices);
  const bounds = findBounds(parts);
  const { min, max } = cameras.length > 0 ? findSubject(parts, bounds) : bounds;
  const centre = vec3.lerp([0, 0, 0], min, max, 0.5) as Vec3;
  for (const { camera, place } of cameras) {
    const view = toView(pick(gltf.cameras, camera, 'camera'), matrices[place], centre);
    if (view) scene.nodes[place].view = scene.views.push(view) - 1;
    else context.warn(`camera ${camera} is left out, since it could show nothing`);
  }
  convertLights(lights, bounds).forEach((light, k) => {
    scene.nodes[lights[k].place].light = light;
  });
  if (lights.length > 0) scene.nodes.push(createSceneNode({ name: 'fill light', light: createFillLight() }));
}
