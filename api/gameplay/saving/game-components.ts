// A game's own components in a save. Columns of numbers and strings go through bitECS's SoA serializer; records, which
// that would turn into NaN, are kept as they are. Each pair of a relation and a target is a component to itself.
import {
  addComponent,
  type ComponentRef,
  getRelationTargets,
  hasComponent,
  isRelation,
  removeComponent,
  type World,
} from 'bitecs';
import { $ref, $str, createSoADeserializer, createSoASerializer } from 'bitecs/serialization';
import { ELEMENT_TYPE } from '../../../components/define.ts';
import { SightlineError } from '../../../src/errors.ts';
import { mapFields } from '../../../src/saving/values.ts';

export type GameComponents = Record<string, ComponentRef>;

/** One component's part of a save. */
export interface Table {
  name: string;
  /** Given for a relation. */
  target?: number;
  /** Its fields and their types, which must be the same when it is loaded. */
  layout: string;
  holders: number[];
  /** One for each holder, if it is an array of records. */
  records?: unknown[];
  bytes: Uint8Array<ArrayBuffer>;
}

const FIRST_BUFFER_BYTES = 4096;

type Column = unknown[] & { [ELEMENT_TYPE]?: Column | (() => Column) };

function isColumn(value: unknown): value is Column {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function describeType(column: unknown): string {
  if (!isColumn(column)) return typeof column;
  const element = column[ELEMENT_TYPE];
  if (element) return `${describeType(typeof element === 'function' ? element() : element)}[]`;
  const brand = Object.getOwnPropertySymbols(column).find(({ description }) =>
    /^bitecs-\w{2,3}$/.test(`${description}`),
  );
  return brand?.description ?? column.constructor.name;
}

function describeLayout(component: ComponentRef): string {
  // Of an array, bitECS's `aos` gives the fields' types under names that are not entities.
  const names = ArrayBuffer.isView(component) ? [] : Object.keys(component).filter((key) => Number.isNaN(Number(key)));
  return [describeType(component), ...names.map((name) => `${name}: ${describeType(component[name])}`)].join(', ');
}

function checkColumns(name: string, component: ComponentRef, holders: number[]): void {
  for (const [field, column] of isColumn(component) ? [] : Object.entries(component)) {
    if (!isColumn(column)) throw new SightlineError(`components.${name}.${field} must be an array, by entity`);
    const type = ELEMENT_TYPE in column ? 'object' : $str in column ? 'string' : 'number';
    const odd = holders.find((entity) => column[entity] !== undefined && typeof column[entity] !== type);
    if (odd !== undefined)
      throw new SightlineError(
        `${name}.${field}[${odd}] is of type ${typeof column[odd]}, not ${type}: keep a flag as 0 or 1, and declare text with str and lists with array, from bitecs/serialization`,
      );
  }
}

/** Unless it is given a buffer, the serializer takes 100 MB for one. */
function serialize(component: ComponentRef, holders: number[]): Uint8Array<ArrayBuffer> {
  for (let size = FIRST_BUFFER_BYTES; ; size *= 8) {
    const serializer = createSoASerializer([component], { buffer: new ArrayBuffer(size) });
    try {
      return new Uint8Array(serializer(holders));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
}

function readTable(name: string, component: ComponentRef, holders: number[]): Table {
  const table = { name, layout: describeLayout(component), holders };
  if (Array.isArray(component) && holders.some((entity) => typeof component[entity] !== 'number'))
    return { ...table, records: holders.map((entity) => component[entity]), bytes: new Uint8Array() };
  checkColumns(name, component, holders);
  return { ...table, bytes: serialize(component, holders) };
}

export function readTables(world: World, components: GameComponents, entities: number[]): Table[] {
  return Object.entries(components).flatMap(([name, component]) => {
    if (!isRelation(component)) {
      const holders = entities.filter((entity) => hasComponent(world, entity, component));
      return holders.length > 0 ? readTable(name, component, holders) : [];
    }
    const subjects = new Map<number, number[]>();
    for (const entity of entities) {
      for (const target of getRelationTargets(world, entity, component)) {
        if (typeof target !== 'number') throw new SightlineError(`${name}'s targets must be entities, to be saved`);
        if (!subjects.get(target)?.push(entity)) subjects.set(target, [entity]);
      }
    }
    return Array.from(subjects, ([target, holders]) => ({ ...readTable(name, component(target), holders), target }));
  });
}

export function checkTables(tables: Table[], components: GameComponents): void {
  for (const { name, target, layout } of tables) {
    if (!Object.hasOwn(components, name))
      throw new SightlineError(`the save needs "${name}", which is not in components`);
    if (isRelation(components[name]) !== (target !== undefined))
      throw new SightlineError(`components.${name} is a relation either here or in the save, but not in both`);
    const here = describeLayout(target === undefined ? components[name] : components[name](target));
    if (here !== layout) throw new SightlineError(`components.${name} is (${here}), but was saved as (${layout})`);
  }
}

/** Changes the entities in a value, by the type that bitECS was told for it. */
function relink(value: unknown, type: unknown, find: (saved: number) => number): unknown {
  if (!isColumn(type) || value === undefined || value === null) return value;
  if ($ref in type) return find(value as number);
  const element = type[ELEMENT_TYPE];
  if (element && Array.isArray(value))
    return value.map((item) => relink(item, typeof element === 'function' ? element() : element, find));
  const fields = type as unknown as Record<string, unknown>;
  const isTyped = typeof value === 'object' && !Array.isArray(value) && Object.keys(value).some((key) => fields[key]);
  return isTyped ? mapFields(value, (item, key) => relink(item, fields[key], find)) : value;
}

/** Gives each holder its data and then the component, so that observers see the data. Returns what it has given to whom. */
export function writeTables(
  world: World,
  components: GameComponents,
  tables: Table[],
  ids: Map<number, number>,
): Map<ComponentRef, Set<number>> {
  const find = (saved: number): number => ids.get(saved) ?? saved;
  // The serializer reads a versioned id back without its sign.
  const unsignedIds = new Map(Array.from(ids, ([saved, entity]) => [saved >>> 0, entity]));
  const given = new Map<ComponentRef, Set<number>>();
  for (const { name, target, holders, records, bytes } of tables) {
    const component = target === undefined ? components[name] : components[name](find(target));
    if (records)
      for (const [k, saved] of holders.entries()) component[find(saved)] = relink(records[k], component, find);
    else createSoADeserializer([component])(bytes.buffer, unsignedIds);
    given.set(component, new Set(holders.map(find)));
  }
  for (const [component, entities] of given) for (const entity of entities) addComponent(world, entity, component);
  return given;
}

/** Takes from an entity each of the components that `writeTables` did not give it. */
export function removeOthers(
  world: World,
  components: GameComponents,
  entity: number,
  given: Map<ComponentRef, Set<number>>,
): void {
  for (const each of Object.values(components)) {
    const pairs = isRelation(each) ? getRelationTargets(world, entity, each).map((target) => each(target)) : [each];
    for (const component of pairs) if (!given.get(component)?.has(entity)) removeComponent(world, entity, component);
  }
}
