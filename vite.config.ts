// `vite` serves the demos and `vite build` makes a site of them; `--mode library`, `viewer` and `published`
// build the package; and vitest runs the tests.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, mergeConfig, type ViteUserConfig } from 'vitest/config';
import { bundleCodecs } from './src/formats/codec-plugin.ts';
import { bundleLibraries } from './tools/bundle-libraries.ts';
import { leaveOutLoaders } from './tools/leave-out-loaders.ts';
import { noticesOptions, shipCodecNotices } from './tools/notices.ts';
import { addReference } from './tools/reference/plugin.ts';

const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The source of each entry point, by the name of its built file. */
const entryPoints: Record<string, string> = {
  index: at('api/core/index.ts'),
  gameplay: at('api/gameplay/index.ts'),
  effects: at('api/effects/index.ts'),
  pixi: at('api/pixi/index.ts'),
  formats: at('api/formats/index.ts'),
  node: at('api/node/index.ts'),
  light: at('api/light/index.ts'),
  building: at('api/building/index.ts'),
  inspect: at('api/inspect/index.ts'),
};

/** The same, by the name that a user imports. */
const imports = Object.fromEntries(
  Object.entries(entryPoints).map(([name, source]) => [name === 'index' ? 'sightline' : `sightline/${name}`, source]),
);

/** Demos, tests and the command line import the package by name, as its users do. */
const resolve = {
  alias: Object.entries(imports).map(([name, replacement]) => ({ find: new RegExp(`^${name}$`), replacement })),
};

/** Threads need a page that is cross-origin isolated. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** The types and the viewer lie in the library's folder too, so it is not emptied whole. */
const clearChunks = {
  name: 'sightline:clear-chunks',
  generateBundle: (): void => rmSync(at('dist/chunks'), { recursive: true, force: true }),
};

function library(): ViteUserConfig {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(at('package.json'), 'utf8'));
  // The codecs are development dependencies, so they are bundled with their WebAssembly inlined, and need no setting
  // up.
  const external = Object.keys({ ...dependencies, ...peerDependencies }).map((name) => new RegExp(`^${name}(/|$)`));
  return {
    resolve,
    plugins: [bundleCodecs(), bundleLibraries(), shipCodecNotices(), clearChunks],
    build: {
      lib: { entry: { ...entryPoints, cli: at('cli/main.ts') }, formats: ['es'] },
      outDir: at('dist'),
      target: 'es2022',
      license: noticesOptions,
      emptyOutDir: false,
      sourcemap: true,
      // Users' bundlers minify. Until then, a stack trace has names and short lines.
      minify: false,
      rolldownOptions: {
        external: [...external, /^node:/],
        output: {
          chunkFileNames: 'chunks/[name]-[hash].js',
          // Gzip codes the kernel's text and the code around it worse where they meet, so it is a chunk of its own.
          codeSplitting: { groups: [{ name: 'kernel', test: /raster.kernel\.generated/ }] },
        },
      },
    },
  };
}

function demos(outDir: string, pages: string[]): ViteUserConfig {
  return {
    root: at('demos'),
    cacheDir: at('node_modules/.vite'),
    base: './',
    appType: 'mpa',
    resolve,
    plugins: [bundleCodecs(), bundleLibraries(), shipCodecNotices()],
    server: { headers },
    preview: { headers },
    build: {
      outDir: at(outDir),
      emptyOutDir: true,
      target: 'es2022',
      license: noticesOptions,
      chunkSizeWarningLimit: 1200,
      rolldownOptions: { input: pages.map((name) => at(`demos/${name}`)) },
    },
  };
}

function site(): ViteUserConfig {
  const names = readdirSync(at('demos'), { recursive: true, encoding: 'utf8' });
  const pages = names.filter((name) => name.endsWith('.html') && !name.startsWith('published'));
  return mergeConfig(demos('site', pages), { plugins: [addReference(imports, at('tsconfig.types.json'))] });
}

/** What `sightline view` serves: the viewer alone, and so with no links to the other pages. */
function viewer(): ViteUserConfig {
  const style = { tag: 'style', children: '.site-nav a:not(.brand) { display: none }' };
  const hideLinks = { name: 'sightline:hide-links', transformIndexHtml: () => [style] };
  return mergeConfig(demos('dist/site', ['viewer/index.html']), { plugins: [hideLinks] });
}

/** What `sightline publish` copies into each site. */
function published(): ViteUserConfig {
  const page = demos('dist/published', ['published/index.html']);
  return { ...page, root: at('demos/published'), plugins: [leaveOutLoaders()] };
}

function tests(): ViteUserConfig {
  const apart = {
    // These need more than a clone: a folder of sample files, or a package registry.
    corpus: 'test/corpus/**/*.test.ts',
    package: 'test/package/installed/**/*.test.ts',
    // These take a third of all the time.
    pages: 'test/browser/{viewer,viewer-baking,opener,published,projection-lab,visibility-lab,game}.test.ts',
  };
  const main = { name: 'main', include: ['test/**/*.test.ts'], exclude: Object.values(apart) };
  const others = Object.entries(apart).map(([name, files]) => ({ name, include: [files] }));
  return {
    resolve,
    plugins: [bundleLibraries()],
    test: {
      // One core would be left idle by default, which on a small machine is half of them.
      maxWorkers: '100%',
      testTimeout: 60_000,
      hookTimeout: 120_000,
      projects: [main, ...others].map((test) => ({ extends: true, test })),
    },
  };
}

const MODES: Record<string, () => ViteUserConfig> = { library, viewer, published, test: tests };

export default defineConfig(({ mode }) => (MODES[mode] ?? site)());
