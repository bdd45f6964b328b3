// Compiles the AssemblyScript kernels, and writes each into a TypeScript module with the layout of its records.
// It skips one whose module was made from the same sources. `--names` keeps function names in it, for a profiler.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { zlibAsync } from '@gfx/zopfli';
import type { ClassPrototype, Program, PropertyPrototype } from 'assemblyscript';
import compiler from 'assemblyscript/package.json' with { type: 'json' };
import { alignedFor, BOOL, BYTES_BY_TYPE, F32, F64, SKIPPED_BYTE, V128, WORD } from '../src/raster/layouts.ts';
import { putOperandsBack, setOperandsApart } from '../src/raster/operands.ts';

const SOURCE = fileURLToPath(new URL('../src/', import.meta.url));

/** A kernel is in the folder `kernel` of `home`. It may import from the renderer's. */
interface Target {
  home: string;
  records: string[];
  /** It is not packed, since unpacking has to be awaited. */
  isPlain?: boolean;
}

const RENDERER: Target = {
  home: 'raster',
  records: [
    'Geometry',
    'MipLevel',
    'Texture',
    'Material',
    'Instance',
    'Extent',
    'Group',
    'Box',
    'Batch',
    'Candidate',
    'Cut',
    'Piece',
    'Tree',
    'Morph',
    'Deformation',
    'Draw',
    'Light',
    'Grid',
    'Atlas',
    'Summary',
    'ShadowMap',
    'Item',
    'Splat',
    'SplatList',
    'Order',
    'Frame',
    'Tally',
    'Band',
  ],
};
const BAKER: Target = { home: 'light/baking', records: ['Node', 'Leaf', 'Glower', 'Lamp', 'Bake'] };
const PARTICLES: Target = { home: 'effects', records: ['Particle', 'Stage', 'BatchBox'], isPlain: true };
/** The host needs only these of the fields of some records; and of any record, none of those after. */
const HOST_FIELDS: Record<string, string[]> = {
  Band: ['tally'],
  Draw: 'slot firstId geometry clusters visibleSet state anchor worldX worldY worldZ worldW'.split(' '),
  MipLevel: ['size', 'texels', 'width', 'height', 'rowBytes'],
  Group: ['isFitted'],
  Box: [],
  Candidate: [],
  Splat: [],
  Item: ['id'],
};
const KERNEL_FIELDS =
  'coordinateSizes candidateCount verticesTaken cone xy xz yx yz zx zy originX originY originZ centerY centerZ'.split(
    ' ',
  );
/** Any other type is a word. */
const FIELD_TYPES: Record<string, number> = { bool: BOOL, f32: F32, f64: F64, v128: V128 };

const flags = [
  '-O3',
  // This inlines little that is not marked, so loops stay in small functions, where V8 allots registers best.
  '--shrinkLevel',
  '1',
  '--noAssert',
  '--enable',
  'simd,threads',
  '--runtime',
  'stub',
  '--use',
  'abort=',
  '--importMemory',
  '--noExportMemory',
  '--initialMemory',
  '1',
  '--maximumMemory',
  '32768',
  // Vectors never cross to JavaScript, and addresses are always 32 bits.
  '--disableWarning',
  '112',
  '--disableWarning',
  '201',
];

/** The linter cannot parse a decorator on a function, so the source has it in a comment. */
function readSource(name: string, folder: string): string | null {
  try {
    return readFileSync(resolve(folder, name), 'utf8').replace(/^\/\/ @inline\r?$/gm, '@inline');
  } catch {
    return null;
  }
}

function describeRecord(program: Program, home: string, name: string): string {
  const prototype = [...program.elementsByName.values()].find(
    (element) => element.name === name && element.internalName.startsWith(`${home}/kernel/`),
  );
  const record = program.resolver.resolveClass(prototype as ClassPrototype, null);
  if (!record?.members) throw new Error(`The kernel has no record named ${name}`);
  let end = 0;
  const fields = [...record.members.values()].flatMap((member) => {
    const field = (member as PropertyPrototype).instance;
    if (!field || HOST_FIELDS[name]?.includes(field.name) === false || KERNEL_FIELDS.includes(field.name)) return [];
    const type = FIELD_TYPES[field.type.toString()] ?? WORD;
    const skipped = field.memoryOffset - alignedFor(type, end);
    if (skipped < 0) throw new Error(`${name}.${field.name} is not where a field of its type would lie`);
    end = field.memoryOffset + BYTES_BY_TYPE[type];
    return `${field.name}: ${type + SKIPPED_BYTE * skipped}`;
  });
  const size = (record.nextMemoryOffset + 15) & ~15;
  return `export const ${name}Record = /* @__PURE__ */ layOut(${size}, { ${fields.join(', ')} });`;
}

/** A digest of all that the output depends on. */
function hashInputs({ home }: Target): string {
  const hash = createHash('sha256').update(`${compiler.version} ${process.argv.slice(2)}`);
  hash.update(readFileSync(fileURLToPath(import.meta.url)));
  for (const name of ['layouts.ts', 'operands.ts']) hash.update(readFileSync(resolve(SOURCE, 'raster', name)));
  for (const folder of [RENDERER.home, home].map((each) => resolve(SOURCE, each, 'kernel'))) {
    for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort())
      hash.update(`${name}\0${readSource(name, folder)}\0`);
  }
  return hash.digest('hex');
}

function pack(binary: Uint8Array): Promise<Uint8Array> {
  const parted = setOperandsApart(binary);
  if (Buffer.compare(putOperandsBack(parted), binary)) throw new Error('The kernel does not unpack to what was packed');
  // Zopfli writes the same format as zlib, about 5% smaller.
  return zlibAsync(parted, { blocksplittingmax: 0 });
}

async function build(target: Target): Promise<void> {
  const output = resolve(SOURCE, target.home, 'kernel.generated.ts');
  const heading = `// Written by tools/build-kernel.ts from ./kernel. Do not edit.\n// Inputs: ${hashInputs(target)}\n`;
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(heading)) return;

  // Even loading the compiler takes seconds.
  const { default: asc } = await import('assemblyscript/asc');
  let binary: Uint8Array = new Uint8Array();
  let records: string[] = [];
  const describeRecords = (program: Program): void => {
    records = target.records.map((name) => describeRecord(program, target.home, name));
  };
  const names = process.argv.includes('--names') ? ['--debug'] : [];
  const { error, stderr } = await asc.main(
    [`${target.home}/kernel/index.ts`, '--baseDir', SOURCE, '--outFile', 'kernel.wasm', ...flags, ...names],
    {
      readFile: readSource,
      writeFile: (name, contents) => {
        if (name.endsWith('.wasm')) binary = contents as Uint8Array;
      },
      transforms: [{ afterInitialize: describeRecords } as never],
    },
  );
  process.stderr.write(stderr.toString());
  if (error) process.exit(1);

  const bytes = target.isPlain ? binary : await pack(binary);
  const toRaster = relative(dirname(output), resolve(SOURCE, 'raster')).replaceAll('\\', '/') || '.';
  writeFileSync(
    output,
    `${heading}import { layOut } from '${toRaster}/layouts.ts';
${records.join('\n')}
export const ${target.isPlain ? 'PLAIN' : 'DEFLATED'}_KERNEL: string = '${Buffer.from(bytes).toString('base64')}';
`,
  );
}

for (const target of [RENDERER, BAKER, PARTICLES]) await build(target);
