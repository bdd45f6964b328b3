import { expect, test } from 'vitest';
import { putOperandsBack, setOperandsApart } from '../../src/raster/operands.ts';

const START = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
// One function, which takes an address and has two more locals.
const SIGNATURES = [1, 5, 1, 0x60, 1, 0x7f, 0, 3, 2, 1, 0, 5, 3, 1, 0, 1];
const LOCALS = [1, 2, 0x7f];
// local.get 2, i32.load at 200, local.tee 1, local.get 1, v128.load at 32, f32x4.abs, v128.store at 0, end
const BODY = [0x20, 2, 0x28, 2, 200, 1, 0x22, 1, 0x20, 1, 0xfd, 0, 4, 32, 0xfd, 224, 1, 0xfd, 11, 4, 0, 0x0b];
const SIZES = [10, 27, 1, 25];
const BINARY = Uint8Array.of(...START, ...SIGNATURES, ...SIZES, ...LOCALS, ...BODY);

test('each kind of operand goes to its own part, and a local is stored as how lately it was used', () => {
  expect(WebAssembly.validate(BINARY)).toBe(true);
  const parts = [
    [0x20, 0x28, 2, 0x22, 0x20, 0xfd, 0, 4, 0xfd, 224, 0xfd, 11, 4, 0x0b],
    [2, 0],
    [2],
    [200],
    [32, 0],
    [],
    [],
    [...START, ...SIGNATURES, ...SIZES, ...LOCALS],
    [1],
    [1],
  ];
  const header = [40, 54, 56, 57, 58, 60, 60, 60, 91, 92].flatMap((start) => [start, 0, 0, 0]);
  expect([...setOperandsApart(BINARY)]).toEqual([...header, ...parts.flat()]);
});

test('a binary comes back as it was', () => {
  expect(putOperandsBack(setOperandsApart(BINARY))).toEqual(BINARY);
});
