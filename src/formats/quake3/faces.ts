import { SightlineError } from '../../errors.ts';
import type { Picture } from '../../scene/texture.ts';
import type { Vec3 } from '../../vectors.ts';
import type { Face } from '../quake/common/assemble.ts';
import { liftShadow } from '../quake/common/atlas.ts';
import { limitGain, type Quake3File } from './file.ts';
import type { Coat } from './looks.ts';
import { STEPS_IN_CURVE, tessellatePatch } from './patch.ts';

const POLYGON = 1;
const PATCH = 2;
const MESH = 3;
/** How far a decal is lifted off its wall, in Quake's units. */
const DECAL_LIFT = 0.125;

export interface FaceRecord {
  shader: number;
  /** It is the side of a brush, and not a patch or a model. */
  isFlat: boolean;
  /** Its lightmap, or a negative number. */
  page: number;
  firstVertex: number;
  vertexCount: number;
  firstIndex: number;
  indexCount: number;
  /** Control points in a row, or 0 if it is not a patch. */
  patchWidth: number;
  /** No fewer than the triangles that it will make, or the vertices that it holds. */
  cost: number;
}

/** Nothing, for what is not a surface, such as a lens flare. */
export function readFace({ faces, vertices, indices }: Quake3File, face: number): FaceRecord | undefined {
  const [shader, kind, firstVertex, vertexCount, firstIndex, indexCount, page, width, height] = [
    0, 8, 12, 16, 20, 24, 28, 96, 100,
  ].map((offset) => faces.int(face, offset));
  if (kind !== POLYGON && kind !== PATCH && kind !== MESH) return undefined;
  vertices.checkRange(firstVertex, vertexCount);
  const record = { shader, isFlat: kind === POLYGON, page, firstVertex, vertexCount, firstIndex, indexCount };
  if (kind !== PATCH) {
    indices.checkRange(firstIndex, indexCount);
    if (indexCount % 3 !== 0)
      throw new SightlineError(`face ${face} has ${indexCount} corners, which are not whole triangles`);
    return { ...record, patchWidth: 0, cost: Math.max(1, indexCount / 3, vertexCount / 3) };
  }
  if (!(width >= 3 && height >= 3 && width & height & 1 && width * height === vertexCount)) {
    throw new SightlineError(`face ${face} is a patch of ${width}×${height} with ${vertexCount} control points`);
  }
  return { ...record, patchWidth: width, cost: 2 * (width >> 1) * (height >> 1) * STEPS_IN_CURVE ** 2 };
}

export function buildFace(
  file: Quake3File,
  record: FaceRecord,
  coat: Coat,
  origin: Vec3,
  lightmap: Picture | undefined,
): Face {
  const vertices = Array.from({ length: record.vertexCount }, (_, k) =>
    readVertex(file, record.firstVertex + k, coat, origin, lightmap),
  );
  const look = lightmap ? coat.lightmapped : coat.vertexLit;
  if (record.patchWidth > 0) return { look, lightmap, ...tessellatePatch(vertices, record.patchWidth) };
  const corners = Array.from({ length: record.indexCount }, (_, k) => file.indices.int(record.firstIndex + k));
  const stray = corners.find((corner) => corner < 0 || corner >= vertices.length);
  if (stray !== undefined) throw new SightlineError(`a face refers to its vertex ${stray}, but has ${vertices.length}`);
  return { look, lightmap, vertices, corners };
}

function readVertex(
  { vertices }: Quake3File,
  vertex: number,
  coat: Coat,
  origin: Vec3,
  lightmap: Picture | undefined,
): number[] {
  // Compilers leave rubbish, even NaN, in coordinates that the game has no use for.
  const loose = (offset: number): number => {
    const value = vertices.float(vertex, offset);
    return Math.abs(value) < 1e9 ? value : 0;
  };
  const lift = coat.isDecal ? DECAL_LIFT : 0;
  const [x, y, z] = vertices
    .floats(vertex, 0, 3)
    .map((value, axis) => value + origin[axis] + lift * loose(28 + 4 * axis));
  const [red, green, blue] =
    coat.isLit && !lightmap ? [40, 41, 42].map((at) => vertices.byte(vertex, at)) : [255, 255, 255];
  // Like lightmaps, vertex light is stored at a quarter of its strength.
  const gain = limitGain(4, red, green, blue) / 255;
  const uv = [loose(12) * coat.scale[0], loose(16) * coat.scale[1]];
  const lightmapUv = lightmap ? [loose(20) * lightmap.width, loose(24) * lightmap.height] : [0, 0];
  const alpha = coat.usesVertexAlpha ? vertices.byte(vertex, 43) / 255 : 1;
  return [
    x,
    y,
    z,
    ...uv,
    ...lightmapUv,
    liftShadow(gain * red),
    liftShadow(gain * green),
    liftShadow(gain * blue),
    alpha,
  ];
}
