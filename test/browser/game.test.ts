import { fileURLToPath } from 'node:url';
import { normalizePath } from 'vite';
import { expect, test } from 'vitest';
import { useSite } from './harness.ts';

const site = useSite();
const PLAYER = `/@fs/${normalizePath(fileURLToPath(new URL('game-player.ts', import.meta.url))).replace(/^\//, '')}`;

// Each stop is x and z. The ruin is climbed by its stairs, and the outer islands are reached by stepping stones.
const HOME =
  '2.5 0, -4 1.2, -4 -3.3, -1 -3, 6.2 -1, 9.2 -1.5 jump, 9.9 -2.2, 12 -4.2 jump, 12.6 -4.9, 14.3 -7 jump, 15.5 -8';
const BACK = '13.8 -6.4, 12 -4.2 jump, 11.3 -3.5, 9.2 -1.5 jump, 8.4 -1.4, 5.5 -1 jump, 1 -2';
const TOWER = '3.5 -18, 3.5 -21, 3 -17, -3 -17, -7.2 -20, -10 -20 jump, -10.7 -20, -13.4 -19.4 jump, -15 -18.6';
const RETURN = '-12.9 -19.5, -10 -20 jump, -9.3 -20, -6.6 -20 jump, -5 -16, 0 -14';

test.each([
  ['a mouse and keys', { viewport: { width: 640, height: 400 } }],
  ['a phone', { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true }],
])('the game is played to the win and restarted, with %s', async (_, device) => {
  const page = await site.open('game/', device);
  const call = (name, argument) =>
    page.evaluate(`import(${JSON.stringify(PLAYER)}).then((player) => player.${name}(${JSON.stringify(argument)}))`);
  const follow = (route) =>
    call(
      'runThrough',
      route.split(', ').map((stop) => stop.split(' ').map((word, k) => (k < 2 ? Number(word) : word))),
    );
  const click = async (name) => {
    const [x, y] = await call('locate', name);
    await (device.hasTouch ? page.touchscreen.tap(x, y) : page.mouse.click(x, y));
    return call('wait', 2);
  };

  await call('wait', 0.2);
  if (device.hasTouch) {
    const touch = await page.context().newCDPSession(page);
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: 80, y: 520 }] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x: 80, y: 440 }] });
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await call('wait', 0.4);
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  } else {
    await page.keyboard.down('KeyW');
    await call('wait', 0.4);
    await page.keyboard.up('KeyW');
  }
  expect((await call('wait', 0.2)).position[2]).toBeCloseTo(2, 1);

  expect(await follow(HOME)).toMatchObject({ found: 3 });
  await follow(BACK);
  await click('crystal');
  await follow('0 -5, 0 -14');
  expect(await click('beacon')).toMatchObject({ found: 3, isWon: false });
  expect(await follow(TOWER)).toMatchObject({ found: 5 });
  await follow(RETURN);
  expect(await click('beacon')).toMatchObject({ isWon: true });

  const { position, ...fresh } = await click('again');
  expect(fresh).toEqual({ found: 0, isWon: false });
  expect(position[2]).toBeCloseTo(4);
  // The bridge hangs down again, so the tower is out of reach.
  const [, y, z] = (await follow('0 -5, 0 -14')).position;
  expect(Math.hypot(y, z + 14)).toBeGreaterThan(2);
});
