// What stops one walker or one trace: those of the index's solids that it does not pass through.
import { type BspTree, ROOT_NODE } from '../bsp/tree.ts';
import { checkWhole } from '../errors.ts';
import { memberOfTriangle } from '../raster/stored-tree.ts';
import { type Bounds, emptyBounds, growBounds, type Mat4, type Vec3 } from '../vectors.ts';
import { moved } from './arithmetic.ts';
import { searchStack } from './box-stack.ts';
import type { BoxTree } from './box-tree.ts';
import { meetCarried } from './carried.ts';
import { type Convex, meetConvex, reachOfCore } from './convex.ts';
import { meetByShape, meetTriangleByShape } from './overlap.ts';
import type { Patch } from './patch.ts';
import { type Box, meetsBoxAt, type Path, searchAlong, type TriangleFilter } from './search.ts';
import { poseAt, type Solid, type SolidIndex, type SolidMesh } from './solid-index.ts';
import {
  type BodyHit,
  type BodyTrace,
  isSooner,
  meetByBody,
  meetByRay,
  pathOfBody,
  pathOfRay,
  type RayTrace,
} from './trace.ts';
import type { Sweep } from './walker.ts';

export interface SolidHit extends BodyHit {
  solid: Solid;
}

export type SolidFilter = (solid: Solid) => boolean;

/** The mask that meets everything, even what is on no layer. */
export const EVERY_LAYER = 2 ** 32 - 1;

export function checkMask(name: string, mask: number): void {
  checkWhole(name, mask, -(2 ** 31), EVERY_LAYER);
}

export function isInMask(layers: number, mask: number): boolean {
  return (layers & mask) !== 0 || ~mask === 0;
}

export class Solids {
  readonly index: SolidIndex;
  readonly counts: SolidFilter;
  private readonly patch: Patch | undefined;
  /** The meshes of sleeping models that the search in hand has come near. */
  private readonly sleepers: SolidMesh[] = [];

  /** With a `patch`, they are a walker's, which meets the other walkers' colliders in its own way: see crowd.ts. */
  constructor(index: SolidIndex, counts: SolidFilter, patch?: Patch) {
    this.index = index;
    this.counts = counts;
    this.patch = patch;
  }

  traceRay(ray: RayTrace): SolidHit | undefined {
    const path = pathOfRay(ray);
    const hit = this.search(path, this.counts);
    if (hit) hit.point = moved(path.from, path.motion, hit.distance);
    return hit;
  }

  readonly traceBody = (body: BodyTrace): SolidHit | undefined => this.search(pathOfBody(body), this.counts);

  /** For a body that is known to be sound, and so is not checked. */
  readonly sweep: Sweep = ({ from, motion, radius, height = 2 * radius }) =>
    this.search({ from, motion, halfSize: [radius, height / 2, radius], limit: 1 }, this.counts);

  /** Moves a shape in place of the body. Its radius must be above zero. */
  sweepShape(shape: Convex): Sweep {
    const halfSize = [0, 1, 2].map((axis) => reachOfCore(shape, axis) + shape.radius) as Vec3;
    return ({ from, motion }) => this.search({ from, motion, halfSize, limit: 1, shape }, this.counts);
  }

  sweepAmong(filter: SolidFilter): Sweep {
    return (body) => this.search(pathOfBody(body), (solid) => filter(solid) && this.counts(solid));
  }

  /** Around everything that is solid. */
  findBounds(): Bounds {
    const bounds = emptyBounds();
    const grow = (box: Box): void => {
      for (const at of [0, 3]) growBounds(bounds, box[at], box[at + 1], box[at + 2]);
    };
    const treeBox = this.findTreeBox();
    if (treeBox) grow(treeBox);
    for (const solid of [...this.index.meshes.values(), ...this.index.colliders.values()])
      if (solid.leaf && this.counts(solid)) grow(solid.box);
    return bounds;
  }

  /** Whether anything reaches down to that height, but for what walkers carry, which may be falling too. */
  reachesDownTo(y: number): boolean {
    if ((this.findTreeBox()?.[1] ?? Infinity) <= y) return true;
    const path: Path = { from: [0, y, 0], motion: [0, -1, 0], halfSize: [Infinity, 0, Infinity], limit: Infinity };
    this.index.scenery.search(path, (solid) => {
      if (solid.box[1] <= y && solid.carrier === 0 && this.counts(solid)) path.limit = -1;
    });
    return path.limit < 0;
  }

  /** What has moved since a moment, by no more than `leap`, and has been within `reach` of a point on the way. */
  listMovedNear(point: Vec3, reach: number, leap: number, moment: number): { solid: Solid; before: Mat4 }[] {
    const found: { solid: Solid; before: Mat4 }[] = [];
    if (this.index.lastMove <= moment) return found;
    const far = reach + leap;
    this.index.scenery.search({ from: point, motion: [0, 0, 0], halfSize: [far, far, far], limit: 1 }, (solid) => {
      const pose = poseAt(solid, moment);
      if (!pose || pose === solid || !this.counts(solid)) return;
      const isNear = (along: number, axis: number): boolean =>
        along + reach >= Math.min(pose.box[axis], solid.box[axis]) &&
        along - reach <= Math.max(pose.box[axis + 3], solid.box[axis + 3]);
      if (point.every(isNear)) found.push({ solid, before: pose.matrix });
    });
    return found.sort((a, b) => a.solid.entity - b.solid.entity);
  }

  private findTreeBox(): Box | undefined {
    const { tree: stored, members } = this.index.rasterizer;
    if (!stored?.tree.nodeCount || members.keptTriangles === 0) return undefined;
    const { bounds, origin } = stored.tree;
    return [0, 1, 2, 3, 4, 5].map((k) => bounds[6 * ROOT_NODE + k] + origin[k % 3]);
  }

  private search(path: Path, counts: SolidFilter): SolidHit | undefined {
    const { scenery, crowd } = this.index;
    const { limit } = path;
    let best = this.searchTree(path, counts);
    if (!scenery.isEmpty) best = this.searchBoxes(scenery, path, counts, best);
    if (!(this.patch || crowd.isEmpty)) best = this.searchBoxes(crowd, path, counts, best);
    if (this.sleepers.length === 0) return best;
    // Waking a model changes the index, so it waits until the search is over, and that is then made again.
    for (const { sleep } of this.sleepers.splice(0)) sleep?.wake();
    path.limit = limit;
    return this.search(path, counts);
  }

  private searchTree(path: Path, counts: SolidFilter): SolidHit | undefined {
    const { tree: stored, members } = this.index.rasterizer;
    if (!stored || members.keptTriangles === 0) return undefined;
    const { tree, memberStarts } = stored;
    const { from } = path;
    let owner: Solid | undefined;
    let firstTriangle = 0;
    path.from = moved(from, tree.origin, -1);
    // It is asked only of a hit that is the best so far, so the last that it passes is the one.
    const hit = traceTree(tree, path, this.patch, (triangle) => {
      const member = memberOfTriangle(memberStarts, triangle);
      const mesh = members.list[member] as SolidMesh | undefined;
      const solid = mesh && this.index.meshes.get(mesh.entity);
      // One that has a leaf has just been moved, and the tree has yet to hear of it.
      if (!solid || solid.leaf || !counts(solid)) return false;
      owner = solid;
      firstTriangle = memberStarts[member];
      return true;
    });
    path.from = from;
    if (!hit) return undefined;
    hit.solid = owner;
    hit.triangle -= firstTriangle;
    for (let axis = 0; axis < 3; axis++) hit.point[axis] += tree.origin[axis];
    return hit as SolidHit;
  }

  private searchBoxes(
    tree: BoxTree<Solid>,
    path: Path,
    counts: SolidFilter,
    earlier: SolidHit | undefined,
  ): SolidHit | undefined {
    let best = earlier;
    tree.search(path, (solid) => {
      const hit = meetsBoxAt(path, solid.box, 0) && counts(solid) ? this.meet(solid, path) : undefined;
      if (!hit) return;
      // The order of a box tree depends on its history, so that must not be what settles a tie.
      const winsTie = best?.solid.leaf && solid.entity < best.solid.entity && !isSooner(best, hit);
      if (!isSooner(hit, best) && !winsTie) return;
      hit.solid = solid;
      best = hit as SolidHit;
      path.limit = hit.fraction;
    });
    return best;
  }

  private meet(solid: Solid, path: Path): BodyHit | undefined {
    if (!solid.mesh) return (path.shape ? meetByShape : meetConvex)(solid.convex as Convex, path);
    if (solid.mesh.sleep) {
      this.sleepers.push(solid.mesh);
      return undefined;
    }
    const stack = this.index.stackOf(solid, solid.mesh);
    const meet = this.patch && solid.carrier ? meetCarried : chooseMeeting(path);
    let best: BodyHit | undefined;
    searchStack(stack, path, (run, first) =>
      searchAlong(run, path, undefined, (_, k) => {
        const hit = meet(run, k, path, solid.box);
        if (!hit || !isSooner(hit, best)) return;
        hit.triangle = stack.order[first + k];
        best = hit;
        path.limit = hit.fraction;
      }),
    );
    return best;
  }
}

function chooseMeeting({ shape, halfSize }: Path): typeof meetByBody {
  return shape ? meetTriangleByShape : halfSize[0] === 0 ? meetByRay : meetByBody;
}

function traceTree(tree: BspTree, path: Path, patch: Patch | undefined, filter: TriangleFilter): BodyHit | undefined {
  const isRay = path.halfSize[0] === 0;
  if (!isRay && patch?.covers(tree, path)) return patch.trace(path, filter);
  const meet = chooseMeeting(path);
  let best: BodyHit | undefined;
  searchAlong(tree, path, undefined, (corners, triangle) => {
    const hit = meet(corners, triangle, path);
    if (!(hit && (isRay || isSooner(hit, best)) && filter(triangle))) return;
    best = hit;
    path.limit = hit.fraction;
  });
  return best;
}
