// Reads: Trigger, Collider, WalkControls, Transform.
// Writes: Trigger's inside, entered and left.
// The test itself: src/collision/overlap.ts.
import type { World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { perWorld } from '../components/renderer.ts';
import { keepSolids } from '../components/solids.ts';
import { isAtOrBelow, type TransformState, transforms } from '../components/transform.ts';
import { type TriggerData, triggers } from '../components/trigger.ts';
import { type WalkState, walkControls } from '../components/walk-controls.ts';
import { moved, UP } from '../src/collision/arithmetic.ts';
import { type BoxNode, BoxTree } from '../src/collision/box-tree.ts';
import { boundConvex, type Convex, createCapsule, createConvex, placeConvex } from '../src/collision/convex.ts';
import { touchesOnTheWay } from '../src/collision/overlap.ts';
import { type Box, emptyBox, pathOfBox } from '../src/collision/search.ts';
import { isInMask } from '../src/collision/solids.ts';
import type { Trail } from '../src/collision/walk.ts';
import type { Vec3 } from '../src/vectors.ts';

const STILL: Vec3 = [0, 0, 0];

/** What is remembered of a body or a trigger from one frame to the next. */
interface Track {
  /** By which an entity is told from an earlier one with its id. */
  transform: TransformState;
  /** Its middle. Undefined after a teleport. */
  last: Vec3 | undefined;
  isSeen: boolean;
}

interface Zone extends Track {
  trigger: TriggerData;
  convex: Convex;
  motion: Vec3;
  leaf: BoxNode<Zone> | undefined;
  /** Each body that has touched it in this frame, and whether it still does. */
  touches: Map<number, boolean>;
}

const watchOf = perWorld(() => ({
  zones: new Map<number, Zone>(),
  tree: new BoxTree<Zone>(),
  bodies: new Map<number, Track>(),
}));

const box = emptyBox();

/** Says that an entity did not pass through what lies between where it was and where it is. */
export function breakTrack(world: World, entity: number): void {
  const { zones, bodies } = watchOf(world);
  for (const track of [zones.get(entity), bodies.get(entity)]) if (track) track.last = undefined;
}

/** Says that an entity is the very one that triggers list as inside, as after a load, and so has not just come in. */
export function resumeTrack(world: World, entity: number): void {
  watchOf(world).bodies.set(entity, { transform: transforms.get(world, entity), last: undefined, isSeen: false });
}

/** Tells each `Trigger` which walkers and colliders have touched it, at any time since the last frame. */
export function triggerSystem(world: World): void {
  const { zones, tree, bodies } = watchOf(world);
  placeZones(world);
  const newcomers = new Set<number>();
  const meet = (entity: number, convex: Convex, layers: number): void => {
    const transform = transforms.get(world, entity);
    let track = bodies.get(entity);
    if (track?.transform !== transform) {
      track = { transform, last: undefined, isSeen: true };
      bodies.set(entity, track);
      newcomers.add(entity);
    }
    const way = advance(world, track, convex.centre);
    tree.search(pathOfBox(boundWay(convex, way), 0), (zone) => {
      if (!isInMask(layers, zone.trigger.mask) || isAtOrBelow(world, zone.transform.entity, entity)) return;
      if (touchesOnTheWay(convex, STILL, zone.convex)) zone.touches.set(entity, true);
      else if (passesThrough(convex, way, zone)) zone.touches.set(entity, false);
    });
  };
  if (zones.size > 0) {
    const { colliders } = keepSolids(world).index;
    for (const { entity, convex, source } of colliders.values()) meet(entity, convex as Convex, source.layers);
    for (const entity of walkControls.entities(world)) {
      const walker = walkControls.get(world, entity);
      const transform = transforms.find(world, entity);
      if (transform && !colliders.has(entity)) meet(entity, createCapsule(walker, findFeet(walker, transform)), 1);
    }
  }
  for (const entity of walkControls.entities(world))
    walkControls.get(world, entity).trail = zones.size > 0 ? [] : undefined;
  for (const [entity, track] of bodies) {
    if (!track.isSeen) bodies.delete(entity);
    track.isSeen = false;
  }
  for (const zone of zones.values()) report(zone, newcomers);
}

function placeZones(world: World): void {
  const { zones, tree } = watchOf(world);
  for (const [entity, { trigger, transform, leaf }] of zones) {
    if (triggers.find(world, entity) === trigger && transforms.find(world, entity) === transform) continue;
    if (leaf) tree.remove(leaf);
    zones.delete(entity);
  }
  for (const entity of triggers.entities(world)) {
    const transform = transforms.find(world, entity);
    if (!transform) continue;
    const zone = zones.get(entity) ?? createZone(triggers.get(world, entity), transform);
    zones.set(entity, zone);
    placeConvex(zone.convex, zone.trigger, transform.worldFromObject);
    const way = advance(world, zone, zone.convex.centre);
    zone.motion = way.includes(undefined) ? STILL : moved(zone.convex.centre, way[0] as Vec3, -1);
    if (zone.leaf) tree.move(zone.leaf, boundWay(zone.convex, way));
    else zone.leaf = tree.add(zone, boundWay(zone.convex, way));
  }
}

function createZone(trigger: TriggerData, transform: TransformState): Zone {
  const convex = createConvex();
  return {
    transform,
    last: undefined,
    isSeen: true,
    trigger,
    convex,
    motion: STILL,
    leaf: undefined,
    touches: new Map(),
  };
}

function findFeet({ eyeHeight }: WalkState, { worldFromObject: m }: TransformState): Vec3 {
  return moved([m[12], m[13], m[14]], UP, -eyeHeight);
}

/** The way that a shape's middle has come: by its walker's strides if it has one, and otherwise straight. */
function advance(world: World, track: Track, centre: Vec3): Trail {
  const { last } = track;
  track.last = [centre[0], centre[1], centre[2]];
  track.isSeen = true;
  for (let node = transforms.find(world, track.transform.entity); node; node = transforms.find(world, node.parent)) {
    const walker = walkControls.find(world, node.entity);
    if (!walker) continue;
    const offset = moved(centre, findFeet(walker, node), -1);
    const strides = (walker.trail ?? []).map((feet) => feet && moved(feet, offset, 1));
    const end = strides.at(-1);
    return end && vec3.distance(end, centre) <= walker.radius ? strides : [...strides, undefined, centre];
  }
  return last ? [last, centre] : [centre];
}

function boundWay(convex: Convex, way: Trail): Box {
  boundConvex(box, convex);
  for (let axis = 0; axis < 3; axis++) {
    const reach = box[axis + 3] - convex.centre[axis];
    for (const point of way) {
      if (!point) continue;
      box[axis] = Math.min(box[axis], point[axis] - reach);
      box[axis + 3] = Math.max(box[axis + 3], point[axis] + reach);
    }
  }
  return box;
}

function passesThrough(convex: Convex, way: Trail, zone: Zone): boolean {
  // The zone stays where it has ended up, and the body is given the motion that the zone had yet to make.
  const points = way.map((point, k) => point && moved(point, zone.motion, 1 - k / (way.length - 1)));
  return points.some((centre, k) => {
    const from = points[k - 1];
    return centre && from && touchesOnTheWay({ ...convex, centre }, moved(centre, from, -1), zone.convex);
  });
}

/** A newcomer that is listed as inside has the id of a removed entity, which must leave first. */
function report({ trigger, touches }: Zone, newcomers: Set<number>): void {
  if (touches.size + trigger.inside.length + trigger.left.length === 0) return;
  const known = new Set(trigger.inside.filter((entity) => !newcomers.has(entity)));
  const entered = [...touches.keys()].filter((entity) => !known.has(entity));
  const left = [
    ...trigger.inside.filter((entity) => !(known.has(entity) && touches.get(entity))),
    ...entered.filter((entity) => !touches.get(entity)),
  ];
  Object.assign(trigger, { inside: [...touches.keys()].filter((entity) => touches.get(entity)), entered, left });
  touches.clear();
}
