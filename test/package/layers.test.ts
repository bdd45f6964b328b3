// The linter keeps imports running one way. It is given one small file for each import, in a copy of the layout.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, useFolder } from './support.ts';

const CORE = ['src/scene/a.ts', 'components/a.ts', 'systems/a.ts', 'world/a.ts'];
const ENTRY_POINTS = ['index.ts', 'gameplay/a.ts', 'inspect/a.ts', 'pixi/a.ts', 'node/a.ts'];
const PACKAGES = ['bitecs', 'pixi.js', 'node:fs', 'node:fs/promises', 'sightline', 'sightline/pixi'];
const TARGETS = [...CORE, ...ENTRY_POINTS, 'cli/a.ts', 'demos/game/a.ts', ...PACKAGES];

/** What a file in each folder may import, besides its own folder. Everything else must be refused. */
const ALLOWED = {
  src: ['src/scene/a.ts'],
  'src/scene': [],
  'src/raster/kernel': ['src/scene/a.ts'],
  'src/formats/quake/common': ['src/scene/a.ts'],
  components: [CORE[0], 'bitecs'],
  systems: [...CORE.slice(0, 2), 'bitecs'],
  world: [...CORE, 'bitecs'],
  gameplay: [...CORE, 'bitecs'],
  inspect: [...CORE, 'bitecs'],
  pixi: [...CORE, 'bitecs', 'pixi.js'],
  'pixi/input': [...CORE, 'pixi/a.ts', 'bitecs', 'pixi.js'],
  node: [...CORE, 'bitecs', 'node:fs', 'node:fs/promises'],
  cli: ['bitecs', 'node:fs', 'node:fs/promises', 'sightline'],
  'cli/render': ['cli/a.ts', 'bitecs', 'node:fs', 'node:fs/promises', 'sightline'],
  'demos/viewer/panels': ['demos/game/a.ts', 'bitecs', 'pixi.js', 'sightline', 'sightline/pixi'],
};

const imports = Object.entries(ALLOWED).flatMap(([folder, allowed]) =>
  TARGETS.map((target, k) => ({
    file: `${folder}/b${k}.ts`,
    specifier: PACKAGES.includes(target) ? target : posix.relative(folder, target).replace(/^(?!\.)/, './'),
    // A system may not import even another system.
    isAllowed: allowed.includes(target) || (posix.dirname(target) === folder && folder !== 'systems'),
  })),
);

const { $schema: _, vcs: __, ...settings } = JSON.parse(readFileSync(join(ROOT, 'biome.json'), 'utf8'));
const folder = useFolder({
  'biome.json': JSON.stringify(settings),
  ...Object.fromEntries(imports.map(({ file, specifier }) => [file, `export { a } from '${specifier}';\n`])),
});

test('the linter refuses each import in the wrong direction, and no other', () => {
  const biome = join(ROOT, 'node_modules/@biomejs/biome/bin/biome');
  const flags = ['lint', '--reporter=github', '--max-diagnostics=none'];
  const { stdout } = spawnSync(process.execPath, [biome, ...flags], { cwd: folder, encoding: 'utf8' });
  const refusals = stdout.replaceAll('\\', '/').match(/^::error .*noRestrictedImports.*/gm) ?? [];
  const isRefused = (file) => refusals.some((line) => new RegExp(`file=(${folder}/)?${file},`).test(line));
  expect(imports.filter(({ file, isAllowed }) => isRefused(file) === isAllowed)).toEqual([]);
});
