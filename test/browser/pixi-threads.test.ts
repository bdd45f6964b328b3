import { describe, expect, test } from 'vitest';
import { useSite } from './harness.ts';
import { drawSample } from './sample-scene.ts';

const inNode = await drawSample(1);

describe('an isolated page', () => {
  const site = useSite();
  test('draws the same bytes as Node, on one thread and on two', async () => {
    const page = await site.openModule('test/browser/sample-scene.ts');
    expect(inNode.colors).toBeGreaterThan(1000);
    expect(await page.evaluate('drawSample(1)')).toEqual(inNode);
    expect(await page.evaluate('drawSample(2)')).toEqual({ ...inNode, threads: 2 });
  });
});

describe('a page without the isolation headers', () => {
  const site = useSite({ isolated: false });
  test('draws the same bytes on one thread, and says why', async () => {
    const page = await site.openModule('test/browser/sample-scene.ts');
    expect(await page.evaluate('drawSample(2)')).toEqual({ ...inNode, why: expect.stringMatching(/isolat/i) });
  });
});
