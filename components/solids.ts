// What stops a walker or a trace: the solid meshes in the tree, and those outside it, which move or are waiting for it.
import type { World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { type BoxStack, searchStack, stackBoxes } from '../src/bsp/box-stack.ts';
import { meetsBoxAt, type Path } from '../src/bsp/search.ts';
import * as trace from '../src/bsp/trace.ts';
import { ROOT_NODE } from '../src/bsp/tree.ts';
import { readPositions, readWorldBox } from '../src/raster/read-shape.ts';
import { memberOfTriangle, type StoredTree } from '../src/raster/stored-tree.ts';
import { placeTriangles } from '../src/scene/triangles.ts';
import { type Bounds, emptyBounds, growBounds, type Mat4 } from '../src/vectors.ts';
import { type MeshState, meshesBySlot } from './mesh.ts';
import { rendererOf } from './renderer.ts';
import { findWorldFromObject, listDescendants, movedEntities, transforms } from './transform.ts';
import { membershipOf } from './tree-members.ts';

/** A hit whose `triangle` is one of that entity's mesh. */
export type OnEntity<Hit> = Hit & { entity: number };

interface Placed {
  version: number;
  matrix: Mat4;
  stack: BoxStack;
}

/**
 * A mesh's triangles in the world, worked out when a trace first comes near, and kept until it changes or joins the
 * tree.
 */
const placedMeshes = new WeakMap<MeshState, Placed>();

/** The solid meshes as they stand. Make it anew after any change to the world. */
export class Solids {
  private readonly world: World;
  private readonly stored: StoredTree | undefined;
  /** By place in the tree. One that does not count is undefined. */
  private readonly members: (MeshState | undefined)[] = [];
  private readonly outsiders: { mesh: MeshState; matrix: Mat4; box: number[] }[] = [];

  /** It leaves out the `ignored` entities and their descendants. */
  constructor(world: World, ignored: readonly number[]) {
    const { rasterizer, clock } = rendererOf(world);
    this.world = world;
    this.stored = rasterizer.tree;
    membershipOf(world).lastWanted = clock.frame;
    const withDescendants = (roots: Iterable<number>): Set<number> => {
      const found = new Set<number>();
      for (const root of roots)
        if (!found.has(root)) for (const entity of listDescendants(world, root)) found.add(entity);
      return found;
    };
    const leftOut = withDescendants(ignored);
    // The transform system has yet to see these, so their matrices, and their places in the tree, are out of date.
    const stale = withDescendants(movedEntities(world));
    for (const mesh of meshesBySlot(world)) {
      if (!mesh?.solid || mesh.geometry.topology !== 'triangles' || leftOut.has(mesh.entity)) continue;
      const isStale = stale.has(mesh.entity);
      if (mesh.member >= 0 && !isStale) {
        this.members[mesh.member] = mesh;
        placedMeshes.delete(mesh);
        continue;
      }
      const matrix = isStale
        ? findWorldFromObject(world, mesh.entity)
        : transforms.find(world, mesh.entity)?.worldFromObject;
      if (matrix) this.outsiders.push({ mesh, matrix, box: readWorldBox(rasterizer, mesh.slot, matrix) });
    }
  }

  /** Around everything that is solid. */
  findBounds(): Bounds {
    const boxes = this.outsiders.map(({ box }) => box);
    const tree = this.members.length > 0 ? this.stored?.tree : undefined;
    if (tree?.nodeCount) boxes.push([0, 1, 2, 3, 4, 5].map((k) => tree.bounds[6 * ROOT_NODE + k] + tree.origin[k % 3]));
    const bounds = emptyBounds();
    for (const box of boxes) for (const at of [0, 3]) growBounds(bounds, box[at], box[at + 1], box[at + 2]);
    return bounds;
  }

  readonly traceRay = (ray: trace.RayTrace): OnEntity<trace.TraceHit> | undefined =>
    this.search(trace.pathOfRay(ray), (surfaces, filter) => trace.traceRay(surfaces, ray, filter));

  readonly traceBody = (body: trace.BodyTrace): OnEntity<trace.BodyHit> | undefined =>
    this.search(trace.pathOfBody(body), (surfaces, filter) => trace.traceBody(surfaces, body, filter));

  private search<Hit extends trace.TraceHit & Partial<trace.BodyHit>>(
    path: Path,
    traceThrough: (surfaces: trace.Surfaces, filter?: trace.TriangleFilter) => Hit | undefined,
  ): OnEntity<Hit> | undefined {
    let best: OnEntity<Hit> | undefined;
    const offer = (hit: Hit, { entity }: MeshState, triangle: number): void => {
      const reached = hit.fraction ?? hit.distance;
      if (best && (reached - path.limit || (best.overlap ?? 0) - (hit.overlap ?? 0)) >= 0) return;
      best = { ...hit, entity, triangle };
      path.limit = reached;
    };

    if (this.stored && this.members.length > 0) {
      const { tree, memberStarts } = this.stored;
      const hit = traceThrough(tree, (triangle) => !!this.members[memberOfTriangle(memberStarts, triangle)]);
      if (hit) {
        const member = memberOfTriangle(memberStarts, hit.triangle);
        offer(hit, this.members[member] as MeshState, hit.triangle - memberStarts[member]);
      }
    }
    for (const { mesh, matrix, box } of this.outsiders) {
      if (!meetsBoxAt(path, box, 0)) continue;
      const stack = this.place(mesh, matrix);
      searchStack(stack, path, (run, first) => {
        const hit = traceThrough(run);
        if (hit) offer(hit, mesh, stack.order[first + hit.triangle]);
      });
    }
    return best;
  }

  private place(mesh: MeshState, matrix: Mat4): BoxStack {
    const old = placedMeshes.get(mesh);
    if (old?.version === mesh.version && mat4.exactEquals(old.matrix, matrix)) return old.stack;
    const { geometry, version, slot } = mesh;
    const triangles = new Float64Array(3 * geometry.indices.length);
    const positions = readPositions(rendererOf(this.world).rasterizer, slot);
    placeTriangles(triangles, 0, { ...geometry, positions }, matrix);
    const stack = stackBoxes(triangles, old?.stack);
    placedMeshes.set(mesh, { version, matrix: matrix.slice(), stack });
    return stack;
  }
}
