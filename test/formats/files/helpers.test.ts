import fc from 'fast-check';
import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { decodeText } from '../../../src/formats/text.ts';
import { triangulate } from '../../../src/formats/triangulate.ts';

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
])('%s is decoded', (_, encode) => {
  expect(decodeText(encode('newmtl façade'))).toBe('newmtl façade');
});

test("a star's triangles cover its area and keep its winding, whichever way it faces", () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 12 });
  const property = fc.property(radii, fc.nat(2), fc.constantFrom(1, -1), (lengths, axis, turn) => {
    const step = (turn * 2 * Math.PI) / lengths.length;
    const points = lengths.map((radius, k) => {
      const point = [7, radius * Math.cos(k * step), radius * Math.sin(k * step)];
      return point.map((_, c) => point[(c + 3 - axis) % 3]);
    });
    const triangles = triangulate(points.flat(), [...points.keys()]);
    let area = 0;
    for (let i = 0; i < triangles.length; i += 3) {
      const [a, b, c] = triangles.slice(i, i + 3).map((corner) => points[corner]);
      const share = turn * vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a))[axis];
      expect(share).toBeGreaterThan(-1e-9);
      area += share;
    }
    expect(area).toBeCloseTo(
      lengths.reduce((sum, radius, k) => sum + radius * lengths.at(k - 1) * Math.abs(Math.sin(step)), 0),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
