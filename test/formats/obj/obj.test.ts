import { expect, test } from 'vitest';
import { Scanner } from '../../../src/formats/polygons/scanner.ts';
import { measureScene } from '../../../src/scene/measure.ts';
import { expectClose, samplePoints } from '../../viewing/support.ts';
import { FUZZ_TIMEOUT, fuzz } from '../fuzz.ts';
import { areaVector, cornersOf, openModel, partsOf } from './support.ts';

const open = (text, others) => openModel('model.obj', text, others);
const SQUARE = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n';
/** Two faces that meet at a right angle along the Y axis, facing +Z and +X. */
const CORNER = 'v 0 0 0\nv 0 1 0\nv -1 0 0\nv 0 0 -5\n';

test('reads numbers as Number does', () => {
  for (const [a, b, c] of samplePoints(100, 30)) {
    for (const text of [a.toFixed(6), (b * 10 ** Math.round(c)).toExponential(7).toUpperCase(), (c / 7).toFixed(25)]) {
      expect(Math.fround(new Scanner(Buffer.from(text)).number())).toBe(Math.fround(Number(text)));
    }
  }
});

test('a polygon with corners in a line, beside a triangle of no area, faces +Z and has area 12', async () => {
  const scene = await open('v 0 0 0\nv 2 0 0\nv 4 0 0\nv 4 3 0\nv 0 3 0\ns 1\nf 1 2 3 4 5\nf 1 2 3\n');
  expect(measureScene(scene).triangles).toBe(4);
  expectClose(areaVector(scene).sum, [0, 0, 12]);
  expect(areaVector(scene).area).toBe(12);
  for (const normal of cornersOf(scene, 'normals')) expectClose(normal.slice(0, 2), [0, 0]);
});

test('a concave polygon keeps its notch', async () => {
  expect(areaVector(await open('v 0 0 0\nv 4 0 0\nv 4 4 0\nv 2 1 0\nv 0 4 0\nf 3 4 5 1 2')).area).toBe(10);
});

const CLEAN = `${SQUARE}f 1 2 3 4\n`;
test.each([
  ['negative indices', `v 9 9 9\n${SQUARE}f -4 -3 -2 -1\nv 8 8 8`],
  ['faces first', `f 1 2 3 4\n${SQUARE}`],
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['a byte order mark', `\ufeff${CLEAN}`],
  ['tabs, indents and comments', CLEAN.replaceAll(' ', ' \t').replaceAll('\n', '# café \\\n\n  ')],
  ['no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['capitals', CLEAN.toUpperCase()],
  ['continued lines', `${SQUARE}f 1 2\\\r\n 3 \\ \n4`],
  ['other spellings of numbers', 'v -0 .0 0.\nv +1 0e5 0 1\nv 1,0 10E-1 0,0\nv 0 0.1e+001 0\nf +1 2 3 4'],
  ['indices of what is not there', `${SQUARE}f 1/1/1 2/2/2 3/0/ 4//`],
  ['padding', `${CLEAN}\x1a\0\0`],
])('reads a square with %s', async (_, text) => {
  const scene = await open(text);
  expect(cornersOf(scene).map(String)).toEqual(['0,0,0', '1,0,0', '1,1,0', '0,0,0', '1,1,0', '0,1,0']);
  expect(scene.warnings).toEqual([]);
  expect(partsOf(scene)[0].material.cull).toBe('none');
});

test('smooths within a group by angle, not by area, and not across groups', async () => {
  const normalsOf = async (second) => cornersOf(await open(`${CORNER}s 1\nf 1 2 3\ns ${second}\nf 1 4 2`), 'normals');
  expectClose((await normalsOf(1))[0], [Math.PI / 2, 0, Math.PI / 2], 6);
  expectClose((await normalsOf(2))[0], [0, 0, Math.PI / 2], 6);
  expect(await normalsOf('off')).toHaveLength(3);
});

test('faces wound against each other, or against their normals, end up agreeing with their normals', async () => {
  for (const faces of ['s 1\nf 1 2 3\nf 1 4 3', 'vn 0 0 -1\nf 1//1 2//1 3//1\nf 1//1 4//1 3//1']) {
    const scene = await open(SQUARE + faces);
    const { each } = areaVector(scene);
    const normals = cornersOf(scene, 'normals');
    expect(normals).toHaveLength(6);
    for (const [k, normal] of normals.entries()) expect(normal[2] * each[Math.floor(k / 3)][2]).toBeGreaterThan(0.1);
  }
});

test('a face with a normal of zero or NaN is lit flat', async () => {
  const scene = await open(
    `${SQUARE}vt nan 1.#QNAN\nvn 0 0 0\nvn -1.#IND00 -nan(ind) 0\nf 1/1/1 2/1/1 3/1/1\nf 1//2 3//2 4//2`,
  );
  expect(partsOf(scene).map(({ geometry }) => geometry.normals)).toEqual([undefined]);
});

test('a face given from both sides shows each side only from its front', async () => {
  const parts = partsOf(await open(`${SQUARE}v 0 0 1\nf 1 2 3 4\nf 2 1 4 3\nf 1 2 5`));
  expect(parts.map(({ geometry, material }) => [geometry.indices.length / 3, material.cull])).toEqual([
    [4, 'back'],
    [1, 'none'],
  ]);
});

test('reads lines, points, names and vertex colours', async () => {
  const scene = await open('v 0 0 0\nv 1 0 0 255 0 51\nv 1 1 0\no tête\nf 1 2 3\ng wire frame\nl 1 2 3 1\np 1 2');
  expect(measureScene(scene)).toMatchObject({ triangles: 1, lines: 3, points: 2 });
  expect(scene.nodes.map(({ name }) => name)).toEqual(['tête', 'wire frame']);
  expectClose(cornersOf(scene, 'colors').slice(0, 3).flat(), [1, 1, 1, 1, 1, 0, 0.2, 1, 1, 1, 1, 1], 6);
  expect(partsOf(scene).map(({ material }) => material.shading)).toEqual(['lit', 'unlit', 'unlit']);
});

test('keeps millimetres at survey coordinates', async () => {
  const { bounds } = measureScene(
    await open('v 500000.001 4000000.002 9\nv 500003.004 4000000.002 9\nv 500001 4000002.005 9\nf 1 2 3'),
  );
  expectClose([...bounds.min, ...bounds.max], [500000.001, 4000000.002, 9, 500003.004, 4000002.005, 9], 5);
});

test('a name for every face does not make a node for every face', async () => {
  const scene = await open(SQUARE + Array.from({ length: 5000 }, (_, k) => `g face${k}\nf 1 2 3\n`).join(''));
  expect([partsOf(scene).length, measureScene(scene).triangles]).toEqual([1, 5000]);
});

test.each([
  [SQUARE, /shown as points/],
  [`${CLEAN}cstype bezier\nsurf 0 1 0 1 \\\n1 2 3 4\ncurv 0 1 1 2`, /line 7: free-form/],
  [`${CLEAN}f 1 2\nf 2\n`, /line 6: .*too few corners/],
  [`${CLEAN}vx 1\nvy 2`, /line 6: "vx"/],
])('warns once of what it cannot draw: %#', async (text, warning) => {
  expect((await open(text)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [`${SQUARE}f 1 2 5\nf 1 2 3`, 'line 5: vertex 5 is out of range'],
  [`${SQUARE}f 1 2 4294967297`, 'line 5: vertex 4294967297 is out of range'],
  [`${SQUARE}f -5 1 2`, 'line 5: vertex -5 is out of range'],
  [`${SQUARE}f 0 1 2`, 'line 5: "0" is not'],
  [`${SQUARE}f 1 2.5 3`, 'line 5: ".5" is not'],
  [`${SQUARE}vt 0 0\nf 1/1 2/2 3/1`, 'line 6: texture coordinate 2 is out of range'],
  [`${SQUARE}f 1 2`, 'line 5: the file ends too soon'],
  [`${SQUARE}v 1 2\n`, 'line 5: a number is missing'],
  [`${SQUARE}v 1 nan 2`, 'line 5: a coordinate must be a finite number'],
  [`${SQUARE}v 1 2x 2`, 'line 5: "2x" is not a number'],
  ['# nothing\ng empty\n', 'there are no vertices'],
])('refuses %j', (text, message) => expect(open(text)).rejects.toThrow(`model.obj: ${message}`));

test(
  'a damaged model or library opens or is refused',
  async () => {
    const model = Buffer.from(
      `mtllib a.mtl\n${CORNER}v 1 2 3 1 0 0\nvt 0 1\nvn 0 0 1\nusemtl a\ns 1\nf 1/1/1 2/1/1 3/1/1\ng b\nf -1 -2 -3 -4 -5\nl 1 2 3\np 4\n`,
    );
    const library = Buffer.from(
      'newmtl a\nKd 1 0.5 0\nKe 0 0 1\nd 0.5\nmap_Kd -s 2 2 1 -o 1 1 -clamp on a.png\nmap_d b.png\n',
    );
    await fuzz(model, (mutant) => open(mutant, { 'a.mtl': library }), { runs: 400 });
    const joined = Buffer.concat([library, model]);
    await fuzz(joined, (mutant) =>
      open(mutant.subarray(library.length), { 'a.mtl': mutant.subarray(0, library.length) }),
    );
  },
  FUZZ_TIMEOUT,
);

test('a polygon of too many corners is refused, but a line may have as many', async () => {
  const numbers = Array.from({ length: 20_001 }, (_, k) => k + 1);
  const vertices = numbers.map((k) => `v ${k} ${k % 2} 0\n`).join('');
  await expect(openModel('a.obj', `${vertices}f ${numbers.join(' ')}`)).rejects.toThrow(
    'a.obj: a polygon has 20001 corners; the limit is 20000',
  );
  const [line] = partsOf(await openModel('a.obj', `${vertices}l ${numbers.join(' ')}`));
  expect(line.geometry.indices).toHaveLength(40_000);
});
