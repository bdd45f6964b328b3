import { Inflate } from 'fflate';
import { SightlineError } from '../../errors.ts';
import { crc32 } from '../crc32.ts';
import type { Job } from '../job.ts';
import { hasMagic, viewOf } from '../text.ts';
import type { ArchiveEntry } from './archive-entry.ts';
import { type Content, checkFileSize, contentOf } from './tree.ts';

// The index is read here, not by fflate, so that only the entries that a scene needs are read and unpacked.
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
const LOCATOR_BYTES = 20;
const END64_BYTES = 56;
const RECORD_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
/** Deflate expands at most 1,032 times, so this bounds how far a lying entry gets before it is caught. */
const CHUNK_BYTES = 1 << 16;

/** The letters from byte 128 up, in the DOS code pages in which Windows still writes names. */
const DOS_LETTERS = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ';

interface ZipRecord {
  name: string;
  isEncrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packedSize: number;
  start: number;
}

export async function listZip(zip: Content, job: Job): Promise<ArchiveEntry[]> {
  const index = await readIndex(zip);
  const view = viewOf(index);
  const entries: ArchiveEntry[] = [];
  for (let at = 0; at < index.length; ) {
    if (at + RECORD_BYTES > index.length || !hasMagic(index, 'PK\x01\x02', at)) throw corruptIndex();
    const nameEnd = at + RECORD_BYTES + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    const record: ZipRecord = {
      name: decodeName(index.subarray(at + RECORD_BYTES, nameEnd)),
      isEncrypted: (index[at + 8] & 1) !== 0,
      method: view.getUint16(at + 10, true),
      crc: view.getUint32(at + 16, true),
      packedSize: view.getUint32(at + 20, true),
      size: view.getUint32(at + 24, true),
      start: view.getUint32(at + 42, true),
    };
    applyZip64(record, viewOf(index.subarray(nameEnd, extraEnd)));
    if (!/[\\/]$/.test(record.name)) entries.push({ name: record.name, open: () => unpack(zip, record, job) });
    at = extraEnd + view.getUint16(at + 32, true);
  }
  return entries;
}

async function readIndex(zip: Content): Promise<Uint8Array> {
  const tail = await zip.read(Math.max(0, zip.size - LOCATOR_BYTES - END_BYTES - LONGEST_COMMENT), zip.size);
  let end = tail.length - END_BYTES;
  while (end >= 0 && !(tail[end] === 0x50 && hasMagic(tail, 'PK\x05\x06', end))) end--;
  if (end < 0) throw new SightlineError('the zip archive is truncated: its index is missing');
  let size = viewOf(tail).getUint32(end + 12, true);
  let start = viewOf(tail).getUint32(end + 16, true);
  if (hasMagic(tail, 'PK\x06\x07', end - LOCATOR_BYTES)) {
    const end64 = readSize64(viewOf(tail), end - LOCATOR_BYTES + 8);
    if (end64 + END64_BYTES > zip.size) throw corruptIndex();
    const view = viewOf(await zip.read(end64, end64 + END64_BYTES));
    [size, start] = [readSize64(view, 40), readSize64(view, 48)];
  }
  if (start + size > zip.size) throw corruptIndex();
  checkFileSize(size);
  return zip.read(start, start + size);
}

/** Extra field 1 holds, in this order, whichever of these numbers were too large for the record. */
function applyZip64(record: ZipRecord, extra: DataView): void {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    (['size', 'packedSize', 'start'] as const)
      .filter((field) => record[field] === SEE_ZIP64)
      .forEach((field, k) => {
        if (at + 12 + 8 * k > extra.byteLength) throw corruptIndex();
        record[field] = readSize64(extra, at + 4 + 8 * k);
      });
  }
}

async function unpack(zip: Content, record: ZipRecord, job: Job): Promise<Content> {
  const { name, method, size, packedSize } = record;
  if (record.isEncrypted) throw new SightlineError(`${name} is locked with a password`);
  if (method !== STORED && method !== DEFLATED) {
    throw new SightlineError(`${name} is packed by zip method ${method}; only Deflate is read`);
  }
  job.countUnpacked(name, Math.max(size, packedSize));
  if (record.start + LOCAL_HEADER_BYTES > zip.size) throw corruptIndex();
  const header = viewOf(await zip.read(record.start, record.start + LOCAL_HEADER_BYTES));
  const start = record.start + LOCAL_HEADER_BYTES + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + packedSize > zip.size) throw corruptIndex();
  const packed = await zip.read(start, start + packedSize);
  const bytes = method === STORED ? packed : await inflate(packed, size, job);
  if (!bytes || crc32(bytes) !== record.crc) throw new SightlineError(`${name} is corrupt within its zip archive`);
  return contentOf(bytes);
}

/** Gives nothing unless the data unpacks to exactly the size that the index claims. */
async function inflate(packed: Uint8Array, size: number, job: Job): Promise<Uint8Array | undefined> {
  const bytes = new Uint8Array(size);
  let length = 0;
  const inflater = new Inflate((chunk) => {
    bytes.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += CHUNK_BYTES) {
    try {
      inflater.push(packed.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= packed.length);
    } catch {
      return undefined;
    }
    await job.breathe();
  }
  return length === size ? bytes : undefined;
}

function decodeName(bytes: Uint8Array): string {
  const name = new TextDecoder().decode(bytes);
  if (!name.includes('\ufffd')) return name;
  return Array.from(bytes, (byte) => DOS_LETTERS[byte - 128] ?? String.fromCharCode(byte)).join('');
}

function readSize64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function corruptIndex(): SightlineError {
  return new SightlineError('the index of the zip archive is corrupt');
}
