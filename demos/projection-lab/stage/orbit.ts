import { vec3 } from 'gl-matrix';
import { type Placement, placeByAngles, type Vec3, type View } from 'sightline';

export const DEGREE = Math.PI / 180;

/** Looks at `target` from a distance. Angles are in degrees: `azimuth` from +Z round towards +X, `elevation` above. */
export function orbit(target: Vec3, distance: number, azimuth: number, elevation: number, roll = 0): Placement {
  const aim = placeByAngles([0, 0, 0], { yaw: azimuth * DEGREE, pitch: -elevation * DEGREE, roll: roll * DEGREE });
  return { eye: vec3.scaleAndAdd([0, 0, 0], target, aim.target, -distance) as Vec3, target, up: aim.up };
}

/** A long lens on a sphere, so that the onlooker's own perspective does not distract from what is being shown. */
export function lookOn(center: Vec3, radius: number, azimuth: number, elevation: number): View {
  const fov = 20 * DEGREE;
  return {
    ...orbit(center, radius / Math.tan(fov / 2), azimuth, elevation),
    projection: { kind: 'perspective', fov, near: radius / 10, far: Infinity },
  };
}
