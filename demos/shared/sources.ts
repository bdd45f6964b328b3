// Turns what a user drops, or puts in the address, into something that `loadScene` takes.
import { SightlineError } from 'sightline';
import type { SourceFile } from 'sightline/formats';

export interface Source {
  name: string;
  /** A lone URL has its companions fetched from beside it. */
  files: string | (File | SourceFile)[];
  /** The scene to open, unless the user chooses another. */
  map?: string;
  /** Where it came from, unless it is local. */
  urls?: string[];
}

/** Lets a download report to, and be cancelled by, whichever load needs it. */
export interface Watcher {
  signal: AbortSignal;
  onProgress(fraction: number, stage: string): void;
}

const ARCHIVE = /\.(zip|pk3|pak)$/i;

async function listEntry(entry: FileSystemEntry): Promise<SourceFile[]> {
  if (entry.isFile) {
    const read = (): Promise<File> => new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle));
    return [{ path: entry.fullPath.slice(1), read }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  // A reader gives about a hundred entries at a time, and then none.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (batch.length === 0) return (await Promise.all(children.map(listEntry))).flat();
    children.push(...batch);
  }
}

export function sourceFromFiles(files: File[]): Source {
  return { name: files[0].webkitRelativePath.split('/')[0] || files[0].name, files };
}

/** Call it during the drop event: afterwards the browser empties the transfer. */
export async function sourceFromDrop({ items, files }: DataTransfer): Promise<Source> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some((entry) => entry.isDirectory)) return sourceFromFiles([...files]);
  return { name: entries[0].name, files: (await Promise.all(entries.map(listEntry))).flat() };
}

async function download(url: string, { signal, onProgress }: Watcher): Promise<Blob> {
  const response = await fetch(url, { signal }).catch(() => {
    signal.throwIfAborted();
    throw new SightlineError('the server could not be reached, or does not allow this page');
  });
  if (!response.ok) throw new SightlineError(`the server answered ${response.status} ${response.statusText}`.trim());
  const size = Number(response.headers.get('content-length')) || Infinity;
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      received += chunk.length;
      onProgress(Math.min(received / size, 1), 'downloading');
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(counter)).blob();
}

function pathOf(url: string): string {
  try {
    return decodeURIComponent(new URL(url, location.href).pathname.slice(1));
  } catch {
    return url;
  }
}

/** The first address is the scene, and any others are its companions or further archives. */
export function sourceFromUrls(urls: string[], getWatcher: () => Watcher): Source {
  const first = pathOf(urls[0]);
  const name = /^(data|blob):/.test(urls[0]) ? 'scene' : first.replace(/.*\//, '');
  if (urls.length === 1 && !ARCHIVE.test(first)) return { name, urls, files: urls[0] };
  const files = urls.map((url): SourceFile => {
    // Kept, so that choosing another map does not fetch the archive again.
    let kept: Blob | undefined;
    return { path: pathOf(url), read: async () => (kept ??= await download(url, getWatcher())) };
  });
  return { name, urls, files, map: ARCHIVE.test(first) ? undefined : first };
}
