import type { Scene } from '../../scene/scene.ts';
import type { Vec3 } from '../../vectors.ts';
import type { LoadContext } from '../context.ts';
import { memoize } from '../memo.ts';
import { assembleLevel, type Face } from '../quake/common/assemble.ts';
import { readVisibleSets } from '../quake/common/cells.ts';
import { type Entity, findSpawnViews, parseEntities, placeModels } from '../quake/common/entities.ts';
import { buildFace, type FaceRecord, readFace } from './faces.ts';
import { describeTree, type Quake3File, readQuake3File, readShader } from './file.ts';
import { openLibrary } from './library.ts';
import { prepareCoats } from './looks.ts';

const EYE_HEIGHT = 26;

interface PlacedFace {
  record: FaceRecord;
  model: number;
  origin: Vec3;
}

/** Loads a Quake 3 level, with the shader scripts and images of its game folder. */
export async function loadQuake3(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  const file = readQuake3File(bytes);
  const entities = parseEntities(file.entities);
  const records = readPlacedFaces(file, entities, context);
  const visibleSets = readVisibleSets(describeTree(file), context);
  const library = await openLibrary(file, context);
  // A level lists a shader again for each set of flags that its brushes have.
  const coatsOfRecord = memoize((record: string) => prepareCoats(JSON.parse(record), library));
  const coatsOf = memoize((shader: number) => coatsOfRecord(JSON.stringify(readShader(file, shader))));
  const faces: Face[] = [];
  for (const [k, { record, origin, model }] of records.entries()) {
    await context.progress((0.7 * k) / records.length, 'Reading surfaces and their textures');
    for (const [layer, coat] of (await coatsOf(record.shader)).entries()) {
      const lightmap = coat.lightmapped.hasLightmap
        ? await library.lightmap(coat.lightmapPath ?? record.page)
        : undefined;
      const isStructural = model === 0 && layer === 0 && record.isFlat && !coat.isDecal;
      faces.push({ ...buildFace(file, record, coat, origin, lightmap), isStructural });
    }
  }
  return assembleLevel(faces, findSpawnViews(entities, EYE_HEIGHT), visibleSets, context);
}

function readPlacedFaces(file: Quake3File, entities: Entity[], context: LoadContext): PlacedFace[] {
  const placed: PlacedFace[] = [];
  let cost = 0;
  for (const { model, origin } of placeModels(entities, file.models)) {
    const [first, count] = [file.models.int(model, 24), file.models.int(model, 28)];
    file.faces.checkRange(first, count);
    for (let face = first; face < first + count; face++) {
      const record = readFace(file, face);
      cost += Math.ceil(record?.cost ?? 1);
      context.checkPrimitiveCount(cost);
      if (record) placed.push({ record, origin, model });
    }
  }
  return placed;
}
