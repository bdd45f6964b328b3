import {
  addComponent,
  addEntity,
  addPrefab,
  hasComponent,
  onAdd,
  onRemove,
  query,
  removeComponent,
  removeEntity,
  type World,
} from 'bitecs';
import { mat4, quat } from 'gl-matrix';
import { checkOptions, checkVector, SightlineError } from '../src/errors.ts';
import { identityMatrix, type Mat4, type Quat, type Vec3 } from '../src/vectors.ts';
import { type Access, checkEntity, defineComponent, isPrefab } from './define.ts';
import { keepObserving } from './hooks.ts';
import { perWorld, rendererOf, type System } from './renderer.ts';

/**
 * Where an entity is, in its parent's space. Write to a moving entity's fields freely; move a static one with
 * `setTransform`.
 */
export interface TransformData {
  name: string;
  position: Vec3;
  rotation: Quat;
  scale: Vec3;
  /** An entity, or 0 for none. Change it with `setTransform`. */
  readonly parent: number;
  /** Written by the transform system. */
  readonly worldFromObject: Mat4;
  /** It or an ancestor has the `Moving` tag. Written by the transform system. */
  readonly isMoving: boolean;
}

/** Children are a linked list in plain fields, because bitECS's relations are slow to remove. */
export interface TransformState extends TransformData {
  entity: number;
  parent: number;
  isMoving: boolean;
  firstChild: number;
  previousSibling: number;
  nextSibling: number;
  /** It is not placed until its model wakes: see sleep.ts. */
  isAsleep?: boolean;
}

/** What `setTransform` takes, in the parent's space. */
export interface TransformChanges {
  name?: string;
  position?: Readonly<Vec3>;
  /** A quaternion. `lookRotation` makes one from a placement, and so from `placeByAngles`. */
  rotation?: Readonly<Quat>;
  scale?: number | Readonly<Vec3>;
  /** An entity with a `Transform`, or 0 for none. */
  parent?: number;
  /** Adds or removes the `Moving` tag. What moves is placed anew each frame, and stays out of the BSP tree. */
  moving?: boolean;
}

/** What `addTransform` takes, as do `addMesh`, `addLight` and `addScene`. */
export interface TransformOptions extends TransformChanges {
  /** An entity of your own to add to. Without it, a new one is made. */
  entity?: number;
}

export const TRANSFORM_CHANGES = ['name', 'position', 'rotation', 'scale', 'parent', 'moving'];
export const TRANSFORM_OPTIONS = ['entity', ...TRANSFORM_CHANGES];

class MovedEntities extends Set<number> {
  /** Hears of each mark, even of an entity that is marked already. */
  onMark: ((entity: number) => void) | undefined;
  override add(entity: number): this {
    this.onMark?.(entity);
    return super.add(entity);
  }
}

/** Entities whose matrices, and whose descendants', are out of date. */
export const movedEntities = perWorld(() => new MovedEntities());

/** Run once each as the transform system starts, and so after all that moves things, in whatever order. */
export const beforePlacing = perWorld(() => new Set<System>());

export const movingTag = perWorld((world) => {
  const tag = {};
  const markMoved = (entity: number): unknown => transforms.find(world, entity) && movedEntities(world).add(entity);
  for (const event of [onAdd, onRemove]) keepObserving(world, event(tag), markMoved);
  rendererOf(world).cleanUps.add(() => {
    for (const entity of [...query(world, [tag])]) removeComponent(world, entity, tag);
  });
  return tag;
});

export const TRANSFORM_ACCESS: Access = {
  fields: ['name', 'position', 'rotation', 'scale', 'parent'],
  add: (world, entity, options) => addTransform(world, { ...options, entity }),
  change: setTransform,
};

export const transforms = defineComponent<TransformState>('Transform', release, TRANSFORM_ACCESS);

function release(world: World, transform: TransformState): void {
  // Its children stay in the world, where they were.
  while (transform.firstChild !== 0) {
    const child = transforms.get(world, transform.firstChild);
    takeFieldsFrom(child, findWorldFromObject(world, child.entity));
    reparent(world, child, 0);
  }
  reparent(world, transform, 0);
  movedEntities(world).delete(transform.entity);
}

/** Any shear is lost. A mirror is put in the x scale. */
function takeFieldsFrom({ position, rotation, scale }: TransformData, matrix: Mat4): void {
  const mirror = mat4.determinant(matrix) < 0 ? -1 : 1;
  mat4.getTranslation(position, matrix);
  mat4.getScaling(scale, matrix);
  scale[0] *= mirror;
  const axes = [0, 1, 2].flatMap((column) => [0, 1, 2].map((row) => matrix[4 * column + row] / scale[column]));
  if (axes.every(Number.isFinite)) quat.normalize(rotation, quat.fromMat3(rotation, axes));
}

/** Works a matrix out now, from the entity's and its ancestors' fields, without waiting for the transform system. */
export function findWorldFromObject(world: World, entity: number): Mat4 {
  const matrix = identityMatrix();
  const local = identityMatrix();
  for (let node = transforms.find(world, entity); node; node = transforms.find(world, node.parent)) {
    mat4.multiply(matrix, mat4.fromRotationTranslationScale(local, node.rotation, node.position, node.scale), matrix);
  }
  return matrix;
}

function reparent(world: World, child: TransformState, parent: number): void {
  const store = transforms.storeOf(world);
  if (child.previousSibling !== 0) store[child.previousSibling].nextSibling = child.nextSibling;
  else if (child.parent !== 0) store[child.parent].firstChild = child.nextSibling;
  if (child.nextSibling !== 0) store[child.nextSibling].previousSibling = child.previousSibling;
  child.parent = parent;
  child.previousSibling = 0;
  child.nextSibling = parent === 0 ? 0 : store[parent].firstChild;
  if (child.nextSibling !== 0) store[child.nextSibling].previousSibling = child.entity;
  if (parent !== 0) store[parent].firstChild = child.entity;
  movedEntities(world).add(child.entity);
}

function toScale(scale: number | Readonly<Vec3>): Vec3 {
  return typeof scale === 'number' ? [scale, scale, scale] : scale && [scale[0], scale[1], scale[2]];
}

export function checkTransform(world: World, { entity, position, rotation, scale, parent }: TransformOptions): void {
  rendererOf(world);
  if (entity !== undefined) checkEntity(world, 'entity', entity);
  if (position !== undefined) checkVector('position', position, 3);
  if (scale !== undefined) checkVector('scale', toScale(scale), 3);
  if (rotation !== undefined) checkVector('rotation (a quaternion)', rotation, 4);
  if (rotation && quat.length(rotation) === 0)
    throw new SightlineError('rotation must be a unit quaternion, but is all zeros');
  if (!parent) return;
  transforms.get(world, parent);
  if (entity && isPrefab(world, parent) && !isPrefab(world, entity))
    throw new SightlineError(`entity ${parent} is a prefab, so only a prefab can be its child`);
  for (let ancestor = parent; entity && ancestor !== 0; ancestor = transforms.get(world, ancestor).parent) {
    if (ancestor === entity)
      throw new SightlineError(
        `entity ${parent} cannot be the parent of entity ${entity}: the parents would form a cycle`,
      );
  }
}

function applyChanges(
  world: World,
  transform: TransformState,
  { name, position, rotation, scale, parent }: TransformChanges,
): void {
  const { entity } = transform;
  transform.name = name ?? transform.name;
  if (position) transform.position = [position[0], position[1], position[2]];
  if (rotation) quat.normalize(transform.rotation, rotation);
  if (scale !== undefined) transform.scale = toScale(scale);
  if (parent !== undefined) reparent(world, transform, parent);
  movedEntities(world).add(entity);
}

function tagMoving(world: World, entity: number, moving: boolean | undefined): void {
  if (moving) addComponent(world, entity, movingTag(world));
  else if (moving === false) removeComponent(world, entity, movingTag(world));
}

/** Makes an entity with only a `Transform`, to be a parent of others. If it has one already, that is changed. */
export function addTransform(world: World, options: TransformOptions = {}): number {
  checkOptions('addTransform', options, TRANSFORM_OPTIONS);
  return ensureTransform(world, options);
}

/** As `addTransform`, for a caller whose options hold more than a transform's. */
export function ensureTransform(world: World, options: TransformOptions): number {
  checkTransform(world, options);
  const entity = options.entity ?? (isPrefab(world, options.parent ?? 0) ? addPrefab : addEntity)(world);
  const old = transforms.find(world, entity);
  const transform: TransformState = old ?? {
    entity,
    name: '',
    position: [0, 0, 0],
    rotation: [0, 0, 0, 1],
    scale: [1, 1, 1],
    parent: 0,
    worldFromObject: identityMatrix(),
    isMoving: false,
    firstChild: 0,
    previousSibling: 0,
    nextSibling: 0,
  };
  applyChanges(world, transform, options);
  if (!old) {
    // What a system adds after the transform system has run must not spend that frame at the origin.
    const { position, rotation, scale, parent, worldFromObject } = transform;
    mat4.fromRotationTranslationScale(worldFromObject, rotation, position, scale);
    if (parent !== 0) mat4.multiply(worldFromObject, transforms.get(world, parent).worldFromObject, worldFromObject);
    transforms.add(world, entity, transform);
  }
  tagMoving(world, entity, options.moving);
  return entity;
}

/** Moves any entity, static or not, or gives it another parent. What is not given stays as it is. */
export function setTransform(world: World, entity: number, changes: TransformChanges): void {
  const transform = transforms.get(world, entity);
  checkOptions('setTransform', changes, TRANSFORM_CHANGES);
  checkTransform(world, { ...changes, entity });
  applyChanges(world, transform, changes);
  tagMoving(world, entity, changes.moving);
}

/** What `setTransform` would need to make another transform the same as this one is now. */
export function copyTransform(world: World, transform: TransformState): Required<TransformChanges> {
  const { entity, name, position, rotation, scale, parent } = transform;
  return { name, position, rotation: [...rotation], scale, parent, moving: isTaggedMoving(world, entity) };
}

export function isTaggedMoving(world: World, entity: number): boolean {
  return hasComponent(world, entity, movingTag(world));
}

/** An entity and all its descendants: parents before their children, and children in the order that they were added. */
export function listDescendants(world: World, root: number): number[] {
  const found: number[] = [];
  for (const stack = [root]; stack.length > 0; ) {
    const transform = transforms.get(world, stack.pop() as number);
    found.push(transform.entity);
    for (let child = transform.firstChild; child !== 0; child = transforms.get(world, child).nextSibling)
      stack.push(child);
  }
  return found;
}

/** The first entity at or below `root` with that name, such as a node of a loaded model. */
export function findByName(world: World, root: number, name: string): number | undefined {
  return listDescendants(world, root).find((entity) => transforms.get(world, entity).name === name);
}

/** Removes an entity and everything below it. bitECS's own `removeEntity` leaves the children where they are. */
export function removeWithDescendants(world: World, root: number): void {
  for (const entity of listDescendants(world, root).reverse()) removeEntity(world, entity);
}

export function isAtOrBelow(world: World, entity: number, root: number): boolean {
  let node = transforms.find(world, entity);
  while (node && node.entity !== root) node = transforms.find(world, node.parent);
  return node !== undefined;
}
