// One file for three jobs: `vite` serves the demos, `vite build --mode MODE` builds, and vitest runs the tests.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { bundleCodecs } from './src/formats/codec-plugin.ts';

const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The source of each entry point, by the name of its built file. */
const entryPoints: Record<string, string> = {
  index: at('index.ts'),
  pixi: at('pixi/index.ts'),
  formats: at('src/formats/index.ts'),
  node: at('node/index.ts'),
  inspect: at('inspect/index.ts'),
};

/** Demos, tests and the command line import the package by name, as its users do. */
const resolve = {
  alias: Object.entries(entryPoints).map(([name, replacement]) => ({
    find: name === 'index' ? /^sightline$/ : new RegExp(`^sightline/${name}$`),
    replacement,
  })),
};

/** Threads need a page that is cross-origin isolated. */
const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

function library(): ViteUserConfig {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(at('package.json'), 'utf8'));
  // The codecs are development dependencies, so they are bundled with their WebAssembly inlined, and need no setting up.
  const external = Object.keys({ ...dependencies, ...peerDependencies }).map((name) => new RegExp(`^${name}(/|$)`));
  return {
    resolve,
    plugins: [bundleCodecs()],
    build: {
      lib: { entry: { ...entryPoints, cli: at('cli/main.ts') }, formats: ['es'] },
      outDir: at('dist'),
      target: 'es2022',
      minify: false,
      sourcemap: true,
      rolldownOptions: { external: [...external, /^node:/], output: { chunkFileNames: 'chunks/[name]-[hash].js' } },
    },
  };
}

function demos(): ViteUserConfig {
  const pages = readdirSync(at('demos'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.html'),
  );
  return {
    root: at('demos'),
    cacheDir: at('node_modules/.vite'),
    base: './',
    resolve,
    server: { headers },
    preview: { headers },
    build: {
      outDir: at('site'),
      emptyOutDir: true,
      target: 'es2022',
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: pages.map((name) => at(`demos/${name}`)) },
    },
  };
}

function tests(): ViteUserConfig {
  return {
    resolve,
    test: {
      testTimeout: 60_000,
      hookTimeout: 120_000,
      projects: [
        { extends: true, test: { name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/corpus/**'] } },
        { extends: true, test: { name: 'corpus', include: ['test/corpus/**/*.test.ts'] } },
      ],
    },
  };
}

export default defineConfig(({ mode }) => (mode === 'test' ? tests() : mode === 'library' ? library() : demos()));
