// Saving a world to bytes, and loading them into the same world or another.
import { type ComponentRef, entityExists, type World } from 'bitecs';
import { REST_CLIP } from '../../components/animation.ts';
import { ELEMENT_TYPE } from '../../components/define.ts';
import { NOTHING, plainMaterialOf } from '../../components/mesh.ts';
import { sleepsOf } from '../../components/sleep.ts';
import { checkOptions, SightlineError } from '../../src/errors.ts';
import { nameAssets } from '../../src/saving/assets.ts';
import { readPacket, writePacket } from '../../src/saving/packet.ts';
import { decodeValue, encodeValue } from '../../src/saving/values.ts';
import { checkTables } from './saving/game-components.ts';
import { listKinds } from './saving/kinds.ts';
import { matchEntities } from './saving/match.ts';
import { outlineOf, readWorld, type SavedWorld, type Scope, stampEntity } from './saving/read-world.ts';
import { WorldWriter } from './saving/write-world.ts';

/** What `saveWorld` and `loadWorld` take. Give both the same. */
export interface SaveOptions {
  /**
   * The scenes, geometries, materials, textures, panoramas, clips and paths that the world uses, by name, in objects and
   * lists nested as you like. A save holds only their names. A scene stands for all that is in it.
   */
  assets?: object;
  /** The game's own components and relations, by name. Sightline's are saved without being asked for. */
  components?: Record<string, ComponentRef>;
  /** Entities that a save leaves out and a load leaves alone, with their descendants. */
  skip?: (entity: number) => boolean;
}

function readOptions(caller: string, world: World, options: SaveOptions): Scope & { assets: Map<string, object> } {
  checkOptions(caller, options, ['assets', 'components', 'skip']);
  const { assets = {}, components = {}, skip = () => false } = options;
  const named = nameAssets(assets);
  // No name of a game's starts with a slash, unless it has named something with the empty string.
  named.set('/plain material', plainMaterialOf(world)).set('/no geometry', NOTHING).set('/rest clip', REST_CLIP);
  if (typeof components !== 'object' || !components || Array.isArray(components))
    throw new SightlineError('components must be an object that names them, such as { Health, Enemy }');
  for (const [name, component] of Object.entries(components)) {
    if (Object(component) !== component)
      throw new SightlineError(`components.${name} is ${component}, not a component`);
    if (Object.getOwnPropertyDescriptor(component, ELEMENT_TYPE)?.get)
      throw new SightlineError(
        `components.${name} is Sightline's own, which is saved without being listed: leave it out`,
      );
  }
  if (typeof skip !== 'function') throw new SightlineError(`skip must be a function of an entity, but is ${skip}`);
  return { assets: named, components, skip, kinds: listKinds() };
}

/**
 * The world as bytes, for `loadWorld`: every entity that has a component of Sightline's, or one in `components`. It
 * refuses an entity that uses something which is not in `assets`.
 */
export function saveWorld(world: World, options: SaveOptions = {}): Uint8Array<ArrayBuffer> {
  const scope = readOptions('saveWorld', world, options);
  const { elapsed, entities, tables } = readWorld(world, scope);
  const names = new Map(Array.from(scope.assets, ([name, asset]) => [asset, name] as const).reverse());
  for (const entity of entities) stampEntity(world, entity);
  const text = JSON.stringify({
    elapsed,
    entities: entities.map((entity) => {
      const name = entity.pose?.name;
      return encodeValue(entity, names, `entity ${entity.id}${name ? ` ("${name}")` : ''}`);
    }),
    tables: tables.map((table) => encodeValue({ ...table, bytes: undefined }, names, `components.${table.name}`)),
  });
  return writePacket([new TextEncoder().encode(text), ...tables.map(({ bytes }) => bytes)]);
}

function readSave(bytes: Uint8Array, { assets, components }: ReturnType<typeof readOptions>): SavedWorld {
  const [text, ...blocks] = readPacket(bytes);
  const saved = decodeValue(JSON.parse(new TextDecoder().decode(text)), assets) as SavedWorld;
  for (const [k, table] of saved.tables.entries()) table.bytes = blocks[k];
  checkTables(saved.tables, components);
  for (const { model } of saved.entities) {
    if (!model || (model.scene.nodes && model.outline === outlineOf(model.scene))) continue;
    const [name] = [...assets].find(([, asset]) => asset === model.scene) ?? [];
    throw new SightlineError(`assets.${name} is not the scene that was saved, which had ${model.outline}`);
  }
  return saved;
}

/** Bytes with a right checksum may still not be what `saveWorld` wrote, and then anything may go wrong with them. */
function blameSave<Result>(use: () => Result): Result {
  try {
    return use();
  } catch (cause) {
    if (cause instanceof SightlineError) throw cause;
    throw new SightlineError(`the save is damaged, or an observer failed while it was loaded: ${cause}`, { cause });
  }
}

/**
 * Makes a world what it was when `saveWorld` gave these bytes, be it that world or another. An entity that is still there
 * keeps its id, one that has gone is made again, and one that came later is removed. It returns the entity here for each
 * id in the save. If the save is refused, the world is as it was.
 */
export function loadWorld(
  world: World,
  bytes: Uint8Array | ArrayBuffer,
  options: SaveOptions = {},
): Map<number, number> {
  const scope = readOptions('loadWorld', world, options);
  if (!(bytes instanceof Uint8Array || bytes instanceof ArrayBuffer))
    throw new SightlineError(
      `bytes must be a Uint8Array or an ArrayBuffer from saveWorld, but is of type ${typeof bytes}`,
    );
  const saved = blameSave(() => readSave(new Uint8Array(bytes), scope));
  // A model that sleeps is not placed, whatever is written to it.
  for (const { wake } of [...sleepsOf(world).values()]) wake();
  const before = readWorld(world, scope);
  const present = before.entities.map(({ id }) => id);
  const writer = new WorldWriter(world, scope, saved, matchEntities(before.entities, saved.entities));
  try {
    blameSave(() => writer.write(present));
  } catch (error) {
    const survivors = present.filter((id) => entityExists(world, id) && !writer.made.has(id));
    new WorldWriter(world, scope, before, new Map(survivors.map((id) => [id, id]))).write(writer.made);
    throw error;
  }
  return writer.ids;
}
