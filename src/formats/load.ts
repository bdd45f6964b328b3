import { checkChoice, SightlineError } from '../errors.ts';
import { checkGeometry, countPrimitives } from '../scene/geometry.ts';
import type { Scene, Unit, UpAxis } from '../scene/scene.ts';
import { PALETTE_BYTES } from './context.ts';
import { convertScene, UNITS, UP_AXES } from './convert.ts';
import { checkPrimitiveCount, createContext, PARSED } from './create-context.ts';
import { blameFile } from './failure.ts';
import { chooseScene, findScenes } from './files/find-scenes.ts';
import { isArchive, Library } from './files/library.ts';
import { foldPath, nameOf } from './files/paths.ts';
import { readGenuine } from './files/stand-in.ts';
import { type Input, readWhole, type StoredFile } from './files/tree.ts';
import { DOWNLOAD_SHARE } from './files/web.ts';
import { identifyFormat } from './identify.ts';
import { Job, type ProgressOptions } from './job.ts';

/** The options that loading takes, wherever the files come from. */
export interface SceneOptions extends ProgressOptions {
  /** The axis that points up in the file. `'z'` turns a CAD model or a scan upright. IFC and Quake need no help. */
  up?: UpAxis | 'auto';
  /** The file's unit of length. `'auto'`, as for `up`, guesses from floors, ceilings and doors: see `conversion`. */
  unit?: Unit | 'auto';
  /** Which scene to open where there are several: a name from `listScenes`, or the end of its path. */
  map?: string;
  /** Makes a node of every entity of a Quake level, such as a monster, a button or a trigger, for a game to find. */
  entities?: boolean;
}

/** Files not yet opened, and what to call them in a message. */
export interface Origin {
  name: string;
  open(job: Job): Promise<Input>;
}

const NOTHING_TO_DRAW = 'the scene has nothing to draw';

export async function loadFrom(
  origin: Origin,
  paletteOrigin: Origin | undefined,
  options: SceneOptions,
): Promise<Scene> {
  const { unit = 'm', up = 'y', map, entities = false, signal } = options;
  checkChoice('unit', unit, [...UNITS, 'auto']);
  checkChoice('up', up, [...UP_AXES, 'auto']);
  if (map !== undefined && typeof map !== 'string') throw new SightlineError(`map must be a name, but is ${map}`);
  if (typeof entities !== 'boolean') throw new SightlineError(`entities must be true or false, but is ${entities}`);
  const job = new Job(options);
  const palette = paletteOrigin && (await readPalette(paletteOrigin, new Job({ signal })));
  const { library, file } = await blameFile(origin.name, signal, async () => {
    await job.progress(0, 'opening');
    const { files, tree } = await origin.open(job);
    const library = new Library(tree, job);
    return { library, file: chooseScene(await findScenes(files, library, job), map, job) };
  });

  const name = describeFile(file);
  return blameFile(name, signal, async () => {
    const bytes = await readWhole(file);
    await job.progress(DOWNLOAD_SHARE, 'reading');
    const format = identifyFormat(bytes, file.path);
    const scene = await (await format.import())(
      bytes,
      createContext(file, library, job, { palette, wantsEntities: entities }),
    );
    await checkScene(scene, job);
    if (options.unit || options.up) await convertScene(scene, unit, up, format.certainty ?? 'none', job);
    scene.warnings = [...new Set([...job.warnings, ...scene.warnings])].map((warning) => `${name}: ${warning}`);
    await job.progress(1, 'done');
    return scene;
  });
}

export function listFrom(origin: Origin, options: ProgressOptions): Promise<string[]> {
  const job = new Job(options);
  return blameFile(origin.name, job.signal, async () => {
    const { files, tree } = await origin.open(job);
    const scenes = await findScenes(files, new Library(tree, job), job);
    await job.progress(1, 'done');
    return scenes.map(({ name }) => name);
  });
}

function describeFile({ path, archive }: StoredFile): string {
  return archive ? `${describeFile(archive)}: ${path.slice(archive.path.length + 1)}` : nameOf(path);
}

async function checkScene(scene: Scene, job: Job): Promise<void> {
  await job.progress(PARSED, 'checking');
  const geometries = scene.nodes.flatMap(({ parts }) => parts.map(({ geometry }) => geometry));
  const count = geometries.reduce((sum, geometry) => sum + countPrimitives(geometry), 0);
  checkPrimitiveCount(count);
  // A baked file brings its source's warnings.
  if (count === 0 && !scene.warnings.some((warning) => warning.endsWith(NOTHING_TO_DRAW))) job.warn(NOTHING_TO_DRAW);
  for (const geometry of new Set(geometries)) {
    checkGeometry(geometry);
    await job.breathe();
  }
}

function readPalette(origin: Origin, job: Job): Promise<Uint8Array> {
  return blameFile(origin.name, job.signal, async () => {
    const { files, tree } = await origin.open(job);
    const isPacked = files.length === 1 && (await isArchive(await files[0].open()));
    const choices = isPacked ? await new Library(tree, job).mount(files[0]) : files;
    const isLoose = !isPacked && files.length === 1;
    const file = isLoose ? files[0] : choices.find(({ path }) => foldPath(nameOf(path)) === 'palette.lmp');
    if (!file) throw new SightlineError('there is no palette.lmp in it');
    const bytes = await readGenuine(file);
    if (bytes.length !== PALETTE_BYTES) {
      throw new SightlineError(`a Quake palette has ${PALETTE_BYTES} bytes, but this has ${bytes.length}`);
    }
    return bytes;
  });
}
