import type { Scene } from '../../scene/scene.ts';
import type { Texture } from '../../scene/texture.ts';
import type { VisibleSets } from '../../scene/visible-sets.ts';
import type { GameFolder, LoadContext } from '../context.ts';
import { LevelBuilder } from './common/assemble.ts';
import { cellSees, findCellsBeside, readVisibleSets } from './common/cells.ts';
import {
  type Entity,
  findSpawnViews,
  type ModelFaces,
  numbersOf,
  parseEntities,
  placeModels,
} from './common/entities.ts';
import { LevelNodes } from './common/nodes.ts';
import { BOX_PANORAMA_WIDTH, loadSkyBox, paintPanorama } from './common/panorama.ts';
import { Workings } from './common/workings.ts';
import {
  describeTree,
  type FaceRecord,
  type QuakeFile,
  readCornerCount,
  readFace,
  readFaceRange,
  readQuakeFile,
  readTextureSlot,
} from './file.ts';
import { isOutsideHull } from './hull.ts';
import { lightFace, loadLighting } from './lighting.ts';
import { QuakeLooks } from './looks.ts';
import { findPalette } from './palette.ts';
import { triangulateConvex } from './polygon.ts';
import type { IndexedTexture } from './textures.ts';

const EYE_HEIGHT = 22;
/** The game lifts a player by this much above a teleporter's destination. */
const ARRIVAL_LIFT = 27;
const WATER_ALPHA = 0.7;
/** The spawn flag of an entity that is left out of a single-player game at normal skill. */
const NOT_AT_NORMAL_SKILL = 512;

/** Loads a Quake level, of version 29 or BSP2. */
export async function loadQuake(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  const file = readQuakeFile(bytes);
  const entities = parseEntities(file.entities);
  const present = entities.filter((entity) => !(numbersOf(entity, 'spawnflags')[0] & NOT_AT_NORMAL_SKILL));
  const models = listModels(file, present, context);
  const workings = new Workings(present, file.models);
  const visibleSets = readVisibleSets(describeTree(file), context);
  const game = await context.openGameFolder();
  const sky = await loadNamedSky(entities[0], game, context);
  const looks = new QuakeLooks(file.textures, await findPalette(game, context), sky, context);
  const lighting = await loadLighting(file, entities, context);
  const sealed = findSealedWater(file, models, looks, visibleSets);
  const level = new LevelBuilder(new LevelNodes(entities, workings, context), visibleSets, context);
  const faceCount = models.reduce((sum, { count }) => sum + count, 0);
  let done = 0;
  for (const { entity, origin, model, isSolid, first, count } of models) {
    const ownAlpha = entity.has('alpha') ? numbersOf(entity, 'alpha')[0] : 0;
    for (let k = first; k < first + count; k++) {
      if (done++ % 1024 === 0) await context.progress((0.9 * done) / faceCount, 'Reading faces');
      const face = readFace(file, k);
      if (face.points.length < 3) continue;
      const texture = looks.textureAt(face.textureSlot);
      const { kind } = texture;
      if (kind === 'unseen') continue;
      const alpha = ownAlpha > 0 ? ownAlpha : kind === 'water' && !sealed.has(face.textureSlot) ? WATER_ALPHA : 1;
      const isLit =
        lighting.samples.length > 0 && kind !== 'sky' && (kind === 'wall' || face.lightOffset >= 0) && !face.isSpecial;
      const vertices = placeVertices(face, origin, texture);
      level.add(
        {
          look: looks.lookOf(face.textureSlot, isLit, alpha),
          vertices,
          corners: triangulateConvex(face.points),
          lightmap: isLit ? lightFace(face, vertices, lighting, level.lightmaps, context) : undefined,
          isStructural: model === 0,
          isPassable: model === 0 ? kind === 'wall' && isOutsideHull(file, face.points) : !isSolid,
        },
        entity,
      );
    }
  }
  return level.finish(findSpawnViews(entities, EYE_HEIGHT), workings.describeLevel(EYE_HEIGHT + ARRIVAL_LIFT));
}

/** Counts their triangles too, so that too many are refused before any is made. */
function listModels(file: QuakeFile, entities: Entity[], context: LoadContext): ModelFaces[] {
  let triangles = 0;
  return placeModels(entities, file.models).map((placed) => {
    const { first, count } = readFaceRange(file, placed.model);
    for (let face = first; face < first + count; face++) triangles += Math.max(1, readCornerCount(file, face) - 2);
    context.checkPrimitiveCount(triangles);
    return { ...placed, first, count };
  });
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

/** The slots of water that blocks sight somewhere. It stays opaque everywhere, so that a pool is of one look. */
function findSealedWater(
  file: QuakeFile,
  models: ModelFaces[],
  looks: QuakeLooks,
  sets: VisibleSets | undefined,
): Set<number> {
  const sealed = new Set<number>();
  const world = models.find(({ model }) => model === 0);
  if (!sets || !world) return sealed;
  for (let face = world.first; face < world.first + world.count; face++) {
    if (readCornerCount(file, face) < 3) continue;
    const slot = readTextureSlot(file, face);
    if (looks.textureAt(slot).kind === 'water' && blocksSight(readFace(file, face), sets)) sealed.add(slot);
  }
  return sealed;
}

/** Whether a face was compiled as opaque, so that the cells behind it may be culled from its front. */
function blocksSight({ points }: FaceRecord, sets: VisibleSets): boolean {
  const corners = triangulateConvex(points).slice(0, 3);
  const [front, back] = findCellsBeside(
    sets,
    corners.map((corner) => points[corner]),
  );
  return front >= 0 && back >= 0 && !(cellSees(sets, front, back) && cellSees(sets, back, front));
}

function placeVertices({ points, s, t }: FaceRecord, origin: number[], { width, height }: IndexedTexture): number[][] {
  return points.map((point) => {
    const column = texelAlong(s, point);
    const row = texelAlong(t, point);
    return [
      point[0] + origin[0],
      point[1] + origin[1],
      point[2] + origin[2],
      column / width,
      row / height,
      column,
      row,
    ];
  });
}

/** Rounded as the compiler rounded it, or a lightmap's size could come out one sample off. */
function texelAlong(axis: number[], point: number[]): number {
  return Math.fround(axis[0] * point[0] + axis[1] * point[1] + axis[2] * point[2] + axis[3]);
}
