// The package as a user gets it: packed, and installed outside the checkout. The tests run in order, in one app.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../browser/chromium.ts';
import { writeHouse } from '../../formats/ifc/write.ts';
import { expectChecksAt, startViewer, startVite, VITE } from '../pages.ts';
import { checkedRoom, manifest, ROOT, readExamples, run, shareOfChecks, useFolder, writeFiles } from '../support.ts';

const MINUTES = 60_000;
const app = useFolder({
  'package.json': JSON.stringify({ name: 'app', private: true, type: 'module' }),
  'public/level.glb': checkedRoom().glb(),
  'public/house.ifc': writeHouse().text(),
});
const tarball = join(app, `${manifest.name}-${manifest.version}.tgz`);
const installed = join(app, 'node_modules/sightline');
const install = (...names) => run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...names);
const readPng = (name) => PNG.sync.read(readFileSync(join(app, name)));

beforeAll(() => {
  run(ROOT, 'npm', 'pack', '--pack-destination', app);
  install(tarball);
}, 5 * MINUTES);

test('publint and arethetypeswrong find nothing', () => {
  expect(run(ROOT, 'npx', '--no', '--', 'publint', 'run', tarball, '--strict')).toContain('All good');
  expect(run(ROOT, 'npx', '--no', '--', 'attw', tarball, '--profile', 'esm-only')).toContain('sightline/formats');
});

test('it has source maps, and the licences of what it bundles', () => {
  const maps = readdirSync(join(installed, 'dist/chunks')).filter((name) => name.endsWith('.map'));
  const sources = maps.map((name) => JSON.parse(readFileSync(join(installed, 'dist/chunks', name))).sourcesContent);
  expect(sources.flat()).toContain(readFileSync(join(ROOT, 'systems/pipeline.ts'), 'utf8'));
  const notices = (path) => readFileSync(join(installed, 'dist', path), 'utf8');
  expect(notices('licenses/packages.md')).toMatch(/@jsquash\/jpeg[\s\S]*Apache License[\s\S]*draco3dgltf/);
  expect(notices('licenses/codecs.md')).toMatch(/Basis Universal[\s\S]*Mozilla Public License[\s\S]*libjpeg-turbo/);
  expect(notices('site/licenses/packages.md')).toContain('pixi.js');
});

test('a Node script draws a PNG, on two threads, with no Pixi installed', () => {
  writeFiles(app, {
    'draw.js': `
      import { addCamera, addScene, createRenderWorld, getPicture, renderFrame } from 'sightline';
      import { loadSceneFile, writePng } from 'sightline/node';
      import 'sightline/effects';
      import 'sightline/formats';
      import 'sightline/gameplay';
      import 'sightline/inspect';
      const world = await createRenderWorld({ threads: 2 });
      addScene(world, await loadSceneFile('public/level.glb'));
      const camera = addCamera(world, { width: 160, height: 90 });
      renderFrame(world);
      await writePng('script.png', getPicture(world, camera));`,
  });
  expect(existsSync(join(app, 'node_modules/pixi.js'))).toBe(false);
  run(app, process.execPath, 'draw.js');
  expect(shareOfChecks(readPng('script.png'))).toBeGreaterThan(0.3);
});

test('a Node script bakes light, on two threads', () => {
  writeFiles(app, {
    'light.js': `
      import { createBox, createMaterial, createScene, createSceneNode } from 'sightline';
      import { bakeLight } from 'sightline/light';
      const nodes = [createSceneNode({ parts: [{ geometry: createBox(), material: createMaterial() }] })];
      const { bakedLight: light } = await bakeLight(createScene({ nodes }), { quality: 'draft', threads: 2 });
      console.log(light.daylight.sky);`,
  });
  expect(run(app, process.execPath, 'light.js')).toContain('clear');
});

test('npx sightline render writes a PNG and a GIF', () => {
  const render = (...flags) => run(app, 'npx', '--no', '--', 'sightline', 'render', 'public/level.glb', ...flags);
  render('--out', 'command.png');
  expect(shareOfChecks(readPng('command.png'))).toBeGreaterThan(0.3);
  render('--out', 'command.gif', '--size', '32x32');
  expect(readFileSync(join(app, 'command.gif')).toString('latin1', 0, 6)).toBe('GIF89a');
});

test('sightline view shows the scene', { timeout: 2 * MINUTES }, async () => {
  await expectChecksAt(await startViewer(join(installed, manifest.bin.sightline), app, 'public/level.glb'));
});

test('sightline publish writes a site that shows the scene', { timeout: 2 * MINUTES }, async () => {
  run(app, 'npx', '--no', '--', 'sightline', 'publish', 'public/level.glb', '--out', 'tour');
  await expectChecksAt(await startVite(ROOT, 'preview', '--outDir', join(app, 'tour'), '--base', '/some/where/'));
});

test.each(['dev', 'preview'])(
  "the README's example runs in a new Vite app: %s",
  { timeout: 4 * MINUTES },
  async (mode) => {
    install(...['vite', 'pixi.js'].map((name) => `${name}@${manifest.devDependencies[name]}`));
    writeFiles(app, {
      'index.html':
        '<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="/main.ts"></script>',
      'main.ts': readExamples('README.md')[0].code,
    });
    if (mode === 'preview') run(app, process.execPath, VITE, 'build');
    await expectChecksAt(await startVite(app, mode));
  },
);

test.each(['dev', 'preview'])('an IFC file opens in that app: %s', { timeout: 4 * MINUTES }, async (mode) => {
  writeFiles(app, {
    'main.ts': `
      import { loadScene } from 'sightline/formats';
      loadScene('house.ifc').then(({ building }) => building.rooms[0].name, String).then((text) => {
        document.body.append(Object.assign(document.createElement('output'), { textContent: text }));
      });`,
  });
  if (mode === 'preview') run(app, process.execPath, VITE, 'build', '--base', './');
  const address = await startVite(app, mode);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(address);
    expect(await page.textContent('output')).toBe('Hall');
  } finally {
    await browser.close();
  }
});
