import type { Topology } from '../../scene/geometry.ts';
import type { LoadContext } from '../context.ts';
import { LimitError } from '../failure.ts';
import { Growable } from '../growable.ts';

/** In place of a corner's UV or normal. */
export const NONE = -1;
/** How many items to work through between reports of progress, less one, as a mask. */
export const PROGRESS_MASK = 0x3fff;

/** The time to cut a concave polygon into triangles grows with the square of its corners. */
const MOST_CORNERS = 20_000;

/** A run of elements with the same name, material and topology. */
export interface Batch {
  name: string;
  material: string;
  topology: Topology;
}

/**
 * A model as OBJ has it, which is general enough for STL and PLY too: lists of positions, UVs and normals, and elements
 * whose corners pick one of each. An element is a polygon, a polyline or a set of points.
 */
export class Polygons {
  /** In float64 until the model has been moved near its own origin. */
  readonly positions = new Growable(Float64Array);
  /** Red, green, blue and alpha for each position, or nothing at all. */
  readonly colors = new Growable(Float32Array);
  /** With v running up the picture. */
  readonly uvs = new Growable(Float32Array);
  readonly normals = new Growable(Float32Array);
  /** The numbers of a position, a UV and a normal, for each corner. */
  readonly corners = new Growable(Int32Array);
  /** Element k's corners lie from `starts[k]` to `starts[k + 1]` in `corners`. */
  readonly starts = new Growable(Int32Array);
  /** For each element, its place in `batches`. */
  readonly batchOf = new Growable(Int32Array);
  /** For each element, its smoothing group, or zero. */
  readonly smoothingOf = new Growable(Int32Array);
  readonly batches: Batch[] = [];

  /** These three are given to each element as it ends. */
  name = '';
  material = '';
  smoothing = 0;

  readonly #context: LoadContext;
  #primitives = 0;

  constructor(context: LoadContext) {
    this.#context = context;
    this.starts.push(0);
  }

  get count(): number {
    return this.batchOf.length;
  }

  /** Makes room for about this many triangles, since growing by doubling touches twice the memory. */
  expectTriangles(count: number): void {
    this.corners.reserve(9 * count);
    for (const list of [this.starts, this.batchOf, this.smoothingOf]) list.reserve(count);
  }

  /** Makes an element of the corners pushed since the last one. If they are too few, it drops them and says so. */
  endElement(topology: Topology): boolean {
    const start = this.starts.data[this.count];
    const primitives =
      (this.corners.length - start) / 3 - (topology === 'triangles' ? 2 : topology === 'lines' ? 1 : 0);
    if (primitives < 1) {
      this.corners.length = start;
      return false;
    }
    if (topology === 'triangles' && primitives + 2 > MOST_CORNERS) {
      throw new LimitError(`a polygon has ${primitives + 2} corners; the limit is ${MOST_CORNERS}`);
    }
    this.#primitives += primitives;
    this.#context.checkPrimitiveCount(this.#primitives);
    const { name, material, batches } = this;
    const last = batches.at(-1);
    if (last?.name !== name || last.material !== material || last.topology !== topology) {
      batches.push({ name, material, topology });
    }
    this.starts.push(this.corners.length);
    this.batchOf.push(batches.length - 1);
    this.smoothingOf.push(this.smoothing);
    return true;
  }

  /** Gives white, or another value, to the positions, up to `count`, that have no colour yet. */
  padColors(count: number, value = 1): void {
    while (this.colors.length < 4 * count) this.colors.push(value);
  }

  /** Fills `ring` with the position numbers of an element's corners. */
  readRing(element: number, ring: number[]): number[] {
    const start = this.starts.data[element];
    const length = (this.starts.data[element + 1] - start) / 3;
    if (ring.length !== length) ring.length = length;
    for (let k = 0; k < length; k++) ring[k] = this.corners.data[start + 3 * k];
    return ring;
  }

  isPolygon(element: number): boolean {
    return this.batches[this.batchOf.data[element]].topology === 'triangles';
  }

  /** Whether each of an element's corners has a normal that points somewhere. */
  hasNormals(element: number): boolean {
    const normals = this.normals.data;
    for (let corner = this.starts.data[element]; corner < this.starts.data[element + 1]; corner += 3) {
      const at = 3 * this.corners.data[corner + 2];
      if (at < 0) return false;
      const size = Math.abs(normals[at]) + Math.abs(normals[at + 1]) + Math.abs(normals[at + 2]);
      if (!(size > 0 && size < Infinity)) return false;
    }
    return true;
  }
}
