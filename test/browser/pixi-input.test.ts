import type { CDPSession, Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { useSite } from './harness.ts';

const site = useSite({ keepPages: true });
let page: Page;
let devices: CDPSession;
beforeAll(async () => {
  page = await site.openModule('test/browser/pixi-page.ts', { hasTouch: true });
  devices = await page.context().newCDPSession(page);
});

/** A camera that flies at 1 m/s from (0, 0, 10). */
const attach = (options = {}) =>
  page.evaluate(async (options) => {
    if (globalThis.stage) S.destroyRenderer(stage.world);
    const { world, camera, app } = await setUp({ width: 1, height: 1 });
    S.addFlyControls(world, camera, { speed: 1 });
    globalThis.input = SP.attachInput(world, camera, app.canvas, options);
    globalThis.wishes = S.getComponents(world).Controls[camera];
  }, options);

/** Runs a second, and gives how far the camera went. */
const fly = (rate = 1) =>
  page.evaluate((rate) => {
    const { eye } = S.getView(stage.world, stage.camera);
    for (let frame = 0; frame < rate; frame++) S.renderFrame(stage.world, 1 / rate);
    return S.getView(stage.world, stage.camera).eye.map((value, k) => Math.round(1000 * (value - eye[k])) / 1000 + 0);
  }, rate);

const readWishes = () => page.evaluate(() => wishes);
const touch = async (type, ...points) => {
  await devices.send('Input.dispatchTouchEvent', { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
  // Moves are delivered with the next frame.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
};

test('a second of W goes as far at 30 Hz as at 144 Hz, and stops when the window loses the focus', async () => {
  await attach();
  await page.keyboard.down('w');
  expect(await fly(30)).toEqual([0, 0, -1]);
  expect(await fly(144)).toEqual([0, 0, -1]);
  await page.evaluate(() => dispatchEvent(new Event('blur')));
  expect(await fly()).toEqual([0, 0, 0]);
  await page.keyboard.up('w');
});

test('on an AZERTY keyboard the keys in the WASD places move, and typing in a field does not', async () => {
  await attach();
  const type = async (code, key) => {
    await devices.send('Input.dispatchKeyEvent', { type: 'keyDown', code, key, text: key });
    const moved = await fly();
    await devices.send('Input.dispatchKeyEvent', { type: 'keyUp', code, key });
    return moved;
  };
  expect(await type('KeyW', 'z')).toEqual([0, 0, -1]);
  expect(await type('KeyA', 'q')).toEqual([-1, 0, 0]);
  expect(await type('KeyZ', 'w')).toEqual([0, 0, 0]);
  await page.evaluate(() => document.body.appendChild(document.createElement('input')).focus());
  expect(await type('KeyW', 'z')).toEqual([0, 0, 0]);
  expect(await page.inputValue('input')).toBe('z');
});

test('the leap that comes as a pointer lock starts is ignored, and later quick turns are not', async () => {
  await attach();
  await page.mouse.click(100, 100);
  await page.waitForFunction(() => document.pointerLockElement === stage.app.canvas);
  const turnAfter = (moves) =>
    page.evaluate((moves) => {
      wishes.turn.fill(0);
      for (const movementX of moves) document.dispatchEvent(new MouseEvent('mousemove', { movementX }));
      return wishes.turn[0];
    }, moves);
  const first = await turnAfter([2, 3, -400, 2]);
  const perPixel = (await turnAfter(Array(20).fill(1))) / 20;
  expect(perPixel).toBeLessThan(0);
  expect(first / perPixel).toBeCloseTo(7);
  expect((await turnAfter([-400])) / perPixel).toBeCloseTo(-400);
  await page.evaluate(() => input.detach());
  await page.waitForFunction(() => !document.pointerLockElement);
});

test('bindings can be changed, name actions of their own, and catch a press that falls between frames', async () => {
  await attach({ pointer: 'drag', bindings: { forward: ['KeyI'], fire: ['Mouse0'] } });
  await page.keyboard.press('w');
  expect(await fly()).toEqual([0, 0, 0]);
  await page.keyboard.press('i');
  expect(await fly()).toEqual([0, 0, -1]);
  await page.mouse.move(100, 100);
  await page.mouse.down();
  const fire = () => fly().then(() => page.evaluate(() => [input.wasPressed('fire'), input.amountOf('fire')]));
  expect([await fire(), await fire()]).toEqual([
    [true, 1],
    [false, 1],
  ]);
  await page.mouse.move(120, 90);
  await page.mouse.up();
  expect((await readWishes()).turn.map(Math.sign)).toEqual([-1, 1, 0]);
  expect(await fire()).toEqual([false, 0]);
});

test('orbiting turns by a drag, pans by another button, and zooms by the wheel or a pinch', async () => {
  await attach({ pointer: 'orbit' });
  for (const button of ['left', 'right']) {
    await page.mouse.move(50, 50);
    await page.mouse.down({ button });
    await page.mouse.move(150, 100);
    await page.mouse.up({ button });
  }
  await page.mouse.wheel(0, 250);
  await page.waitForFunction(() => wishes.zoom !== 0);
  expect(await readWishes()).toMatchObject({
    turn: [expect.closeTo(-Math.PI / 2), expect.closeTo(-Math.PI / 4), 0],
    pan: [-0.5, 0.25],
    zoom: -0.5,
  });

  await attach({ pointer: 'orbit' });
  await touch('touchStart', [80, 100], [120, 100]);
  await touch('touchMove', [20, 100], [180, 100]);
  await touch('touchEnd');
  expect(await readWishes()).toMatchObject({ turn: [0, 0, 0], pan: [expect.closeTo(0), 0], zoom: expect.closeTo(2) });
});

test('two thumbs move and turn at once', async () => {
  await attach();
  await touch('touchStart', [50, 150], [130, 150]);
  await touch('touchMove', [50, 80], [195, 150]);
  await fly();
  expect(await page.locator('.sightline-stick').count()).toBe(2);
  expect(await readWishes()).toMatchObject({
    move: [0, 0, 1],
    turnRate: [expect.toSatisfy((rate) => rate < -1), 0, 0],
  });
  await touch('touchEnd');
  expect(await fly()).toEqual([0, 0, 0]);
  expect(await page.locator('.sightline-stick').count()).toBe(0);
});

test('a gamepad moves, but not by its drift, nor once it is unplugged', async () => {
  await attach();
  const hold = (axes) =>
    page.evaluate((axes) => {
      navigator.getGamepads = () => [null, axes && { connected: true, mapping: 'standard', axes, buttons: [] }];
    }, axes);
  await hold([0.1, -0.1, 0.1, 0]);
  expect(await fly()).toEqual([0, 0, 0]);
  await hold([1, 0, 0, 0]);
  expect(await fly()).toEqual([1, 0, 0]);
  await hold(null);
  expect(await fly()).toEqual([0, 0, 0]);
});

test('idle input leaves the controls to the game, and detaching lets go', async () => {
  await attach();
  await page.evaluate(() => wishes.move.fill(1, 1, 2));
  expect(await fly()).toEqual([0, 1, 0]);
  await page.keyboard.down('d');
  expect(await fly()).toEqual([1, 0, 0]);
  await page.evaluate(() => input.detach());
  expect(await fly()).toEqual([0, 0, 0]);
  await page.keyboard.up('d');
});
