// Every ```ts block in the manual is a whole program, and is tried against the built package.
import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { extname, join } from 'node:path';
import { transformWithOxc } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { frontView } from '../cli/support.ts';
import { WALL } from '../formats/files/fixtures.ts';
import { checkedRoom, ROOT, readExamples, run, useFolder, writeFiles } from './support.ts';

/** Pixi, the page itself, or a file that is fetched by its address. */
const NEEDS_BROWSER =
  /from '(pixi\.js|sightline\/pixi)'|\b(document|window)\.|\b(requestAnimationFrame|fetch)\(|\b(loadScene|listScenes|loadTexture)\(['"`]/;
/** That example has a test of its own. */
const USES_RAPIER = /RAPIER\.init/;
/** What an example finds when it opens a file with one of these endings. */
const SAMPLES = {
  '.glb': checkedRoom().glb(),
  '.gltf': checkedRoom().text(),
  '.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n',
  '.stl':
    'solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n',
  '.json': JSON.stringify([frontView()]),
  '.png': WALL,
};

const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const examples = ['README.md', ...pages.map((name) => `docs/${name}`)]
  .flatMap(readExamples)
  .map(({ page, line, code }) => ({ name: `${page.replace('/', '-')}-line-${line}`, code }));

const compilerOptions = {
  target: 'ES2022',
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
  noEmit: true,
};
const app = useFolder({
  'package.json': JSON.stringify({ type: 'module' }),
  'tsconfig.json': JSON.stringify({ compilerOptions, include: ['*.ts'] }),
  ...Object.fromEntries(examples.map(({ name, code }) => [`${name}.ts`, code])),
});

beforeAll(() => {
  mkdirSync(join(app, 'node_modules'));
  symlinkSync(ROOT, join(app, 'node_modules/sightline'), 'junction');
  for (const name of ['@dimforge', '@types', 'bitecs', 'gl-matrix', 'pixi.js']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(app, 'node_modules', name), 'junction');
  }
});

test('every example type-checks', () => {
  expect(examples[0].code).toContain("from 'sightline'");
  expect(run(ROOT, 'npx', '--no', '--', 'tsc', '--project', app)).toBe('');
});

test.each(examples.filter(({ code }) => !NEEDS_BROWSER.test(code) && !USES_RAPIER.test(code)))(
  '$name runs in Node',
  async ({ name, code }) => {
    const folder = join(app, name);
    const named = [...code.matchAll(/'(\w[\w/-]*\.\w+)'/g)].map(([, file]) => [file, SAMPLES[extname(file)]]);
    writeFiles(folder, Object.fromEntries(named.filter(([, contents]) => contents)));
    writeFiles(folder, { 'textures/wall.png': WALL, 'main.js': (await transformWithOxc(code, `${name}.ts`)).code });
    expect(() => run(folder, process.execPath, 'main.js')).not.toThrow();
  },
);

test("Rapier rolls a ball down the level's ramp to its wall, where a ray meets it", async () => {
  const { code } = examples.find((example) => USES_RAPIER.test(example.code));
  const ray = '{ origin: [Transform[ball].position[0], 9, Transform[ball].position[2]], direction: [0, -1, 0] }';
  const traced = `${code}\nconsole.log((await import('sightline/gameplay')).traceRay(world, ${ray}).point[1]);`;
  const folder = join(app, 'rapier');
  writeFiles(folder, { 'main.js': (await transformWithOxc(traced, 'rapier.ts')).code });
  const [x, y, z, top] = run(folder, process.execPath, 'main.js').trim().split(/\s+/).map(Number);
  expect([y, top]).toEqual([expect.closeTo(1.25, 1), expect.closeTo(1.5, 1)]);
  expect(x).toBeGreaterThan(0);
  expect(x).toBeLessThan(2.76);
  expect(Math.abs(z)).toBeLessThan(1);
});
