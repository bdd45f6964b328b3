import { SightlineError } from '../../errors.ts';
import type { LoadContext } from '../context.ts';
import { Growable } from '../growable.ts';
import { PROGRESS_MASK } from '../polygons/polygons.ts';
import { quote, type Scanner } from '../polygons/scanner.ts';
import { viewOf } from '../text.ts';
import type { Element, Header, NumberType } from './header.ts';

/** One property's values, for every item of its element. */
export interface Column {
  type: NumberType;
  values: Growable<Float64Array>;
  /** For a list: item k's values lie from `starts[k]` to `starts[k + 1]`. */
  starts?: Growable<Uint32Array>;
}

export interface Table {
  count: number;
  columns: Map<string, Column>;
}

/** Reads every element, and keeps the properties whose names match `wanted`. */
export async function readTables(
  scanner: Scanner,
  header: Header,
  wanted: RegExp,
  context: LoadContext,
): Promise<Map<string, Table>> {
  const { bytes } = scanner;
  const view = viewOf(bytes);
  const isText = header.format === 'ascii';
  const littleEndian = header.format === 'binary_little_endian';
  const tables = new Map<string, Table>();

  for (const element of header.elements) {
    const { name, count, properties } = element;
    if (properties.length === 0) continue;
    const cutShort = (): never => {
      throw new SightlineError(`the file ends before all ${count} of its ${quote(name)} elements`);
    };
    if (count * leastBytes(element, isText) > bytes.length - scanner.at + Number(isText)) cutShort();
    const next = (type: NumberType): number => {
      if (isText) return scanner.seekWord() ? scanner.number() : cutShort();
      scanner.at += type.bytes;
      return scanner.at > bytes.length ? cutShort() : type.read(view, scanner.at - type.bytes, littleEndian);
    };

    const columns = new Map<string, Column>();
    const targets = properties.map(({ name, type, lengthType }) => {
      if (!wanted.test(name)) return undefined;
      const column: Column = {
        type,
        values: new Growable(Float64Array),
        starts: lengthType && new Growable(Uint32Array),
      };
      column.values.reserve(count);
      column.starts?.push(0);
      columns.set(name, column);
      return column;
    });

    for (let item = 0; item < count; item++) {
      if ((item & PROGRESS_MASK) === 0) await context.progress((0.6 * scanner.at) / bytes.length, 'reading');
      for (let k = 0; k < properties.length; k++) {
        const { type, lengthType } = properties[k];
        const column = targets[k];
        const length = lengthType ? next(lengthType) : 1;
        if (!(Number.isInteger(length) && length >= 0)) {
          throw new SightlineError(`${quote(name)} element ${item} has a list of length ${length}`);
        }
        for (let i = 0; i < length; i++) {
          const value = next(type);
          column?.values.push(value);
        }
        column?.starts?.push(column.values.length);
      }
      // Some programs write more on a line than their header declares, such as a face's colour.
      if (isText) scanner.skipLine();
    }
    tables.set(name, { count, columns });
  }
  return tables;
}

/** In text, a number takes a digit and a blank at least. */
function leastBytes({ properties }: Element, isText: boolean): number {
  return properties.reduce((sum, { type, lengthType }) => sum + (isText ? 2 : (lengthType ?? type).bytes), 0);
}
