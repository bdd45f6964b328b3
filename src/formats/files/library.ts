import { SightlineError } from '../../errors.ts';
import type { Job } from '../job.ts';
import { remember } from '../memo.ts';
import { hasMagic } from '../text.ts';
import { normalizePath } from './paths.ts';
import { type Content, type FileTree, ListedTree, type StoredFile } from './tree.ts';

export function isArchive(head: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06', 'PACK'].some((magic) => hasMagic(head, magic));
}

/** All the files of one load: those of a tree, and those in the archives mounted so far, each as a folder. */
export class Library implements FileTree {
  readonly archives: StoredFile[] = [];
  readonly #tree: FileTree;
  readonly #job: Job;
  readonly #entries = new ListedTree();
  readonly #mounts = new Map<string, Promise<StoredFile[]>>();

  constructor(tree: FileTree, job: Job) {
    this.#tree = tree;
    this.#job = job;
  }

  async find(path: string): Promise<StoredFile | undefined> {
    const entry = await this.#entries.find(path);
    return entry || this.#isInArchive(path) ? entry : this.#tree.find(path);
  }

  list(folder: string, depth: number): Promise<StoredFile[]> {
    return (this.#isInArchive(`${folder}/`) ? this.#entries : this.#tree).list(folder, depth);
  }

  async admit(folder: string): Promise<void> {
    if (!this.#isInArchive(`${folder}/`)) await this.#tree.admit?.(folder);
  }

  /** Reads a zip or pak archive's index, and gives its files. */
  mount(archive: StoredFile): Promise<StoredFile[]> {
    return remember(this.#mounts, archive.path, async () => {
      const content = await archive.open();
      const head = await content.read(0, 4);
      if (!isArchive(head)) throw new SightlineError('this is not a zip or pak archive');
      const entries = hasMagic(head, 'PACK')
        ? await (await import('./pak.ts')).listPak(content)
        : await (await import('./zip.ts')).listZip(content, this.#job);
      const files = entries.map(({ name, open }): StoredFile => {
        let opened: Promise<Content> | undefined;
        const path = `${archive.path}/${normalizePath(name).replace(/^\/?(\.\.\/)*/, '')}`;
        return { path, archive, open: () => (opened ??= open()) };
      });
      this.#entries.add(files);
      this.archives.push(archive);
      return files;
    });
  }

  #isInArchive(path: string): boolean {
    return this.archives.some((archive) => path.startsWith(`${archive.path}/`));
  }
}
