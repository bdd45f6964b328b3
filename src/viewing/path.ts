import { quat, vec3, vec4 } from 'gl-matrix';
import { checkFinite, checkOptions, checkPositive, SightlineError } from '../errors.ts';
import { emptyBounds, growBounds, type Quat, type Vec3 } from '../vectors.ts';
import { lookRotation, placeByRotation, viewAxes } from './placement.ts';
import type { Placement } from './view.ts';

/** What `createPath` takes. */
export interface PathOptions {
  /** Whether the path runs on from the last keyframe to the first. */
  loop?: boolean;
  /**
   * The least distance that turning by a radian takes up, so that a turn on the spot takes time too.
   * Unless given, it is a fiftieth of the path's extent, or 1 if the eye never moves.
   */
  metersPerRadian?: number;
}

/** A smooth path through keyframes. Make one with `createPath`, and read it with `samplePath`. */
export interface Path {
  /** In metres: the eye's travel, and a little more wherever the camera turns on the spot. */
  readonly length: number;
  readonly loop: boolean;
  /** @internal */
  readonly spans: Span[];
  /** @internal The distance travelled after each step of each span. */
  readonly marks: Float64Array;
}

/** From one keyframe to the next. The eye and the rotation each have a cubic Bézier curve's four control points. */
interface Span {
  eye: number[][];
  rotation: number[][];
  targetDistances: number[];
  /** An up that both ends share. Keeping to it holds the horizon level, which blending rotations does not quite do. */
  up?: Vec3;
}

const STEPS = 128;

/** Makes a path that passes through each keyframe. Keyframes may share an eye. */
export function createPath(keyframes: readonly Placement[], options: PathOptions = {}): Path {
  if (!keyframes?.length) throw new SightlineError('a path needs at least one keyframe');
  checkOptions('createPath', options, ['loop', 'metersPerRadian']);
  const loop = options.loop ?? false;
  const keys = loop || keyframes.length === 1 ? [...keyframes, keyframes[0]] : keyframes;
  const rotations = keys.map(keyframeRotation);
  const extent = emptyBounds();
  for (const { eye } of keys) growBounds(extent, ...eye);
  const { metersPerRadian = vec3.distance(extent.min, extent.max) / 50 || 1 } = options;
  checkPositive('metersPerRadian', metersPerRadian);

  // For small turns, the angle is twice the distance between unit quaternions.
  const effort = (eyeA: Vec3, eyeB: Vec3, a: Quat, b: Quat): number =>
    Math.max(vec3.distance(eyeA, eyeB), 2 * metersPerRadian * vec4.distance(a, b));
  // q and −q are one rotation. The nearer of the two turns the short way round.
  for (let k = 1; k < keys.length; k++) {
    if (quat.dot(rotations[k - 1], rotations[k]) < 0) vec4.negate(rotations[k], rotations[k]);
  }
  const times = keys.slice(1).map((key, k) => effort(keys[k].eye, key.eye, rotations[k], rotations[k + 1]));
  const eyeCurves = smoothCurves(
    keys.map((key) => [...key.eye]),
    times,
    loop ? 1 : 0,
  );
  const rotationCurves = smoothCurves(
    rotations,
    times,
    loop ? Math.sign(quat.dot(rotations[0], rotations[times.length])) : 0,
  );
  const spans = times.map((_, k): Span => {
    const ends = [keys[k], keys[k + 1]];
    const { up } = keys[k];
    const level = ends.every((key) => vec3.exactEquals(key.up, up) && vec3.angle(viewAxes(key)[1], up) < 1.4);
    const targetDistances = ends.map((key) => vec3.distance(key.eye, key.target));
    return { eye: eyeCurves[k], rotation: rotationCurves[k], targetDistances, up: level ? [...up] : undefined };
  });

  const marks = new Float64Array(spans.length * STEPS + 1);
  let last = poseAt(spans[0], 0);
  for (let step = 0; step < spans.length * STEPS; step++) {
    const next = poseAt(spans[Math.floor(step / STEPS)], ((step % STEPS) + 1) / STEPS);
    marks[step + 1] = marks[step] + effort(last.eye, next.eye, last.rotation, next.rotation);
    last = next;
  }
  return { length: marks[marks.length - 1], loop, spans, marks };
}

export function checkPath(path: Path): void {
  if (!path?.spans) throw new SightlineError('path must come from createPath');
}

/** The placement at a distance along a path. Past either end, a loop goes round again and an open path stops. */
export function samplePath(path: Path, distance: number): Placement {
  checkPath(path);
  const { length, loop, spans, marks } = path;
  checkFinite('distance', distance);
  const along = loop && length ? distance - length * Math.floor(distance / length) : distance;
  let step = 0;
  for (let end = marks.length - 1; end - step > 1; ) {
    const middle = (step + end) >> 1;
    if (marks[middle] <= along) step = middle;
    else end = middle;
  }
  const within = Math.min(Math.max((along - marks[step]) / (marks[step + 1] - marks[step]) || 0, 0), 1);
  const span = spans[Math.floor(step / STEPS)];
  const t = ((step % STEPS) + within) / STEPS;
  const { eye, rotation } = poseAt(span, t);
  const placement = placeByRotation(eye, rotation, (1 - t) * span.targetDistances[0] + t * span.targetDistances[1]);
  return span.up ? { ...placement, up: [...span.up] } : placement;
}

function keyframeRotation(keyframe: Placement, k: number): Quat {
  try {
    return lookRotation({ ...keyframe });
  } catch (error) {
    throw new SightlineError(`keyframes[${k}]: ${(error as Error).message}`);
  }
}

/**
 * Control points for curves that join `points` and take the given times. `seam` is 0 for open ends. In a loop it is 1,
 * or −1 where the last point is the first one negated, as a quaternion is after a whole turn.
 */
function smoothCurves(points: number[][], times: number[], seam: number): number[][][] {
  const velocities = times.map((time, k) => points[k].map((value, i) => (points[k + 1][i] - value) / (time || 1)));
  const [first, last] = [velocities[0], velocities[times.length - 1]];
  const acrossSeam = (velocity: number[]): number[] => velocity.map((value) => seam * value);
  const padded = seam ? [acrossSeam(last), ...velocities, acrossSeam(first)] : [first, ...velocities, last];
  const tangents = points.map((_, k) => blendVelocities(padded[k], padded[k + 1]));
  const handle = (k: number, time: number): number[] =>
    points[k].map((value, i) => value + (tangents[k][i] * time) / 3);
  return times.map((time, k) => [points[k], handle(k, time), handle(k + 1, -time), points[k + 1]]);
}

/**
 * Halfway between in direction, and no faster than the slower: so a curve never overshoots, and what rests stays put.
 */
function blendVelocities(a: number[], b: number[]): number[] {
  const [speedA, speedB] = [Math.hypot(...a), Math.hypot(...b)];
  const sum = a.map((value, i) => value / (speedA || 1) + b[i] / (speedB || 1));
  const scale = Math.min(speedA, speedB) / Math.max(Math.hypot(...sum), 1);
  return sum.map((value) => value * scale);
}

function poseAt(span: Span, t: number): { eye: Vec3; rotation: Quat } {
  const s = 1 - t;
  // Taken from the first point, so that a curve whose points are all one gives exactly that point.
  const bezier = ([a, b, c, d]: number[][]): number[] =>
    a.map((start, i) => start + 3 * s * t * (s * (b[i] - start) + t * (c[i] - start)) + t * t * t * (d[i] - start));
  const rotation = bezier(span.rotation) as Quat;
  quat.normalize(rotation, rotation);
  return { eye: bezier(span.eye) as Vec3, rotation };
}
