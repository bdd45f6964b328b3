// Makes a world what a save says, touching only what differs. Nothing is removed until all else has been accepted, so a
// refusal can be undone by writing what was there before.
import { addComponent, addEntity, addPrefab, entityExists, removeComponent, removeEntity, type World } from 'bitecs';
import { aimUntilDrawn, cameras } from '../../../components/camera.ts';
import { daylights } from '../../../components/daylight.ts';
import { lifeOf } from '../../../components/hooks.ts';
import { levelLights, retakeSurfaces } from '../../../components/level-light.ts';
import { models } from '../../../components/model.ts';
import { getClock } from '../../../components/renderer.ts';
import { ensureTransform, movingTag, transforms } from '../../../components/transform.ts';
import { SightlineError } from '../../../src/errors.ts';
import { isSameValue, mapFields } from '../../../src/saving/values.ts';
import { breakTrack } from '../../../systems/trigger.ts';
import { addScene } from '../../core/add-scene.ts';
import { setBakedLight } from '../../core/baked-light.ts';
import { addLevelLight } from '../levels.ts';
import { removeOthers, writeTables } from './game-components.ts';
import type { Find, Kind } from './kinds.ts';
import { listMembers, relinkMembers } from './members.ts';
import { readPose, type SavedEntity, type SavedModel, type SavedWorld, type Scope, stamps } from './read-world.ts';

export class WorldWriter {
  /** From ids in the save to ids here. It starts with those that were matched, and ends with all. */
  readonly ids: Map<number, number>;
  /** Every entity that this has added to the world. */
  readonly made = new Set<number>();
  private readonly world: World;
  private readonly scope: Scope;
  private readonly saved: SavedWorld;
  /** The entities here that the save takes the place of. */
  private present = new Set<number>();
  private readonly byId: Map<number, SavedEntity>;
  /** For each member of a model, that model's root. */
  private readonly roots = new Map<number, SavedEntity>();
  private readonly built = new Set<SavedEntity>();
  private readonly placed = new Set<SavedEntity>();

  constructor(world: World, scope: Scope, saved: SavedWorld, matches: Map<number, number>) {
    this.world = world;
    this.scope = scope;
    this.saved = saved;
    this.ids = matches;
    this.byId = new Map(saved.entities.map((each) => [each.id, each]));
    for (const root of saved.entities)
      for (const id of Object.values(root.model?.members ?? {})) this.roots.set(id, root);
  }

  write(present: Iterable<number>): void {
    const { world, scope, saved } = this;
    this.present = new Set(present);
    const [meshKind, lightKind, ...otherKinds] = scope.kinds;
    const withMeshes = saved.entities.filter(({ slot }) => slot !== undefined);
    for (const each of withMeshes.sort((a, b) => (a.slot as number) - (b.slot as number))) {
      this.placeWithAncestors(each);
      this.writeKind(meshKind, each);
    }
    for (const each of saved.entities) this.placeWithAncestors(each);
    const kept = new Set(this.ids.values());
    const replaced = [...this.present, ...[...this.made].filter((entity) => !scope.skip(entity))];
    const unwanted = replaced.filter((entity) => !kept.has(entity));

    for (const each of saved.entities) this.writeKind(lightKind, each);
    for (const each of saved.entities) if (each.model) this.finishModel(each, each.model);
    this.clearDaylight([...kept, ...unwanted]);
    for (const kind of otherKinds) for (const each of saved.entities) this.writeKind(kind, each);
    // Adding a camera, a light or controls may have turned an entity, or tagged it as moving.
    for (const each of saved.entities) this.place(each);
    for (const { target } of saved.tables) if (target !== undefined) this.find(target);
    const given = writeTables(world, scope.components, saved.tables, this.ids);

    for (const each of saved.entities)
      this.finish(each, (entity) => removeOthers(world, scope.components, entity, given));
    // A game's observers may add entities meanwhile, which must not be taken for those whose ids they get.
    const lives = unwanted.map((entity) => lifeOf(world, entity));
    for (let k = unwanted.length - 1; k >= 0; k--)
      if (lifeOf(world, unwanted[k]) === lives[k]) removeEntity(world, unwanted[k]);
    getClock(world).elapsed = saved.elapsed;
  }

  /** An entity that was skipped is taken to have the same id here. */
  private readonly find: Find = (id, fallback) => {
    const entity =
      this.ids.get(id) ?? (entityExists(this.world, id) && !this.present.has(id) && !this.made.has(id) ? id : fallback);
    if (entity === undefined)
      throw new SightlineError(`the save refers to entity ${id}, which was skipped, and is not in this world`);
    return entity;
  };

  private placeWithAncestors(saved: SavedEntity): void {
    const line: SavedEntity[] = [];
    let next: SavedEntity | undefined = saved;
    for (; next && !this.placed.has(next); next = this.byId.get(next.pose?.parent ?? 0)) {
      this.placed.add(next);
      line.push(next);
    }
    for (const each of line.reverse()) {
      this.ensureEntity(each);
      this.place(each);
      this.build(each);
    }
  }

  private ensureEntity(saved: SavedEntity): void {
    const root = this.roots.get(saved.id);
    if (root && !this.built.has(root)) this.build(root);
    if (this.ids.has(saved.id)) return;
    const entity = (saved.isPrefab ? addPrefab : addEntity)(this.world);
    this.ids.set(saved.id, entity);
    this.made.add(entity);
  }

  private place({ id, pose, isMoving }: SavedEntity): void {
    const { world } = this;
    const entity = this.find(id);
    const wanted = pose && { ...pose, parent: pose.parent && this.find(pose.parent) };
    const old = readPose(world, entity);
    if (wanted && !isSameValue(wanted, old)) {
      ensureTransform(world, { ...wanted, entity, parent: wanted.parent === old?.parent ? undefined : wanted.parent });
      // It has been normalised, which may change its last bits.
      Object.assign(transforms.get(world, entity).rotation, wanted.rotation);
    }
    (isMoving ? addComponent : removeComponent)(world, entity, movingTag(world));
  }

  /** Adds a root's scene unless it has it, and matches its members. */
  private build(root: SavedEntity): void {
    const { world, ids } = this;
    if (!root.model || this.built.has(root)) return;
    this.built.add(root);
    this.ensureEntity(root);
    const entity = this.find(root.id);
    const isNew = !models.find(world, entity);
    if (isNew) addScene(world, root.model.scene, { entity });
    // Probes see a level as it stands when they are made, and a game makes them before any door has moved.
    const hasLightmaps = root.model.scene.nodes.some(({ parts }) => parts.some(({ material }) => material.lightmap));
    if (isNew && root.values.LevelLight && hasLightmaps) addLevelLight(world, entity);
    for (const [role, member] of Object.entries(listMembers(world, models.get(world, entity)))) {
      if (isNew) this.made.add(member);
      const id = root.model.members[role];
      if (this.byId.has(id)) ids.set(id, member);
    }
  }

  private finishModel({ id }: SavedEntity, { members, morphWeights, bakedLight }: SavedModel): void {
    const { world } = this;
    const entity = this.find(id);
    const model = models.get(world, entity);
    const here = listMembers(world, model);
    const wanted = mapFields<number, number>(members, (member, role) => this.ids.get(member) ?? here[role]);
    const hasRegained = Object.keys(wanted).some((role) => wanted[role] !== here[role]);
    if (hasRegained) relinkMembers(world, model, { ...here, ...wanted });
    model.morphWeights = [...morphWeights];
    if (hasRegained || bakedLight !== (model.baked && model.bakedFrom)) setBakedLight(world, entity, bakedLight);
    for (let above = entity; hasRegained && above !== 0; above = transforms.get(world, above).parent)
      if (levelLights.find(world, above)) retakeSurfaces(world, above);
    // Other lightmapped meshes have come below it since, which its probes must see too.
    if (levelLights.find(world, entity) && retakeSurfaces(world, entity)) addLevelLight(world, entity);
  }

  /** A world has one daylight, so the old one must go before the new one comes. */
  private clearDaylight(entities: number[]): void {
    const lit = this.saved.entities.filter(({ values }) => values.Daylight).map(({ id }) => this.find(id));
    for (const entity of [...daylights.entities(this.world)]) {
      if (!lit.includes(entity) && entities.includes(entity))
        removeComponent(this.world, entity, daylights.storeOf(this.world));
    }
  }

  private writeKind({ component, read, write, holdsEntities }: Kind, { id, values }: SavedEntity): void {
    const saved = values[component.name];
    if (!saved) return;
    const entity = this.find(id);
    const isSame = !holdsEntities && component.find(this.world, entity) && isSameValue(read(this.world, entity), saved);
    if (!isSame) write(this.world, entity, saved, this.find);
  }

  private finish({ id, stamp, pose, values }: SavedEntity, removeTheirs: (entity: number) => void): void {
    const { world } = this;
    const entity = this.find(id);
    // A game's observer may have removed it.
    if (!entityExists(world, entity)) return;
    removeTheirs(entity);
    for (const { component } of this.scope.kinds) {
      if (!values[component.name] && component.find(world, entity))
        removeComponent(world, entity, component.storeOf(world));
    }
    if (!pose) removeComponent(world, entity, transforms.storeOf(world));
    if (stamp !== undefined) stamps.set(lifeOf(world, entity), stamp);
    const camera = cameras.find(world, entity);
    if (camera) aimUntilDrawn(world, camera);
    breakTrack(world, entity);
  }
}
