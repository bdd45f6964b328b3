// A model that is animated on demand, against the same model in a world where it never sleeps.
import { removeComponent } from 'bitecs';
import * as S from 'sightline';
import * as G from 'sightline/gameplay';
import { expect, test } from 'vitest';
import { models } from '../../components/model.ts';
import { makeQuakeMap, openFiles } from '../formats/quake/maps.ts';
import { seededRandom } from '../random.ts';
import { channel, clip, createArm, createFrontView, expectNear } from './gameplay-support.ts';

const scene = createArm();
// The tangents carry it four metres out, and the keys alone say that it stays at home.
const swoop = clip(
  'swoop',
  channel(1, 'position', 'cubic', [0, 1], [0, 0, 0, 0, 0, 0, -16, 0, 0, 16, 0, 0, 0, 0, 0, 0, 0, 0]),
);
const swell = clip('swell', channel(1, 'scale', 'linear', [0, 1], [1, 1, 1, 3, 3, 3]));
const CLIPS = ['reach', 'lean', 'bend', swoop, swell];
const club = S.createBox({ width: 9 });

async function stage(onDemand, position = [40, 0, 0], options = {}) {
  const view = await createFrontView({ width: 48, height: 48, ...options });
  const root = S.addScene(view.world, scene, { position, moving: true });
  G.playAnimation(view.world, root, 'reach', { onDemand });
  const draw = (seconds = 0.13) => {
    S.renderFrame(view.world, seconds);
    return Buffer.from(S.getPicture(view.world, view.camera).data);
  };
  const isAsleep = () => Boolean(models.get(view.world, root).isAsleep);
  return { ...view, root, elbow: S.findByName(view.world, root, 'elbow'), draw, isAsleep };
}

const CHANGES = [
  ({ world, root }, a, b) => S.setTransform(world, root, { position: [60 * a - 30, 30 * b - 15, 0] }),
  ({ Transform, root }, a) => Transform[root].position.splice(0, 1, Transform[root].position[0] * (0.6 + 0.6 * a)),
  ({ world, camera }, a) => S.setCamera(world, camera, { eye: [70 * a - 35, 0, 10], target: [70 * a - 35, 0, 0] }),
  ({ world, root }, a, b) => S.setTransform(world, root, { scale: 0.3 + 2 * a, rotation: [0, 0, b, 0.5] }),
  ({ world, root }, a, b) => G.playAnimation(world, root, CLIPS[Math.floor(5 * a)], { fade: b < 0.5 ? 0 : b }),
  ({ world, root }, a, b) => G.mixAnimation(world, root, CLIPS[Math.floor(5 * a)], b < 0.5 ? 0 : b, { fade: 0.3 }),
  ({ world, root }, a) => G.stopAnimation(world, root, { fade: a }),
  ({ world, elbow }, a) => a < 0.3 && S.addMesh(world, { geometry: club, parent: elbow, position: [20 * a, 0, 0] }),
  ({ world, root }, a) => S.setAppearance(world, root, { visible: a < 0.8 }),
];

test.each([1, 2, 3, 4])('every picture is as if it had never slept, through random changes %i', async (seed) => {
  const random = seededRandom(seed);
  const [eager, lazy] = [await stage(false), await stage(true)];
  let [slept, shown] = [0, 0];
  const empty = eager.draw(0);
  for (let frame = 0; frame < 250; frame++) {
    const [change, a, b] = [CHANGES[Math.floor(2 * CHANGES.length * random())], random(), random()];
    for (const each of [eager, lazy]) change?.(each, a, b);
    const picture = eager.draw();
    expect(lazy.draw().equals(picture), `frame ${frame}`).toBe(true);
    slept += lazy.isAsleep();
    shown += !picture.equals(empty);
  }
  expect(Math.min(slept, shown)).toBeGreaterThan(10);
});

test.each(CLIPS.map((_, k) => k))(
  'with clip %i at full stretch, it is awake once its tip comes into view',
  async (k) => {
    const [eager, lazy] = [await stage(false), await stage(true)];
    for (const { world, root } of [eager, lazy]) {
      G.playAnimation(world, root, CLIPS[k], { speed: 0 });
      S.setTransform(world, root, { scale: 2, rotation: k === 3 ? [0, 0, 0, 1] : [0, 0, 1, 0.7] });
    }
    const empty = eager.draw();
    let shown = 0;
    for (let x = 10; x < 34; x++) {
      const [wanted, found] = [eager, lazy].map(({ world, root, draw }) => {
        S.setTransform(world, root, { position: [500, 0, 0] });
        G.seekAnimation(world, root, 0);
        G.poseNow(world, root);
        for (let frame = 0; frame < 3; frame++) draw();
        S.setTransform(world, root, { position: [x, 0, 0] });
        G.seekAnimation(world, root, k === 3 ? 0.5 : 1);
        return draw();
      });
      expect(found.equals(wanted), `x = ${x}`).toBe(true);
      shown += !wanted.equals(empty);
    }
    expect(shown).toBeGreaterThan(1);
  },
);

test("a joint's Transform is left alone while it sleeps, until poseNow, and its ends are still told", async () => {
  const { world, root, elbow, Transform, Animation, draw } = await stage(true);
  let ends = 0;
  G.onAnimationEnd(world, () => ends++);
  for (const seconds of [0, 1.5]) draw(seconds);
  expect([Transform[elbow].worldFromObject[12], ends]).toEqual([40, 1]);
  G.poseNow(world, root);
  expectNear([Transform[elbow].worldFromObject[12]], [42]);
  for (const seconds of [0, 0, 0.25]) draw(seconds);
  removeComponent(world, root, Animation);
  draw(0.1);
  expectNear([Transform[elbow].worldFromObject[12]], [43]);
});

test.each([
  ['a sun', (world, x) => S.addDaylight(world, { azimuth: (Math.sign(x) * Math.PI) / 2, elevation: 0.05 })],
  [
    'a directional light',
    (world, x) => S.addLight(world, { kind: 'directional', direction: [-x, 0, -1], castsShadow: true }),
  ],
  [
    'a spot',
    (world, x) => S.addLight(world, { kind: 'spot', position: [x, 0, 5], direction: [-x, 0, 0], castsShadow: true }),
  ],
])('%s wakes it if its shadow leads into view, and only then', async (_, addLight) => {
  for (const x of [80, -80]) {
    const { world, draw, isAsleep } = await stage(true);
    draw();
    addLight(world, x);
    S.getPipeline(world).splice(S.getPipeline(world).indexOf(S.shadowMapSystem), 1);
    draw();
    expect(isAsleep()).toBe(x < 0);
  }
});

test('a trace meets it as it is posed, and one that is far off or ignores it lets it sleep', async () => {
  const [eager, lazy] = [await stage(false), await stage(true)];
  const random = seededRandom(5);
  let hits = 0;
  for (let round = 0; round < 60; round++) {
    const [clip, x] = [CLIPS[round % CLIPS.length], 60 + 30 * Math.floor(round / 10)];
    const ray = { origin: [x + random(-1, 3), random(0, 4), 5], direction: [0, 0, -1] };
    const [wanted, found] = [eager, lazy].map(({ world, root, draw, isAsleep }) => {
      G.playAnimation(world, root, clip);
      for (let frame = 0; frame < 5; frame++) draw();
      S.setTransform(world, root, { position: [x, 0, 0] });
      G.traceRay(world, { ...ray, origin: [-100, 0, 5] });
      G.traceRay(world, { ...ray, ignore: [root] });
      expect(isAsleep()).toBe(world === lazy.world);
      return G.traceRay(world, ray);
    });
    expect(found).toEqual(wanted);
    hits += wanted !== undefined;
  }
  expect(hits).toBeGreaterThan(8);
});

test('it stays awake with a lamp in its hand, and what it drops is placed at once', async () => {
  const { world, elbow, Transform, draw, isAsleep } = await stage(true);
  const held = S.addMesh(world, { geometry: club, parent: elbow });
  draw();
  expect(isAsleep()).toBe(true);
  S.setTransform(world, held, { parent: 0, position: [1, 0, 0] });
  S.addLight(world, { kind: 'point', parent: elbow });
  for (let frame = 0; frame < 5; frame++) draw();
  expect([isAsleep(), Transform[held].worldFromObject[12]]).toEqual([false, 1]);
});

test('it sleeps in a cell of a level that the camera cannot see', async () => {
  const level = await openFiles({ 'a.bsp': makeQuakeMap() });
  const projection = { kind: 'perspective', fov: 1, near: 0.1, far: 100 };
  const { world, camera, draw, isAsleep } = await stage(true, [40, 0, 0], {
    projection,
    eye: [-1, 0, 0],
    target: [1, 0, 0],
  });
  S.addScene(world, level);
  draw();
  expect(isAsleep()).toBe(true);
  S.setCamera(world, camera, { eye: [1, 0, 0], target: [2, 0, 0] });
  draw();
  expect(isAsleep()).toBe(false);
});
