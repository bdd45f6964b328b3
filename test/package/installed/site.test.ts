import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectChecksAt, startVite } from '../pages.ts';
import { checkedRoom, manifest, ROOT, run, useFolder, writeFiles } from '../support.ts';

const site = useFolder();

test('the built site works under any base path', { timeout: 240_000 }, async () => {
  run(ROOT, 'npm', 'run', 'build:site', '--', '--outDir', site);
  writeFiles(site, { 'room.glb': checkedRoom().glb() });
  const base = await startVite(ROOT, 'preview', '--outDir', site, '--base', '/some/where/');
  expect(new URL(base).pathname).toBe('/some/where/');

  // The reference's hundreds of pages are all made alike, so those of its modules stand for the rest.
  const pages = readdirSync(site, { recursive: true }).filter((name) =>
    /^(?!reference.(?!modules)).*\.html$/.test(name),
  );
  expect(pages).toContain('index.html');
  for (const page of pages) {
    const address = new URL(page, base);
    const html = await (await fetch(address)).text();
    for (const [, link] of html.matchAll(/(?:href|src)="(?!https?:|data:)([^"]+)"/g)) {
      const target = new URL(link, address);
      expect(target.href.startsWith(base) && (await fetch(target)).ok, `${page}: ${link}`).toBe(true);
    }
  }
  for (const [subpath, { default: built }] of Object.entries(manifest.exports)) {
    // Node cannot import Pixi.
    if (!built || subpath === './pixi') continue;
    const module = `sightline${subpath.slice(1).replace('/', '_')}`;
    const html = await (await fetch(new URL(`reference/modules/${module}.html`, base))).text();
    for (const name of Object.keys(await import(join(ROOT, built)))) expect(html).toContain(`/${module}.${name}.html`);
  }
  const page = await (await fetch(new URL('reference/functions/sightline_gameplay.traceRay.html', base))).text();
  expect(page, 'a doc comment').toContain('tsd-comment');
  await expectChecksAt(`${base}viewer/?scene=../room.glb`);
});
