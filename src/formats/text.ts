const SNIFFED_BYTES = 512;

/** Decodes UTF-8, or UTF-16 in either byte order, with or without a byte order mark. Anything else is Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const wide = findUtf16(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const text = hasUtf8Mark(bytes) ? bytes.subarray(3) : bytes;
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(text);
  } catch {
    return new TextDecoder('windows-1252').decode(text);
  }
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
