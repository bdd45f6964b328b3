// Carries particles to a camera's screen, by the same numbers as its vertices.
import { recordAt } from '../../raster/kernel/arrays';
import { ALPHA_ADD, FRONT_DEPTH_SCALE, SPLAT_PEAK } from '../../raster/kernel/constants';
import { Frame, Splat } from '../../raster/kernel/frame-records';
import { packRows } from '../../raster/kernel/rows';
import {
  add,
  allW,
  combine,
  div,
  dot3,
  dot4,
  greatest,
  lerp,
  mul,
  nextCenters,
  packPixel,
  scale,
  splat,
  sub,
  unpackPixel,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../../raster/kernel/simd';
import { LIFE_STEPS } from './constants';
import { Particle, Stage } from './records';

/**
 * In pixels. A smaller spot would twinkle as it crossed their centres, so it is drawn this large, and fainter. At this
 * radius, its light varies by under 4% with its place.
 */
const LEAST_RADIUS: f32 = 1.35;

/** The pixels that a metre spans where w is 1: across, down, across, down. */
function findPixelsPerMetre(frame: Frame): v128 {
  const across = combine(frame.clipX, frame.clipY, frame.clipZ, frame.right);
  const down = combine(frame.clipX, frame.clipY, frame.clipZ, frame.up);
  return f32x4.abs(v128.shuffle<f32>(across, down, 0, 5, 0, 5));
}

/** Writes a splat for each particle that is in view, and returns how many. */
export function project(
  frame: Frame,
  splats: usize,
  particles: usize,
  count: i32,
  stages: usize,
  alphaMode: i32,
  layers: u32,
): i32 {
  const pixelsPerMetre = findPixelsPerMetre(frame);
  const depthScale: f32 = layers & frame.frontLayers ? <f32>FRONT_DEPTH_SCALE : 1;
  // What lies behind a flame is fogged already, so that fades to nothing.
  const fogColor = unpackPixel(alphaMode === ALPHA_ADD ? 0 : frame.fogColor);
  let shown = 0;
  for (let k = 0; k < count; k++) {
    const particle = recordAt<Particle>(particles, k);
    const position = f32x4(
      <f32>(particle.x - frame.anchorX),
      <f32>(particle.y - frame.anchorY),
      <f32>(particle.z - frame.anchorZ),
      0,
    );
    const clip = add(combine(frame.clipX, frame.clipY, frame.clipZ, position), frame.clipW);
    if (!(zOf(clip) > 0 && zOf(clip) <= wOf(clip)) || (frame.hasCut && dot4(frame.cut, clip) < 0)) continue;

    const stage = recordAt<Stage>(stages, <i32>(particle.age * <f32>LIFE_STEPS));
    const nearness = div(splat(1), allW(clip));
    const screen = mul(clip, nearness);
    const center = v128.shuffle<f64>(screen, screen, 0, 0);
    const trueRadii = mul(scale(pixelsPerMetre, stage.radius), nearness);
    const radii = greatest(splat(LEAST_RADIUS), trueRadii);
    const box = nextCenters(v128.shuffle<f64>(sub(center, radii), add(center, radii), 0, 2), frame.size);
    const shares = div(trueRadii, radii);
    const peak = wOf(stage.color) * xOf(shares) * yOf(shares) * (<f32>SPLAT_PEAK / 255);
    let color = stage.color;
    if (frame.fogRate > 0) {
      const distance = dot3(frame.distancePlane, position) + wOf(frame.distancePlane);
      color = lerp(color, fogColor, min<f32>(max<f32>((distance - frame.fogStart) * frame.fogRate, 0), 1));
    }

    const spot = recordAt<Splat>(splats, shown);
    spot.ellipse = v128.shuffle<f64>(center, div(splat(sqrt(peak)), radii), 0, 2);
    spot.peak = peak;
    spot.depth = zOf(screen) * depthScale;
    spot.color = packPixel(f32x4.replace_lane(color, 3, 255));
    spot.alphaMode = alphaMode;
    spot.left = i32x4.extract_lane(box, 0);
    spot.right = i32x4.extract_lane(box, 2);
    spot.rows = packRows(i32x4.extract_lane(box, 1), i32x4.extract_lane(box, 3));
    shown += i32(spot.left < spot.right) & i32(spot.rows !== 0) & i32(peak >= 1);
  }
  return shown;
}
