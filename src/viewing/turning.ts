import { quat } from 'gl-matrix';
import type { Quat } from '../vectors.ts';
import { rotationToYawPitchRoll, yawPitchRollRotation } from './placement.ts';

/** Straight up or down, yaw and roll would become the same turn, and past it the picture would be upside down. */
export const STEEPEST_PITCH = Math.PI / 2 - 0.001;

/** Turns about the world's vertical and the camera's own right, as a head does. It never rolls. */
export function turnUpright(rotation: Quat, yawBy: number, pitchBy: number): void {
  if (yawBy === 0 && pitchBy === 0) return;
  const { yaw, pitch } = rotationToYawPitchRoll(rotation);
  quat.copy(
    rotation,
    yawPitchRollRotation(yaw + yawBy, Math.min(Math.max(pitch + pitchBy, -STEEPEST_PITCH), STEEPEST_PITCH), 0),
  );
}

/** Turns about the camera's own axes, all at once. No angles are kept, so there is no gimbal to lock. */
export function turnFreely(rotation: Quat, yawBy: number, pitchBy: number, rollBy: number): void {
  const angle = Math.hypot(yawBy, pitchBy, rollBy);
  if (angle === 0) return;
  const turn = quat.setAxisAngle([0, 0, 0, 1], [pitchBy / angle, yawBy / angle, rollBy / angle], angle);
  quat.normalize(rotation, quat.multiply(rotation, rotation, turn));
}
