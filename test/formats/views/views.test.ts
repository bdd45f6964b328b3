import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatViews } from '../../../src/formats/views/format.ts';
import { parseViews } from '../../../src/formats/views/parse.ts';
import { FUZZ_TIMEOUT, fuzz } from '../fuzz.ts';

const bytes = readFileSync(new URL('../../fixtures/views-v1.json', import.meta.url));
const text = bytes.toString();
const good = JSON.parse(text)[0];

test('reads version 1 in radians, and writes it back letter for letter', () => {
  const views = parseViews(bytes, 'tour.json');
  expect(views[0]).toEqual({
    eye: [0, 1.7, 5],
    target: [0, 1, 0],
    up: [0, 1, 0],
    projection: { kind: 'perspective', fov: Math.PI / 3, near: 0.1, far: Infinity },
  });
  expect(views[3].projection).toEqual({
    kind: 'oblique',
    height: 4,
    theta: Math.PI / 4,
    phi: Math.PI / 2,
    distance: 5,
    near: 0.1,
    far: 20,
  });
  expect(formatViews(views)).toBe(text);
});

test('reads the file as Windows saves it', () => {
  const marked = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  for (const source of [marked, Buffer.from(marked), Buffer.from(marked, 'utf16le')])
    expect(parseViews(source)).toEqual(parseViews(text));
});

test.each([
  [{ eye: undefined }, 'eye is missing'],
  [{ eye: [1, 2] }, 'eye must be a list of 3 numbers, but is [1,2]'],
  [{ up: [0, '1', 0] }, 'up[1] must be a number, but is "1"'],
  [{ target: good.eye }, 'target must differ from eye'],
  [{ fovY: 180 }, 'fovY must be between 0 and 180 degrees, but is 180'],
  [{ fovY: undefined }, 'fovY is missing, and so is projection'],
  [{ near: undefined }, 'near is missing'],
  [{ near: 5, far: 1 }, 'near must be less than far'],
  [{ projection: 'top' }, 'projection must be an object, but is "top"'],
  [{ projection: {} }, 'projection.kind is missing'],
  [{ projection: { kind: 'fisheye' } }, 'projection.kind must be one of perspective, orthographic'],
  [{ projection: { kind: 'oblique', height: 1, theta: 45 } }, 'projection.phi is missing'],
  [{ projection: { kind: 'perspective', fov: 50, axis: 'x' } }, 'projection.axis is not a field'],
  [{ projection: { kind: 'orthographic', height: 1 } }, 'far must be a finite number'],
])('says what is wrong with %j', (change, message) => {
  expect(() => parseViews(JSON.stringify([good, { ...good, ...change }]), 'tour.json')).toThrow(
    `tour.json: view 2: ${message}`,
  );
});

test.each([
  ['<html>', 'not valid JSON'],
  ['[]', 'holds no views'],
  ['{}', 'must be a list'],
  ['[null]', 'view 1: must be an object'],
  ['{"version":2}', 'version 2 needs a newer'],
])('refuses %s', (source, message) => expect(() => parseViews(source, 'tour.json')).toThrow(`tour.json: ${message}`));

test('a damaged file opens or is refused', () => fuzz(bytes, (mutant) => parseViews(mutant)), FUZZ_TIMEOUT);
