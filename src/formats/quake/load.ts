import type { Scene } from '../../scene/scene.ts';
import type { Texture } from '../../scene/texture.ts';
import type { VisibleSets } from '../../scene/visible-sets.ts';
import type { GameFolder, LoadContext } from '../context.ts';
import { assembleLevel, type Face } from './common/assemble.ts';
import { cellSees, findCellsBeside, readVisibleSets } from './common/cells.ts';
import {
  type Entity,
  findSpawnViews,
  numbersOf,
  type PlacedModel,
  parseEntities,
  placeModels,
} from './common/entities.ts';
import { BOX_PANORAMA_WIDTH, loadSkyBox, paintPanorama } from './common/panorama.ts';
import { describeTree, type FaceRecord, type QuakeFile, readFace, readFaceRange, readQuakeFile } from './file.ts';
import { type Lighting, lightFace, loadLighting } from './lighting.ts';
import { kindOf, QuakeLooks } from './looks.ts';
import { findPalette } from './palette.ts';
import { triangulateConvex } from './polygon.ts';

const EYE_HEIGHT = 22;
const WATER_ALPHA = 0.7;
/** The spawn flag of an entity that is left out of a single-player game at normal skill. */
const NOT_AT_NORMAL_SKILL = 512;

type PlacedFace = FaceRecord & PlacedModel;

/** Loads a Quake level, of version 29 or BSP2. */
export async function loadQuake(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  const file = readQuakeFile(bytes);
  const entities = parseEntities(file.entities);
  const records = await readPlacedFaces(file, entities, context);
  const visibleSets = readVisibleSets(describeTree(file), context);
  const game = await context.openGameFolder();
  const sky = await loadNamedSky(entities[0], game, context);
  const looks = new QuakeLooks(file.textures, await findPalette(game, context), sky, context);
  const lighting = await loadLighting(file, entities, context);
  // A sealed texture stays opaque everywhere, so that a pool does not change from one face to the next.
  const isWater = (face: PlacedFace): boolean => kindOf(looks.textureAt(face.textureSlot)) === 'water';
  const sealed = new Set(
    records.filter((face) => isWater(face) && blocksSight(face, visibleSets)).map((face) => face.textureSlot),
  );
  const faces: Face[] = [];
  for (const [k, face] of records.entries()) {
    if (k % 1024 === 0) await context.progress(0.2 + (0.5 * k) / records.length, 'Lighting faces');
    if (kindOf(looks.textureAt(face.textureSlot)) === 'unseen') continue;
    const ownAlpha = face.entity.has('alpha') ? numbersOf(face.entity, 'alpha')[0] : 0;
    const alpha = ownAlpha > 0 ? ownAlpha : isWater(face) && !sealed.has(face.textureSlot) ? WATER_ALPHA : 1;
    faces.push(buildFace(face, alpha, looks, lighting, context));
  }
  return assembleLevel(faces, findSpawnViews(entities, EYE_HEIGHT), visibleSets, context);
}

async function readPlacedFaces(file: QuakeFile, entities: Entity[], context: LoadContext): Promise<PlacedFace[]> {
  const present = entities.filter((entity) => !(numbersOf(entity, 'spawnflags')[0] & NOT_AT_NORMAL_SKILL));
  const faces: PlacedFace[] = [];
  let triangles = 0;
  for (const placed of placeModels(present, file.models)) {
    const { first, count } = readFaceRange(file, placed.model);
    for (let k = first; k < first + count; k++) {
      if (k % 1024 === 0) await context.progress((0.2 * k) / file.faces.count, 'Reading faces');
      const face = readFace(file, k);
      triangles += Math.max(1, face.points.length - 2);
      context.checkPrimitiveCount(triangles);
      if (face.points.length >= 3) faces.push({ ...face, ...placed });
    }
  }
  return faces;
}

/** Later engines let a level name a sky box to show in place of its sky texture. */
async function loadNamedSky(
  world: Entity | undefined,
  game: GameFolder,
  context: LoadContext,
): Promise<Texture | undefined> {
  const name = world?.get('sky') ?? world?.get('_sky');
  const box = name ? await loadSkyBox(`gfx/env/${name}`, game, context) : undefined;
  return box && paintPanorama(BOX_PANORAMA_WIDTH, box);
}

/** Whether the level was compiled as if a face were opaque, so that the cells behind it may be culled from its front. */
function blocksSight({ points, model }: PlacedFace, sets: VisibleSets | undefined): boolean {
  if (!sets || model > 0) return false;
  const [front, back] = findCellsBeside(
    sets,
    triangulateConvex(points)
      .slice(0, 3)
      .map((corner) => points[corner]),
  );
  return front >= 0 && back >= 0 && !(cellSees(sets, front, back) && cellSees(sets, back, front));
}

function buildFace(face: PlacedFace, alpha: number, looks: QuakeLooks, lighting: Lighting, context: LoadContext): Face {
  const { points, origin } = face;
  const texture = looks.textureAt(face.textureSlot);
  // Rounded as the compiler rounded them, or a lightmap's size could come out one sample off.
  const coordinates = points.map(([x, y, z]) =>
    [face.s, face.t].map(([a, b, c, d]) => Math.fround(a * x + b * y + c * z + d)),
  );
  const kind = kindOf(texture);
  const isLit =
    lighting.samples.length > 0 && kind !== 'sky' && (kind === 'wall' || face.lightOffset >= 0) && !face.isSpecial;
  const light = isLit ? lightFace(face, coordinates, lighting, context) : undefined;
  const vertices = points.map(([x, y, z], k) => {
    const [s, t] = coordinates[k];
    return [
      x + origin[0],
      y + origin[1],
      z + origin[2],
      s / texture.width,
      t / texture.height,
      ...(light?.locate(s, t) ?? []),
    ];
  });
  return {
    look: looks.lookOf(face.textureSlot, isLit, alpha),
    vertices,
    corners: triangulateConvex(points),
    lightmap: light?.lightmap,
    isStructural: face.model === 0,
  };
}
