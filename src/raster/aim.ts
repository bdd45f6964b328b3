// Turns a camera's float64 matrices into the float32 ones that the kernel works with.
import { mat4, vec4 } from 'gl-matrix';
import { identityMatrix, type Mat4, type Vec3 } from '../vectors.ts';
import { type Cut, planeOfCut } from '../viewing/cut.ts';
import { centerOfProjection } from '../viewing/frustum.ts';
import { isParallel } from '../viewing/projection.ts';
import type { Heap } from './heap.ts';
import { GUARD_BAND } from './kernel/constants.ts';
import { FrameRecord } from './kernel.generated.ts';

/** A camera's place and projection, and the part of its picture to draw. */
export interface Aim {
  worldFromView: Mat4;
  clipFromView: Mat4;
  /** The size of the whole picture, in samples. */
  fullWidth: number;
  fullHeight: number;
  /** The part of it that the frame holds. */
  left: number;
  top: number;
  width: number;
  height: number;
  /** How far outside that part, in pixels, a mesh may lie and still reach into it with a wide line. */
  margin: number;
  cut?: Cut;
}

const screenFromClip = identityMatrix();
const viewFromAnchored = identityMatrix();
const clipFromAnchored = identityMatrix();
const screenFromAnchored = identityMatrix();
const scratch = identityMatrix();
const viewer = new Float64Array(4);

function columnOf(matrix: Mat4, column: number): Float64Array {
  return matrix.subarray(4 * column, 4 * column + 4);
}

/**
 * A point beside the eye with few significant bits. Taking it from a round coordinate is exact, so meshes that meet on
 * a grid, as floor tiles do, still meet to the last bit.
 */
function findAnchor({ worldFromView, clipFromView: m }: Aim): Vec3 {
  const near = Math.abs(m[14] + m[15]) / Math.hypot(m[2] + m[3], m[6] + m[7], m[10] + m[11]);
  const size = isParallel(m) ? 1 / (8 * Math.hypot(m[1], m[5], m[9])) : 2 * near;
  const step = size > 0 && size < Infinity ? 2 ** Math.ceil(Math.log2(size)) : 1;
  const round = (value: number): number => step * Math.round(value / step);
  return [round(worldFromView[12]), round(worldFromView[13]), round(worldFromView[14])];
}

/** Stretches clip space so that the part of the picture to draw, with its margin, runs from −1 to 1. */
export function windowFromClip(out: Mat4, { fullWidth, fullHeight, left, top, width, height, margin }: Aim): Mat4 {
  const across = width - 1 + 2 * margin;
  const down = height - 1 + 2 * margin;
  out.fill(0);
  out[10] = out[15] = 1;
  out[0] = fullWidth / across;
  out[5] = fullHeight / down;
  out[12] = (fullWidth - 2 * left - width) / across;
  out[13] = (2 * top + height - fullHeight) / down;
  return out;
}

/**
 * The direction of a pixel's ray is linear in x and y. A parallel view has only one, so it borrows a perspective for
 * its sky.
 */
export function findSkyRays(aim: Aim): { skyAt: number[]; skyDx: number[]; skyDy: number[] } {
  const { worldFromView: m, clipFromView, fullWidth, fullHeight, left, top } = aim;
  if (isParallel(clipFromView)) mat4.perspectiveNO(scratch, 1, fullWidth / fullHeight, 1, 2);
  else scratch.set(clipFromView);
  mat4.invert(scratch, scratch);
  const toWorld = (x: number, y: number, onNearPlane: number): number[] => {
    const inView = [0, 1, 2].map(
      (k) => scratch[k] * x + scratch[4 + k] * y + (scratch[12 + k] - scratch[8 + k]) * onNearPlane,
    );
    return [0, 1, 2].map((k) => m[k] * inView[0] + m[4 + k] * inView[1] + m[8 + k] * inView[2]);
  };
  return {
    skyAt: toWorld((2 * left + 1) / fullWidth - 1, 1 - (2 * top + 1) / fullHeight, 1),
    skyDx: toWorld(2 / fullWidth, 0, 0),
    skyDy: toWorld(0, -2 / fullHeight, 0),
  };
}

/** The share of its size by which float32 arithmetic may leave two workings of one number apart, with room to spare. */
const ROUNDING = 2 ** -20;
/** Pixels. Corners off screen are rounded more coarsely than the picture's size suggests. */
const OFF_SCREEN = GUARD_BAND / 2;
/** Margins stop growing with a face's slope once its depth changes this many times faster than its place on screen. */
const STEEPEST = 1024;

/**
 * How far rounding may move a face across the screen and in depth, which is what makes a tie. See kernel/cover/ties.ts.
 * `m` takes a point from the anchor to the screen, and `center` is its centre of projection.
 */
function findTieMargins(aim: Aim, m: Mat4, center: Float64Array) {
  const rate = (row: number): number => Math.hypot(m[row], m[4 + row], m[8 + row]);
  const isFlat = isParallel(aim.clipFromView);
  // In a parallel view, depth is rounded as a share of its whole range, however near the face is.
  const tieDistance = isFlat ? (Math.abs(m[14]) + Math.abs(m[15] - m[14])) / (2 * rate(2)) : 1 / rate(3);
  // The change in depth over that distance, and the pixels that it spans, where w is 1.
  const depth = isFlat
    ? rate(2) * tieDistance
    : Math.abs((m[2] * center[0] + m[6] * center[1] + m[10] * center[2]) / center[3] + m[14]);
  const pixels = Math.max(rate(0), rate(1)) * tieDistance;
  const size = Math.max(aim.fullWidth, aim.fullHeight) + OFF_SCREEN;
  const sideways = ROUNDING * (pixels + size);
  return {
    tieWeights: [sideways, sideways, ROUNDING * depth, (STEEPEST * sideways * depth) / pixels],
    thinnest: new Array<number>(4).fill((ROUNDING * size) / 2),
    tieDistance,
  };
}

/** Where a frame is seen from. */
export interface Standpoint {
  /** The point that the kernel takes positions in the world from. */
  anchor: Vec3;
  /** From the tree's origin: (eye, 1), or (the direction towards the viewer, 0) in a parallel view. */
  viewerInTree: Float32Array;
}

/** Writes the view into a frame's record. */
export function aimFrame(heap: Heap, frame: number, aim: Aim, treeOrigin: Vec3 = [0, 0, 0]): Standpoint {
  const { worldFromView, clipFromView, fullWidth, fullHeight, left, top, width, height } = aim;
  const anchor = findAnchor(aim);
  scratch.set(worldFromView);
  for (let axis = 0; axis < 3; axis++) scratch[12 + axis] -= anchor[axis];
  mat4.invert(viewFromAnchored, scratch);
  const distancePlane = [-viewFromAnchored[2], -viewFromAnchored[6], -viewFromAnchored[10], -viewFromAnchored[14]];
  mat4.multiply(clipFromAnchored, clipFromView, viewFromAnchored);

  // Pixel centres go to whole numbers, y turns downwards, and depth runs from 1 at the near plane to 0 at the far one.
  // That subtraction is done here, in float64, because in float32 it would lose most of the depth's bits.
  screenFromClip[0] = fullWidth / 2;
  screenFromClip[5] = -fullHeight / 2;
  screenFromClip[10] = -0.5;
  screenFromClip.set([(fullWidth - 1) / 2 - left, (fullHeight - 1) / 2 - top, 0.5], 12);
  mat4.multiply(screenFromAnchored, mat4.multiply(scratch, screenFromClip, clipFromView), viewFromAnchored);

  if (aim.cut) {
    // Planes are carried by the transpose of the inverse: each term is a dot product with a column.
    mat4.invert(scratch, screenFromAnchored);
    const cut = planeOfCut(aim.cut, anchor);
    heap.write(FrameRecord, frame, { cut: [0, 4, 8, 12].map((column) => vec4.dot(cut, scratch.subarray(column))) });
  }

  const anchorInTree = anchor.map((value, axis) => value - treeOrigin[axis]);
  centerOfProjection(viewer, clipFromAnchored);
  heap.write(FrameRecord, frame, findTieMargins(aim, screenFromAnchored, viewer));
  heap.write(FrameRecord, frame, { viewer });
  for (let axis = 0; axis < 3; axis++) viewer[axis] += anchorInTree[axis] * viewer[3];
  heap.write(FrameRecord, frame, {
    anchorX: anchor[0],
    anchorY: anchor[1],
    anchorZ: anchor[2],
    clipX: columnOf(screenFromAnchored, 0),
    clipY: columnOf(screenFromAnchored, 1),
    clipZ: columnOf(screenFromAnchored, 2),
    clipW: columnOf(screenFromAnchored, 3),
    guardLow: [-GUARD_BAND, -GUARD_BAND, 0, 0],
    guardHigh: [width + GUARD_BAND, height + GUARD_BAND, 1, 2],
    right: columnOf(worldFromView, 0),
    up: columnOf(worldFromView, 1),
    backward: columnOf(worldFromView, 2),
    distancePlane,
    // Counter-clockwise is a negative area once y runs down, unless the projection mirrors the picture as well.
    frontSign: mat4.determinant(clipFromView) < 0 ? -1 : 1,
    size: [width, height, width, height],
    width,
    height,
    hasCut: Boolean(aim.cut),
    anchorInTree,
    viewerInTree: viewer,
  });
  return { anchor, viewerInTree: Float32Array.from(viewer) };
}
