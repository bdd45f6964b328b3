import type { World } from 'bitecs';
import type { Ride } from '../src/collision/ride.ts';
import { checkMask, EVERY_LAYER } from '../src/collision/solids.ts';
import type { Support } from '../src/collision/support.ts';
import type { Trail } from '../src/collision/walk.ts';
import {
  checkWalkSettings,
  createWalker,
  DEFAULT_WALK_SETTINGS,
  type Walker,
  type WalkSettings,
} from '../src/collision/walker.ts';
import { checkFinite, checkOptions, checkPositive } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
import type { Mat4, Vec3 } from '../src/vectors.ts';
import { cameras } from './camera.ts';
import { defineSteering } from './controls.ts';

/** What `addWalkControls` takes. The defaults suit a person, in metres. */
export interface WalkOptions extends Partial<WalkSettings> {
  /** Metres a second. */
  speed?: number;
  /** What `speed` is multiplied by while the controls' `boost` is held. */
  boost?: number;
  /**
   * How far the entity is above its feet. Unless given, a camera is at 0.92 of `height`, and anything else at its feet.
   */
  eyeHeight?: number;
  /** Bits. It is stopped by the meshes and colliders that are on one of these layers: by all, unless given. */
  mask?: number;
}

/** The `WalkControls` component. Its settings can be written at any time. */
export interface WalkControlsData extends Required<WalkOptions> {
  /** Metres a second upwards. Write it to launch the walker. */
  verticalSpeed: number;
  /** Written by the walk system. */
  readonly isOnGround: boolean;
}

export interface WalkState extends Walker, Required<WalkOptions> {
  /** The last feet that were on the ground, or else where it began. Undefined until the first frame. */
  footing: { feet: Vec3; deck?: Support } | undefined;
  /** What the last frame left around it, and where its parent was then. */
  ride: (Ride & { parent: number; worldFromParent: Mat4 }) | undefined;
  /** Where the last frame left it in its parent's space, by which a teleport is noticed. */
  lastPosition: Vec3 | undefined;
  /** Where its feet have been in this frame. It is kept only while the trigger system asks, by leaving a list here. */
  trail?: Trail;
}

export const walkControls = defineSteering<WalkState>('WalkControls');

const EYE_SHARE = 0.92;

export const WALK_FIELDS = ['speed', 'boost', 'eyeHeight', 'mask', ...Object.keys(DEFAULT_WALK_SETTINGS)];

function checkWalker(walker: WalkState): void {
  checkWalkSettings(walker);
  checkPositive('speed', walker.speed);
  checkPositive('boost', walker.boost);
  checkFinite('eyeHeight', walker.eyeHeight);
  checkFinite('verticalSpeed', walker.verticalSpeed);
  checkMask('mask', walker.mask);
}

export function addWalker(world: World, entity: number, options: WalkOptions): void {
  checkOptions('addWalkControls', options, WALK_FIELDS);
  const body = createWalker([0, 0, 0], options);
  const eyeHeight = cameras.find(world, entity) ? EYE_SHARE * body.height : 0;
  const gait = withOptions({ speed: 4, boost: 2, eyeHeight, mask: EVERY_LAYER }, options);
  const walker = { footing: undefined, ride: undefined, lastPosition: undefined, trail: undefined, ...body, ...gait };
  checkWalker(walker);
  walkControls.add(world, entity, walker);
}

/** A jump or a ride goes on. An eye that is at the usual share of the height stays so. */
export function changeWalker(world: World, entity: number, changes: Partial<WalkControlsData>): void {
  const walker = walkControls.get(world, entity);
  checkOptions('set(WalkControls)', changes, [...WALK_FIELDS, 'verticalSpeed']);
  const changed = withOptions<WalkState>(walker, changes);
  if (walker.eyeHeight === EYE_SHARE * walker.height)
    changed.eyeHeight = changes.eyeHeight ?? EYE_SHARE * changed.height;
  checkWalker(changed);
  Object.assign(walker, changed);
}
