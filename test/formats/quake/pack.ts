// The pieces of a level file. The benchmarks use them too, so they have types.
type Pieces = Uint8Array | Pieces[];

const flatten = (pieces: Pieces): Uint8Array[] => (Array.isArray(pieces) ? pieces.flatMap(flatten) : [pieces]);

export const ints = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
export const shorts = (...values: number[]) => Buffer.from(Int16Array.from(values).buffer);
export const floats = (...values: number[]) => Buffer.from(Float32Array.from(values).buffer);
export const join = (...pieces: Pieces[]) => Buffer.concat(flatten(pieces));
export const padded = (text: string, length: number) => Buffer.concat([Buffer.from(text)], length);

/** A header, a directory of `count` lumps, and the lumps, which are given by their places. */
export function packLumps(header: Uint8Array, count: number, lumps: Record<number, Pieces>) {
  const bodies = Array.from({ length: count }, (_, place) => join(lumps[place] ?? []));
  let offset = header.length + 8 * count;
  const directory = bodies.map(({ length }) => {
    offset += length;
    return ints(offset - length, length);
  });
  return new Uint8Array(join(header, directory, bodies));
}

export function packEntities(entities: object[]) {
  const pairs = (entity: object) => Object.entries(entity).map(([key, value]) => `"${key}" "${value}"\n`);
  return Buffer.from(
    `${[{ classname: 'worldspawn' }, ...entities].map((e) => `{\n${pairs(e).join('')}}\n`).join('')}\0`,
  );
}

export const SPAWN = { classname: 'info_player_start', origin: '-64 32 24', angle: '90' };

export function texture(name: string, texelAt = (_x: number, _y: number) => 10, width = 16, height = 16) {
  const texels = Buffer.alloc(width * height).map((_, k) => texelAt(k % width, Math.floor(k / width)));
  return join(padded(name, 16), ints(width, height, 40, 0, 0, 0), texels);
}
