import type { BspTree } from '../bsp/tree.ts';
import { SightlineError } from '../errors.ts';
import type { Bounds, Quat, Vec3 } from '../vectors.ts';
import type { View } from '../viewing/view.ts';
import type { AnimationClip, Skin } from './animation.ts';
import type { BakedLight } from './baked-light.ts';
import type { Building, BuildingElement } from './building.ts';
import type { Geometry } from './geometry.ts';
import type { Level, Mover } from './level.ts';
import type { LightData } from './light.ts';
import type { Material } from './material.ts';
import type { Properties } from './properties.ts';
import type { Texture } from './texture.ts';
import type { TriangleCells, VisibleSets } from './visible-sets.ts';

/** One geometry in one material. */
export interface ScenePart {
  geometry: Geometry;
  material: Material;
  /** Given when the scene has `visibleSets`. */
  cells?: TriangleCells;
  /** False for what a walker passes through, such as water. */
  solid?: boolean;
}

/** A place in a scene's hierarchy, in its parent's space. `addScene` makes an entity of each. */
export interface SceneNode {
  name: string;
  /** The place of an earlier node in the scene's list, or −1. */
  parent: number;
  position: Vec3;
  rotation: Quat;
  scale: Vec3;
  parts: ScenePart[];
  light?: LightData;
  skin?: Skin;
  /** One for each morph target of its parts. */
  morphWeights?: number[];
  /** The place in the scene's `views` of a camera that this node carries, looking along its −Z. */
  view?: number;
  element?: BuildingElement;
  mover?: Mover;
  /** What its author attached: glTF's `extras`, or a Quake entity's keys. A game finds it by these, with `findNodes`. */
  properties?: Properties;
  /** The box that it fills in its own space, drawn or not, such as a Quake trigger's. */
  bounds?: Bounds;
}

/** A unit of length that a file may be in. */
export type Unit = 'm' | 'cm' | 'mm' | 'in' | 'ft';
/** The axis that points up in a file. */
export type UpAxis = 'y' | 'z';

/** What a loader took a file's unit and up axis to be, to bring it to metres and +Y up. */
export interface Conversion {
  unit: Unit;
  up: UpAxis;
  /** Whether `'auto'` found it to be other than metres, or than Y. */
  isUnitGuessed: boolean;
  isUpGuessed: boolean;
}

/** Plain data, as a loader gives it: metres, +Y up, and no reference to any world. */
export interface Scene {
  /** Parents come before their children. */
  nodes: SceneNode[];
  animations: AnimationClip[];
  /**
   * The file's own cameras or spawn points, in the scene's coordinates. The first is where to start. Give one to
   * `addCamera` or `setCamera`.
   */
  views: View[];
  /** What was missing or approximated. */
  warnings: string[];
  /** A panorama. It shows only when you give it to a camera, as its `sky`. */
  sky?: Texture;
  visibleSets?: VisibleSets;
  building?: Building;
  /** Given if it was loaded with a `unit` or an `up`. It has been applied already. */
  conversion?: Conversion;
  level?: Level;
  /** From `bakeLight`, or from a file that was baked with it. */
  bakedLight?: BakedLight;
  /** @internal A baked tree over the scene's static triangles, in the order of `listStaticParts`. */
  tree?: BspTree;
}

/** Makes a scene of your own, for `addScene`. A list that is not given is empty. */
export function createScene(fields: Partial<Scene> = {}): Scene {
  return { nodes: [], animations: [], views: [], warnings: [], ...fields };
}

/** Makes a node for a scene: at the origin, with no parent and no parts, unless given. */
export function createSceneNode(fields: Partial<SceneNode> = {}): SceneNode {
  return { name: '', parent: -1, position: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1], parts: [], ...fields };
}

export function checkScene(scene: Scene): void {
  if (!scene?.nodes) throw new SightlineError('scene must come from await loadScene(…) or createScene');
}

/** For each node, whether an animation moves it or a parent of it, or a skin or morph targets bend its mesh. */
export function findMovingNodes({ nodes, animations }: Scene): boolean[] {
  const moves = nodes.map(
    (node) => node.skin !== undefined || node.parts.some((part) => part.geometry.morphTargets?.length),
  );
  for (const clip of animations) {
    for (const channel of clip.channels) moves[channel.node] = true;
  }
  nodes.forEach(({ parent }, k) => {
    if (parent >= 0 && moves[parent]) moves[k] = true;
  });
  return moves;
}

/** The parts that go into a BSP tree, each with its node's place in the list. */
export function listStaticParts(scene: Scene): { node: number; part: ScenePart }[] {
  const moves = findMovingNodes(scene);
  return scene.nodes.flatMap(({ parts }, node) =>
    moves[node] ? [] : parts.filter((part) => part.geometry.topology === 'triangles').map((part) => ({ node, part })),
  );
}
