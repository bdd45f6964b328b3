// Accepts a change to the public API, by writing the snapshot that the tests compare with.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describePublicTypes } from './public-types.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, 'test/package/public-types');
const snapshot = describePublicTypes(root);
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
for (const [name, text] of Object.entries(snapshot)) writeFileSync(join(folder, name), text);
