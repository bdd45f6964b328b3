// Draws the pictures on the site's index page, a screenshot of each demo: `npm run draw-pictures`.
// To draw only some, name them: `npx tsx tools/draw-demo-pictures.ts shooter`.
import { fileURLToPath } from 'node:url';
import type { Page } from 'playwright-core';
import { startSite } from '../test/browser/harness.ts';

const DEMOS = ['viewer', 'projection-lab', 'visibility-lab', 'game', 'shooter'];
/** The pages are laid out as on a desktop, and then scaled down. */
const WINDOW = { viewport: { width: 1200, height: 750 }, deviceScaleFactor: 0.4 };
/** Long enough for a demo to build its scene and its tree. */
const SETTLE_MS = 6000;

/** Waits for the baked light, and starts the tour again at full size, which a busy machine would not keep to. */
async function settleViewer(page: Page): Promise<void> {
  await page.waitForSelector('#baking');
  await page.waitForSelector('#baking', { state: 'hidden' });
  await page.click('text=Settings');
  await page.getByLabel('Resolution', { exact: true }).fill('1');
  await page.click('text=Settings');
  await page.getByRole('button', { name: 'Tour' }).click();
  await page.waitForTimeout(SETTLE_MS / 4);
}

/** Walks into the hall, and fires as the monsters close in. */
async function settleShooter(page: Page): Promise<void> {
  const address = `/@fs${new URL('../test/browser/shooter-player.ts', import.meta.url).pathname}`;
  const run = (call: string): Promise<unknown> =>
    page.evaluate(`import('${address}').then((player) => player.${call})`);
  await run('wait(8)');
  await run('walk([[12, 19.3]], true)');
  await run('aim([10.9, 1.3, 15])');
  await page.keyboard.press('KeyF');
  await run('wait(0.09)');
  await run('draw()');
}

const SETTLERS: Record<string, (page: Page) => Promise<void>> = { viewer: settleViewer, shooter: settleShooter };

const site = await startSite();
try {
  for (const demo of process.argv.length > 2 ? process.argv.slice(2) : DEMOS) {
    const page = await site.open(`${demo}/`, WINDOW);
    await page.addStyleTag({ content: '.site-nav { display: none }' });
    await page.waitForSelector('canvas');
    await (SETTLERS[demo]?.(page) ?? page.waitForTimeout(SETTLE_MS));
    const path = fileURLToPath(new URL(`../demos/images/${demo}.jpg`, import.meta.url));
    await page.screenshot({ path, quality: 72 });
    await site.closePages();
  }
} finally {
  await site.close();
}
