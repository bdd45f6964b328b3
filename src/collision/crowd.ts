// Walkers meet each other's colliders as seen from above. So another walker is always a wall, and never a floor, a
// step or a ceiling: a crowd cannot stack. One that comes down on another's head is pushed aside as it sinks.
import { vec3 } from 'gl-matrix';
import type { Vec2, Vec3 } from '../vectors.ts';
import { GOLDEN_ANGLE, lengthOf, levelLength, moved, scaled } from './arithmetic.ts';
import type { Contact } from './contact.ts';
import { type Convex, reachOfCore } from './convex.ts';
import { type Box, boundPath, boxesMeet, emptyBox, holdsBox, type Path } from './search.ts';
import { SKIN } from './slide.ts';
import type { Solid, SolidIndex } from './solid-index.ts';
import { advanceToContact, type BodyHit, type BodyTrace, createHit, isSooner } from './trace.ts';
import type { Walker } from './walker.ts';

/** Neighbours are gathered from this many radii around, which is as far as most strides go. */
const MARGIN = 0.5;
const NOISE = 1e-9;

/** Around the path in hand. */
const swept = emptyBox();

/** The others around one walker, for one step. */
export class Crowd {
  private readonly index: SolidIndex;
  private readonly walker: Walker;
  private readonly counts: (solid: Solid) => boolean;
  private readonly own: Convex;
  /** From its feet to the middle of its own shape. */
  private readonly offset: Vec3;
  private readonly halfSize: Vec3;
  private readonly region: Box = emptyBox();
  private neighbours: Solid[] = [];

  /** `own` is the walker's shape, as it is when it has those `feet`. */
  constructor(index: SolidIndex, walker: Walker, own: Convex, feet: Vec3, counts: (solid: Solid) => boolean) {
    const { centre, radius } = own;
    this.index = index;
    this.walker = walker;
    this.counts = counts;
    this.own = own;
    this.offset = moved(centre, feet, -1);
    this.halfSize = [reachOfCore(own, 0) + radius, reachOfCore(own, 1) + radius, reachOfCore(own, 2) + radius];
  }

  /**
   * The body counts as being at the height where its stride began, so that it cannot step over anyone. A hit's `point`
   * means nothing.
   */
  sweep({ from, motion }: BodyTrace): BodyHit | undefined {
    if (motion[0] === 0 && motion[2] === 0) return undefined;
    const path = this.findPath(from, [motion[0], 0, motion[2]]);
    let best: BodyHit | undefined;
    for (const other of this.neighbours) {
      const hit = this.meet(other, path);
      if (!hit || !isSooner(hit, best)) continue;
      hit.solid = other;
      best = hit;
      path.limit = hit.fraction;
    }
    return best;
  }

  /** The move that takes the walker away from all whom it overlaps, as far as the deepest asks. Undefined if none. */
  findShove(): Vec3 | undefined {
    const path = this.findPath(this.walker.feet, [0, 0, 0]);
    let sum: Vec3 | undefined;
    let deepest = 0;
    for (const other of this.neighbours) {
      const hit = this.meet(other, path);
      if (!hit) continue;
      const depth = hit.overlap + SKIN * this.walker.radius;
      sum = moved(sum ?? [0, 0, 0], hit.normal, depth);
      deepest = Math.max(deepest, depth);
    }
    return sum && scaled(sum, Math.min(deepest / lengthOf(sum), 1));
  }

  /** It also makes sure that `neighbours` has everyone near that path. */
  private findPath(from: Vec3, motion: Vec3): Path {
    const { offset, halfSize, walker } = this;
    const path: Path = {
      from: [from[0] + offset[0], walker.feet[1] + offset[1], from[2] + offset[2]],
      motion,
      halfSize,
      limit: 1,
    };
    if (!holdsBox(this.region, boundPath(swept, path))) this.gather();
    return path;
  }

  private meet(other: Solid, path: Path): BodyHit | undefined {
    const hit =
      other.convex !== this.own && boxesMeet(swept, other.box) ? meetFromAbove(this.own, other, path) : undefined;
    return hit && this.counts(other) ? hit : undefined;
  }

  private gather(): void {
    const { region, index } = this;
    for (let k = 0; k < 6; k++) region[k] = swept[k] + (k < 3 ? -MARGIN : MARGIN) * this.walker.radius;
    this.neighbours = index.crowd.collect(region, []);
  }
}

/** Two shapes touch when the middle of one is on their sum: both cores added together, and padded by both radii. */
function meetFromAbove(own: Convex, { convex, entity, box }: Solid, path: Path): BodyHit | undefined {
  const other = convex as Convex;
  const padding = own.radius + other.radius;
  const gap = Math.max(padding + Math.max(box[1] - path.from[1], path.from[1] - box[4]) - path.halfSize[1], 0);
  if (gap > padding) return undefined;
  const reach = Math.sqrt(padding * padding - gap * gap);
  if (isRoundFromAbove(own) && isRoundFromAbove(other)) return meetCircle(other.centre, reach, path, entity);
  const spokes = [...listSpokes(own), ...listSpokes(other)];
  return advanceToContact(
    path,
    (contact, centre) => findLevelContact(contact, spokes, centre[0] - other.centre[0], centre[2] - other.centre[2]),
    reach,
    path.halfSize[0],
  );
}

function isRoundFromAbove({ axes, half }: Convex): boolean {
  return half[0] + half[2] === 0 && (half[1] === 0 || levelLength(axes[1][0], axes[1][2]) <= NOISE);
}

/** Where the middle of a path comes within `reach` of a centre. Those who stand on one spot part by their `seed`. */
function meetCircle(centre: Vec3, reach: number, { from, motion, limit }: Path, seed: number): BodyHit | undefined {
  const x = from[0] - centre[0];
  const z = from[2] - centre[2];
  const distance = levelLength(x, z);
  const length = levelLength(motion[0], motion[2]);
  const closing = -(x * motion[0] + z * motion[2]);
  if (length === 0 ? distance >= reach : closing <= NOISE * length * distance) return undefined;
  const spare = (distance - reach) * (distance + reach);
  const fraction = spare <= 0 ? 0 : spare / (closing + Math.sqrt(closing * closing - length * length * spare));
  if (!(fraction <= limit)) return undefined;
  const away: Vec3 =
    distance > 0
      ? [x + fraction * motion[0], 0, z + fraction * motion[2]]
      : [Math.cos(GOLDEN_ANGLE * seed), 0, Math.sin(GOLDEN_ANGLE * seed)];
  const hit = createHit(fraction, length, centre, scaled(away, 1 / lengthOf(away)));
  hit.overlap = Math.max(reach - distance, 0);
  return hit;
}

/** A core, seen from above, is every sum of its spokes, each taken from −1 to 1 times. An upright capsule has none. */
function listSpokes({ axes, half }: Convex): Vec2[] {
  return axes
    .map((axis, k): Vec2 => [half[k] * axis[0], half[k] * axis[2]])
    .filter(([x, z], k) => levelLength(x, z) > NOISE * half[k]);
}

/** From the polygon that some spokes make to the point (x, z). */
function findLevelContact(contact: Contact, spokes: Vec2[], x: number, z: number): void {
  // The polygon is convex, so the distance is the greatest by which the point clears it in any direction. That is
  // square to an edge, or else straight from a corner.
  contact.distance = -Infinity;
  const tryDirection = (awayX: number, awayZ: number): void => {
    let clearance = awayX * x + awayZ * z;
    for (const spoke of spokes) clearance -= Math.abs(awayX * spoke[0] + awayZ * spoke[1]);
    clearance /= Math.sqrt(awayX * awayX + awayZ * awayZ);
    if (clearance > contact.distance) setContact(contact, clearance, awayX, awayZ);
  };
  for (const [runX, runZ] of spokes) {
    for (const side of [-1, 1]) {
      tryDirection(side * runZ, -side * runX);
      // The corner at this edge's end: each spoke is taken outwards, or onwards if it is parallel.
      let [fromX, fromZ] = [x, z];
      for (const [spokeX, spokeZ] of spokes) {
        const sign = side * Math.sign(runZ * spokeX - runX * spokeZ || runX * spokeX + runZ * spokeZ);
        fromX -= sign * spokeX;
        fromZ -= sign * spokeZ;
      }
      tryDirection(fromX, fromZ);
    }
  }
}

function setContact(contact: Contact, distance: number, awayX: number, awayZ: number): void {
  const length = Math.sqrt(awayX * awayX + awayZ * awayZ);
  contact.distance = distance;
  vec3.set(contact.normal, awayX / length, 0, awayZ / length);
}
