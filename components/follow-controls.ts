import type { Vec3 } from '../src/vectors.ts';
import { defineSteering } from './controls.ts';

/** The `FollowControls` component: a camera on a boom. Its fields can be written at any time. */
export interface FollowControlsData {
  /** The entity that it follows. At 0, which it becomes if that is removed, the camera stays where it is. */
  target: number;
  /** The point that it looks at, in metres from the target: right, up and back. */
  offset: Vec3;
  /** The boom's length, when nothing is in the way. */
  distance: number;
  /** Which way it looks, in radians. The camera's own `Controls` turn these. */
  yaw: number;
  pitch: number;
  /** Whether `yaw` counts from the way that the target faces, so that the camera stays behind it. */
  turnsWithTarget: boolean;
  /** Metres a second at which the boom grows again. It shortens at once. */
  returnSpeed: number;
  /** Bits. It keeps out of what is on one of these layers. */
  mask: number;
}

/** What `addFollowControls` takes. */
export type FollowControlsOptions = Pick<FollowControlsData, 'target'> & Partial<FollowControlsData>;

export interface FollowState extends FollowControlsData {
  /** The boom's length in the last frame, and where it began. */
  boom: { length: number; pivot: Vec3 } | undefined;
}

export const followControls = defineSteering<FollowState>('FollowControls');
