import { fileURLToPath } from 'node:url';
import { normalizePath } from 'vite';
import { expect, test } from 'vitest';
import { useSite } from './harness.ts';

const site = useSite();
const PLAYER = `/@fs/${normalizePath(fileURLToPath(new URL('shooter-player.ts', import.meta.url))).replace(/^\//, '')}`;
const [SAVE, LOAD, RESTART] = [0, 1, 2];

async function open(device = {}) {
  const page = await site.open('shooter/', device);
  const call = (name, ...values) =>
    page.evaluate(`import(${JSON.stringify(PLAYER)}).then((player) => player.${name}(...${JSON.stringify(values)}))`);
  // Each stop is x and z.
  const walk = (route, reckless) =>
    call(
      'walk',
      route.split(', ').map((stop) => stop.split(' ').map(Number)),
      reckless,
    );
  const press = async (key, seconds = 0) => {
    await page.keyboard.press(key);
    return call('wait', seconds);
  };
  return { page, call, walk, press };
}

test('the shooter is played to the end, through a save, a death, a load and a reload of the page', async () => {
  const { page, call, walk, press } = await open();
  const fight = async (route) => {
    await page.keyboard.down('KeyF');
    await walk(route);
    await page.keyboard.up('KeyF');
    return call('wait', 1);
  };
  const fresh = await call('wait', 0.1);
  expect(fresh).toMatchObject({ health: 100, kills: 0, position: [12, 1.6, 26], gates: [0, 0], potions: 3 });

  // The first click takes the pointer, and the second fires.
  await page.mouse.click(320, 220);
  await page.waitForFunction(() => document.pointerLockElement);
  await page.mouse.click(320, 220);
  await page.keyboard.down('KeyW');
  expect((await call('wait', 0.4)).position).toEqual([12, 1.6, 24]);
  await page.keyboard.up('KeyW');
  expect(await call('countDecals')).toBeGreaterThan(0);
  await page.mouse.move(380, 220, { steps: 3 });
  expect((await call('wait', 0.1)).rotation[1]).toBeLessThan(-0.02);

  // Each monster that is slain goes when its fall ends. The first seal opens the crypt, and the save finds its gate half way up.
  const hall = await fight('12 16, 20 16, 20 13');
  expect(hall.kills).toBeGreaterThan(3);
  expect(fresh.models - hall.models).toBe(hall.kills);
  await call('aim', [22, 1.7, 10]);
  await press('KeyF', 1);
  const saved = await press('KeyK');
  expect(saved.gates).toEqual([0, expect.closeTo(2, 0)]);
  expect(await call('readMessage')).toBe('Saved.');

  // Unarmed in the crypt, the player is ringed by monsters, none of which is inside another.
  await walk('20 16, 34 16, 34 9', true);
  const dead = await call('wait', 12);
  expect(dead).toMatchObject({ isOver: true, gates: [0, 3.6] });
  expect(await call('readMessage')).toMatch(/You died/);
  const gaps = dead.monsters.flatMap(([x, , z], k) =>
    dead.monsters.slice(0, k).map(([u, , v]) => Math.hypot(x - u, z - v)),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(1.15);
  expect(Math.min(...gaps)).toBeLessThan(1.6);
  expect(Math.max(...dead.monsters.map(([, y]) => y))).toBeLessThan(0.05);

  await press('KeyK');
  expect(await call('readMessage')).toBe('Save failed: the game is over');
  expect(await press('KeyL')).toEqual(saved);
  expect(await call('countDecals')).toBe(0);
  await page.reload();
  expect(await call('wait', 0.1)).toEqual(fresh);
  await page.mouse.click(...(await call('locateButton', LOAD)));
  expect(await call('state')).toEqual(saved);

  // A blow is taken on purpose, since a potion is left for as long as it is not needed.
  await walk('20 16, 34 16, 34 9', true);
  await call('wait', 2.5);
  const wounded = await fight('34 10');
  expect(wounded.health).toBeLessThan(100);
  const healed = await walk('40 10', true);
  expect(healed.potions).toBe(wounded.potions - 1);
  expect(healed.health).toBeGreaterThan(wounded.health);

  await fight('37 8, 37 4');
  await call('aim', [34, 1.7, 2]);
  expect((await press('KeyF', 2)).gates).toEqual([3.6, 3.6]);
  expect(await fight('37 8, 34 10, 34 16, 12 16, 12 2')).toMatchObject({ isOver: true });
  expect(await call('readMessage')).toBe('You got out!');

  await press('KeyR');
  expect(await call('wait', 0.1)).toEqual(fresh);

  // A key that was down at the save is not held after the load.
  await page.keyboard.down('KeyW');
  const { position } = await press('KeyK', 0.1);
  await page.keyboard.up('KeyW');
  await call('wait', 0.1);
  const loaded = await press('KeyL');
  expect(loaded.position[2]).toBeGreaterThanOrEqual(position[2]);
  expect((await call('wait', 0.3)).position).toEqual(loaded.position);
});

test('on a phone, a tap fires, the buttons save and restart, and a damaged save is reported', async () => {
  const { page, call } = await open({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
  const tap = async (button) => {
    await page.touchscreen.tap(...(await call('locateButton', button)));
    await call('wait', 0.1);
    return call('readMessage');
  };
  expect(await tap(LOAD)).toBe('Load failed: nothing is saved yet');
  expect(await tap(SAVE)).toBe('Saved.');

  // Both ends of the tap are given their times, which a busy machine would stretch.
  const touch = await page.context().newCDPSession(page);
  const timestamp = Date.now() / 1000;
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: 280, y: 450 }], timestamp });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [], timestamp: timestamp + 0.05 });
  const before = await call('wait', 0.1);
  expect(before.shotAt).toBeGreaterThan(0);

  await page.evaluate(() => localStorage.setItem('ember-vault', localStorage['ember-vault'].slice(0, -400)));
  expect(await tap(LOAD)).toMatch(/^Load failed: .*(damaged|cut short)/);
  expect(await call('state')).toEqual(before);
  expect(await tap(RESTART)).toBe('Once more!');
  expect((await call('state')).shotAt).toBe(-1);
});
