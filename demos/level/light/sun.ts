import type { Texture, Vec2, Vec3 } from 'sightline';
import { listCorners, type Sheet } from '../building/sheet.ts';
import { fraction } from '../looks/paint.ts';
import { SUN } from '../looks/sky.ts';
import { SURFACES, type Textures } from '../looks/surfaces.ts';
import { cross, dot, unit } from '../space.ts';
import type { Lighting } from './bounce.ts';

const SUNLIGHT: Vec3 = [3, 2.35, 1.5];
const LEAF_PASSES = 0.3;
/** For the square of a byte, which is near enough its linear value. More than is real, to make the colours tell. */
const GLASS_PASSES = 1.6 / 255 ** 2;

// Seen from the sun, its rays are points, and a shadow test is a test of a point in a triangle.
const RIGHT = unit(cross([0, 1, 0], SUN));
const UP = cross(SUN, RIGHT);
const REACH = 28;
const BINS_PER_METRE = 4;
const BINS = 2 * REACH * BINS_PER_METRE;

/** Points on a small disc, whose mean softens the shadows. The first three are on its rim. */
const SPREAD = Array.from({ length: 6 }, (_, k): Vec2 => {
  const [radius, turns] = k < 3 ? [0.075, k / 3] : [0.045, k / 3 + 1 / 6];
  return [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns)];
});

/**
 * A triangle as the sun sees it is three rows of a, b, c, each giving ax + by + c at a point: the share of its second
 * corner, the share of its third, and its height towards the sun.
 */
const CASTER_SIZE = 9;

interface Casters {
  rows: Float64Array;
  /** For each triangle. Leaves, railings and glass are screens, which let some light by. */
  screens: ({ texture: Texture; uvs: Vec2[]; tints: boolean } | undefined)[];
  /** The triangles that may cover each square of the sun's view. */
  bins: number[][];
}

export function createSunlight(sheets: Sheet[], textures: Textures): Lighting {
  const triangles = sheets.reduce((sum, { across, up }) => sum + 2 * across * up, 0);
  const casters: Casters = {
    rows: new Float64Array(CASTER_SIZE * triangles),
    screens: [],
    bins: new Array(BINS * BINS),
  };
  for (const sheet of sheets) binSheet(casters, sheet, textures[sheet.surface]);
  const [sample, passed] = [new Float64Array(3), new Float64Array(3)];
  return (point, normal, sum) => {
    const facing = dot(normal, SUN);
    if (facing <= 0.02) return;
    const [normalX, normalY] = [dot(normal, RIGHT), dot(normal, UP)];
    const x = dot(point, RIGHT) + 0.02 * normalX;
    const y = dot(point, UP) + 0.02 * normalY;
    const height = dot(point, SUN) + 0.02 * facing;
    passed[0] = passed[1] = passed[2] = 0;
    let count = 0;
    // Where the rim is all lit or all dark, so is the middle.
    for (; count < SPREAD.length && !(count === 3 && passed[0] % 3 === 0); count++) {
      // Each offset is flattened on to the surface, or the surface would shade its own samples.
      const off = SPREAD[count][0] * normalX + SPREAD[count][1] * normalY;
      sample[0] = x + SPREAD[count][0] - off * normalX;
      sample[1] = y + SPREAD[count][1] - off * normalY;
      sample[2] = height - off * facing;
      trace(casters, sample, passed);
    }
    for (let channel = 0; channel < 3; channel++)
      sum[channel] += (SUNLIGHT[channel] * passed[channel] * facing) / count;
  };
}

function binOf(place: number): number {
  return ((place + REACH) * BINS_PER_METRE) | 0;
}

function binSheet({ rows, screens, bins }: Casters, sheet: Sheet, texture: Texture | undefined): void {
  if (sheet.surface === 'water') return;
  const isScreen = SURFACES[sheet.surface].material?.cull === 'none';
  const points = sheet.positions.map((point): Vec3 => [dot(point, RIGHT), dot(point, UP), dot(point, SUN)]);
  const corners = listCorners(sheet);
  for (let k = 0; k < corners.length; k += 3) {
    const [a, b, c] = [points[corners[k]], points[corners[k + 1]], points[corners[k + 2]]];
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    // A solid's sunny side casts all of its shadow.
    if ((isScreen ? Math.abs(area) : area) < 1e-7) continue;
    const uvs = isScreen ? corners.slice(k, k + 3).map((corner) => sheet.uvs[corner]) : undefined;
    const caster = screens.push(uvs && texture && { texture, uvs, tints: sheet.surface === 'glass' }) - 1;
    const at = CASTER_SIZE * caster;
    for (let axis = 0; axis < 2; axis++) {
      const across = 1 - axis;
      const signedArea = axis ? -area : area;
      rows[at + axis] = (c[across] - a[across]) / signedArea;
      rows[at + 3 + axis] = (a[across] - b[across]) / signedArea;
      rows[at + 6 + axis] = rows[at + axis] * (b[2] - a[2]) + rows[at + 3 + axis] * (c[2] - a[2]);
    }
    for (let row = at; row < at + CASTER_SIZE; row += 3) rows[row + 2] = -rows[row] * a[0] - rows[row + 1] * a[1];
    rows[at + 8] += a[2];
    const [left, right] = [binOf(Math.min(a[0], b[0], c[0])), binOf(Math.max(a[0], b[0], c[0]))];
    const top = binOf(Math.max(a[1], b[1], c[1]));
    for (let row = binOf(Math.min(a[1], b[1], c[1])); row <= top; row++) {
      for (let column = left; column <= right; column++) {
        bins[column + BINS * row] ??= [];
        bins[column + BINS * row].push(caster);
      }
    }
  }
}

/** Adds to `passed` the share of each colour of sunlight that reaches a point. */
function trace({ rows, screens, bins }: Casters, point: Float64Array, passed: Float64Array): void {
  const x = point[0];
  const y = point[1];
  const height = point[2];
  let red = 1;
  let green = 1;
  let blue = 1;
  const bin = bins[binOf(x) + BINS * binOf(y)] ?? [];
  for (let k = 0; k < bin.length; k++) {
    const caster = bin[k];
    const row = CASTER_SIZE * caster;
    const s = rows[row] * x + rows[row + 1] * y + rows[row + 2];
    const t = rows[row + 3] * x + rows[row + 4] * y + rows[row + 5];
    if (s < 0 || t < 0 || s + t > 1 || rows[row + 6] * x + rows[row + 7] * y + rows[row + 8] < height) continue;
    const screen = screens[caster];
    if (!screen) {
      // The next point is likely to be in the same shadow, so its caster goes first.
      bin[k] = bin[0];
      bin[0] = caster;
      return;
    }
    const { texture, uvs, tints } = screen;
    const u = fraction((1 - s - t) * uvs[0][0] + s * uvs[1][0] + t * uvs[2][0]);
    const v = fraction((1 - s - t) * uvs[0][1] + s * uvs[1][1] + t * uvs[2][1]);
    const at = 4 * (Math.floor(u * texture.width) + texture.width * Math.floor(v * texture.height));
    if (texture.data[at + 3] < 128) continue;
    red *= tints ? GLASS_PASSES * texture.data[at] ** 2 : LEAF_PASSES;
    green *= tints ? GLASS_PASSES * texture.data[at + 1] ** 2 : LEAF_PASSES;
    blue *= tints ? GLASS_PASSES * texture.data[at + 2] ** 2 : LEAF_PASSES;
  }
  passed[0] += red;
  passed[1] += green;
  passed[2] += blue;
}
