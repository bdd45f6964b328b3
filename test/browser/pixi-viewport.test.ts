import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { useSite } from './harness.ts';

const site = useSite({ webgl: true, keepPages: true });
let page: Page;
beforeAll(async () => {
  page = await site.openModule('test/browser/pixi-page.ts');
});

const RED = [255, 0, 0];
const GREEN = [0, 255, 0];
const BLACK = [0, 0, 0];
const STAGE = [0, 0, 128];
const near = (color) => color.map((value) => expect.toSatisfy((actual) => Math.abs(actual - value) <= 2));

describe.each(['webgl', 'canvas'])('under the %s renderer', (renderer) => {
  test.each([1, 2])(
    'the screen equals the buffer as it is redrawn, resized and moved, on %i threads',
    async (threads) => {
      const result = await page.evaluate(
        async (options) => {
          const { app, world, camera, viewport, draw, show, read } = await setUp({
            ...options,
            width: 321,
            height: 97,
            side: 350,
          });
          const ball = S.addMesh(world, { geometry: S.createSphere({ radius: 1.5 }), moving: true });
          const frames = [];
          const compare = () => {
            const { width, height, data } = S.getPicture(world, camera);
            const wrong = read(0, 0, width, height).filter((value, i) => value !== data[i]).length;
            frames.push({
              size: `${viewport.width}×${viewport.height}`,
              wrong,
              sum: data.reduce((sum, v, i) => sum + v * (i % 97), 0),
            });
          };
          for (const changes of [{}, {}, { width: 150, height: 333 }, {}]) {
            S.setCamera(world, camera, changes);
            S.setTransform(world, ball, { position: [frames.length / 5, 0, 0] });
            draw();
            compare();
          }
          // The memory grows after a frame, and then Pixi drops its copy and reads the bytes again.
          const before = S.getRendererInfo(world).memoryBytes;
          S.setTransform(world, ball, { scale: 0.5 });
          S.renderFrame(world);
          const texture = S.createTexture({ width: 2048, height: 2048, data: new Uint8Array(2 ** 24).fill(200) });
          S.addMesh(world, { geometry: S.createBox(), material: S.createMaterial({ texture }), position: [0, 1.5, 0] });
          viewport.children[0].texture.source.unload();
          show();
          compare();
          draw();
          compare();
          const { memoryBytes, threads } = S.getRendererInfo(world);
          S.destroyRenderer(world);
          return { frames, renderer: app.renderer.name, threads, hasGrown: memoryBytes > before };
        },
        { renderer, threads },
      );
      expect(result).toMatchObject({ renderer, threads, hasGrown: true });
      expect(result.frames.map(({ wrong }) => wrong)).toEqual([0, 0, 0, 0, 0, 0]);
      expect(result.frames.map(({ size }) => size)).toEqual(['321×97', '321×97', ...Array(4).fill('150×333')]);
      expect(new Set(result.frames.map(({ sum }) => sum)).size).toBe(6);
    },
  );

  test('a viewport is scaled, rotated, masked, tinted, faded and filtered as any container is', async () => {
    const seen = await page.evaluate(async (renderer) => {
      const { world, app, viewport, addBox, draw, colorAt } = await setUp({ renderer });
      const box = addBox('#ff0000', { position: [1, 0, 0] });
      const look = (...points) => {
        draw();
        return points.map((point) => colorAt(...point));
      };
      const seen = { plain: look([150, 100], [50, 100]) };
      Object.assign(viewport, { pivot: 100, position: { x: 100, y: 100 }, scale: 0.5, angle: 90 });
      seen.turned = look([100, 125], [125, 100], [10, 10]);
      Object.assign(viewport, { scale: 1, angle: 0 });
      viewport.mask = app.stage.addChild(new P.Graphics().rect(0, 0, 150, 200).fill(0xffffff));
      seen.masked = look([140, 100], [160, 100]);
      viewport.mask.visible = false;
      viewport.mask = null;
      viewport.tint = 0x808080;
      seen.tinted = look([150, 100]);
      S.setMesh(world, box, { material: S.createMaterial({ color: '#00ff00', shading: 'unlit' }) });
      seen.tinted.push(...look([150, 100]));
      Object.assign(viewport, { tint: 0xffffff, alpha: 0.5 });
      seen.faded = look([150, 100]);
      viewport.alpha = 1;
      // Pixi's Canvas renderer runs only filters that give their CSS equivalent.
      const getCanvasFilterString = () => 'opacity(0.25)';
      viewport.filters = [Object.assign(new P.AlphaFilter({ alpha: 0.25 }), { getCanvasFilterString })];
      seen.filtered = look([150, 100]);
      return seen;
    }, renderer);
    expect(seen).toEqual({
      plain: [RED, BLACK],
      turned: [RED, BLACK, STAGE],
      masked: [RED, STAGE],
      tinted: [near([128, 0, 0]), near([0, 128, 0])],
      faded: [near([0, 128, 64])],
      filtered: [near([0, 64, 96])],
    });
  });

  test('what lies behind shows through a clear background, and through glass', async () => {
    const colors = await page.evaluate(async (renderer) => {
      const { viewport, addBox, draw, colorAt } = await setUp({ renderer, background: '#ffffff00' });
      addBox('#00ff00', { position: [-1, 0, 0] });
      addBox('#ff000080', { position: [1, 0, 0] });
      draw();
      const colors = [colorAt(100, 10), colorAt(50, 100), colorAt(150, 100)];
      viewport.alpha = 0.5;
      draw();
      return [...colors, colorAt(150, 100)];
    }, renderer);
    expect(colors).toEqual([STAGE, GREEN, near([128, 0, 64]), near([64, 0, 96])]);
  });

  test('a low resolution fills the same area, crisply or smoothly', async () => {
    const result = await page.evaluate(async (renderer) => {
      const { viewport, addBox, draw, read } = await setUp({ renderer, resolutionScale: 0.1 });
      addBox('#ff0000', { scale: 2 });
      const countShades = (scaling) => {
        viewport.scaling = scaling;
        draw();
        return new Set(new Uint32Array(read(0, 100, 200, 1).buffer)).size;
      };
      return { shades: ['smooth', 'crisp', 'smooth'].map(countShades), size: viewport.getSize() };
    }, renderer);
    expect(result.size).toEqual({ width: 200, height: 200 });
    expect(result.shades.map((count) => Math.min(count, 5))).toEqual([5, 2, 5]);
  });

  test('it ends with its own destroy, its camera or its renderer, and leaves the application running', async () => {
    const results = await page.evaluate(async (renderer) => {
      const results = [];
      for (const end of [
        ({ viewport }) => viewport.destroy(),
        ({ viewport }) => viewport.destroy(true),
        ({ world, camera }) => ecs.removeEntity(world, camera),
        ({ world }) => S.destroyRenderer(world),
      ]) {
        const stage = await setUp({ renderer });
        const pipeline = S.getPipeline(stage.world);
        const { source } = stage.viewport.children[0].texture;
        stage.draw();
        end(stage);
        stage.show();
        results.push([
          stage.viewport.destroyed,
          source.destroyed,
          pipeline.includes(SP.presentSystem),
          stage.colorAt(9, 9),
        ]);
        S.destroyRenderer(stage.world);
        stage.app.destroy();
      }
      return results;
    }, renderer);
    expect(results).toEqual(Array(4).fill([true, true, false, STAGE]));
  });
});

test('the present system is what brings a picture to the screen, and uploads only new ones', async () => {
  const result = await page.evaluate(async () => {
    const { app, world, camera, viewport, addBox, draw, colorAt } = await setUp({ renderer: 'webgl' });
    draw();
    let uploads = 0;
    viewport.children[0].texture.source.on('update', () => uploads++);
    draw();
    S.setCamera(world, camera, { enabled: false });
    draw();
    draw();
    const result = { uploads, timed: Object.keys(S.getComponents(world).Camera[camera].counters.systemMs) };
    S.setCamera(world, camera, { enabled: true });
    addBox('#ff0000');
    const system = S.getPipeline(world).pop();
    draw();
    result.without = colorAt(100, 100);
    S.getPipeline(world).push(system);
    draw();
    return { ...result, restored: colorAt(100, 100), isTicking: app.ticker.started };
  });
  expect(result).toEqual({
    uploads: 1,
    timed: expect.arrayContaining(['present']),
    without: BLACK,
    restored: RED,
    isTicking: false,
  });
});

test('bad arguments are refused by name, and change nothing', async () => {
  const { messages, added } = await page.evaluate(async () => {
    const { app, world, camera, addBox } = await setUp();
    const { length } = S.getPipeline(world);
    const messages = [
      () => SP.createViewport(world, addBox('#fff'), app),
      () => SP.createViewport(world, camera, new P.Application()),
      () => SP.createViewport(world, camera, app, { scaling: 'blurry' }),
      () => SP.attachInput(world, camera, null),
      () => SP.attachInput(world, camera, app.canvas, { bindings: { jump: 'Space' } }),
      () => SP.addBillboard(world, { texture: P.Texture.WHITE, width: 0, height: 1 }),
      () => SP.textureFromPixi(P.RenderTexture.create({ width: 2, height: 2 })),
      () => SP.readPicture(new Image()),
    ].map(messageOf);
    return { messages, added: S.getPipeline(world).length - length };
  });
  const causes = [
    'no Camera',
    'app.init',
    'scaling',
    'element',
    'bindings.jump',
    'width',
    'render texture',
    'not loaded',
  ];
  expect(messages).toEqual(causes.map((cause) => expect.stringMatching(`^SightlineError: .*${cause}`)));
  expect(added).toBe(0);
});
