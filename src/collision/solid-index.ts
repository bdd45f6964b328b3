// Every solid thing in a world, kept from frame to frame and changed one at a time. The BSP tree finds the meshes that
// lie in its planes; the rest, and the colliders, are in trees of boxes.
import type { Rasterizer } from '../raster/rasterizer.ts';
import { readPositions, readWorldBox } from '../raster/read-shape.ts';
import type { TreeCandidate } from '../raster/tree-members.ts';
import { placeTriangles } from '../scene/triangles.ts';
import type { Mat4 } from '../vectors.ts';
import { isSameMatrix } from '../vectors.ts';
import { type BoxStack, stackBoxes } from './box-stack.ts';
import { type BoxNode, BoxTree } from './box-tree.ts';
import { boundConvex, type Convex, createConvex, placeConvex, type Shape } from './convex.ts';
import { type Box, emptyBox } from './search.ts';

/** What a mesh and a collider have in common. */
export interface SolidSource {
  solid: boolean;
  layers: number;
}

export interface SolidMesh extends TreeCandidate, SolidSource {
  entity: number;
  /** Set once a skin or a morph has moved its vertices. */
  bent?: object;
  /** While its model sleeps, its true pose is within `margin` of its box. */
  sleep?: { margin: number; wake(): void };
}

interface Pose {
  matrix: Mat4;
  box: Box;
  /** The moment at which it was taken up. */
  since: number;
}

/** A mesh or a collider, in the world. */
export interface Solid extends Pose {
  entity: number;
  source: SolidSource;
  mesh: SolidMesh | undefined;
  convex: Convex | undefined;
  /** The walker that it is, or is below; or 0. */
  carrier: number;
  /** Its last few poses, newest first, from which a walker learns how it has moved. */
  past: Pose[];
  /** A mesh has none while it lies in the BSP tree's planes. */
  leaf: BoxNode<Solid> | undefined;
  /** A mesh's triangles in the world, from when a trace first comes near. */
  stack: BoxStack | undefined;
  /** The version of the mesh that those are of, or −1 if it has moved since. */
  stackVersion: number;
  isGone: boolean;
}

const POSES_KEPT = 3;

export class SolidIndex {
  readonly rasterizer: Rasterizer;
  /** By entity. */
  readonly meshes = new Map<number, Solid>();
  readonly colliders = new Map<number, Solid>();
  /** The colliders that go about with walkers, and everything else. */
  readonly crowd = new BoxTree<Solid>();
  readonly scenery = new BoxTree<Solid>();
  crowdSize = 0;
  /** The last moment at which any scenery moved. */
  lastMove = -1;
  private moment = 0;

  constructor(rasterizer: Rasterizer) {
    this.rasterizer = rasterizer;
  }

  /** Gives a number that is less than the `since` of every later pose. */
  noteMoment(): number {
    return this.moment++;
  }

  /** `isInPlanes` says that the BSP tree has it, and just there. */
  putMesh(mesh: SolidMesh, matrix: Mat4, carrier: number, isInPlanes: boolean): Solid {
    const solid = this.take(this.meshes, mesh.entity, mesh, matrix, carrier);
    solid.mesh = mesh;
    solid.box = readWorldBox(this.rasterizer, mesh.slot, matrix);
    if (mesh.sleep) for (let k = 0; k < 6; k++) solid.box[k] += k < 3 ? -mesh.sleep.margin : mesh.sleep.margin;
    if (isInPlanes) this.unfile(solid);
    else this.file(solid);
    return solid;
  }

  putCollider(entity: number, collider: Shape & SolidSource, matrix: Mat4, carrier: number): Solid {
    const solid = this.take(this.colliders, entity, collider, matrix, carrier);
    solid.convex ??= createConvex();
    placeConvex(solid.convex, collider, matrix);
    boundConvex(solid.box, solid.convex);
    this.file(solid);
    return solid;
  }

  /** A solid must be dropped before its entity has another source or carrier. */
  drop(solid: Solid): void {
    this.unfile(solid);
    solid.isGone = true;
    (solid.mesh ? this.meshes : this.colliders).delete(solid.entity);
  }

  stackOf(solid: Solid, { geometry, version, slot }: SolidMesh): BoxStack {
    if (solid.stack && solid.stackVersion === version) return solid.stack;
    const triangles = new Float64Array(3 * geometry.indices.length);
    placeTriangles(triangles, 0, { ...geometry, positions: readPositions(this.rasterizer, slot) }, solid.matrix);
    solid.stackVersion = version;
    solid.stack = stackBoxes(triangles, solid.stack);
    return solid.stack;
  }

  private take(solids: Map<number, Solid>, entity: number, source: SolidSource, matrix: Mat4, carrier: number): Solid {
    const old = solids.get(entity);
    if (old) {
      if (!isSameMatrix(old.matrix, matrix)) this.repose(old, matrix);
      return old;
    }
    const solid: Solid = {
      entity,
      source,
      mesh: undefined,
      convex: undefined,
      carrier,
      matrix: matrix.slice(),
      box: emptyBox(),
      since: this.moment,
      past: [],
      leaf: undefined,
      stack: undefined,
      stackVersion: -1,
      isGone: false,
    };
    solids.set(entity, solid);
    return solid;
  }

  private repose(solid: Solid, matrix: Mat4): void {
    if (!isInCrowd(solid)) {
      if (solid.since < this.moment) remember(solid);
      this.lastMove = this.moment;
    }
    solid.matrix.set(matrix);
    solid.since = this.moment;
    solid.stackVersion = -1;
  }

  private file(solid: Solid): void {
    const tree = isInCrowd(solid) ? this.crowd : this.scenery;
    // An empty mesh, or a pose that is too large to work with, would spoil every box above it.
    if (!Number.isFinite(solid.box[0] + solid.box[1] + solid.box[2] + solid.box[3] + solid.box[4] + solid.box[5]))
      this.unfile(solid);
    else if (solid.leaf) tree.move(solid.leaf, solid.box);
    else {
      solid.leaf = tree.add(solid, solid.box);
      if (tree === this.crowd) this.crowdSize++;
    }
  }

  private unfile(solid: Solid): void {
    if (!solid.leaf) return;
    (isInCrowd(solid) ? this.crowd : this.scenery).remove(solid.leaf);
    if (isInCrowd(solid)) this.crowdSize--;
    solid.leaf = solid.stack = undefined;
  }
}

export function isInCrowd({ convex, carrier }: Solid): boolean {
  return convex !== undefined && carrier !== 0;
}

/** The oldest pose's arrays are used again, since making a matrix costs more than all the rest of a move. */
function remember({ past, matrix, box, since }: Solid): void {
  const pose = (past.length === POSES_KEPT && past.pop()) || { matrix: matrix.slice(), box: emptyBox(), since };
  pose.matrix.set(matrix);
  for (let k = 0; k < 6; k++) pose.box[k] = box[k];
  pose.since = since;
  past.unshift(pose);
}

/** Undefined if it was not there yet, or if that is too long ago. */
export function poseAt(solid: Solid, moment: number): Pose | undefined {
  return solid.since <= moment ? solid : solid.past.find(({ since }) => since <= moment);
}
