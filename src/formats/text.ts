import { messageOf } from './failure.ts';
import { Growable } from './growable.ts';

const SNIFFED_BYTES = 512;
/** Bytes 0x80 to 0x9f. Some versions of Node decode Windows-1252 as Latin-1, which has control codes there. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/**
 * Decodes UTF-8, or UTF-16 in either byte order, with or without a byte order mark. A byte that is no part of a UTF-8
 * character is Windows-1252, so a stray one spoils nothing around it.
 */
export function decodeText(bytes: Uint8Array): string {
  const wide = findUtf16(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const text = hasUtf8Mark(bytes) ? bytes.subarray(3) : bytes;
  try {
    return UTF8.decode(text);
  } catch {
    return decodeMixed(text);
  }
}

function decodeMixed(bytes: Uint8Array): string {
  const encoder = new TextEncoder();
  const repaired = new Growable(Uint8Array);
  const spellings = Array.from({ length: 128 }, (_, k) =>
    encoder.encode(WINDOWS_1252[k] ?? String.fromCharCode(128 + k)),
  );
  for (let at = 0; at < bytes.length; ) {
    const end = at + utf8Length(bytes, at);
    if (end === at) for (const byte of spellings[bytes[at++] - 128]) repaired.push(byte);
    while (at < end) repaired.push(bytes[at++]);
  }
  return new TextDecoder().decode(repaired.toArray());
}

/** The length of the UTF-8 character that starts here, or zero. Its first byte has that many leading ones. */
function utf8Length(bytes: Uint8Array, at: number): number {
  if (bytes[at] < 0x80) return 1;
  if (bytes[at] < 0xc2 || bytes[at] > 0xf4) return 0;
  const length = Math.clz32(~(bytes[at] << 24));
  for (let k = 1; k < length; k++) if ((bytes[at + k] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Why `JSON.parse` refused a text, with a line and a column in place of the offset that some engines give. */
export function explainJsonError(error: unknown, text: string): string {
  return messageOf(error).replace(/(?: in JSON)? at position (\d+).*/, (_, offset) => {
    const lines = text.slice(0, Number(offset)).split(/\r\n?|\n/);
    return ` at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  });
}

/** For a parser that scans bytes: the same text with one byte for each ASCII character, and no byte order mark. */
export function toNarrowText(bytes: Uint8Array): Uint8Array {
  if (findUtf16(bytes)) return new TextEncoder().encode(decodeText(bytes));
  return hasUtf8Mark(bytes) ? bytes.subarray(3) : bytes;
}

/** A fixed-width field of a binary file, up to its first zero byte. */
export function readName(bytes: Uint8Array, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  const end = field.indexOf(0);
  return String.fromCharCode(...(end < 0 ? field : field.subarray(0, end)));
}

/** Whether the bytes at `start` spell `magic`, one byte to a character. */
export function hasMagic(bytes: Uint8Array, magic: string, start = 0): boolean {
  return [...magic].every((character, i) => bytes[start + i] === character.charCodeAt(0));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function hasUtf8Mark(bytes: Uint8Array): boolean {
  return hasMagic(bytes, '\xef\xbb\xbf');
}

function findUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (hasMagic(bytes, '\xff\xfe')) return 'utf-16le';
  if (hasMagic(bytes, '\xfe\xff')) return 'utf-16be';
  // With no mark, mostly ASCII text shows itself by a zero in every other byte.
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] !== 0 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] !== 0) big++;
  }
  if (little > 0.75 * pairs) return 'utf-16le';
  return big > 0.75 * pairs ? 'utf-16be' : undefined;
}
