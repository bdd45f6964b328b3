// A mesh that was not baked takes the light of the eight probes around its middle.
import { setVector, vectorAt } from '../arrays';
import { Band } from '../band';
import { Draw, Frame } from '../frame-records';
import { Atlas } from '../light-records';
import {
  add,
  clamp,
  combine,
  div,
  dot3,
  greatestLane,
  mul,
  roundToInts,
  scale,
  splat,
  sub,
  xOf,
  yOf,
  zOf,
} from '../simd';
import { addTexels } from './atlas';
import { Cube } from './records';
import { fillTriple, scaleTriple, vectorOfPoint } from './triple';

function placeInGrid(frame: Frame, draw: Draw): v128 {
  const middle = add(
    combine(draw.worldX, draw.worldY, draw.worldZ, sub(draw.geometry.center, draw.anchor)),
    draw.worldW,
  );
  return add(combine(frame.probeX, frame.probeY, frame.probeZ, middle), frame.probeW);
}

// @inline
export function isAmongProbes(frame: Frame, draw: Draw): bool {
  const atlas = frame.probes;
  if (!atlas) return false;
  const half = scale(sub(atlas.probeCounts, splat(1)), 0.5);
  return (
    greatestLane(f32x4.replace_lane(sub(f32x4.abs(sub(placeInGrid(frame, draw), half)), half), 3, 0)) <
    atlas.probeMargin
  );
}

// @inline
function facesOf(cube: Cube): usize {
  return changetype<usize>(cube) + offsetof<Cube>('faces');
}

function fillCube(band: Band, draw: Draw): void {
  const atlas = changetype<Atlas>(band.frame.probes);
  const counts = atlas.probeCounts;
  const place = clamp(placeInGrid(band.frame, draw), splat(0), sub(counts, splat(1.001)));
  const shares = sub(place, f32x4.floor(place));
  const strides = f32x4(6, 6 * xOf(counts), 6 * xOf(counts) * yOf(counts), 0);
  const sum = band.points.baked;
  // The lanes hold four of the six faces at a time.
  for (let face = 0; face < 6; face += 4) {
    let total = splat(0);
    fillTriple(sum, splat(0));
    for (let corner = 0; corner < 8; corner++) {
      const isFar = i32x4.ne(v128.and(i32x4.splat(corner), i32x4(1, 2, 4, 0)), splat(0));
      const parts = v128.bitselect(shares, sub(splat(1), shares), isFar);
      const first = dot3(add(f32x4.floor(place), v128.and(splat(1), isFar)), strides);
      const numbers = i32x4.add(roundToInts(splat(first)), i32x4(0, 1, 2, 3));
      total = add(
        total,
        addTexels(sum, atlas, numbers, atlas.firstProbe + face, splat(xOf(parts) * yOf(parts) * zOf(parts))),
      );
    }
    scaleTriple(sum, div(splat(1), total));
    for (let k = face; k < min(face + 4, 6); k++) setVector(facesOf(band.cube), k, vectorOfPoint(sum, k - face));
  }
}

/** The light on a mesh where it has this normal: each face of the cube counts by the square of its cosine. */
export function readProbes(band: Band, draw: Draw, normal: v128): v128 {
  const frame = band.frame;
  const cube = band.cube;
  if (cube.draw !== changetype<usize>(draw) || cube.stamp !== frame.stamp) fillCube(band, draw);
  cube.draw = changetype<usize>(draw);
  cube.stamp = frame.stamp;
  const turned = combine(frame.probeX, frame.probeY, frame.probeZ, normal);
  const signs = i32x4.bitmask(turned);
  const faces = facesOf(cube);
  const light = combine(
    vectorAt(faces, signs & 1),
    vectorAt(faces, 2 + ((signs >> 1) & 1)),
    vectorAt(faces, 4 + ((signs >> 2) & 1)),
    mul(turned, turned),
  );
  return scale(light, 1 / dot3(turned, turned));
}
