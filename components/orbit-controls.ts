import type { World } from 'bitecs';
import { checkAngle, checkOptions, SightlineError } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
import type { Vec3 } from '../src/vectors.ts';
import { cameras, setCamera } from './camera.ts';
import { defineSteering } from './controls.ts';

/** The centre of an orbit is the camera's target: read it with `getView`, and move it with `setCamera`. */
export interface OrbitControlsData {
  /** How near and how far zooming takes the eye. In a parallel view they limit the height of what is seen. */
  minDistance: number;
  maxDistance: number;
  /** Radians. A `maxPitch` of zero keeps the eye from going below the centre. */
  minPitch: number;
  maxPitch: number;
}

/** What `addOrbitControls` takes. A limit that is not given is open. */
export interface OrbitOptions extends Partial<OrbitControlsData> {
  /**
   * The centre, in the parent's space. The camera is turned to face it. Unless given, it is the camera's last target.
   */
  target?: Vec3;
}

const NO_LIMITS: OrbitControlsData = {
  minDistance: 1e-6,
  maxDistance: 1e12,
  minPitch: -Math.PI / 2,
  maxPitch: Math.PI / 2,
};

export const ORBIT_LIMITS = ['minDistance', 'maxDistance', 'minPitch', 'maxPitch'];

export const orbitControls = defineSteering<OrbitControlsData>('OrbitControls');

export function addOrbit(world: World, entity: number, options: OrbitOptions): void {
  checkOptions('addOrbitControls', options, ['target', ...ORBIT_LIMITS]);
  const limits = withOptions(NO_LIMITS, options);
  const { minDistance, maxDistance, minPitch, maxPitch } = limits;
  if (!(minDistance >= 0 && minDistance <= maxDistance && maxDistance > 0))
    throw new SightlineError(
      `minDistance and maxDistance must rise from zero, but are ${minDistance} and ${maxDistance}`,
    );
  if (!(minPitch <= maxPitch))
    throw new SightlineError(`minPitch must not be more than maxPitch, but they are ${minPitch} and ${maxPitch}`);
  for (const name of ['minPitch', 'maxPitch'] as const)
    if (Number.isFinite(limits[name])) checkAngle(name, limits[name]);
  cameras.get(world, entity);
  if (options.target) setCamera(world, entity, { target: options.target });
  orbitControls.add(world, entity, limits);
}
