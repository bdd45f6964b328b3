// Keeps a world's index of solids in step with its meshes, colliders and transforms. It is made by the first walker or
// trace, and from then on hears of each change, so nothing that stands still is ever looked at again.
import type { World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { type Solid, SolidIndex, type SolidMesh } from '../src/collision/solid-index.ts';
import { isInMask, type SolidFilter } from '../src/collision/solids.ts';
import { identityMatrix, isSameMatrix, type Mat4 } from '../src/vectors.ts';
import { type ColliderData, colliders } from './collider.ts';
import { type ComponentStore, isPrefab } from './define.ts';
import { hearLast } from './hooks.ts';
import { type MeshState, meshes, meshesBySlot } from './mesh.ts';
import { perWorld, rendererOf } from './renderer.ts';
import { beforePlacing, listDescendants, movedEntities, type TransformState, transforms } from './transform.ts';
import { walkControls } from './walk-controls.ts';

const [local, composed, upright] = [identityMatrix(), identityMatrix(), identityMatrix()];
const lineage: TransformState[] = [];

export class SolidKeeper {
  readonly index: SolidIndex;
  private readonly world: World;
  private readonly transforms: ComponentStore<TransformState>;
  private readonly meshes: ComponentStore<MeshState>;
  private readonly colliders: ComponentStore<ColliderData>;
  private readonly walkers: ComponentStore<unknown>;
  private readonly meshesBySlot: (MeshState | undefined)[];
  private readonly moved: Set<number>;
  /** Entities that are to be looked at again, with their descendants. */
  private readonly marked = new Set<number>();
  /** What a game may move by writing to a transform's fields, which nobody hears of. */
  private readonly movers = new Set<Solid>();
  /** By walker. */
  private readonly loads = new Map<number, Set<Solid>>();

  constructor(world: World) {
    const { rasterizer, resets } = rendererOf(world);
    this.world = world;
    this.index = new SolidIndex(rasterizer);
    this.transforms = transforms.storeOf(world);
    this.meshes = meshes.storeOf(world);
    this.colliders = colliders.storeOf(world);
    this.walkers = walkControls.storeOf(world);
    this.meshesBySlot = meshesBySlot(world);
    this.moved = movedEntities(world);

    movedEntities(world).onMark = this.mark;
    rasterizer.members.onChange = (mesh) => this.hearOfMesh((mesh as SolidMesh).entity);
    for (const store of [undefined, this.transforms, this.meshes, this.colliders, this.walkers])
      hearLast(world, this.mark, store);
    resets.add(() => {
      for (const entity of [...this.index.meshes.keys(), ...this.index.colliders.keys()]) this.mark(entity);
      for (const mesh of this.meshesBySlot) if (mesh) this.mark(mesh.entity);
    });
    for (const mesh of this.meshesBySlot) if (mesh) this.refresh(mesh.entity);
    for (const entity of colliders.entities(world)) this.refresh(entity);
  }

  /** The work is done within the frame if no trace asks sooner, so that the first trace after it is as quick as any. */
  readonly mark = (entity: number): void => {
    if (this.marked.size === 0) beforePlacing(this.world).add(this.catchUp);
    this.marked.add(entity);
  };

  /** Takes in all that has been marked. */
  readonly catchUp = (): void => {
    if (this.marked.size === 0) return;
    const done = new Set<number>();
    for (const root of this.marked) {
      if (done.has(root)) continue;
      for (const entity of this.transforms[root] ? listDescendants(this.world, root) : [root]) {
        done.add(entity);
        this.refresh(entity);
      }
    }
    this.marked.clear();
  };

  /** Takes in what has been written to transforms too. A walker cannot wait, or it would be a frame behind its deck. */
  lookAhead(): void {
    this.catchUp();
    for (const solid of this.movers) this.follow(solid);
  }

  /** Nothing tells of a collider that the transform system has placed, as the tree's members do of a mesh. */
  followColliders(): void {
    this.catchUp();
    for (const solid of this.movers) if (solid.convex) this.follow(solid);
  }

  /** Brings along what a walker carries. */
  followWalker(walker: number): void {
    const load = this.loads.get(walker);
    if (load) for (const solid of load) this.follow(solid);
  }

  /** Passes what is solid, is in the mask, and is not at or below an ignored entity. */
  filter(settings: { mask: number }, isIgnored: (entity: number) => boolean): SolidFilter {
    return ({ entity, source }) => {
      if (!(source.solid && isInMask(source.layers, settings.mask))) return false;
      for (let above = entity; above; above = this.transforms[above]?.parent) if (isIgnored(above)) return false;
      return true;
    };
  }

  /** A change of tree comes in two steps for each member, so those wait until it is over. */
  private hearOfMesh(entity: number): void {
    const solid = this.index.meshes.get(entity);
    if (solid && !solid.leaf) this.mark(entity);
    else this.refresh(entity);
  }

  private refresh(entity: number): void {
    const { index, moved } = this;
    const transform = this.transforms[entity];
    let [carrier, isCovered, isStale] = [0, false, false];
    for (let node = transform; node; node = this.transforms[node.parent]) {
      if (carrier === 0 && this.walkers[node.entity]) carrier = node.entity;
      isCovered ||= this.colliders[node.entity] !== undefined;
      isStale ||= moved.has(node.entity);
    }
    const mesh = this.meshes[entity];
    const collider =
      transform && this.colliders[entity] && !isPrefab(this.world, entity) ? this.colliders[entity] : undefined;
    // One in the tree is kept even if it is not solid, since nothing tells of a change in that.
    const hasMesh =
      transform &&
      mesh &&
      !isCovered &&
      (mesh.solid || mesh.member !== -1) &&
      mesh.geometry.topology === 'triangles' &&
      this.meshesBySlot[mesh.slot] === mesh;
    if (!hasMesh) this.drop(index.meshes.get(entity));
    if (!collider) this.drop(index.colliders.get(entity));
    if (!hasMesh && !collider) return;

    const matrix = isStale ? this.compose(transform) : transform.worldFromObject;
    const old = (hasMesh ? index.meshes : index.colliders).get(entity);
    if (old && (old.source !== (collider ?? mesh) || old.carrier !== carrier)) this.drop(old);
    const solid = collider
      ? index.putCollider(entity, collider, this.standUp(entity, matrix), carrier)
      : index.putMesh(mesh, matrix, carrier, mesh.member >= 0 && !isStale);
    if (transform.isMoving || isStale) this.movers.add(solid);
    else this.movers.delete(solid);
    if (carrier) this.loads.set(carrier, (this.loads.get(carrier) ?? new Set<Solid>()).add(solid));
  }

  private follow(solid: Solid): void {
    const { entity, mesh, source, carrier } = solid;
    const transform = this.transforms[entity];
    if (!transform.isMoving && this.moved.size === 0) {
      this.refresh(entity);
      return;
    }
    const matrix = mesh ? this.compose(transform) : this.standUp(entity, this.compose(transform));
    if (isSameMatrix(matrix, solid.matrix)) return;
    if (mesh) this.index.putMesh(mesh, matrix, carrier, false);
    else this.index.putCollider(entity, source as ColliderData, matrix, carrier);
  }

  private drop(solid: Solid | undefined): void {
    if (!solid) return;
    this.index.drop(solid);
    this.movers.delete(solid);
    const load = this.loads.get(solid.carrier);
    if (load?.delete(solid) && load.size === 0) this.loads.delete(solid.carrier);
  }

  /** The very matrix that the transform system will work out, until the next call. It makes no new one. */
  private compose(transform: TransformState): Mat4 {
    for (let node = transform; node; node = this.transforms[node.parent]) lineage.push(node);
    for (let node = lineage.pop(); node; node = lineage.pop()) {
      mat4.fromRotationTranslationScale(node.parent ? local : composed, node.rotation, node.position, node.scale);
      if (node.parent) mat4.multiply(composed, composed, local);
    }
    // What is not a number is left for the transform system to report.
    const sum = composed[0] + composed[5] + composed[10] + composed[12] + composed[13] + composed[14];
    return Number.isFinite(sum) ? composed : transform.worldFromObject;
  }

  /** A walker's collider stays upright as its camera pitches. */
  private standUp(entity: number, m: Mat4): Mat4 {
    if (!this.walkers[entity] || (m[4] === 0 && m[6] === 0)) return m;
    const [x, y, z] = mat4.getScaling([0, 0, 0], m);
    mat4.scale(upright, mat4.fromYRotation(upright, Math.atan2(-m[2], m[0])), [x, y, z]);
    for (let k = 12; k < 15; k++) upright[k] = m[k];
    return upright;
  }
}

const keeperOf = perWorld((world) => new SolidKeeper(world));

/** The world's solids, with every change that was made by a call. */
export function keepSolids(world: World): SolidKeeper {
  const keeper = keeperOf(world);
  keeper.catchUp();
  return keeper;
}

/** For a change that nothing else tells of. */
export function markSolid(world: World, entity: number): void {
  keeperOf(world).mark(entity);
}

/** Says that the tree is worth keeping up, as it is for anything that is about to trace. */
export function wantTree(world: World): void {
  const { rasterizer, clock } = rendererOf(world);
  rasterizer.members.lastWanted = clock.frame;
}
