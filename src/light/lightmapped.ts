// Reads the light that some surfaces bring with them, in lightmaps or at their vertices, where a ray meets them.

import { mat4, vec3 } from 'gl-matrix';
import { type BoxStack, searchStack, stackBoxes } from '../collision/box-stack.ts';
import { pathOfRay, type TraceHit, traceRay } from '../collision/trace.ts';
import { memberOfTriangle } from '../raster/stored-tree.ts';
import { countPrimitives, type Geometry } from '../scene/geometry.ts';
import type { Material } from '../scene/material.ts';
import { placeTriangles } from '../scene/triangles.ts';
import type { Bounds, Mat4, Vec3 } from '../vectors.ts';
import { texelAt } from './texel-at.ts';

export interface LitPart {
  geometry: Geometry;
  material: Material;
  levelFromPart: Mat4;
}

export interface Glimpse {
  /** As sRGB levels, of which 1 shows a surface's own colour. */
  light: Vec3;
  distance: number;
  /** It met a side that is not drawn, and so most likely started inside a wall. */
  isFromBehind: boolean;
}

/** Each corner's share of a point: the area of the triangle that the point makes with the other two. */
function sharesOf(point: Vec3, corners: Float64Array): number[] {
  const spokes = [0, 3, 6].map((at) => vec3.subtract([0, 0, 0], corners.subarray(at, at + 3), point));
  const areas = [0, 1, 2].map((k) => vec3.length(vec3.cross([0, 0, 0], spokes[(k + 1) % 3], spokes[(k + 2) % 3])));
  return areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
}

function lightAt({ geometry, material }: LitPart, triangle: number, shares: number[]): Vec3 {
  const { indices, lightmapUvs, colors } = geometry;
  const mix = (stream: Float32Array | undefined, width: number, k: number): number =>
    shares.reduce((sum, share, corner) => sum + share * (stream?.[width * indices[3 * triangle + corner] + k] ?? 0), 0);
  const { lightmap, lightmapIntensity } = material;
  if (!lightmap) return [mix(colors, 4, 0), mix(colors, 4, 1), mix(colors, 4, 2)];
  const { width, height, data, wrapU, wrapV } = lightmap;
  const at =
    4 * (texelAt(mix(lightmapUvs, 2, 0), width, wrapU) + width * texelAt(mix(lightmapUvs, 2, 1), height, wrapV));
  return vec3.scale([0, 0, 0], [data[at], data[at + 1], data[at + 2]], lightmapIntensity / 255) as Vec3;
}

/** The surfaces as they stood when it was made. */
export class LightmappedSurfaces {
  readonly bounds: Bounds;
  private readonly parts: LitPart[];
  /** Each part's first triangle, and then the number of them all. */
  private readonly starts: Uint32Array;
  private readonly stack: BoxStack;

  /** There must be at least one triangle. */
  constructor(parts: LitPart[]) {
    this.parts = parts.map((part) => ({ ...part, geometry: { ...part.geometry }, material: { ...part.material } }));
    this.starts = new Uint32Array(parts.length + 1);
    for (const [k, { geometry }] of parts.entries()) this.starts[k + 1] = this.starts[k] + countPrimitives(geometry);
    const triangles = new Float64Array(9 * this.starts[parts.length]);
    for (const [k, { geometry, levelFromPart }] of parts.entries())
      placeTriangles(triangles, 9 * this.starts[k], geometry, levelFromPart);
    this.stack = stackBoxes(triangles);
    const box = [...(this.stack.levels.at(-1) as Float64Array)];
    this.bounds = { min: box.slice(0, 3) as Vec3, max: box.slice(3) as Vec3 };
  }

  look(origin: Vec3, direction: Vec3): Glimpse | undefined {
    const path = pathOfRay({ origin, direction });
    let nearest: (TraceHit & { place: number }) | undefined;
    searchStack(this.stack, path, (run, first) => {
      const hit = traceRay(run, { origin, direction, maxDistance: path.limit });
      if (!hit) return;
      nearest = { ...hit, place: first + hit.triangle };
      path.limit = hit.distance;
    });
    if (!nearest) return undefined;
    const { place, point, distance, isFrontFace } = nearest;
    const triangle = this.stack.order[place];
    const member = memberOfTriangle(this.starts, triangle);
    const part = this.parts[member];
    const shares = sharesOf(point, this.stack.triangles.subarray(9 * place, 9 * place + 9));
    const isMirrored = mat4.determinant(part.levelFromPart) < 0;
    const isFromBehind = part.material.cull === (isFrontFace === isMirrored ? 'back' : 'front');
    return { light: lightAt(part, triangle - this.starts[member], shares), distance, isFromBehind };
  }
}
