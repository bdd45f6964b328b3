import { SightlineError } from '../../errors.ts';
import { readName, viewOf } from '../text.ts';
import type { ArchiveEntry } from './archive-entry.ts';
import { type Content, checkFileSize } from './tree.ts';

const HEADER_BYTES = 12;
const NAME_BYTES = 56;
const RECORD_BYTES = 64;

/** Quake's archive: an index of names and ranges, with nothing compressed. */
export async function listPak(pak: Content): Promise<ArchiveEntry[]> {
  const slice = (what: string, start: number, size: number): Content => {
    if (start + size > pak.size) throw new SightlineError(`the pak archive is truncated: it ends within ${what}`);
    return { size, read: (from, to) => pak.read(start + from, start + Math.min(to, size)) };
  };
  const header = viewOf(await slice('its header', 0, HEADER_BYTES).read(0, HEADER_BYTES));
  const range = slice('its index', header.getUint32(4, true), header.getUint32(8, true));
  checkFileSize(range.size);
  const index = await range.read(0, range.size);
  const view = viewOf(index);
  return Array.from({ length: Math.floor(index.length / RECORD_BYTES) }, (_, k) => {
    const at = k * RECORD_BYTES;
    const name = readName(index, at, NAME_BYTES);
    const [start, size] = [view.getUint32(at + NAME_BYTES, true), view.getUint32(at + NAME_BYTES + 4, true)];
    return { name, open: async () => slice(name, start, size) };
  });
}
