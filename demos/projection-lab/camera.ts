// The camera that the sliders describe, and the slider values that give each classical view.
import { vec3 } from 'gl-matrix';
import { type Bounds, fitView, lensProjection, type Projection, type View, type ViewPreset } from 'sightline';
import { INITIAL, type Name, parseMatrix, type State } from './parameters.ts';
import { DEGREE, orbit } from './stage/orbit.ts';

/** The shape of the pictures. It is fixed, so that an address gives the same numbers on any screen. */
export const ASPECT = 4 / 3;

const PARAMETERS_BY_KIND: Record<State['kind'], Name[]> = {
  perspective: ['fov', 'fovAxis', 'shiftX', 'shiftY', 'near', 'far', 'infinite'],
  lens: ['focalLength', 'sensorSize', 'near', 'far', 'infinite'],
  orthographic: ['height', 'near', 'far'],
  oblique: ['height', 'theta', 'phi', 'near', 'far'],
  frustum: ['left', 'right', 'bottom', 'top', 'near', 'far', 'infinite'],
  parallel: ['left', 'right', 'bottom', 'top', 'near', 'far'],
  matrix: [],
};

export function cameraControls({ kind }: State): Record<string, Name[]> {
  return {
    Projection: ['kind', ...PARAMETERS_BY_KIND[kind]],
    Camera: ['azimuth', 'elevation', 'roll', 'distance', 'targetX', 'targetY', 'targetZ'],
  };
}

export function viewOf(state: State): View {
  const { targetX, targetY, targetZ, distance, azimuth, elevation, roll } = state;
  return { ...orbit([targetX, targetY, targetZ], distance, azimuth, elevation, roll), projection: projectionOf(state) };
}

function projectionOf(state: State): Projection {
  const { kind, near, height, left, right, bottom, top, fovAxis, distance } = state;
  const far = state.infinite && PARAMETERS_BY_KIND[kind].includes('infinite') ? Infinity : state.far;
  switch (kind) {
    case 'perspective':
      return { kind, fov: state.fov * DEGREE, fovAxis, shift: [state.shiftX, state.shiftY], near, far };
    case 'lens':
      return lensProjection({ focalLength: state.focalLength, sensorSize: state.sensorSize, near, far });
    case 'orthographic':
      return { kind, height, near, far };
    case 'oblique':
      return { kind, height, theta: state.theta * DEGREE, phi: state.phi * DEGREE, distance, near, far };
    case 'matrix':
      return { kind, clipFromView: parseMatrix(state.matrix) };
    default:
      return { kind, left, right, bottom, top, near, far };
  }
}

export function presetState(bounds: Bounds, preset: ViewPreset): Partial<State> {
  const { eye, target, up, projection } = fitView(bounds, preset, { aspect: ASPECT, margin: 0.3 });
  const [x, y, z] = vec3.subtract([0, 0, 0], eye, target);
  // From straight above or below, only `up` tells which way the camera is turned.
  const azimuth = Math.hypot(x, z) > 1e-9 ? Math.atan2(x, z) : Math.atan2(-y * up[0], -y * up[2]);
  const distance = Math.hypot(x, y, z);
  const state: Partial<State> = {
    kind: projection.kind,
    azimuth: azimuth / DEGREE,
    elevation: Math.atan2(y, Math.hypot(x, z)) / DEGREE,
    roll: 0,
    distance,
    targetX: target[0],
    targetY: target[1],
    targetZ: target[2],
    // Close planes keep the volume small enough to be seen whole from outside.
    near: Math.max(Math.round(distance) - 9, 2),
    far: Math.round(distance) + 9,
  };
  if (projection.kind === 'perspective') {
    const [shiftX, shiftY] = projection.shift ?? [0, 0];
    return { ...state, fov: projection.fov / DEGREE, fovAxis: INITIAL.fovAxis, shiftX, shiftY };
  }
  if (projection.kind === 'oblique')
    Object.assign(state, { theta: projection.theta / DEGREE, phi: projection.phi / DEGREE });
  return 'height' in projection ? { ...state, height: projection.height } : state;
}
