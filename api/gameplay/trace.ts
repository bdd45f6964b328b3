import type { World } from 'bitecs';
import { mat3, vec3 } from 'gl-matrix';
import { colliders } from '../../components/collider.ts';
import { keepSolids, wantTree } from '../../components/solids.ts';
import { findWorldFromObject, setTransform, transforms } from '../../components/transform.ts';
import { moved } from '../../src/collision/arithmetic.ts';
import { createConvex, placeConvex } from '../../src/collision/convex.ts';
import { shove } from '../../src/collision/shove.ts';
import { checkMask, EVERY_LAYER, Solids } from '../../src/collision/solids.ts';
import { findStandingPlaceNear, findStandingPlaceWithin } from '../../src/collision/stand.ts';
import type { BodyTrace, RayTrace } from '../../src/collision/trace.ts';
import { checkWalkSettings, DEFAULT_WALK_SETTINGS, type WalkSettings } from '../../src/collision/walker.ts';
import { checkOptions, checkVector, SightlineError } from '../../src/errors.ts';
import { withOptions } from '../../src/options.ts';
import type { Vec3 } from '../../src/vectors.ts';
import type { PickHit } from '../core/pick.ts';

/** What every trace takes. */
export interface TraceOptions {
  /** Entities to pass through, with their descendants, such as the one that is looking. */
  ignore?: readonly number[];
  /** Bits. It meets the meshes and colliders that are on one of these layers: all, unless given. */
  mask?: number;
}

/**
 * The first solid surface in the way. Both sides of a triangle count, and `normal` is on the side that was met. On a
 * collider, `triangle` is −1.
 */
export interface RayHit extends PickHit {
  /** How far the ray or body went. */
  distance: number;
}

/** What `traceBody` gives. */
export interface BodyHit extends RayHit {
  /** The share of the motion that is free, from 0 to 1. */
  fraction: number;
  /** If the body started in the surface, how far along `normal` it must move to come out. Otherwise 0. */
  overlap: number;
}

/** What `moveCollider` takes. */
export interface ColliderMove extends TraceOptions {
  motion: Vec3;
}

/** What `moveCollider` gives: an entity that was in the way, and the normal of its surface there. */
export type Bump = Pick<RayHit, 'entity' | 'normal'>;

/** What `findStandingPlace` takes. The body is a walker's usual one unless given. */
export interface StandingPlaceOptions
  extends TraceOptions,
    Partial<Pick<WalkSettings, 'radius' | 'height' | 'slopeLimit'>> {
  /** Looks below this point and a few metres around it. Without it, the whole world is searched for a roomy floor. */
  near?: Vec3;
}

const TRACE_OPTIONS = ['ignore', 'mask'];
const RAY_OPTIONS = ['origin', 'direction', 'maxDistance', ...TRACE_OPTIONS];
const BODY_OPTIONS = ['from', 'motion', 'radius', 'height', ...TRACE_OPTIONS];

function solidsFor(world: World, { ignore = [], mask = EVERY_LAYER }: TraceOptions, mover?: number): Solids {
  const ignored = ignore?.[Symbol.iterator] && new Set(ignore);
  if (!ignored || ![...ignored].every(Number.isInteger))
    throw new SightlineError(`ignore must be a list of entities, but is ${ignore}`);
  checkMask('mask', mask);
  wantTree(world);
  const keeper = keepSolids(world);
  return new Solids(
    keeper.index,
    keeper.filter({ mask }, (entity) => entity === mover || ignored.has(entity)),
  );
}

/**
 * Finds the first solid triangle or collider that a ray meets, in world space. Hidden meshes count; `pick` finds what is
 * seen. A collider that the ray starts in does not count.
 */
export function traceRay(world: World, ray: RayTrace & TraceOptions): RayHit | undefined {
  checkOptions('traceRay', ray, RAY_OPTIONS);
  const hit = solidsFor(world, ray).traceRay(ray);
  if (!hit) return undefined;
  const { distance, point, normal, triangle, solid } = hit;
  return { distance, point, normal, triangle, entity: solid.entity };
}

/**
 * Finds the first solid triangle or collider that a moving sphere or upright capsule touches, in world space. One that
 * the body starts in stops it only if it moves further in.
 */
export function traceBody(world: World, body: BodyTrace & TraceOptions): BodyHit | undefined {
  checkOptions('traceBody', body, BODY_OPTIONS);
  const hit = solidsFor(world, body).traceBody(body);
  if (!hit) return undefined;
  const { fraction, distance, overlap, point, normal, triangle, solid } = hit;
  return { fraction, distance, overlap, point, normal, triangle, entity: solid.entity };
}

/**
 * Moves an entity that has a `Collider` by `motion`, in world space, until its shape meets something solid, and then
 * along that. It gives the first thing that was in the way. A walker needs none of this.
 */
export function moveCollider(world: World, entity: number, move: ColliderMove): Bump | undefined {
  checkOptions('moveCollider', move, ['motion', ...TRACE_OPTIONS]);
  checkVector('motion', move.motion, 3);
  const collider = colliders.get(world, entity);
  const { position, parent } = transforms.get(world, entity);
  const convex = createConvex();
  placeConvex(convex, collider, findWorldFromObject(world, entity));
  const { travel, blocker } = shove(convex, move.motion, solidsFor(world, move, entity));
  const parentFromWorld = mat3.invert(
    new Float64Array(9),
    mat3.fromMat4(new Float64Array(9), findWorldFromObject(world, parent)),
  );
  if (parentFromWorld) vec3.transformMat3(travel, travel, parentFromWorld);
  setTransform(world, entity, { position: moved(position, travel, 1) });
  return blocker && { entity: blocker.solid.entity, normal: blocker.normal };
}

/** Finds a place in the world for a walker's feet, or gives undefined if its body fits on no floor. */
export function findStandingPlace(world: World, options: StandingPlaceOptions = {}): Vec3 | undefined {
  checkOptions('findStandingPlace', options, ['near', 'radius', 'height', 'slopeLimit', ...TRACE_OPTIONS]);
  const settings = withOptions<WalkSettings>(DEFAULT_WALK_SETTINGS, options);
  checkWalkSettings(settings);
  const solids = solidsFor(world, options);
  if (options.near) return findStandingPlaceNear(options.near, settings, solids.traceBody);
  const bounds = solids.findBounds();
  return bounds.min[0] < Infinity ? findStandingPlaceWithin(bounds, settings, solids.traceBody) : undefined;
}
