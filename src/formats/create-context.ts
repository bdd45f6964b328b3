import { SightlineError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { createTexture, type Picture, type Texture, type TextureOptions } from '../scene/texture.ts';
import type { FoundFile, GameFolder, LoadContext } from './context.ts';
import { LimitError, softenRefusal } from './failure.ts';
import { Companions } from './files/companions.ts';
import { openGameFolder } from './files/game-folder.ts';
import type { Library } from './files/library.ts';
import { nameOf } from './files/paths.ts';
import type { StoredFile } from './files/tree.ts';
import { DOWNLOAD_SHARE } from './files/web.ts';
import { decodeImage, measureImage } from './images/decode.ts';
import type { Job } from './job.ts';
import { remember } from './memo.ts';

/** The progress at which a format has finished, and only checking is left. */
export const PARSED = 0.95;
/** Four textures of the largest size. */
const MOST_TEXELS = 4 * LIMITS.textureSide ** 2;
/** Maps that only add detail must leave room for the colours. */
const MOST_SIDE_TEXELS = MOST_TEXELS / 4;

export function createContext(
  file: StoredFile,
  library: Library,
  job: Job,
  wishes: Pick<LoadContext, 'palette' | 'wantsEntities'>,
): LoadContext {
  const companions = new Companions(library, file, job);
  const pictures = new Map<string, Promise<Picture | Texture>>();
  const textures = new Map<string, Texture>();
  const chequer = createChequer();
  let game: Promise<GameFolder> | undefined;
  let texels = 0;
  let sideTexels = 0;

  async function decodePicture(bytes: Uint8Array, name: string): Promise<Picture> {
    await job.breathe();
    const { width, height } = measureImage(bytes);
    texels += width * height;
    if (texels > MOST_TEXELS)
      throw new LimitError(`the scene's images hold more than the limit of ${MOST_TEXELS} pixels`);
    return decodeImage(bytes, (flaw) => job.warn(`${name}: ${flaw}`));
  }

  async function decodeTexture({ path, bytes }: FoundFile, sampling: TextureOptions = {}): Promise<Texture> {
    const picture = await remember(pictures, path, () =>
      decodePicture(bytes, nameOf(path)).catch((error: unknown) => {
        if (error instanceof LimitError) error.message = `${nameOf(path)}: ${error.message}`;
        return context.placeholder(`${nameOf(path)} was not read: ${softenRefusal(error)}`);
      }),
    );
    if (picture === chequer) return chequer;
    const texture = createTexture(picture, sampling);
    const key = [path, texture.wrapU, texture.wrapV, texture.filter, texture.mipmaps].join('\0');
    return remember(textures, key, () => texture);
  }

  async function decodeSideTexture(found: FoundFile, sampling?: TextureOptions): Promise<Texture | undefined> {
    try {
      const { width, height } = pictures.has(found.path) ? { width: 0, height: 0 } : measureImage(found.bytes);
      if (sideTexels + width * height > MOST_SIDE_TEXELS)
        throw new SightlineError(`maps other than colours hold more than the limit of ${MOST_SIDE_TEXELS} pixels`);
      sideTexels += width * height;
    } catch (error) {
      if (!(error instanceof SightlineError)) throw error;
      job.warn(`${nameOf(found.path)} was not read: ${error.message}`);
      return undefined;
    }
    const texture = await decodeTexture(found, sampling);
    return texture === chequer ? undefined : texture;
  }

  const context: LoadContext = {
    name: nameOf(file.path),
    ...wishes,
    signal: job.signal,
    read: (reference, from = file.path) => companions.read(reference, from),
    mention: (reference, from = file.path) => companions.mention(reference, from),
    explainMissing: (reference, from = file.path) => companions.explainMissing(reference, from),
    openGameFolder: () => (game ??= openGameFolder(file, library, job)),
    decodeTexture,
    async loadTexture(reference, from, sampling) {
      const found = await context.read(reference, from);
      return found ? decodeTexture(found, sampling) : context.placeholder(context.explainMissing(reference, from));
    },
    decodeSideTexture,
    async loadSideTexture(reference, from, sampling) {
      try {
        const found = await context.read(reference, from);
        if (found) return await decodeSideTexture(found, sampling);
        job.warn(context.explainMissing(reference, from));
      } catch (error) {
        job.warn(`${reference} was not read: ${softenRefusal(error)}`);
      }
      return undefined;
    },
    placeholder(warning) {
      job.warn(warning);
      return chequer;
    },
    warn: (message) => job.warn(message),
    progress: (fraction, stage) =>
      job.progress(DOWNLOAD_SHARE + (PARSED - DOWNLOAD_SHARE) * Math.min(fraction, 1), stage),
    checkPrimitiveCount,
  };
  return context;
}

export function checkPrimitiveCount(count: number): void {
  if (count > LIMITS.triangles) {
    throw new LimitError(
      `the scene has ${count} or more triangles, lines and points; the limit is ${LIMITS.triangles}`,
    );
  }
}

function createChequer(): Texture {
  const side = 8;
  const data = new Uint8Array(4 * side * side);
  for (let i = 0; i < side * side; i++) {
    const grey = ((i >> 1) ^ (i >> 4)) & 1 ? 160 : 208;
    data.set([grey, grey, grey, 255], 4 * i);
  }
  return createTexture({ width: side, height: side, data }, { filter: 'nearest' });
}
