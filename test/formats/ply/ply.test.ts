import { expect, test } from 'vitest';
import { measureScene } from '../../../src/scene/measure.ts';
import { expectClose } from '../../viewing/support.ts';
import { FUZZ_TIMEOUT, fuzz } from '../fuzz.ts';
import { areaVector, cornersOf, openModel, partsOf, pngOf } from '../obj/support.ts';

const open = (source, others) => openModel('scan.ply', source, others);
const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];
const ARRAYS = {
  uchar: Uint8Array,
  short: Int16Array,
  ushort: Uint16Array,
  int: Int32Array,
  float: Float32Array,
  double: Float64Array,
};

/** Each element is a name, its properties as the header has them, and its rows. */
function ply(elements, { format = 'ascii', lineEnd = '\n', comment = 'made for a test' } = {}) {
  const header = elements.flatMap(([name, properties, rows]) => [
    `element ${name} ${rows.length}`,
    ...properties.map((text) => `property ${text}`),
  ]);
  const chunks = [['ply', `format ${format} 1.0`, `comment ${comment}`, ...header, 'end_header', ''].join(lineEnd)];
  const put = (type, value) => {
    const bytes = new Uint8Array(ARRAYS[type].of(value).buffer);
    chunks.push(format === 'ascii' ? `${value} ` : format === 'binary_big_endian' ? bytes.reverse() : bytes);
  };
  for (const [, properties, rows] of elements) {
    for (const row of rows) {
      for (const [k, value] of row.entries()) {
        const words = properties[k].split(' ');
        if (words[0] === 'list') put(words[1], value.length);
        for (const number of [value].flat()) put(words.at(-2), number);
      }
      if (format === 'ascii') chunks.push(lineEnd);
    }
  }
  return Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)));
}

const XYZ = ['float x', 'float y', 'float z'];
const RGB = ['uchar red', 'uchar green', 'uchar blue'];
const INDICES = 'list uchar int vertex_indices';
const SQUARE = [
  'vertex',
  XYZ,
  [
    [0, 0, 0],
    [2, 0, 0],
    [2, 2, 0],
    [0, 2, 0],
  ],
];
const MESH = [
  [
    'vertex',
    [...RGB, 'double x', 'short y', 'float quality', 'float z'],
    [
      [10, 0, 255, -1.5, -2, 7, 0],
      [51, 0, 0, 1.5, -2, 7, 0],
      [0, 0, 0, 1.5, 2, 7, 0],
      [0, 0, 0, -1.5, 2, 7, 0],
    ],
  ],
  ['camera', ['list ushort float lens'], [[[1, 2, 3]]]],
  ['face', ['uchar flags', 'list uchar ushort vertex_index'], [[9, [0, 1, 2, 3]]]],
];

test.each(FORMATS.flatMap((format) => ['\n', '\r\n', '\r'].map((lineEnd) => ({ format, lineEnd }))))(
  'reads %j, whatever else is in it',
  async (options) => {
    const scene = await open(ply(MESH, options));
    expect(measureScene(scene)).toEqual({
      triangles: 2,
      lines: 0,
      points: 0,
      bounds: { min: [-1.5, -2, 0], max: [1.5, 2, 0] },
    });
    expectClose(areaVector(scene).sum, [0, 0, 12]);
    expectClose(cornersOf(scene, 'colors').slice(0, 2).flat(), [10 / 255, 0, 1, 1, 0.2, 0, 0, 1], 6);
  },
);

test.each([
  [
    ['float r', 'float g', 'float b'],
    [1, 0.2, 0],
    [1, 0.2, 0, 1],
  ],
  [
    ['float red', 'float green', 'float blue'],
    [255, 51, 0],
    [1, 0.2, 0, 1],
  ],
  [
    ['ushort red', 'ushort green', 'ushort blue'],
    [65535, 13107, 0],
    [1, 0.2, 0, 1],
  ],
  [
    [...RGB, 'uchar alpha'],
    [255, 51, 0, 0],
    [1, 0.2, 0, 1],
  ],
  [
    [...RGB, 'uchar alpha'],
    [255, 51, 0, 51],
    [1, 0.2, 0, 0.2],
  ],
  [
    ['float f_dc_0', 'float f_dc_1', 'float f_dc_2'],
    [9, 0, -1],
    [1, 0.5, 0.217905, 1],
  ],
])('reads a cloud coloured by %j, less its lost points', async (properties, values, color) => {
  const scene = await open(
    ply([
      [
        'vertex',
        [...XYZ, ...properties],
        [
          [1, 2, 3, ...values],
          [Number.NaN, 0, 0, ...values],
        ],
      ],
      ['face', [INDICES], []],
    ]),
  );
  expect(measureScene(scene)).toMatchObject({ points: 1, bounds: { min: [1, 2, 3] } });
  expectClose(cornersOf(scene, 'colors').flat(), color, 5);
  expect(partsOf(scene)[0].material).toMatchObject({ shading: 'unlit', alphaMode: color[3] < 1 ? 'blend' : 'opaque' });
  expect(scene.warnings).toEqual([expect.stringMatching(/1 of 2/)]);
});

const COLORED_FACES = [
  SQUARE,
  [
    'face',
    [INDICES, ...RGB],
    [
      [[0, 1, 2], 255, 0, 0],
      [[0, 2, 3], 0, 0, 255],
    ],
  ],
];
const STRIPS = [SQUARE, ['tristrips', ['list int int vertex_indices'], [[[0, 1, 3, 2, -1, 0, 1, 2]]]]];
const TEXTURED = [
  SQUARE,
  ['face', [INDICES, 'list uchar float texcoord', 'int texnumber'], [[[0, 1, 2], [0, 0, 1, 0, 1, 0.25], 0]]],
];

test('reads face colours, strips, edges and normals', async () => {
  expect(cornersOf(await open(ply(COLORED_FACES)), 'colors').map(([red]) => red)).toEqual([1, 1, 1, 0, 0, 0]);
  expectClose(areaVector(await open(ply(STRIPS))).sum, [0, 0, 6]);
  const edges = await open(ply([SQUARE, ['edge', ['int vertex1', 'int vertex2'], [[3, 1]]]]));
  expect(cornersOf(edges)).toEqual([
    [0, 2, 0],
    [2, 0, 0],
  ]);
  const oriented = await open(ply([['vertex', [...XYZ, 'float nx', 'float ny', 'float nz'], [[0, 0, 0, 0, 1, 0]]]]));
  expect(cornersOf(oriented, 'normals')).toEqual([[0, 1, 0]]);
});

test("reads MeshLab's textures", async () => {
  const scene = await open(ply(TEXTURED, { comment: 'TextureFile my scan.png' }), {
    'my scan.png': pngOf([[1, 2, 3, 255]]),
  });
  expect([...partsOf(scene)[0].material.texture.data]).toEqual([1, 2, 3, 255]);
  expect(cornersOf(scene, 'uvs').flat()).toEqual([0, 1, 1, 1, 1, 0.75]);
});

const TEXT = ply(MESH).toString();
test.each([
  [TEXT.slice(0, 60), /ends within its header|is missing|ends too soon/],
  [TEXT.slice(0, -4), 'the file ends before all 1 of its "face" elements'],
  [ply(MESH, { format: FORMATS[1] }).subarray(0, -1), 'the file ends before all 1'],
  [TEXT.replace('vertex 4', 'vertex 4000000000'), 'the file ends before all 4000000000'],
  [TEXT.replace('face 1', 'face 10000001'), /limit/],
  [TEXT.replace('double', 'quad'), 'line 8: "quad" is not a PLY number type'],
  [TEXT.replace('element face', 'elment face'), '"elment" is not a word of a PLY header'],
  [TEXT.replace('ascii', 'morse'), 'its format must be one of'],
  [TEXT.replace('float z', 'float w'), 'no x, y and z'],
  [TEXT.replace('0 1 2 3', '0 1 2 4'), 'vertex 4 is out of range'],
  [TEXT.replace('-1.5', 'nan'), 'vertex 0 has a coordinate that is not a finite number'],
])('refuses a bad file: %#', (source, message) => expect(open(source)).rejects.toThrow(message));

test.each(FORMATS)(
  'damaged %s opens or is refused',
  async (format) => {
    for (const elements of [MESH, COLORED_FACES, STRIPS, TEXTURED])
      await fuzz(ply(elements, { format }), open, { runs: 60 });
  },
  FUZZ_TIMEOUT,
);
