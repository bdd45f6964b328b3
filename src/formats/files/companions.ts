import type { FoundFile } from '../context.ts';
import { softenRefusal } from '../failure.ts';
import { memoize, remember } from '../memo.ts';
import { depthOf, folderOf, foldPath, joinPaths, nameOf, normalizePath, unescapeUri } from './paths.ts';
import { type FileTree, readWhole, type StoredFile } from './tree.ts';

const SEARCH_DEPTH = 3;
const MOST_FOLDERS_KEPT = 3;
const WEB_ADDRESS = /^(https?|ftp):\/\/[^/]*/i;

/** Finds the files that a scene names, however carelessly it names them. */
export class Companions {
  readonly #tree: FileTree;
  readonly #scene: StoredFile;
  readonly #reads = new Map<string, Promise<FoundFile | undefined>>();
  readonly #refusals = new Map<string, string>();
  readonly #namesUnder = memoize((folder: string) => this.#indexNames(folder));

  constructor(tree: FileTree, scene: StoredFile) {
    this.#tree = tree;
    this.#scene = scene;
  }

  read(reference: string, from: string): Promise<FoundFile | undefined> {
    const key = keyOf(reference, from);
    return remember(this.#reads, key, async () => {
      for (const find of this.#listGuesses(reference, from)) {
        try {
          const file = await find();
          if (file) return { path: file.path, bytes: await readWhole(file) };
        } catch (error) {
          const refusal = softenRefusal(error);
          if (!this.#refusals.has(key)) this.#refusals.set(key, refusal);
        }
      }
      return undefined;
    });
  }

  explainMissing(reference: string, from: string): string {
    if (WEB_ADDRESS.test(reference)) return `${reference} was not read: a scene may not fetch from other places`;
    const refusal = this.#refusals.get(keyOf(reference, from));
    return refusal ? `${reference} was not read: ${refusal}` : `${reference} is missing`;
  }

  /** Best first: the path as written, then less and less of its end, then its name in any folder nearby. */
  #listGuesses(reference: string, from: string): (() => Promise<StoredFile | undefined>)[] {
    const local = reference
      .trim()
      .replace(WEB_ADDRESS, '')
      .replace(/^file:\/\/(\/(?=[a-z]:))?/i, '');
    const spellings = [...new Set([unescapeUri(local), local].map(normalizePath))].filter(nameOf);
    const folders = [folderOf(from), folderOf(this.#scene.path)];
    const paths = spellings.map((path) => (/^(\/|[a-z]:\/)/i.test(path) ? path : joinPaths(folders[0], path)));
    for (const path of spellings) {
      const parts = path.split('/').filter((part) => !/^(|\.\.|[a-z]:)$/i.test(part));
      for (let kept = Math.min(parts.length, MOST_FOLDERS_KEPT + 1); kept > 0; kept--) {
        paths.push(...folders.map((folder) => joinPaths(folder, parts.slice(-kept).join('/'))));
      }
    }
    const nearby = [folders[1], this.#scene.archive?.path ?? folders[1]];
    return [
      ...[...new Set(paths)].map((path) => () => this.#tree.find(path)),
      ...nearby.flatMap((folder) =>
        spellings.map((path) => async () => (await this.#namesUnder(folder)).get(foldPath(nameOf(path)))),
      ),
    ];
  }

  async #indexNames(folder: string): Promise<Map<string, StoredFile>> {
    const deepestFirst = (await this.#tree.list(folder, SEARCH_DEPTH)).sort(
      (a, b) => depthOf(b.path) - depthOf(a.path),
    );
    return new Map(deepestFirst.map((file) => [foldPath(nameOf(file.path)), file]));
  }
}

function keyOf(reference: string, from: string): string {
  return `${folderOf(from)}\0${reference}`;
}
