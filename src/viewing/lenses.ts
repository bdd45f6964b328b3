import { vec3 } from 'gl-matrix';
import { checkFinite, checkPositive, checkVector, SightlineError } from '../errors.ts';
import { identityMatrix, type Vec3 } from '../vectors.ts';
import { checkPlacement, placeByViewPlane, viewAxes } from './placement.ts';
import { checkProjection, halfHeightAtUnitDistance, projectionMatrix } from './projection.ts';
import type { DepthRange, MatrixProjection, PerspectiveProjection, Projection, View } from './view.ts';

/** A real camera's lens and sensor, both in millimetres. */
export interface Lens extends DepthRange {
  focalLength: number;
  /** 36 unless given: the width of a full frame. */
  sensorSize?: number;
  /** What `sensorSize` is measured across. Horizontal unless given. */
  sensorAxis?: PerspectiveProjection['fovAxis'];
}

/** Three corners of a rectangular screen in the world, as its viewer names them. */
export interface ScreenCorners {
  bottomLeft: Vec3;
  bottomRight: Vec3;
  topLeft: Vec3;
}

/** The perspective that a real camera takes. */
export function lensProjection(lens: Lens): PerspectiveProjection {
  const { focalLength, sensorSize = 36, sensorAxis = 'horizontal', near, far } = lens;
  checkPositive('focalLength', focalLength);
  checkPositive('sensorSize', sensorSize);
  return checked({
    kind: 'perspective',
    fov: 2 * Math.atan(sensorSize / 2 / focalLength),
    fovAxis: sensorAxis,
    near,
    far,
  });
}

/**
 * What an eye sees through a screen, as through a window: for tiled displays, head tracking and stereo.
 * The camera faces the screen squarely wherever the eye is, and the frustum goes off centre.
 */
export function viewThroughScreen(eye: Vec3, screen: ScreenCorners, { near, far }: DepthRange): View {
  checkVector('eye', eye, 3);
  for (const name of ['bottomLeft', 'bottomRight', 'topLeft'] as const)
    checkVector(`screen.${name}`, screen?.[name], 3);
  const across = difference(screen.bottomRight, screen.bottomLeft);
  const up = difference(screen.topLeft, screen.bottomLeft);
  if (!(Math.abs(vec3.dot(across, up)) < 0.02 * vec3.length(across) * vec3.length(up))) {
    throw new SightlineError("the screen's corners must make a right angle at bottomLeft");
  }
  const normal: Vec3 = [0, 0, 0];
  vec3.normalize(normal, vec3.cross(normal, across, up));
  const corner = difference(screen.bottomLeft, eye);
  const distance = -vec3.dot(corner, normal);
  if (distance <= 0) throw new SightlineError('eye must be in front of the screen');

  const placement = placeByViewPlane(eye, normal.map((value) => value * distance) as Vec3, up);
  const [u, v] = viewAxes(placement);
  // By similar triangles, the window on the near plane is the screen times near / distance.
  const scale = near / distance;
  const left = scale * vec3.dot(corner, u);
  const bottom = scale * vec3.dot(corner, v);
  const right = left + scale * vec3.dot(across, u);
  const top = bottom + scale * vec3.dot(up, v);
  return { ...placement, projection: checked({ kind: 'frustum', left, right, bottom, top, near, far }) };
}

/** The projection that draws one rectangle of a larger picture. Both are in pixels, and `y` counts from the top. */
export function tileProjection(
  projection: Projection,
  picture: { width: number; height: number },
  tile: { x: number; y: number; width: number; height: number },
): MatrixProjection {
  for (const side of ['width', 'height'] as const) {
    checkPositive(`picture.${side}`, picture[side]);
    checkPositive(`tile.${side}`, tile[side]);
  }
  checkFinite('tile.x', tile.x);
  checkFinite('tile.y', tile.y);
  const m = projectionMatrix(identityMatrix(), checked(projection), picture.width / picture.height);
  // In device space, move the tile's centre to the origin and enlarge it. Before the divide, the move is times w.
  const centerX = (2 * tile.x + tile.width) / picture.width - 1;
  const centerY = 1 - (2 * tile.y + tile.height) / picture.height;
  for (let column = 0; column < 16; column += 4) {
    m[column] = ((m[column] - centerX * m[column + 3]) * picture.width) / tile.width;
    m[column + 1] = ((m[column + 1] - centerY * m[column + 3]) * picture.height) / tile.height;
  }
  return { kind: 'matrix', clipFromView: Array.from(m) };
}

/**
 * Backs a perspective view away while zooming in, so that what lies as deep as the target keeps its size and place.
 * `amount` runs from 0, the view as it is, to 1, where the eye would be infinitely far and the view is orthographic.
 */
export function dollyZoom(view: View, amount: number, { aspect = 1 }: { aspect?: number } = {}): View {
  checkPlacement(view);
  checkPositive('aspect', aspect);
  const { eye, target, up } = view;
  const lens = checked(view.projection);
  if (lens.kind !== 'perspective') throw new SightlineError(`a dolly zoom needs a perspective view, not ${lens.kind}`);
  if (!(amount >= 0 && amount <= 1)) throw new SightlineError(`amount must be from 0 to 1, but is ${amount}`);
  const distance = vec3.distance(eye, target);

  // Any further back, the perspective is too slight to see, and the depth buffer loses its precision.
  if (amount > 0.999) {
    const half = distance * halfHeightAtUnitDistance(lens, aspect);
    const range = { near: lens.near, far: lens.far === Infinity ? lens.near + 1000 * distance : lens.far };
    const [x, y] = lens.shift ?? [0, 0];
    const sides = {
      left: half * (x - aspect),
      right: half * (x + aspect),
      bottom: half * (y - 1),
      top: half * (y + 1),
    };
    const projection: Projection =
      x || y ? { kind: 'parallel', ...sides, ...range } : { kind: 'orthographic', height: 2 * half, ...range };
    return { eye, target, up, projection };
  }

  // The near and far planes stay where they are in the world.
  const retreat = amount / (1 - amount);
  const fov = 2 * Math.atan((1 - amount) * Math.tan(lens.fov / 2));
  return {
    eye: eye.map((value, axis) => value + retreat * (value - target[axis])) as Vec3,
    target,
    up,
    projection: { ...lens, fov, near: lens.near + retreat * distance, far: lens.far + retreat * distance },
  };
}

function checked<Kind extends Projection>(projection: Kind): Kind {
  checkProjection(projection);
  return projection;
}

function difference(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}
