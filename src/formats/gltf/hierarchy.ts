import { SightlineError } from '../../errors.ts';
import { findFlaw, isPlainObject, type Properties } from '../../scene/properties.ts';
import { createSceneNode, type SceneNode } from '../../scene/scene.ts';
import type { Vec3 } from '../../vectors.ts';
import { decompose, type Pose, unitRotation } from './decompose.ts';
import { checkNodeCount, type Document, pick } from './document.ts';
import type { Gltf, GltfNode } from './schema.ts';

/** One of the file's nodes, and where it went in the scene's list. */
export interface Placed {
  source: GltfNode;
  /** The node that holds its pose. */
  posed: number;
  /** The node whose space is its own: the same one, unless its matrix shears. */
  place: number;
  isVisible: boolean;
  /** The nodes that hold its mesh. */
  holders: number[];
}

export interface Hierarchy {
  nodes: SceneNode[];
  /** By the file's numbering. Nodes that are not in the scene are left out. */
  placed: Map<number, Placed>;
}

/** The default scene's nodes, parents first, with nothing on them yet. */
export function buildHierarchy({ gltf, context }: Document): Hierarchy {
  // A file of meshes alone is a library, and is shown as if each had a node.
  const sources: GltfNode[] =
    gltf.nodes.length > 0 ? gltf.nodes : gltf.meshes.map((_, mesh) => ({ name: '', children: [], mesh }));
  const depths = findDepths(sources);
  const listed = gltf.scenes.length > 0 ? pick(gltf.scenes, gltf.scene ?? 0, 'scene').nodes : [...sources.keys()];
  for (const index of listed) pick(sources, index, 'node');

  const nodes: SceneNode[] = [];
  const placed = new Map<number, Placed>();
  // A scene should list only roots, but some list children too; shallowest first, those are already placed.
  for (const root of [...listed].sort((a, b) => depths[a] - depths[b])) {
    const waiting: [index: number, parent?: Placed][] = [[root]];
    for (let next = waiting.pop(); next && !placed.has(next[0]); next = waiting.pop()) {
      const [index, parent] = next;
      const source = sources[index];
      const posed = nodes.length;
      const place = appendPoses(nodes, source.name, parent?.place ?? -1, posesOf(source));
      const properties = propertiesOf(gltf, source);
      const flaw = properties && findFlaw(properties);
      if (flaw) context.warn(`the extras of node ${index} are left out, since they ${flaw}`);
      else if (properties) nodes[place].properties = properties;
      const isVisible = (parent?.isVisible ?? true) && source.extensions?.KHR_node_visibility?.visible !== false;
      const entry: Placed = { source, posed, place, isVisible, holders: [] };
      placed.set(index, entry);
      for (const child of source.children.toReversed()) waiting.push([child, entry]);
    }
  }
  return { nodes, placed };
}

/** Adds a chain of nodes, and gives the place of the last. */
export function appendPoses(nodes: SceneNode[], name: string, parent: number, poses: Pose[]): number {
  checkNodeCount(nodes.length + poses.length);
  return poses.reduce((above, pose) => nodes.push(createSceneNode({ name, parent: above, ...pose })) - 1, parent);
}

/** A node's extras, over its mesh's. They may be any JSON, and what is not an object goes under the key `extras`. */
function propertiesOf({ meshes }: Gltf, node: GltfNode): Properties | undefined {
  const [shared, own] = [meshes[node.mesh ?? -1]?.extras, node.extras].map((extras) =>
    isPlainObject(extras) || extras === undefined || extras === null ? extras : { extras },
  );
  return shared || own ? ({ ...shared, ...own } as Properties) : undefined;
}

function posesOf({ matrix, translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] }: GltfNode): Pose[] {
  // Some exporters write an identity matrix beside the real pose.
  if (matrix?.some((value, i) => value !== (i % 5 === 0 ? 1 : 0))) return decompose(matrix);
  return [{ position: translation as Vec3, rotation: unitRotation(rotation), scale: scale as Vec3 }];
}

/** Also makes sure that the nodes form trees. */
function findDepths(sources: GltfNode[]): number[] {
  const hasParent = sources.map(() => false);
  for (const child of sources.flatMap(({ children }) => children)) {
    if (pick(hasParent, child, 'node'))
      throw new SightlineError(`node ${child} has two parents, or is its own ancestor`);
    hasParent[child] = true;
  }
  const depths = hasParent.map((isChild): number => (isChild ? -1 : 0));
  const reached = [...sources.keys()].filter((index) => !hasParent[index]);
  for (const index of reached) {
    for (const child of sources[index].children) {
      depths[child] = depths[index] + 1;
      reached.push(child);
    }
  }
  if (depths.includes(-1)) throw new SightlineError(`node ${depths.indexOf(-1)} is in or under a cycle of parents`);
  return depths;
}
