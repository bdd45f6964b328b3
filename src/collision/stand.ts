import { checkVector } from '../errors.ts';
import type { Bounds, Vec3 } from '../vectors.ts';
import { GOLDEN_ANGLE, moved } from './arithmetic.ts';
import { type Move, Slider } from './slide.ts';
import type { BodyHit } from './trace.ts';
import { checkWalkSettings, type Sweep, type WalkSettings } from './walker.ts';

/** Multiples of these, less their whole parts, spread points evenly over a square. */
const SQUARE_STEPS = [0.7548776662, 0.569840291];

const PLACES_NEARBY = 96;
/** Tried at each place nearby, in body heights. */
const LIFTS = [0, 0.5, -0.5, 1];
const COLUMNS = 128;
const MOST_STOREYS = 32;
/** Distances in body heights. */
const FARTHEST_DROP = 1e4;
const ENOUGH_ROOM = 4;
const LOOKS = 8;

/**
 * Finds feet on the ground near a point, such as a camera's eye: below it if the body fits, or else a few metres
 * around. Places in sight of the point come first.
 */
export function findStandingPlaceNear(point: Vec3, settings: WalkSettings, sweep: Sweep): Vec3 | undefined {
  checkVector('point', point, 3);
  checkWalkSettings(settings);
  const slider = new Slider(settings, sweep);
  return searchNear(slider, [point[0], point[1] - settings.height / 2, point[2]], (feet) => {
    const move = slider.down(feet, FARTHEST_DROP * settings.height);
    return isOnFloor(slider, move) ? move.feet : undefined;
  });
}

/** Finds feet near the given ones, at which the body overlaps nothing. */
export function findRoomNear(slider: Slider, feet: Vec3): Vec3 | undefined {
  return searchNear(slider, feet, (place) => place);
}

/**
 * Finds feet on the ground anywhere within some bounds. It drops the body through every storey of many columns, and
 * prefers an upward face with room around it, indoors: not the roof, nor the inside of a wall.
 */
export function findStandingPlaceWithin({ min, max }: Bounds, settings: WalkSettings, sweep: Sweep): Vec3 | undefined {
  checkVector('bounds.min', min, 3);
  checkVector('bounds.max', max, 3);
  checkWalkSettings(settings);
  const slider = new Slider(settings, sweep);
  const { radius, height } = settings;
  let best: Vec3 | undefined;
  let bestScore = -Infinity;
  for (let column = 0; column < COLUMNS; column++) {
    const [u, v] = SQUARE_STEPS.map((step) => (0.5 + column * step) % 1);
    const x = min[0] + u * (max[0] - min[0]);
    const z = min[2] + v * (max[2] - min[2]);
    let y = max[1] + radius;
    for (let storey = 0; storey < MOST_STOREYS && y >= min[1]; storey++) {
      const floor = look(slider, [x, y, z], [0, min[1] - radius - y, 0]);
      if (!floor) break;
      y = floor.point[1] - radius / 4;
      const above: Vec3 = [x, floor.point[1] + radius / 2, z];
      const move = slider.findOverlap(above) ? undefined : slider.down(above, height);
      const score = move && isOnFloor(slider, move) ? scorePlace(slider, move, max[1] - min[1]) : -Infinity;
      if (score <= bestScore) continue;
      bestScore = score;
      best = move?.feet;
    }
  }
  return best;
}

function searchNear(slider: Slider, start: Vec3, settle: (feet: Vec3) => Vec3 | undefined): Vec3 | undefined {
  const { radius, height } = slider.body;
  let outOfSight: Vec3 | undefined;
  for (let k = 0; k < PLACES_NEARBY; k++) {
    const distance = radius * Math.sqrt(k) * (1 + k / PLACES_NEARBY);
    for (const lift of LIFTS) {
      const offset: Vec3 = [
        distance * Math.cos(k * GOLDEN_ANGLE),
        lift * height,
        distance * Math.sin(k * GOLDEN_ANGLE),
      ];
      const place = moved(start, offset, 1);
      if (slider.findOverlap(place)) continue;
      const isInSight = !look(slider, slider.middleOf(start), offset);
      if (isInSight) {
        const feet = settle(place);
        if (feet) return feet;
      } else {
        outOfSight ??= settle(place);
      }
    }
  }
  return outOfSight;
}

/** A body can balance on a spike or a fence. A floor is gentle on every side of the point that the body stands over. */
function isOnFloor(slider: Slider, { feet: [x, y, z], hit }: Move): boolean {
  const { radius, slopeLimit } = slider.body;
  const reach = radius * (1 + 2 / Math.cos(slopeLimit));
  const isGentleAt = (angle: number): boolean => {
    const from: Vec3 = [x + (radius / 4) * Math.cos(angle), y + radius, z + (radius / 4) * Math.sin(angle)];
    return slider.isGentle(look(slider, from, [0, -reach, 0])?.normal[1] ?? -1);
  };
  return hit !== undefined && [0, 1, 2].every((k) => isGentleAt((2 * Math.PI * k) / 3));
}

function scorePlace(slider: Slider, { feet, hit }: Move, sceneHeight: number): number {
  const middle = slider.middleOf(feet);
  const range = ENOUGH_ROOM * slider.body.height;
  let room = 0;
  for (let k = 0; k < LOOKS; k++) {
    const angle = (2 * Math.PI * k) / LOOKS;
    const wall = look(slider, middle, [range * Math.cos(angle), 0, range * Math.sin(angle)]);
    // Seeing the back of a wall suggests being inside something, or outside the level.
    room += Math.sqrt(wall?.fraction ?? 1) - (wall && !wall.isFrontFace ? 1 : 0);
  }
  const isIndoors = look(slider, middle, [0, sceneHeight, 0])?.isFrontFace;
  return (hit?.isFrontFace ? 2 : 0) + (isIndoors ? 0.75 : 0) + room / LOOKS;
}

/** Sweeps a sphere small enough to stand for a line of sight. */
function look({ sweep, body }: Slider, from: Vec3, motion: Vec3): BodyHit | undefined {
  return sweep({ from, motion, radius: body.radius / 64 });
}
