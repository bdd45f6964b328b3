import { addComponent, addEntity, getAllEntities, getComponent, removeEntity, resetWorld, set } from 'bitecs';
import { createBox, getPipeline, getRendererInfo, renderFrame, setTransform, VISIBILITY_METHODS } from 'sightline';
import { addEmitter, emitParticles, getEffectComponents, setEmitter } from 'sightline/effects';
import { expect, test } from 'vitest';
import { PLAIN_KERNEL } from '../../src/effects/kernel.generated.ts';
import { seededRandom } from '../random.ts';
import {
  BLACK,
  countDifferences,
  countPixels,
  createStage,
  expectColor,
  flatView,
  pixelAt,
  rectangle,
  unlit,
} from '../reference/stage.ts';

/** The centre of a flat view's pixel. */
const at = (x, y, z = 0) => [x + 0.5, -y - 0.5, z];

/** The sum of a picture's red, and where its middle is. */
function weigh({ width, data }) {
  let [sum, x, y] = [0, 0, 0];
  for (let k = 0; k < data.length / 4; k++) {
    sum += data[4 * k];
    x += data[4 * k] * (k % width);
    y += data[4 * k] * Math.floor(k / width);
  }
  return { sum, x: x / sum, y: y / sum };
}

test.each(VISIBILITY_METHODS)(
  'in %s, spots match a sum on paper: sorted, blended, added and hidden',
  async (visibility) => {
    // The size is no multiple of four, nor of a band.
    const [width, height] = [61, 70];
    const stage = await createStage({ ...flatView(width, height), visibility, background: '#204060' });
    stage.add(rectangle([20, 10, 45, 50], 0), unlit('#808080'));
    await stage.build();
    const random = seededRandom(1);
    const spots = Array.from({ length: 40 }, (_, k) => ({
      position: at(random(-3, width + 3), random(-3, height + 3), ((k * 17) % 40) / 4 - 4.9),
      radius: random(1.5, 12),
      color: [random(), random(), random(), random(0.3, 1)],
      alphaMode: k % 3 ? 'blend' : 'add',
    }));
    for (const { position, radius, color, alphaMode } of spots)
      emitParticles(
        stage.world,
        addEmitter(stage.world, { position, sizes: [2 * radius], colors: [color], alphaMode }),
        1,
      );

    const data = new Uint8ClampedArray(4 * width * height);
    const backToFront = spots.toSorted((a, b) => a.position[2] - b.position[2]);
    for (let k = 0; k < width * height; k++) {
      const [x, y] = at(k % width, Math.floor(k / width));
      const isWall = x > 20 && x < 45 && -y > 10 && -y < 50;
      let levels = isWall ? [128, 128, 128] : [32, 64, 96];
      for (const { position, radius, color, alphaMode } of backToFront) {
        if (isWall && position[2] < 0) continue;
        const alpha = color[3] * Math.max(1 - (Math.hypot(x - position[0], y - position[1]) / radius) ** 2, 0);
        levels = levels.map((old, c) =>
          Math.min(255 * color[c] * alpha + old * (alphaMode === 'add' ? 1 : 1 - alpha), 255),
        );
      }
      data.set([...levels, 255], 4 * k);
    }
    expect(countDifferences(stage.draw(), { width, height, data }, 3)).toBe(0);
  },
);

test('in perspective a spot shrinks with distance, far from the origin too, and keeps its light below a pixel', async () => {
  const stage = await createStage({
    width: 100,
    height: 100,
    eye: [1e7, 0, 0],
    target: [1e7, 0, -1],
    fov: Math.PI / 2,
  });
  for (const distance of [2, 8, 30]) {
    const emitter = addEmitter(stage.world, { position: [1e7 + 0.2 * distance, 0, -distance], sizes: [1] });
    emitParticles(stage.world, emitter, 1);
    const { sum, x } = weigh(stage.draw());
    // A spot holds half the light of a solid disc.
    expect(sum / (255 * 0.5 * Math.PI * (25 / distance) ** 2)).toBeCloseTo(1, 0.7);
    expect(x).toBeCloseTo(59.5, 1);
    removeEntity(stage.world, emitter);
  }
});

test.each([1, 7, 60])(
  'at %d frames a second, a particle follows its curve, and changes over its life',
  async (rate) => {
    const stage = await createStage(flatView(64, 64));
    const motion = { speed: 50, direction: [4, 3, 0], spread: 0, gravity: 80, drag: 0.5, lifetime: 2 };
    const emitter = addEmitter(stage.world, {
      position: at(8, 30),
      ...motion,
      sizes: [4, 20],
      colors: ['#f00', '#ff0', '#0f0'],
    });
    emitParticles(stage.world, emitter, 1);
    for (let k = 0; k < rate; k++) renderFrame(stage.world, 1 / rate);
    const reach = (1 - Math.exp(-0.5)) / 0.5;
    const picture = stage.draw();
    const { x, y, sum } = weigh(picture);
    expect(x).toBeCloseTo(8 + 40 * reach, 1);
    expect(y).toBeCloseTo(30 - 30 * reach + (80 * (1 - reach)) / 0.5, 1);
    expect(sum / (255 * 0.5 * Math.PI * 6 ** 2)).toBeCloseTo(1, 1);
    expectColor(pixelAt(picture, Math.round(x), Math.round(y)), [255, 255, 0], 5);
    renderFrame(stage.world, 1.001);
    expect(countPixels(stage.draw(), BLACK)).toBe(64 * 64);
  },
);

test('a burst fills its cone evenly, and the cone turns with the emitter', async () => {
  const stage = await createStage(flatView(64, 64));
  const rotation = [0, 0, -Math.SQRT1_2, Math.SQRT1_2];
  const emitter = addEmitter(stage.world, {
    position: at(10, 32),
    rotation,
    speed: 28,
    spread: Math.PI / 3,
    lifetime: 9,
    sizes: [4],
    colors: ['#0a0000'],
    alphaMode: 'add',
  });
  stage.set({ projection: { ...stage.lens.projection, near: -30, far: 50 } });
  emitParticles(stage.world, emitter, 1000);
  renderFrame(stage.world, 1);
  const picture = stage.draw();
  // The mean height of a cap is half-way between its rim and its top.
  expect(Math.abs(weigh(picture).x - (10 + 28 * 0.75))).toBeLessThan(0.5);
  expect(Math.abs(weigh(picture).y - 32)).toBeLessThan(1.5);
  for (let y = 0; y < 64; y++) for (const x of [21, 41]) expect(pixelAt(picture, x, y)).toEqual(BLACK);
});

test('a steady rate is the same at any frame rate, up to its limit, with no entity for a particle', async () => {
  const pictures = [];
  for (const frames of [1, 50]) {
    const stage = await createStage(flatView(64, 64));
    const emitter = addEmitter(stage.world, {
      position: at(0, 32),
      rate: 101,
      lifetime: [2, 3],
      speed: [0, 5],
      sizes: [3],
    });
    renderFrame(stage.world);
    for (let k = 1; k <= frames; k++) {
      setTransform(stage.world, emitter, { position: at((60 * k) / frames, 32) });
      renderFrame(stage.world, 1.5 / frames);
    }
    pictures.push(stage.draw());
    const data = getEffectComponents(stage.world).Emitter[emitter];
    expect([data.count, getAllEntities(stage.world).length]).toEqual([151, 2]);
    setEmitter(stage.world, emitter, { rate: 1e9, limit: 200 });
    renderFrame(stage.world, 1e6);
    expect(data.count).toBe(200);
  }
  expect(weigh(pictures[0]).sum).toBeGreaterThan(10_000);
  expect(countDifferences(pictures[0], pictures[1], 2)).toBe(0);
});

test('a seed gives the same bytes on any number of threads, and another seed does not', async () => {
  const draw = async (threads, seed) => {
    const stage = await createStage({ width: 150, height: 130 }, { threads });
    stage.add(createBox());
    addEmitter(stage.world, { rate: 5000, radius: 3, seed, sizes: [0.05, 0.3], colors: ['#f80', '#08f8'] });
    renderFrame(stage.world, 0.9);
    return stage.draw();
  };
  const first = await draw(1, 5);
  expect(countDifferences(first, await draw(3, 5))).toBe(0);
  expect(countDifferences(first, await draw(1, 6))).toBeGreaterThan(5000);
});

test("they heed a camera's fog, cut, layers, background and supersampling", async () => {
  const stage = await createStage(flatView(16, 16));
  const emitter = addEmitter(stage.world, { position: at(8, 8), sizes: [100], colors: ['#ff000080'], layers: 4 });
  emitParticles(stage.world, emitter, 1);
  const middle = (changes) => pixelAt(stage.draw(changes), 8, 8);
  expectColor(middle({ supersampling: 2 }), [128, 0, 0, 255]);
  expectColor(middle({ supersampling: 1, fog: { color: '#00f', near: 0, far: 20 } }), [64, 0, 64, 255]);
  expectColor(middle({ fog: undefined, background: '#0000' }), [255, 0, 0, 128]);
  expect(middle({ background: '#000', layers: 3 })).toEqual(BLACK);
  expect(middle({ layers: 4, cut: { point: [0, 0, -1], normal: [0, 0, 1] } })).toEqual(BLACK);
  expectColor(middle({ cut: { point: [0, 0, 1], normal: [0, 0, 1] } }), [128, 0, 0, 255]);
  const pipeline = getPipeline(stage.world);
  pipeline.splice(
    pipeline.findIndex(({ name }) => name === 'particleViewSystem'),
    1,
  );
  expect(middle()).toEqual(BLACK);
});

test("bitECS's own calls reach an emitter, and its memory goes with it", async () => {
  const { world } = await createStage();
  const { Emitter } = getEffectComponents(world);
  renderFrame(world);
  const before = getRendererInfo(world).usedBytes;
  const first = addEmitter(world, { rate: 1000 });
  const second = addEntity(world);
  addComponent(world, second, set(Emitter, { rate: 10 }));
  renderFrame(world, 0.5);
  addComponent(world, first, set(Emitter, { gravity: 2 }));
  expect(getComponent(world, first, Emitter)).toMatchObject({ rate: 1000, gravity: 2 });
  expect([Emitter[first].count, Emitter[second].count]).toEqual([500, 5]);
  for (const entity of [first, second]) removeEntity(world, entity);
  renderFrame(world);
  expect(getRendererInfo(world).usedBytes).toBe(before);
  addEmitter(world, { rate: 1000 });
  renderFrame(world, 0.5);
  resetWorld(world);
  expect(getRendererInfo(world).usedBytes).toBeLessThan(before);
});

test.each([
  [{ rate: -1 }, /emitter.rate/],
  [{ lifetime: 0 }, /emitter.lifetime must be above zero/],
  [{ speed: [2, 1] }, /emitter.speed must be a number, or the least and the most/],
  [{ spread: 30 }, /radians/],
  [{ direction: [0, 0, 0] }, /emitter.direction/],
  [{ sizes: 0.1 }, /emitter.sizes must be a list/],
  [{ colors: [1, 0, 0] }, /emitter.colors/],
  [{ colors: ['red'] }, /emitter.colors\[0\]/],
  [{ alphaMode: 'multiply' }, /emitter.alphaMode/],
  [{ size: 1 }, /no option "size"/],
])('%j is refused, and changes nothing', async (options, message) => {
  const { world } = await createStage();
  const emitter = addEmitter(world, { drag: 1 });
  expect(() => addEmitter(world, options)).toThrow(message);
  expect(() => setEmitter(world, emitter, { drag: 2, ...options })).toThrow(message);
  expect([getAllEntities(world).length, getEffectComponents(world).Emitter[emitter].drag]).toEqual([2, 1]);
});

test('a bad burst is refused', async () => {
  const { world } = await createStage();
  const emitter = addEmitter(world);
  expect(() => emitParticles(world, emitter, 1.5)).toThrow(/count must be a whole number/);
  expect(() => emitParticles(world, emitter, 1, { position: [0, NaN, 0] })).toThrow(/position\[1\]/);
});

test('their kernel is small enough for any browser to compile at once', () => {
  expect(atob(PLAIN_KERNEL).length).toBeLessThan(4096);
});
