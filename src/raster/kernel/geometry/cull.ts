// Back-face culling. A triangle faces the viewer when its corners run counter-clockwise on screen, and since that is
// judged after projection it holds in perspective, parallel and oblique views alike. Triangles that are off screen or
// that fall between pixel centres go too. Each survivor is left with the rows that it touches.
import { setWord, wordAt } from '../arrays';
import { Band } from '../band';
import { BATCH_SIZE, CULL_BACK, CULL_FRONT, PASS_STROKED } from '../constants';
import { Batch, Draw, Frame } from '../frame-records';
import { bottomOf, packRows, topOf } from '../rows';
import { add, allX, allY, greatest, least, mul, nextCenters, splat, sub } from '../simd';
import { clipTriangle, cornerAt, doubleArea } from './clip';
import { idAt } from './draws';
import { isUnprojected, OUTCODE_BITS, screenVertex } from './vertices';

// @inline
function facesToCull(frame: Frame, draw: Draw): i32 {
  return frame.cullsFaces ? draw.material.cull : 0;
}

/** The rows of a box on screen, or none if it holds no pixel centre. */
function rowsOfBox(frame: Frame, low: v128, high: v128): i32 {
  const box = nextCenters(v128.shuffle<f32>(low, high, 0, 1, 4, 5), frame.size);
  if (i32x4.extract_lane(box, 0) >= i32x4.extract_lane(box, 2)) return 0;
  return packRows(i32x4.extract_lane(box, 1), i32x4.extract_lane(box, 3));
}

/** Notes the rows of a primitive that is culled on its own, and why it went if it has none. */
function settle(frame: Frame, batch: Batch, id: i32, rows: i32, facesAway: bool): void {
  const bit = (<u64>1) << id;
  setWord(frame.rows, id, rows);
  if (rows === 0) batch.offScreen |= bit;
  else if (facesAway) batch.facingAway |= bit;
  else batch.kept |= bit;
}

/** The slow way, for the few triangles that need clipping, and for wireframes. */
function cullClipped(band: Band, draw: Draw, batch: Batch, id: i32, margin: f32): void {
  const frame = band.frame;
  const polygon = clipTriangle(band, draw, idAt(draw, id));
  let low = splat(Infinity);
  let high = splat(-Infinity);
  let area: f32 = 0;
  for (let k = 0; k < polygon.count; k++) {
    low = least(low, cornerAt(polygon, k));
    high = greatest(high, cornerAt(polygon, k));
    if (k >= 2) area += doubleArea(cornerAt(polygon, 0), cornerAt(polygon, k - 1), cornerAt(polygon, k));
  }
  const rows = rowsOfBox(frame, sub(low, splat(margin)), add(high, splat(margin)));
  const face = area * frame.frontSign * draw.handedness < 0 ? CULL_BACK : CULL_FRONT;
  settle(frame, batch, id, rows, (facesToCull(frame, draw) & face) !== 0);
}

/** Lines and points have no faces. A line that needs clipping is given every row, and sorted out when it is drawn. */
function cullStroke(frame: Frame, draw: Draw, id: i32): i32 {
  const corners = draw.geometry.corners;
  const first = corners * (id - draw.firstId);
  const a = screenVertex(draw, wordAt(draw.geometry.indices, first));
  const b = screenVertex(draw, wordAt(draw.geometry.indices, first + corners - 1));
  if (isUnprojected(a) && isUnprojected(b) && i32x4.extract_lane(v128.and(a, b), 0) & OUTCODE_BITS) return 0;
  if (isUnprojected(a) || isUnprojected(b)) return packRows(0, frame.height);
  const margin = splat(<f32>(draw.material.lineWidth * frame.samples));
  return rowsOfBox(frame, sub(least(a, b), margin), add(greatest(a, b), margin));
}

/** x, y, x, y for one corner of two triangles in a row, as (x₀, x₁, y₀, y₁). */
// @inline
function loadTwoCorners(vertices: usize, indices: usize): v128 {
  const first = v128.load64_zero(vertices + (load<u32>(indices) << 4));
  const second = v128.load64_zero(vertices + (load<u32>(indices, 12) << 4));
  return v128.shuffle<f32>(first, second, 0, 4, 1, 5);
}

// @inline
function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

// @inline
function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

// @inline
function laneBits(mask: v128, first: i32): u64 {
  return (<u64>i32x4.bitmask(mask)) << first;
}

/** Culls a batch of triangles four at a time, one in each lane. */
function cullTriangles(band: Band, draw: Draw, batch: Batch, firstId: i32, count: i32, wanted: u64): void {
  const frame = band.frame;
  const vertices = draw.vertices;
  const width = allX(frame.size);
  const height = allY(frame.size);
  const frontSign = splat(frame.frontSign * draw.handedness);
  let indices = draw.clusters.indices + 12 * (firstId - draw.firstId);
  let unprojected: u64 = 0;
  let offScreen: u64 = 0;
  let backFaces: u64 = 0;
  let hasCenters: u64 = 0;
  for (let k = 0; k < count; k += 4, indices += 48) {
    const a01 = loadTwoCorners(vertices, indices);
    const a23 = loadTwoCorners(vertices, indices + 24);
    const b01 = loadTwoCorners(vertices, indices + 4);
    const b23 = loadTwoCorners(vertices, indices + 28);
    const c01 = loadTwoCorners(vertices, indices + 8);
    const c23 = loadTwoCorners(vertices, indices + 32);
    const ax = lowHalves(a01, a23);
    const bx = lowHalves(b01, b23);
    const cx = lowHalves(c01, c23);
    const ay = highHalves(a01, a23);
    const by = highHalves(b01, b23);
    const cy = highHalves(c01, c23);

    const area = sub(mul(sub(bx, ax), sub(cy, ay)), mul(sub(cx, ax), sub(by, ay)));
    const needsClipping = f32x4.ne(area, area);
    const left = nextCenters(least(ax, least(bx, cx)), width);
    const right = nextCenters(greatest(ax, greatest(bx, cx)), width);
    const top = nextCenters(least(ay, least(by, cy)), height);
    const bottom = nextCenters(greatest(ay, greatest(by, cy)), height);
    const isPastStart = i32x4.eq(i32x4.min_s(right, bottom), splat(0));
    const isPastEnd = v128.or(i32x4.eq(left, i32x4.splat(frame.width)), i32x4.eq(top, i32x4.splat(frame.height)));
    let isOff = v128.or(isPastStart, isPastEnd);
    if (v128.any_true(needsClipping)) {
      // The bits that three such NaNs share make a NaN again, whose outcode names the planes that all are outside.
      const shared = v128.and(ax, v128.and(bx, cx));
      isOff = v128.bitselect(
        v128.and(f32x4.ne(shared, shared), i32x4.gt_s(v128.and(shared, i32x4.splat(OUTCODE_BITS)), splat(0))),
        isOff,
        needsClipping,
      );
      unprojected |= laneBits(needsClipping, k);
    }
    offScreen |= laneBits(isOff, k);
    backFaces |= laneBits(f32x4.lt(mul(area, frontSign), splat(0)), k);
    hasCenters |= laneBits(v128.and(i32x4.lt_s(left, right), i32x4.lt_s(top, bottom)), k);
    v128.store(frame.rows + ((firstId + k) << 2), v128.or(top, i32x4.shl(bottom, 16)));
  }

  const cull = facesToCull(frame, draw);
  const onScreen = wanted & ~offScreen & ~unprojected;
  batch.offScreen = wanted & offScreen;
  batch.facingAway = onScreen & ((cull & CULL_BACK ? backFaces : 0) | (cull & CULL_FRONT ? ~backFaces : 0));
  batch.kept = onScreen & ~batch.facingAway & hasCenters;
  for (let rest = wanted & unprojected & ~offScreen; rest !== 0; rest &= rest - 1)
    cullClipped(band, draw, batch, firstId + <i32>ctz(rest), 0);
}

function cullStrokes(band: Band, draw: Draw, batch: Batch, firstId: i32, wanted: u64): void {
  const frame = band.frame;
  for (let rest = wanted; rest !== 0; rest &= rest - 1) {
    const id = firstId + <i32>ctz(rest);
    if (draw.geometry.corners === 3) cullClipped(band, draw, batch, id, <f32>frame.samples);
    else settle(frame, batch, id, cullStroke(frame, draw, id), false);
  }
}

/** The rows that the kept primitives of a batch touch. */
function joinRows(rows: usize, kept: u64): i32 {
  const laneBit = i32x4(1, 2, 4, 8);
  let lowest = i32x4.splat(-1);
  let highest = i32x4.splat(0);
  for (; kept !== 0; kept >>= 4, rows += 16) {
    const isDropped = i32x4.eq(v128.and(i32x4.splat(<i32>kept), laneBit), splat(0));
    lowest = i16x8.min_u(lowest, v128.or(v128.load(rows), isDropped));
    highest = i16x8.max_u(highest, v128.andnot(v128.load(rows), isDropped));
  }
  lowest = i16x8.min_u(lowest, highHalves(lowest, lowest));
  highest = i16x8.max_u(highest, highHalves(highest, highest));
  const top = min(topOf(i32x4.extract_lane(lowest, 0)), topOf(i32x4.extract_lane(lowest, 1)));
  return packRows(top, max(bottomOf(i32x4.extract_lane(highest, 0)), bottomOf(i32x4.extract_lane(highest, 1))));
}

/** Culls the `wanted` primitives of a batch whose vertices have been projected, and fills in its record. */
// @inline
export function cullPrimitives(band: Band, draw: Draw, batch: Batch, firstId: i32, wanted: u64): void {
  if (draw.pass === PASS_STROKED) cullStrokes(band, draw, batch, firstId, wanted);
  else cullTriangles(band, draw, batch, firstId, BATCH_SIZE - <i32>clz(wanted), wanted);
  batch.rows = joinRows(band.frame.rows + (firstId << 2), batch.kept);
}
