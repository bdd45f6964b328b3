import { SightlineError } from '../../errors.ts';
import type { Picture } from '../../scene/texture.ts';
import type { Vec3 } from '../../vectors.ts';
import { liftShadow } from '../quake/common/atlas.ts';
import { COLOR } from '../quake/common/face.ts';
import type { Lump } from '../quake/common/lumps.ts';
import { limitGain, type Quake3File } from './file.ts';
import type { Coat } from './looks.ts';
import { type Mesh, STEPS_IN_CURVE, tessellatePatch } from './patch.ts';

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
  const kind = faces.int(face, 8);
  if (kind !== POLYGON && kind !== PATCH && kind !== MESH) return undefined;
  const record: FaceRecord = {
    shader: faces.int(face, 0),
    isFlat: kind === POLYGON,
    firstVertex: faces.int(face, 12),
    vertexCount: faces.int(face, 16),
    firstIndex: faces.int(face, 20),
    indexCount: faces.int(face, 24),
    page: faces.int(face, 28),
    patchWidth: kind === PATCH ? faces.int(face, 96) : 0,
    cost: 0,
  };
  const { vertexCount, indexCount, patchWidth: width } = record;
  vertices.checkRange(record.firstVertex, vertexCount);
  if (kind === PATCH) {
    const height = faces.int(face, 100);
    if (!(width >= 3 && height >= 3 && width & height & 1 && width * height === vertexCount)) {
      throw new SightlineError(`face ${face} is a patch of ${width}×${height} with ${vertexCount} control points`);
    }
    record.cost = 2 * (width >> 1) * (height >> 1) * STEPS_IN_CURVE ** 2;
  } else {
    indices.checkRange(record.firstIndex, indexCount);
    if (indexCount % 3 !== 0) {
      throw new SightlineError(`face ${face} has ${indexCount} corners, which are not whole triangles`);
    }
    record.cost = Math.max(1, indexCount / 3, vertexCount / 3);
  }
  return record;
}

export function buildMesh(
  file: Quake3File,
  record: FaceRecord,
  coat: Coat,
  origin: Vec3,
  lightmap: Picture | undefined,
): Mesh {
  const vertices: number[][] = [];
  for (let k = 0; k < record.vertexCount; k++) {
    vertices.push(readVertex(file.vertices, record.firstVertex + k, coat, origin, lightmap));
  }
  if (record.patchWidth > 0) return tessellatePatch(vertices, record.patchWidth);
  const corners: number[] = [];
  for (let k = 0; k < record.indexCount; k++) {
    const corner = file.indices.int(record.firstIndex + k);
    if (corner < 0 || corner >= vertices.length) {
      throw new SightlineError(`a face refers to its vertex ${corner}, but has ${vertices.length}`);
    }
    corners.push(corner);
  }
  return { vertices, corners };
}

function readVertex(vertices: Lump, vertex: number, coat: Coat, origin: Vec3, lightmap: Picture | undefined): number[] {
  const lift = coat.isDecal ? DECAL_LIFT : 0;
  const place = (axis: number): number =>
    vertices.finite(vertex, 4 * axis) + origin[axis] + lift * readLoose(vertices, vertex, 28 + 4 * axis);
  const values = [
    place(0),
    place(1),
    place(2),
    readLoose(vertices, vertex, 12) * coat.scale[0],
    readLoose(vertices, vertex, 16) * coat.scale[1],
    readLoose(vertices, vertex, 20) * (lightmap?.width ?? 0),
    readLoose(vertices, vertex, 24) * (lightmap?.height ?? 0),
    1,
    1,
    1,
    coat.usesVertexAlpha ? vertices.byte(vertex, 43) / 255 : 1,
  ];
  if (coat.isLit && !lightmap) {
    const light = [vertices.byte(vertex, 40), vertices.byte(vertex, 41), vertices.byte(vertex, 42)];
    // Like lightmaps, vertex light is stored at a quarter of its strength.
    const gain = limitGain(4, light[0], light[1], light[2]) / 255;
    for (let channel = 0; channel < 3; channel++) values[COLOR + channel] = liftShadow(gain * light[channel]);
  }
  return values;
}

/** Compilers leave rubbish, even NaN, in coordinates that the game has no use for. */
function readLoose(vertices: Lump, vertex: number, offset: number): number {
  const value = vertices.float(vertex, offset);
  return Math.abs(value) < 1e9 ? value : 0;
}
