import { SightlineError } from '../../errors.ts';
import { remember } from '../memo.ts';
import { viewOf } from '../text.ts';
import { createViewReader, type ReadView } from './buffers.ts';
import { type Document, pick } from './document.ts';
import type { GltfAccessor } from './schema.ts';

type ComponentType = GltfAccessor['componentType'];
type Numbers = Float32Array | Uint32Array;

interface Component {
  size: number;
  /** The value that stands for 1 in a normalised accessor. */
  one: number;
  read(view: DataView, at: number): number;
}

const COMPONENTS: Record<ComponentType, Component> = {
  5120: { size: 1, one: 127, read: (view, at) => view.getInt8(at) },
  5121: { size: 1, one: 255, read: (view, at) => view.getUint8(at) },
  5122: { size: 2, one: 32_767, read: (view, at) => view.getInt16(at, true) },
  5123: { size: 2, one: 65_535, read: (view, at) => view.getUint16(at, true) },
  5125: { size: 4, one: 2 ** 32 - 1, read: (view, at) => view.getUint32(at, true) },
  5126: { size: 4, one: 1, read: (view, at) => view.getFloat32(at, true) },
};
const FLOAT = 5126;

export const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 } as const;

/** Reads accessors into packed arrays, each once. The arrays are shared, so callers must not change them. */
export class Accessors {
  readonly readView: ReadView;
  readonly #document: Document;
  readonly #floats = new Map<number, Promise<Float32Array>>();
  readonly #indices = new Map<number, Promise<Uint32Array>>();

  constructor(document: Document) {
    this.#document = document;
    this.readView = createViewReader(document);
  }

  describe(index: number, ...types: GltfAccessor['type'][]): GltfAccessor {
    const accessor = pick(this.#document.gltf.accessors, index, 'accessor');
    if (types.includes(accessor.type)) return accessor;
    throw new SightlineError(`accessor ${index} holds ${accessor.type} where ${types.join(' or ')} is needed`);
  }

  floats(index: number, ...types: GltfAccessor['type'][]): Promise<Float32Array> {
    const accessor = this.describe(index, ...types);
    return remember(this.#floats, index, async () =>
      normalize(await this.#read(index, accessor, Float32Array), accessor),
    );
  }

  /** For data that `checkGeometry` will not see. */
  async finiteFloats(index: number, type: GltfAccessor['type']): Promise<Float32Array> {
    const values = await this.floats(index, type);
    if (values.every(Number.isFinite)) return values;
    throw new SightlineError(`accessor ${index} holds a number that is not finite`);
  }

  indices(index: number): Promise<Uint32Array> {
    const accessor = this.describe(index, 'SCALAR');
    if (accessor.componentType === FLOAT)
      throw new SightlineError(`accessor ${index} holds floats where indices are needed`);
    return remember(this.#indices, index, () => this.#read(index, accessor, Uint32Array));
  }

  async #read<T extends Numbers>(index: number, accessor: GltfAccessor, Kind: new (length: number) => T): Promise<T> {
    const { count, componentType, sparse } = accessor;
    const width = WIDTHS[accessor.type];
    const values = await this.#readElements(index, accessor, count, width, componentType, Kind);
    if (!sparse) return values;
    const places = await this.#readElements(
      index,
      sparse.indices,
      sparse.count,
      1,
      sparse.indices.componentType,
      Uint32Array,
    );
    const changes = await this.#readElements(index, sparse.values, sparse.count, width, componentType, Kind);
    places.forEach((place, i) => {
      if (place >= count)
        throw new SightlineError(`sparse accessor ${index} changes element ${place} of only ${count}`);
      for (let c = 0; c < width; c++) values[place * width + c] = changes[i * width + c];
    });
    return values;
  }

  async #readElements<T extends Numbers>(
    index: number,
    { bufferView, byteOffset }: { bufferView?: number; byteOffset: number },
    count: number,
    width: number,
    componentType: ComponentType,
    Kind: new (length: number) => T,
  ): Promise<T> {
    this.#document.reserve(4 * count * width);
    if (bufferView === undefined || count === 0) return new Kind(count * width);
    const bytes = await this.readView(bufferView);
    const { size, read } = COMPONENTS[componentType];
    const stride = this.#document.gltf.bufferViews[bufferView].byteStride || size * width;
    const end = byteOffset + stride * (count - 1) + size * width;
    if (end > bytes.length) {
      throw new SightlineError(
        `accessor ${index} needs ${end} bytes, but buffer view ${bufferView} has ${bytes.length}`,
      );
    }
    const values = new Kind(count * width);
    const isPacked = size === 4 && stride === size * width;
    if (isPacked && (componentType === FLOAT) === values instanceof Float32Array) {
      new Uint8Array(values.buffer).set(bytes.subarray(byteOffset, end));
      return values;
    }
    const view = viewOf(bytes);
    for (let i = 0; i < count; i++) {
      for (let c = 0; c < width; c++) values[i * width + c] = read(view, byteOffset + i * stride + c * size);
    }
    return values;
  }
}

/** Maps a normalised accessor's whole numbers to between −1 and 1, in place. */
export function normalize(values: Float32Array, { normalized, componentType }: GltfAccessor): Float32Array {
  if (!normalized || componentType === FLOAT) return values;
  const { one } = COMPONENTS[componentType];
  for (let i = 0; i < values.length; i++) values[i] = Math.max(values[i] / one, -1);
  return values;
}
