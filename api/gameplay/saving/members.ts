// The entities that `addScene` makes for a model, each known by its role: the same in every world, as an id is not.
import type { World } from 'bitecs';
import { lights } from '../../../components/light.ts';
import { meshes } from '../../../components/mesh.ts';
import type { ModelState } from '../../../components/model.ts';
import { reindexNodes } from '../../../components/nodes.ts';
import { transforms } from '../../../components/transform.ts';
import { sceneFromNodes } from '../../../src/scene/measure.ts';
import { findMovingNodes } from '../../../src/scene/scene.ts';

/** Entities by role. A node with one part is in two roles. */
export type Members = Record<string, number>;

export function listMembers(world: World, { scene, nodes, parts }: ModelState): Members {
  const members: Members = {};
  for (const [node, transform] of nodes.entries()) {
    if (transforms.find(world, transform.entity) !== transform) continue;
    members[`node ${node}`] = transform.entity;
    if (!scene.nodes[node].light) continue;
    for (let child = transform.firstChild; child !== 0; child = transforms.get(world, child).nextSibling)
      if (lights.find(world, child)?.cameWithScene) members[`lamp ${node}`] = child;
  }
  for (const { node, part, mesh } of parts) {
    if (meshes.find(world, mesh.entity) === mesh)
      members[`part ${node} ${scene.nodes[node].parts.indexOf(part)}`] = mesh.entity;
  }
  return members;
}

/** Gives a model back the members that it had lost, such as a pickup that was taken after the save. */
export function relinkMembers(world: World, model: ModelState, members: Members): void {
  const { scene } = model;
  const matrices = scene.visibleSets && sceneFromNodes(scene);
  const moves = findMovingNodes(scene);
  model.nodes = model.nodes.map((old, node) => transforms.find(world, members[`node ${node}`]) ?? old);
  model.parts = scene.nodes.flatMap(({ parts }, node) =>
    parts.flatMap((part, k) => {
      const mesh = meshes.find(world, members[`part ${node} ${k}`]);
      return mesh ? { part, node, mesh, sceneFromPart: matrices?.[node] } : [];
    }),
  );
  model.bendable = model.parts.filter(({ node, part }) => scene.nodes[node].skin || part.geometry.morphTargets?.length);
  model.stillLights = moves.flatMap((isMoving, node) =>
    isMoving ? [] : (transforms.find(world, members[`lamp ${node}`]) ?? []),
  );
  reindexNodes(model);
}
