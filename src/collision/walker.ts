import { checkVector, SightlineError } from '../errors.ts';
import type { Vec3 } from '../vectors.ts';
import { type BodyHit, type BodyTrace, checkCapsule } from './trace.ts';

/** Traces a body through all that is solid. The hit has the least `fraction`, and among equals the most `overlap`. */
export type Sweep = (body: BodyTrace) => BodyHit | undefined;

/** An upright capsule, and how it gets about. Lengths are in metres. */
export interface WalkSettings {
  radius: number;
  /** From the feet to the top of the head: at least twice the radius. */
  height: number;
  /** The highest ledge that it walks up without jumping. */
  stepHeight: number;
  /** The steepest slope that it stands on, in radians. It slides down steeper ones. */
  slopeLimit: number;
  /** Metres a second gained for each second of falling. */
  gravity: number;
  /** Metres a second upwards at the start of a jump. */
  jumpSpeed: number;
}

export interface Gait extends WalkSettings {
  /** Whether a stair's edge may be rounded or bevelled, as real ones are. Otherwise that is a steep slope. */
  takesRoundNosings?: boolean;
}

export interface Walker extends Gait {
  /** The lowest point of the body. Set it to put the walker somewhere else. */
  feet: Vec3;
  /** Metres a second upwards. */
  verticalSpeed: number;
  isOnGround: boolean;
}

export const DEFAULT_WALK_SETTINGS: Readonly<WalkSettings> = {
  radius: 0.3,
  height: 1.75,
  stepHeight: 0.5,
  slopeLimit: (50 * Math.PI) / 180,
  gravity: 20,
  jumpSpeed: 6.5,
};

export function createWalker(feet: Vec3, settings: Partial<WalkSettings> = {}): Walker {
  checkVector('walker.feet', feet, 3);
  const walker: Walker = { ...DEFAULT_WALK_SETTINGS, feet: [...feet], verticalSpeed: 0, isOnGround: false };
  for (const name of Object.keys(DEFAULT_WALK_SETTINGS) as (keyof WalkSettings)[]) {
    walker[name] = settings[name] ?? walker[name];
  }
  checkWalkSettings(walker);
  return walker;
}

export function checkWalkSettings(settings: WalkSettings): void {
  checkCapsule(settings.radius, settings.height);
  checkSetting('stepHeight', settings.stepHeight);
  checkSetting('slopeLimit', settings.slopeLimit);
  checkSetting('gravity', settings.gravity);
  checkSetting('jumpSpeed', settings.jumpSpeed);
  if (settings.slopeLimit >= Math.PI / 2) {
    throw new SightlineError(`walker.slopeLimit must be less than π ÷ 2 radians, but is ${settings.slopeLimit}`);
  }
}

function checkSetting(name: string, value: number): void {
  if (!(Number.isFinite(value) && value >= 0))
    throw new SightlineError(`walker.${name} must be zero or more, but is ${value}`);
}
