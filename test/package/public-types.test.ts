import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describePublicTypes } from '../../tools/public-types.ts';
import { ROOT, useFolder } from './support.ts';

const sample = useFolder({
  'package.json': JSON.stringify({ exports: { '.': { types: './index.d.ts' }, './package.json': './package.json' } }),
  'index.d.ts': "export { open } from './open.ts';",
  'open.d.ts': `import type { Base } from './base.ts';
    interface Options extends Base { unused: 1 }
    /** Opens. */
    export declare function open(options: Options): import("./base.ts").Result;
    export declare const unused: 2;`,
  'base.d.ts': 'export interface Base { a: 3 } export type Result = 4; export type Other = 5;',
});

test('a snapshot holds the exports and the types that they reach, and nothing else', () => {
  expect(describePublicTypes(sample)['index.txt'].trim().split('\n')).toEqual([
    '// Exports: 1',
    'export function open(options: Options): import("./base.ts").Result;',
    '',
    '// Named by those',
    'interface Base { a: 3 }',
    'interface Options extends Base { unused: 1 }',
    'type Result = 4;',
  ]);
});

test('the public types are those in the snapshot', () => {
  const folder = join(ROOT, 'test/package/public-types');
  const read = (name) => readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n');
  const built = describePublicTypes(ROOT);
  expect(Object.keys(built).sort()).toEqual(readdirSync(folder).sort());
  for (const [name, text] of Object.entries(built)) {
    expect(text, `${name}: if the change is meant, run "npm run renew-public-types"`).toBe(read(name));
  }
});
