// Numbers that the host and the particles' kernel both use. This file is valid TypeScript and valid AssemblyScript.

/** Size and colour are looked up, among this many steps of a life. */
export const LIFE_STEPS = 256;
/** Splats are sorted by two digits of this many bits, and need a word to count each value of one. */
export const DIGIT_BITS = 11;
/** The renderer reads the rows of this many splats at a time. */
export const ROWS_PADDING = 64;
