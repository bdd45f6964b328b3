// What a user's bundler makes of the built package.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { PLAIN_KERNEL as PARTICLE_KERNEL } from '../../src/effects/kernel.generated.ts';
import { DEFLATED_KERNEL as BAKER_KERNEL } from '../../src/light/baking/kernel.generated.ts';
import { DEFLATED_KERNEL } from '../../src/raster/kernel.generated.ts';
import { manifest, ROOT } from './support.ts';

/** Bundles and minifies all of an entry point, with its dependencies but not its peers. */
async function bundle(subpath) {
  const input = join(ROOT, manifest.exports[subpath].default);
  const rolldownOptions = {
    input,
    external: Object.keys(manifest.peerDependencies),
    preserveEntrySignatures: 'strict',
  };
  const options = { write: false, modulePreload: false, target: 'es2022', rolldownOptions };
  const { output } = await build({ configFile: false, root: ROOT, logLevel: 'error', build: options });
  const first = new Set(output.filter((chunk) => chunk.isEntry));
  for (const { imports } of first) {
    for (const chunk of output) if (imports.includes(chunk.fileName)) first.add(chunk);
  }
  const codeOf = (chunks) => [...chunks].map(({ code }) => code).join('\n');
  return { first: codeOf(first), all: codeOf(output) };
}

test('an app that imports all of sightline, kernel included, is at most 90 kB minified and gzipped', async ({
  annotate,
}) => {
  const { all } = await bundle('.');
  const bytes = gzipSync(all, { level: 9 }).length;
  await annotate(`${bytes} bytes`);
  expect(all.includes(DEFLATED_KERNEL), 'the kernel is in the bundle').toBe(true);
  expect(bytes).toBeLessThanOrEqual(90_000);
});

test('an app that imports only sightline holds none of the light baker, nor of the effects', async () => {
  const [core, light, effects] = [await bundle('.'), await bundle('./light'), await bundle('./effects')];
  for (const sign of [PARTICLE_KERNEL, 'decal.lifetime'])
    expect([effects.all.includes(sign), core.all.includes(sign)], sign.slice(0, 30)).toEqual([true, false]);
  for (const sign of [BAKER_KERNEL, 'bouncing light', 'there is nothing to light']) {
    expect(light.all.includes(sign), `${sign.slice(0, 30)} is in sightline/light`).toBe(true);
    expect(core.all.includes(sign), `${sign.slice(0, 30)} is in sightline`).toBe(false);
  }
});

test('sightline/formats starts with no loader and no codec', async () => {
  const { first, all } = await bundle('./formats');
  const signs = {
    IFC: 'IfcBuildingStorey',
    KTX2: 'KTX2File',
    glTF: 'KHR_materials_unlit',
    OBJ: 'usemtl',
    STL: 'endsolid',
    PLY: 'binary_little_endian',
    Quake: 'info_player_start',
    'Quake 3': 'surfaceparm',
    Radiance: '32-bit_rle_rgbe',
    baked: 'the scene cannot be baked',
    WebAssembly: 'application/wasm;base64',
  };
  for (const [name, sign] of Object.entries(signs)) {
    expect(all.includes(sign), `${name} is somewhere in the bundle`).toBe(true);
    expect(first.includes(sign), `${name} is in the first chunk`).toBe(false);
  }
});

test('an uncaught error prints a short line of source, its own name and the name of the function', () => {
  const entry = JSON.stringify(pathToFileURL(join(ROOT, manifest.exports['.'].default)));
  const program = `import { createBox } from ${entry}; createBox({ size: -1 });`;
  const { stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' });
  expect(stderr).toMatch(/^SightlineError: /m);
  expect(stderr).toContain('at createBox');
  expect(Math.max(...stderr.split('\n').map((line) => line.length))).toBeLessThan(400);
});
