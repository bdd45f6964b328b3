// Probes like those of baked light, for a level that came with only lightmaps. A probe looks along the six axes, and
// takes its light from the surfaces that it sees. Most of a level is never visited, so each waits until a mesh is near.
import { vec3 } from 'gl-matrix';
import { TEXEL_BIAS } from '../raster/kernel/constants.ts';
import type { BakedLight } from '../scene/baked-light.ts';
import { srgbToLinear } from '../scene/color.ts';
import type { Bounds, Vec3 } from '../vectors.ts';
import type { Glimpse, LightmappedSurfaces } from './lightmapped.ts';

type Grid = BakedLight['probes'];

const MOST_PROBES = 2 ** 18;
/** In metres. A small scene has its probes closer, so that it has at least so many steps along it. */
const SPACING = 1;
const FEWEST_STEPS = 16;
/** In steps. Walls mostly lie at round numbers, where a probe could not tell which side it was on. */
const OUTSET = 0.637;
const WIDEST_REACH = 8;

/** The faces of a probe, in the kernel's order: which way each one's light comes from. */
const FACES: Vec3[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];
const TOP = 2;
/** A lightmap does not say where its light came from. Taking it to be mostly from above keeps a mesh's form. */
const FORM = [0.9, 0.8, 1, 0.6, 0.85, 0.75];
/** A floor counts as this many walls at its distance. */
const FLOOR_WEIGHT = 8;
const [BURIED_RANK, OPEN_RANK] = [0, 3];

function layOutGrid({ min, max }: Bounds, unitsPerMetre: number): Grid {
  const size = vec3.subtract([0, 0, 0], max, min) as Vec3;
  const countsAt = (spacing: number): Vec3 => size.map((side) => Math.ceil(side / spacing + OUTSET) + 2) as Vec3;
  let spacing = Math.min(SPACING * unitsPerMetre, Math.max(...size) / FEWEST_STEPS);
  while (countsAt(spacing).reduce((a, b) => a * b) > MOST_PROBES) spacing *= 1.05;
  return { origin: min.map((low) => low - OUTSET * spacing) as Vec3, spacing, counts: countsAt(spacing), first: 0 };
}

/** As `BakedLight` describes a texel. */
function encodeTexel(levels: Vec3, rank: number): number {
  const light = levels.map((level) => srgbToLinear(Math.max(level, 0)));
  const exponent = Math.max(Math.ceil(Math.log2(Math.max(...light) / 255)), -TEXEL_BIAS);
  const [red, green, blue] = light.map((value) => Math.round(value / 2 ** exponent));
  return red | (green << 8) | (blue << 16) | ((exponent + TEXEL_BIAS) << 24) | (rank << 30);
}

export class LevelProbes {
  readonly grid: Grid;
  private readonly surfaces: LightmappedSurfaces;
  private readonly isFilled: Uint8Array;

  constructor(surfaces: LightmappedSurfaces, unitsPerMetre: number) {
    this.surfaces = surfaces;
    this.grid = layOutGrid(surfaces.bounds, unitsPerMetre);
    this.isFilled = new Uint8Array(this.grid.counts.reduce((a, b) => a * b));
  }

  get texelCount(): number {
    return FACES.length * this.isFilled.length;
  }

  /** Writes the texels of the probes that are read within `radius` of a point, unless they have been written. */
  fillAround(point: Vec3, radius: number, texels: Uint32Array): void {
    const { origin, spacing, counts } = this.grid;
    const cellOf = (axis: number, offset: number): number =>
      Math.min(Math.max(Math.floor((point[axis] + offset - origin[axis]) / spacing) || 0, 0), counts[axis] - 2);
    const reach = Math.min(radius, WIDEST_REACH * spacing);
    for (let z = cellOf(2, -reach), front = cellOf(2, reach) + 1; z <= front; z++) {
      for (let y = cellOf(1, -reach), top = cellOf(1, reach) + 1; y <= top; y++) {
        for (let x = cellOf(0, -reach), right = cellOf(0, reach) + 1; x <= right; x++) {
          const probe = x + counts[0] * (y + counts[1] * z);
          if (this.isFilled[probe]) continue;
          this.isFilled[probe] = 1;
          texels.set(
            this.measure(vec3.scaleAndAdd([0, 0, 0], origin, [x, y, z], spacing) as Vec3),
            FACES.length * probe,
          );
        }
      }
    }
  }

  /** What lies behind a face looks the same way as it does, and so has had the same light, if it is near. */
  private measure(place: Vec3): number[] {
    const all = FACES.map((face) => this.surfaces.look(place, vec3.negate([0, 0, 0], face) as Vec3));
    const balance = all.reduce((sum, glimpse) => sum + (glimpse ? (glimpse.isFromBehind ? -1 : 1) : 0), 0);
    const isBuried = balance <= 0;
    const seen = all.map((glimpse) => (isBuried || !glimpse?.isFromBehind ? glimpse : undefined));
    // With nothing along its axes, as off a corner of the level, it looks at the level's middle.
    const mean = this.average(seen) ?? this.lookInwards(place);
    return seen.map((behind, face) => {
      const light = behind ? vec3.lerp([0, 0, 0], mean, behind.light, this.nearness(behind) / 2) : mean;
      return encodeTexel(vec3.scale([0, 0, 0], light, FORM[face]) as Vec3, isBuried ? BURIED_RANK : OPEN_RANK);
    });
  }

  private nearness({ distance }: Glimpse): number {
    return 1 / (1 + (distance / (2 * this.grid.spacing)) ** 2);
  }

  private average(seen: (Glimpse | undefined)[]): Vec3 | undefined {
    const sum: Vec3 = [0, 0, 0];
    let total = 0;
    for (const [face, glimpse] of seen.entries()) {
      if (!glimpse) continue;
      const weight = this.nearness(glimpse) * (face === TOP ? FLOOR_WEIGHT : 1);
      vec3.scaleAndAdd(sum, sum, glimpse.light, weight);
      total += weight;
    }
    return total > 0 ? (vec3.scale(sum, sum, 1 / total) as Vec3) : undefined;
  }

  private lookInwards(place: Vec3): Vec3 {
    const { min, max } = this.surfaces.bounds;
    const inwards = place.map((value, axis) => (min[axis] + max[axis]) / 2 - value) as Vec3;
    return (inwards.some(Boolean) && this.surfaces.look(place, inwards)?.light) || [1, 1, 1];
  }
}
