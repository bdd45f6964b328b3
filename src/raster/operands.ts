// The same run of instructions often comes again with other operands, and deflate sees no repeat in that. With each kind
// of operand moved out to a part of its own, it does. One walk over a WebAssembly binary serves to pack and to unpack.

const CODE = 0;
const READ_LOCALS = 1;
const WRITTEN_LOCALS = 2;
const OFFSETS = 3;
const VECTOR_OFFSETS = 4;
const CONSTANTS = 5;
const SHUFFLES = 6;
const OTHER = 7;
/** The second byte of a long vector opcode, which is always 1. */
const ONES = 8;
/** The bytes of an offset after its first. */
const HIGH_OFFSETS = 9;
const PART_COUNT = 10;
/** It says where each part starts. */
const HEADER_BYTES = 4 * PART_COUNT;
const CODE_SECTION = 10;
/** Blocks, branches, calls and integer constants. The operands of a few rare opcodes are taken for code, which is harmless. */
const WITH_NUMBER = [0x02, 0x03, 0x04, 0x0c, 0x0d, 0x10, 0x41, 0x42];

/**
 * Gives `move` the part that each byte of a binary belongs in; `move` returns that byte. A local comes with a list of
 * its function's locals, the last used first: its place in that list is stored, since that repeats more than its number.
 */
function walkBinary(length: number, move: (at: number, part: number, recent?: number[]) => number): void {
  let at = 0;
  const bytes = (part: number, count: number): void => {
    while (count--) move(at++, part);
  };
  /** Seven bits in each byte, the lowest first. */
  const number = (part: number, recent?: number[]): number => {
    const byte = move(at++, part, recent);
    recent?.unshift(...recent.splice(recent.indexOf(byte), 1));
    return byte < 128 ? byte : byte - 128 + 128 * number(part);
  };
  /** An alignment, then an offset. */
  const address = (part: number): void => {
    number(CODE);
    if (move(at++, part) > 127) number(HIGH_OFFSETS);
  };

  const vectorInstruction = (): void => {
    const opcode = move(at++, CODE);
    if (opcode > 127) bytes(ONES, 1);
    // Loads and stores; constants and shuffles; and those that name a lane.
    if (opcode < 12 || (opcode > 83 && opcode < 94)) address(VECTOR_OFFSETS);
    if (opcode === 12 || opcode === 13) bytes(opcode === 12 ? CONSTANTS : SHUFFLES, 16);
    if ((opcode > 20 && opcode < 35) || (opcode > 83 && opcode < 92)) number(CODE);
  };
  const instruction = (recent: number[]): void => {
    const opcode = move(at++, CODE);
    if (opcode === 0xfd) vectorInstruction();
    else if (opcode >= 0x20 && opcode <= 0x22) number(opcode === 0x20 ? READ_LOCALS : WRITTEN_LOCALS, recent);
    else if (opcode >= 0x28 && opcode <= 0x3e) address(OFFSETS);
    else if (opcode === 0x43 || opcode === 0x44) bytes(CONSTANTS, opcode === 0x43 ? 4 : 8);
    else if (WITH_NUMBER.includes(opcode)) number(CODE);
  };

  bytes(OTHER, 8);
  while (at < length) {
    const [section, size] = [number(OTHER), number(OTHER)];
    if (section !== CODE_SECTION) bytes(OTHER, size);
    else
      for (let left = number(OTHER); left--; ) {
        const end = number(OTHER) + at;
        const recent = [...Array(256).keys()];
        // The count and the type of each run of locals.
        for (let runs = number(OTHER); runs--; bytes(OTHER, 1)) number(OTHER);
        while (at < end) instruction(recent);
      }
  }
}

/** Sorts the bytes of a WebAssembly binary into its code and its operands. */
export function setOperandsApart(binary: Uint8Array): Uint8Array {
  const parts = Array.from({ length: PART_COUNT }, (): number[] => []);
  walkBinary(binary.length, (at, part, recent) => {
    parts[part].push(recent?.indexOf(binary[at]) ?? binary[at]);
    return binary[at];
  });
  const starts = Uint32Array.from(parts, (_, k) => HEADER_BYTES + parts.slice(0, k).flat().length);
  return Uint8Array.from([...new Uint8Array(starts.buffer), ...parts.flat()]);
}

/** Undoes `setOperandsApart`. */
export function putOperandsBack(parted: Uint8Array): Uint8Array<ArrayBuffer> {
  const next = new Uint32Array(parted.slice(0, HEADER_BYTES).buffer);
  const binary = new Uint8Array(parted.length - HEADER_BYTES);
  walkBinary(binary.length, (at, part, recent) => {
    const stored = parted[next[part]++];
    binary[at] = recent?.[stored] ?? stored;
    return binary[at];
  });
  return binary;
}
