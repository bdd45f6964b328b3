import type { Scene } from '../../scene/scene.ts';
import type { Picture } from '../../scene/texture.ts';
import type { LoadContext } from '../context.ts';
import { memoize } from '../memo.ts';
import { LevelBuilder } from '../quake/common/assemble.ts';
import { readVisibleSets } from '../quake/common/cells.ts';
import { type Entity, findSpawnViews, type ModelFaces, parseEntities, placeModels } from '../quake/common/entities.ts';
import { LevelNodes } from '../quake/common/nodes.ts';
import { Workings } from '../quake/common/workings.ts';
import { buildMesh, readFace } from './faces.ts';
import { describeTree, type Quake3File, readQuake3File, readShader } from './file.ts';
import { openLibrary } from './library.ts';
import { prepareCoats } from './looks.ts';

const EYE_HEIGHT = 26;

/** Loads a Quake 3 level, with the shader scripts and images of its game folder. */
export async function loadQuake3(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  const file = readQuake3File(bytes);
  const entities = parseEntities(file.entities);
  const models = listModels(file, entities, context);
  const workings = new Workings(entities, file.models);
  const visibleSets = readVisibleSets(describeTree(file), context);
  const library = await openLibrary(file, context);
  // A level lists a shader again for each set of flags that its brushes have.
  const coatsOfRecord = memoize((record: string) => prepareCoats(JSON.parse(record), library));
  const coatsOf = memoize((shader: number) => coatsOfRecord(JSON.stringify(readShader(file, shader))));
  const level = new LevelBuilder(new LevelNodes(entities, workings, context), visibleSets, context);
  const numberOf = memoize(({ width, height, data }: Picture) =>
    level.lightmaps.add(width, height, (texel, channel) => data[4 * texel + channel]),
  );
  const faceCount = models.reduce((sum, { count }) => sum + count, 0);
  let done = 0;
  for (const { entity, origin, model, isSolid, first, count } of models) {
    for (let face = first; face < first + count; face++) {
      if (done++ % 16 === 0) await context.progress((0.9 * done) / faceCount, 'Reading surfaces and their textures');
      const record = readFace(file, face);
      if (!record) continue;
      const coats = await coatsOf(record.shader);
      for (const coat of coats) {
        const page = coat.lightmapped.hasLightmap
          ? await library.lightmap(coat.lightmapPath ?? record.page)
          : undefined;
        const { vertices, corners } = buildMesh(file, record, coat, origin, page);
        level.add(
          {
            look: page ? coat.lightmapped : coat.vertexLit,
            vertices,
            corners,
            lightmap: page && numberOf(page),
            isStructural: model === 0 && coat === coats[0] && record.isFlat && !coat.isDecal,
            isPassable: !isSolid,
          },
          entity,
        );
      }
    }
  }
  return level.finish(findSpawnViews(entities, EYE_HEIGHT), workings.describeLevel(EYE_HEIGHT));
}

/** Counts their triangles too, so that too many are refused before any is made. */
function listModels(file: Quake3File, entities: Entity[], context: LoadContext): ModelFaces[] {
  let cost = 0;
  return placeModels(entities, file.models).map((placed) => {
    const [first, count] = [file.models.int(placed.model, 24), file.models.int(placed.model, 28)];
    file.faces.checkRange(first, count);
    for (let face = first; face < first + count; face++) cost += Math.ceil(readFace(file, face)?.cost ?? 1);
    context.checkPrimitiveCount(cost);
    return { ...placed, first, count };
  });
}
