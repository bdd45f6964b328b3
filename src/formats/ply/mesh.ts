import { SightlineError } from '../../errors.ts';
import type { LoadContext } from '../context.ts';
import type { Growable } from '../growable.ts';
import { NONE, Polygons } from '../polygons/polygons.ts';
import { COLOR_PROPERTIES, readColors } from './colors.ts';
import type { Column, Table } from './columns.ts';

const POSITION_NAMES = [['x', 'y', 'z']];
const NORMAL_NAMES = [
  ['nx', 'ny', 'nz'],
  ['normal_x', 'normal_y', 'normal_z'],
];
const UV_NAMES = [
  ['s', 't'],
  ['u', 'v'],
  ['texture_u', 'texture_v'],
  ['texture_s', 'texture_t'],
];
const VERTEX_PROPERTIES = [POSITION_NAMES, NORMAL_NAMES, UV_NAMES, COLOR_PROPERTIES].flat(2);
export const WANTED = new RegExp(
  `^(${VERTEX_PROPERTIES.join('|')}|vertex_ind(ex|ices)|vertex[12]|texcoord|texnumber)$`,
);

/** Turns a file's tables into polygons. Its materials are named by the number of their texture. */
export class PlyMesh {
  readonly model: Polygons;
  readonly #context: LoadContext;
  readonly #vertexCount: number;
  readonly #hasUvs: boolean;
  readonly #hasNormals: boolean;

  constructor(vertices: Table, context: LoadContext) {
    const model = new Polygons(context);
    model.material = '0';
    if (!interleave(vertices, POSITION_NAMES, model.positions))
      throw new SightlineError('its vertices have no x, y and z');
    this.#hasUvs = interleave(vertices, UV_NAMES, model.uvs);
    this.#hasNormals = interleave(vertices, NORMAL_NAMES, model.normals);
    const colors = readColors(vertices);
    if (colors) Object.assign(model.colors, { data: colors, length: colors.length });
    this.model = model;
    this.#context = context;
    this.#vertexCount = vertices.count;
  }

  addFaces(faces: Table | undefined): void {
    if (!faces?.count) return;
    const { model } = this;
    const { values, starts } = indexLists(faces, 'faces');
    model.expectTriangles(faces.count);
    const texcoords = faces.columns.get('texcoord');
    const textureNumbers = faces.columns.get('texnumber')?.values.data;
    const colors = model.colors.length || texcoords ? undefined : readColors(faces);
    for (let face = 0; face < faces.count; face++) {
      const cornerCount = starts[face + 1] - starts[face];
      const [firstUv, endUv] = texcoords?.starts
        ? [texcoords.starts.data[face], texcoords.starts.data[face + 1]]
        : [0, 0];
      for (let k = 0; k < cornerCount; k++) {
        this.#addCorner(values[starts[face] + k]);
        if (colors) this.#paintLastCorner(colors, face);
        if (texcoords && endUv - firstUv === 2 * cornerCount) {
          model.corners.data[model.corners.length - 2] = model.uvs.length / 2;
          model.uvs.push2(texcoords.values.data[firstUv + 2 * k], texcoords.values.data[firstUv + 2 * k + 1]);
        }
      }
      if (textureNumbers) model.material = String(textureNumbers[face]);
      model.endElement(cornerCount === 2 ? 'lines' : 'triangles');
    }
  }

  /** In a strip, each vertex makes a triangle with the two before it, wound each way in turn. −1 starts a new strip. */
  addStrips(strips: Table | undefined): void {
    if (!strips?.count) return;
    const { values, starts } = indexLists(strips, 'strips');
    for (let strip = 0; strip < strips.count; strip++) {
      for (let i = starts[strip], run = 0; i < starts[strip + 1]; i++) {
        run = values[i] === -1 ? 0 : run + 1;
        if (run < 3) continue;
        for (const back of run & 1 ? [2, 1, 0] : [1, 2, 0]) this.#addCorner(values[i - back]);
        this.model.endElement('triangles');
      }
    }
  }

  addEdges(edges: Table | undefined): void {
    const ends = edges && findColumns(edges, [['vertex1', 'vertex2']]);
    if (!ends) return;
    const colors = this.model.colors.length ? undefined : readColors(edges);
    for (let edge = 0; edge < edges.count; edge++) {
      for (const { values } of ends) {
        this.#addCorner(values.data[edge]);
        if (colors) this.#paintLastCorner(colors, edge);
      }
      this.model.endElement('lines');
    }
  }

  /** A depth camera writes NaN for each pixel where it saw nothing. */
  addPoints(): void {
    let lost = 0;
    for (let vertex = 0; vertex < this.#vertexCount; vertex++) {
      if (this.#isFinite(vertex)) this.#addCorner(vertex);
      else lost++;
    }
    if (!this.model.endElement('points')) throw new SightlineError('none of its vertices has finite coordinates');
    if (lost > 0) this.#context.warn(`points with no finite position are left out: ${lost} of ${this.#vertexCount}`);
  }

  #addCorner(vertex: number): void {
    if (!(Number.isInteger(vertex) && vertex >= 0 && vertex < this.#vertexCount)) {
      throw new SightlineError(`vertex ${vertex} is out of range: the file has ${this.#vertexCount}, numbered from 0`);
    }
    if (!this.#isFinite(vertex))
      throw new SightlineError(`vertex ${vertex} has a coordinate that is not a finite number`);
    this.model.corners.push3(vertex, this.#hasUvs ? vertex : NONE, this.#hasNormals ? vertex : NONE);
  }

  /** A colour belongs to a position, so a coloured face needs positions of its own. */
  #paintLastCorner(colors: Float32Array, item: number): void {
    const { model } = this;
    const { corners, positions } = model;
    const from = 3 * corners.data[corners.length - 3];
    corners.data[corners.length - 3] = positions.length / 3;
    model.padColors(positions.length / 3);
    positions.push3(positions.data[from], positions.data[from + 1], positions.data[from + 2]);
    for (let k = 0; k < 4; k++) model.colors.push(colors[4 * item + k]);
  }

  #isFinite(vertex: number): boolean {
    const { data } = this.model.positions;
    return Number.isFinite(
      Math.fround(Math.abs(data[3 * vertex]) + Math.abs(data[3 * vertex + 1]) + Math.abs(data[3 * vertex + 2])),
    );
  }
}

/** The columns under the first set of names that the table has all of. */
function findColumns({ columns }: Table, choices: string[][]): Column[] | undefined {
  const names = choices.find((choice) => choice.every((name) => columns.has(name) && !columns.get(name)?.starts));
  return names?.map((name) => columns.get(name) as Column);
}

function interleave(table: Table, choices: string[][], out: Growable<Float32Array | Float64Array>): boolean {
  const found = findColumns(table, choices);
  if (!found) return false;
  out.reserve(found.length * table.count);
  for (let item = 0; item < table.count; item++) {
    for (const { values } of found) out.push(values.data[item]);
  }
  return true;
}

function indexLists({ columns }: Table, what: string): { values: Float64Array; starts: Uint32Array } {
  const column = columns.get('vertex_indices') ?? columns.get('vertex_index');
  if (!column?.starts) throw new SightlineError(`its ${what} have no list named vertex_indices`);
  return { values: column.values.data, starts: column.starts.data };
}
