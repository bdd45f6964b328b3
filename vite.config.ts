import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const entryPoints: Record<string, string> = {
  sightline: at('index.ts'),
  'sightline/pixi': at('pixi/index.ts'),
  'sightline/formats': at('src/formats/index.ts'),
  'sightline/node': at('node/index.ts'),
  'sightline/inspect': at('inspect/index.ts'),
};

export default defineConfig({
  resolve: {
    alias: Object.entries(entryPoints).map(([name, replacement]) => ({ find: new RegExp(`^${name}$`), replacement })),
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/corpus/**'] } },
      { extends: true, test: { name: 'corpus', include: ['test/corpus/**/*.test.ts'] } },
    ],
  },
});
