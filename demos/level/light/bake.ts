import { createTexture, type Texture, type Vec3 } from 'sightline';
import type { Sheet } from '../building/sheet.ts';
import type { Site } from '../building/site.ts';
import { SURFACES, type Textures } from '../looks/surfaces.ts';
import { add, clamp, lengthOf } from '../space.ts';
import { createBounce, type Lighting } from './bounce.ts';
import { createLamplight } from './lamps.ts';
import { createOcclusion } from './occlusion.ts';
import { createSunlight } from './sun.ts';

/** A white texel of the lightmap makes a texture this much brighter. */
export const LIGHTMAP_INTENSITY = 1.75;
const ATLAS_WIDTH = 1024;
const EXPOSURE = 0.48;
/** Stands in for the bounces that are not followed. */
const GLOOM: Vec3 = [0.035, 0.035, 0.045];

/** A sheet's texels in the lightmap. The outermost lie on its very edges, so that neighbouring sheets agree there. */
export interface Chart {
  sheet: Sheet;
  left: number;
  top: number;
  width: number;
  height: number;
}

export function bakeLight({ sheets, solids, lamps }: Site, textures: Textures): { lightmap: Texture; charts: Chart[] } {
  const sunlight = createSunlight(sheets, textures);
  const lamplight = createLamplight(lamps);
  const occlusion = createOcclusion(solids);
  const bounce = createBounce(solids, (point, normal, sum) => {
    sunlight(point, normal, sum);
    lamplight(point, normal, sum);
  });
  const lighting: Lighting = (point, normal, sum) => {
    bounce(point, normal, sum);
    lamplight(point, normal, sum);
    const open = occlusion(point, normal);
    for (let channel = 0; channel < 3; channel++) sum[channel] = open * (sum[channel] + GLOOM[channel]);
    sunlight(point, normal, sum);
  };
  const charts = sheets.map(measureChart);
  const height = packCharts(charts);
  const data = new Uint8ClampedArray(4 * ATLAS_WIDTH * height).fill(255);
  for (const chart of charts) {
    if (!SURFACES[chart.sheet.surface].glows) lightChart(chart, lighting, data);
  }
  const options = { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false } as const;
  return { lightmap: createTexture({ width: ATLAS_WIDTH, height, data }, options), charts };
}

function measureChart(sheet: Sheet): Chart {
  const { across, up, positions, detail } = sheet;
  const texels = (first: number, step: number, quads: number): number => {
    let metres = 0;
    for (let k = 0, at = first; k < quads; k++, at += step)
      metres += lengthOf(add(positions[at + step], positions[at], -1));
    return 1 + quads * Math.max(1, Math.round((metres * detail) / quads));
  };
  return {
    sheet,
    left: 0,
    top: 0,
    width: texels((up >> 1) * (across + 1), 1, across),
    height: texels(0, across + 1, up),
  };
}

/** Places the charts on shelves, tallest first, and returns the height that they take. */
function packCharts(charts: Chart[]): number {
  let [left, top, bottom] = [0, 0, 0];
  for (const chart of charts.toSorted((a, b) => b.height - a.height)) {
    if (left + chart.width > ATLAS_WIDTH) [left, top] = [0, bottom];
    chart.left = left;
    chart.top = top;
    left += chart.width;
    bottom = Math.max(bottom, top + chart.height);
  }
  return bottom;
}

function lightChart({ sheet, left, top, width, height }: Chart, lighting: Lighting, data: Uint8ClampedArray): void {
  const point: Vec3 = [0.5, 0.5, 0.5];
  const normal: Vec3 = [0.5, 0.5, 0.5];
  const sum: Vec3 = [0.5, 0.5, 0.5];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      // Kept a hair inside the sheet, whose edge may lie in the next wall.
      const column = (clamp(x, 0.02, width - 1.02) / (width - 1)) * sheet.across;
      const row = (clamp(y, 0.02, height - 1.02) / (height - 1)) * sheet.up;
      interpolate(sheet.positions, sheet.across + 1, column, row, point);
      interpolate(sheet.normals, sheet.across + 1, column, row, normal);
      sum[0] = sum[1] = sum[2] = 0;
      lighting(point, normal, sum);
      for (let channel = 0; channel < 3; channel++) {
        // Bright light levels off rather than clipping, and the root is near enough to sRGB's curve.
        const exposed = EXPOSURE * sum[channel];
        data[4 * (left + x + ATLAS_WIDTH * (top + y)) + channel] = 255 * Math.sqrt(exposed / (1 + exposed));
      }
    }
  }
}

function interpolate(values: Vec3[], stride: number, column: number, row: number, result: Vec3): void {
  const at = (column | 0) + stride * (row | 0);
  const s = column - (column | 0);
  const t = row - (row | 0);
  for (let axis = 0; axis < 3; axis++) {
    const low = (1 - s) * values[at][axis] + s * values[at + 1][axis];
    const high = (1 - s) * values[at + stride][axis] + s * values[at + stride + 1][axis];
    result[axis] = low + t * (high - low);
  }
}
