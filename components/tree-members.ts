// Which meshes are in the BSP tree, and which are waiting for the next one. A mesh that changes leaves the tree at
// once and is drawn as a moving one, so every frame is right while a new tree is built.
import type { World } from 'bitecs';
import { perWorld, rendererOf } from './renderer.ts';

export interface TreeCandidate {
  slot: number;
  /** Its place among the tree's members, or −1. */
  member: number;
  /** Goes up with each change, so that a build can tell if its copy of the triangles is out of date. */
  version: number;
}

export interface Membership {
  /** By place in the tree. One that has left is undefined. */
  members: (TreeCandidate | undefined)[];
  memberCount: number;
  /** Static meshes outside the tree, each with the frame in which it last changed, oldest first. */
  waiting: Map<TreeCandidate, number>;
  /** The meshes of a build that was refused. Another is not worth trying until one of them changes. */
  refused: Set<TreeCandidate>;
  /** Some member has turned blended or opaque. */
  hasBlendingChanged: boolean;
  /** The last frame in which something other than a camera needed the tree. */
  lastWanted: number;
}

export const membershipOf = perWorld(
  (): Membership => ({
    members: [],
    memberCount: 0,
    waiting: new Map(),
    refused: new Set(),
    hasBlendingChanged: false,
    lastWanted: -Infinity,
  }),
);

/** Says that a mesh's triangles are no longer where they were. If it is static, it will be in a later tree. */
export function leaveTree(world: World, mesh: TreeCandidate, isStatic: boolean): void {
  const membership = membershipOf(world);
  const { rasterizer, clock } = rendererOf(world);
  mesh.version++;
  rasterizer.revision++;
  if (mesh.member >= 0) {
    membership.members[mesh.member] = undefined;
    membership.memberCount--;
    mesh.member = -1;
    rasterizer.instances.setMember(mesh.slot, -1);
  }
  if (membership.refused.has(mesh)) membership.refused.clear();
  membership.waiting.delete(mesh);
  if (isStatic) membership.waiting.set(mesh, clock.frame);
}
