import {
  addComponent,
  entityExists,
  getRelationTargets,
  hasComponent,
  IsA,
  onAdd,
  onGet,
  onSet,
  Prefab,
  query,
  removeComponent,
  type World,
} from 'bitecs';
import { checkOptions, SightlineError } from '../src/errors.ts';
import { hearLast, hideWhile, keepObserving } from './hooks.ts';
import { perWorld, rendererOf } from './renderer.ts';

/**
 * A bitECS component, and its data: `Camera[entity]` is that entity's camera. It is a plain array of records, so it
 * takes any id, versioned ones too, and an id that is used again gets a new record and inherits nothing.
 */
export type ComponentStore<Data> = readonly Data[];

/** How bitECS's own `addComponent`, `set`, `getComponent` and `IsA` reach a component. */
export interface Access {
  /** The fields of a record that are also options of `add`. They are what `getComponent` gives, and `IsA` hands down. */
  fields: readonly string[];
  /** Checks its options and adds the component. A bare `addComponent` gives it none. */
  add(world: World, entity: number, options: object): void;
  /** What `set` does to a record that is there. Unless given, `add` is called with the changes over the old fields. */
  change?(world: World, entity: number, changes: object): void;
}

export interface Component<Data> {
  name: string;
  storeOf(world: World): ComponentStore<Data>;
  /** Takes the place of any that the entity had. Observers see the record at once, so it must be complete. */
  add(world: World, entity: number, data: Data): Data;
  /** Refuses an entity that has none. */
  get(world: World, entity: number): Data;
  find(world: World, entity: number): Data | undefined;
  /** A live array, with no prefabs in it: copy it before adding or removing any. */
  entities(world: World): readonly number[];
  /** For a component whose system is optional: the function that brings that to a world brings this too. */
  allow(world: World, access: Access): void;
}

/** For each component that a world has used, what drops an entity's record. */
const dropsOf = perWorld((world) => {
  const drops: ((entity: number) => void)[] = [];
  hearLast(world, (entity) => {
    for (const drop of drops) drop(entity);
  });
  return drops;
});

/** Each of bitECS's serializers that writes data starts by reading this, to learn the type of an array's elements. */
export const ELEMENT_TYPE = Symbol.for('bitecs-arr');

/**
 * `release` frees what a record holds, however it goes: by bitECS's `removeEntity`, `removeComponent` or `resetWorld`,
 * or with the renderer. It runs after a game's observers, so that they can still read the record.
 *
 * In place of an `Access`, give the name of the function that adds the component. Until `allow` is called for a world,
 * `addComponent` and `set` are refused there, by that name.
 */
export function defineComponent<Data>(
  name: string,
  release?: (world: World, data: Data) => void,
  way: Access | string = `add${name}`,
): Component<Data> {
  const stateOf = perWorld(
    (): {
      way: Access | string;
      /** A query takes longer than most systems. Its result takes in new entities, so it is kept until one leaves. */
      entities?: readonly number[];
      /** The entity that `set` is changing. Its observers must not hear of a removal. */
      changing?: number;
    } => ({ way }),
  );

  const storeOf = perWorld((world) => {
    const store: Data[] = [];
    const state = stateOf(world);
    const drop = (entity: number): void => {
      if (store[entity] === undefined) return;
      release?.(world, store[entity]);
      delete store[entity];
      state.entities = undefined;
    };
    const read = (entity: number): object | undefined => {
      const data = store[entity];
      return data && copyFields(data, (state.way as Access).fields ?? Object.keys(data));
    };
    const findAccess = (): Access => {
      if (typeof state.way === 'object') return state.way;
      throw new SightlineError(`bitECS's addComponent and set cannot make ${name} here: call ${state.way}`);
    };
    const create = (entity: number, options?: object): void => {
      try {
        const inherited = read(findBase(world, entity, store));
        hideWhile(world, entity, store, () => findAccess().add(world, entity, { ...inherited, ...options }));
      } catch (error) {
        removeComponent(world, entity, store);
        state.entities = undefined;
        throw error;
      }
    };
    const change = (entity: number, changes: object): void => {
      const access = findAccess();
      state.changing = entity;
      try {
        if (access.change) access.change(world, entity, changes);
        else access.add(world, entity, { ...read(entity), ...changes });
      } finally {
        state.changing = undefined;
      }
    };

    dropsOf(world).push(drop);
    hearLast(world, (entity) => hasComponent(world, entity, store) || drop(entity), store);
    keepObserving(world, onAdd(store), (entity) => store[entity] === undefined && create(entity));
    keepObserving(world, onGet(store), read);
    keepObserving(world, onSet(store), (entity, values) => {
      checkOptions(`set(${name})`, values, Object.keys(values ?? {}));
      // A prefab is in no query, so nothing was heard when it got the component.
      (store[entity] === undefined ? create : change)(entity, values);
    });
    const { cleanUps, resets } = rendererOf(world);
    const listHolders = (): number[] => Object.keys(store).map(Number);
    resets.add(() => {
      listHolders().forEach(drop);
      state.entities = undefined;
    });
    cleanUps.add(() => {
      for (const entity of listHolders()) if (store[entity] !== undefined) removeComponent(world, entity, store);
    });
    return Object.defineProperty(store, ELEMENT_TYPE, {
      get(): never {
        throw new SightlineError(`bitECS cannot serialize ${name} by itself: use saveWorld, from sightline/gameplay`);
      },
    });
  });

  return {
    name,
    storeOf,
    add(world, entity, data) {
      checkEntity(world, 'entity', entity);
      const store = storeOf(world);
      const old = store[entity];
      if (old !== undefined) {
        if (stateOf(world).changing !== entity) removeComponent(world, entity, store);
        else if (release) release(world, old);
        else return Object.assign(old as object, data);
      }
      store[entity] = data;
      addComponent(world, entity, store);
      return data;
    },
    get(world, entity) {
      const data = storeOf(world)[entity];
      if (data === undefined) throw new SightlineError(`entity ${entity} has no ${name} component`);
      return data;
    },
    find: (world, entity) => storeOf(world)[entity],
    entities(world) {
      const state = stateOf(world);
      state.entities ??= query(world, [storeOf(world)]) as readonly number[];
      return state.entities;
    },
    allow(world, access) {
      stateOf(world).way = access;
    },
  };
}

/** Some fields of a record. Lists are copied, and anything else is shared. */
export function copyFields(data: object, fields: readonly string[]): Record<string, unknown> {
  const copy: Record<string, unknown> = {};
  for (const field of fields) {
    const value = (data as typeof copy)[field];
    copy[field] = Array.isArray(value) ? [...value] : value;
  }
  return copy;
}

/** The first entity with a record in that store of which this one is an instance, by `IsA`; or 0. */
export function findBase(world: World, entity: number, store: ComponentStore<unknown>): number {
  return getRelationTargets(world, entity, IsA).find((base) => store[base]) ?? 0;
}

export function isPrefab(world: World, entity: number): boolean {
  return hasComponent(world, entity, Prefab);
}

export function checkEntity(world: World, name: string, entity: number): void {
  if (!entityExists(world, entity)) throw new SightlineError(`${name} ${entity} is not in this world`);
}
