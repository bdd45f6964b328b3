import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectChecksAt, startVite } from '../pages.ts';
import { checkedRoom, ROOT, run, useFolder, writeFiles } from '../support.ts';

const site = useFolder();

test('the built site works under any base path', { timeout: 240_000 }, async () => {
  run(ROOT, 'npm', 'run', 'build:site', '--', '--outDir', site);
  writeFiles(site, { 'room.glb': checkedRoom().glb() });
  const base = await startVite(ROOT, 'preview', '--outDir', site, '--base', '/some/where/');
  expect(new URL(base).pathname).toBe('/some/where/');

  const pages = readdirSync(site, { recursive: true }).filter((name) => name.endsWith('.html'));
  expect(pages).toContain('index.html');
  for (const page of pages) {
    const address = new URL(page, base);
    const html = await (await fetch(address)).text();
    for (const [, link] of html.matchAll(/(?:href|src)="(?!https?:|data:)([^"]+)"/g)) {
      const target = new URL(link, address);
      expect(target.href.startsWith(base) && (await fetch(target)).ok, `${page}: ${link}`).toBe(true);
    }
  }
  await expectChecksAt(`${base}viewer/?scene=../room.glb`);
});
