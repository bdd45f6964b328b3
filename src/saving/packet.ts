// The bytes of a save: a signature, three words, and deflated blocks, each after a word that gives its length.

import { deflateSync, inflateSync } from 'fflate';
import { SightlineError } from '../errors.ts';
import { crc32 } from '../formats/crc32.ts';
import { hasMagic, viewOf } from '../formats/text.ts';

const SIGNATURE = 'SLSV';
const VERSION = 1;
// Where the three words lie. The checksum is of all that follows it.
const VERSION_AT = 4;
const CHECKSUM_AT = 8;
const LENGTH_AT = 12;
const HEADER_BYTES = 16;
/** Deflate shrinks nothing by more than this. */
const BEST_RATIO = 1032;

export function writePacket(blocks: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const body = new Uint8Array(blocks.reduce((sum, block) => sum + 4 + block.length, 0));
  let at = 0;
  for (const block of blocks) {
    viewOf(body).setUint32(at, block.length);
    body.set(block, at + 4);
    at += 4 + block.length;
  }
  const deflated = deflateSync(body, { level: 1 });
  const packet = new Uint8Array(HEADER_BYTES + deflated.length);
  packet.set(new TextEncoder().encode(SIGNATURE));
  packet.set(deflated, HEADER_BYTES);
  viewOf(packet).setUint32(VERSION_AT, VERSION);
  viewOf(packet).setUint32(LENGTH_AT, body.length);
  viewOf(packet).setUint32(CHECKSUM_AT, crc32(packet.subarray(LENGTH_AT)));
  return packet;
}

export function readPacket(packet: Uint8Array): Uint8Array<ArrayBuffer>[] {
  if (packet.length < HEADER_BYTES || !hasMagic(packet, SIGNATURE))
    throw new SightlineError('these bytes are not a save: they must come from saveWorld');
  const header = viewOf(packet);
  const [version, checksum, length] = [VERSION_AT, CHECKSUM_AT, LENGTH_AT].map((at) => header.getUint32(at));
  if (version !== VERSION)
    throw new SightlineError(`the save is of version ${version}, and this Sightline reads only version ${VERSION}`);
  if (checksum !== crc32(packet.subarray(LENGTH_AT)) || length > BEST_RATIO * packet.length)
    throw new SightlineError('the save is damaged, or cut short');
  const body = inflateSync(packet.subarray(HEADER_BYTES), { out: new Uint8Array(length) });
  const blocks: Uint8Array<ArrayBuffer>[] = [];
  for (let at = 0; at < body.length; ) {
    const end = at + 4 + viewOf(body).getUint32(at);
    blocks.push(body.slice(at + 4, end));
    at = end;
  }
  return blocks;
}
