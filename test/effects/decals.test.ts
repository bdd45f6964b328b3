import { entityExists, getAllEntities, query, removeEntity, resetWorld } from 'bitecs';
import { vec3 } from 'gl-matrix';
import {
  addLight,
  addMesh,
  addScene,
  cloneEntity,
  createBox,
  createGeometry,
  createMaterial,
  createScene,
  createSphere,
  findByName,
  getComponents,
  getRendererInfo,
  getTree,
  pick,
  pixelRay,
  renderFrame,
  setBakedLight,
  setMesh,
  setTransform,
  VISIBILITY_METHODS,
} from 'sightline';
import { addDecal, getEffectComponents, setDecalLimit } from 'sightline/effects';
import { addLevelLight, playAnimation, traceRay } from 'sightline/gameplay';
import { describe, expect, test } from 'vitest';
import { block, draft, floor, place } from '../light/baking-support.ts';
import { seededRandom } from '../random.ts';
import { anyRotation, pointWithin } from '../reference/random-scenes.ts';
import {
  BLUE,
  countDifferences,
  countPixels,
  createStage,
  expectColor,
  flatView,
  paintTexture,
  pixelAt,
  RED,
  rectangle,
  unlit,
  WHITE,
} from '../reference/stage.ts';
import { createArm } from '../systems/gameplay-support.ts';

const CLAMPED = { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false } as const;
const SOLID = paintTexture(1, 1, () => WHITE);
/** Its red is u, and its green is v. */
const RULER = paintTexture(64, 64, (x, y) => [4 * x + 2, 4 * y + 2, 0, 255], CLAMPED);
const square = (color, size, more = {}) => ({ texture: SOLID, color, size, ...more });
const facingZ = (entity, x, y) => ({ entity, point: [x, y, 0], normal: [0, 0, 1] });

/** The colour at a point of a surface, seen from just off it. */
function colorAt(stage, point, normal) {
  const eye = vec3.scaleAndAdd([0, 0, 0], point, normal, 0.05);
  const projection = { kind: 'orthographic', height: 0.01, near: 0.001, far: 1 };
  return pixelAt(stage.draw({ eye, target: point, up: [0.3, 0.5, 0.7], projection, width: 3, height: 3 }), 1, 1);
}

function expectPlace(stage, point, normal, [u, v], levels = 2) {
  expectColor(colorAt(stage, point, normal), [256 * u, 256 * v, 0, 255], levels);
}

describe('wrapping', () => {
  test.each([
    [1, 1, 1],
    [-2, 0.5, 3],
  ])('it folds round an outer corner of a box scaled by %d, %d, %d', async (...scale) => {
    const stage = await createStage();
    const [width, height, depth] = scale.map((each) => 2 / Math.abs(each));
    stage.add(createBox({ width, height, depth }), unlit('#00f'), { scale });
    addDecal(stage.world, traceRay(stage.world, { origin: [0.8, 0, 5], direction: [0, 0, -1] }), {
      texture: RULER,
      size: [1, 0.5],
    });
    expectPlace(stage, [0.5, 0.2, 1], [0, 0, 1], [0.2, 0.1]);
    expectPlace(stage, [1, -0.1, 0.8], [1, 0, 0], [0.9, 0.7]);
    expect(colorAt(stage, [1, 0, 0.68], [1, 0, 0])).toEqual(BLUE);
  });

  test.each(['back', 'none'])(
    'it spreads from a thin wall to the floor, but not to the next room, nor to a passer-by: cull %s',
    async (cull) => {
      const stage = await createStage();
      const material = unlit('#00f', { cull });
      const wall = stage.add(createBox({ width: 4, height: 4, depth: 0.02 }), material, { position: [0, 2, -0.01] });
      stage.add(createBox({ width: 4, depth: 4 }), material, { position: [0, -0.5, 0] });
      stage.add(createBox({ width: 0.1, height: 0.1, depth: 0.1 }), material, {
        position: [0.3, 0.3, 0.2],
        moving: true,
      });
      renderFrame(stage.world);
      addDecal(stage.world, facingZ(wall, 0, 0.1), { texture: RULER, size: 1 });
      expectPlace(stage, [-0.2, 0, 0.3], [0, 1, 0], [0.3, 0.9]);
      expect(colorAt(stage, [0, 0, -0.2], [0, 1, 0])).toEqual(BLUE);
      expect(colorAt(stage, [0, 0.2, -0.02], [0, 0, -1])).toEqual(BLUE);
      expect(colorAt(stage, [0.3, 0.3, 0.25], [0, 0, 1])).toEqual(BLUE);
    },
  );

  test('on a ball it keeps its distances, and turns by its angle', async () => {
    const stage = await createStage();
    const entity = stage.add(createSphere({ radius: 1 }), unlit('#00f'));
    addDecal(
      stage.world,
      { entity, point: [0, 0, 1], normal: [0, 0, 2] },
      { texture: RULER, size: 2, angle: Math.PI / 2 },
    );
    for (const arc of [-0.7, 0.2, 0.5]) {
      const point = [Math.sin(arc), 0, Math.cos(arc)];
      expectPlace(stage, point, point, [0.5, 0.5 + arc / 2], 5);
    }
  });

  test('the back of a face takes one only if it is drawn, and a sky never does', async () => {
    const stage = await createStage();
    const fromBehind = (material) => {
      const entity = stage.add(rectangle([-1, -1, 1, 1]), material);
      return addDecal(stage.world, { entity, point: [0, 0, 0], normal: [0, 0, -1] }, square('#f00', 1));
    };
    expect(fromBehind(unlit('#00f'))).toBeUndefined();
    expect(
      fromBehind(createMaterial({ shading: 'sky', cull: 'none', alphaMode: 'add', color: '#000' })),
    ).toBeUndefined();
    expect(fromBehind(unlit('#00f', { cull: 'none' }))).toBeDefined();
    expect([-1, 1].map((z) => colorAt(stage, [0, 0, 0], [0, 0, z]))).toEqual([RED, BLUE]);
  });
});

describe('steadiness', () => {
  test.each(VISIBILITY_METHODS)(
    'in %s, the newer of two covers every pixel of it, from any distance and angle',
    async (visibility) => {
      const random = seededRandom(VISIBILITY_METHODS.indexOf(visibility));
      let checked = 0;
      for (let scene = 0; scene < 6; scene++) {
        const stage = await createStage({ visibility, width: 32, height: 32 });
        const { world, camera } = stage;
        const matrices = getComponents(world).Camera[camera];
        // A slanted wall, whose own coordinates may be large, in a place that may be far away.
        const [rotation, middle] = [anyRotation(random), pointWithin(random, 10 ** random(0, 3))];
        const length = Math.hypot(...rotation);
        const [right, up, normal] = [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 1],
        ].map((axis) =>
          vec3.transformQuat(
            [0, 0, 0],
            axis,
            rotation.map((each) => each / length),
          ),
        );
        const along = (from, x, y, z = 0) => from.map((value, k) => value + x * right[k] + y * up[k] + z * normal[k]);
        const side = 10 ** random(0.5, 2.5);
        const positions = [
          [-1, -1],
          [1, -1],
          [1, 1],
          [-1, 1],
        ].flatMap(([x, y]) => along(middle, side * x, side * y));
        const position = pointWithin(random, 10 ** random(0, 6));
        stage.add(createGeometry({ positions, indices: [0, 1, 2, 0, 2, 3] }), unlit('#00f'), {
          position,
          moving: scene % 3 === 0,
        });
        await stage.build();
        const center = vec3.add([0, 0, 0], middle, position);
        const shoot = (x) =>
          traceRay(world, { origin: along(center, x, 0, 1), direction: normal.map((each) => -each) });
        addDecal(world, shoot(0.3), square('#0f0', 1));
        addDecal(world, shoot(0), square('#f00', 1));

        for (let view = 0; view < 25; view++) {
          const [distance, turn, rise] = [10 ** random(-1, 3), random(0, 7), random(0.05, 1.5)];
          const eye = along(
            center,
            ...[Math.cos(turn) * Math.cos(rise), Math.sin(turn) * Math.cos(rise), Math.sin(rise)].map(
              (each) => each * distance,
            ),
          );
          const fov = view % 2 ? 1 : Math.min(1.5 / distance, 1);
          const picture = stage.draw({
            eye,
            target: center,
            up: normal,
            projection: { kind: 'perspective', fov, near: 0.01, far: Infinity },
          });
          for (let k = 0; k < 32 * 32; k += 3) {
            const [x, y] = [k % 32, k >> 5];
            const { origin, direction } = pixelRay(matrices, x + 0.5, y + 0.5);
            const offset = vec3.subtract([0, 0, 0], origin, center);
            const reach = -vec3.dot(offset, normal) / vec3.dot(direction, normal);
            vec3.scaleAndAdd(offset, offset, direction, reach);
            if (reach < 0.01 || vec3.length(offset) > 0.45) continue;
            checked++;
            if (`${pixelAt(picture, x, y)}` !== `${RED}`)
              expect.fail(`scene ${scene}, view ${view}, ${distance} m: ${pixelAt(picture, x, y)}`);
          }
        }
      }
      expect(checked).toBeGreaterThan(5000);
    },
  );

  test('it is under glass that is before it, and over glass that it is on', async () => {
    const stage = await createStage(flatView(40, 20));
    const wall = stage.add(rectangle([0, 0, 20, 20]), unlit('#000'));
    const pane = stage.add(rectangle([0, 0, 40, 20], 5), unlit('#0000ff80'));
    addDecal(stage.world, facingZ(wall, 10, -10), square('#f00', 4));
    addDecal(stage.world, { ...facingZ(pane), point: [30, -10, 5] }, square('#f00', 4));
    await stage.build();
    for (const visibility of VISIBILITY_METHODS) {
      const picture = stage.draw({ visibility });
      expectColor(pixelAt(picture, 10, 10), [127, 0, 128, 255]);
      expect(pixelAt(picture, 30, 10)).toEqual(RED);
    }
  });

  test('traces, picks, copies and the tree know nothing of it', async () => {
    const stage = await createStage({ ...flatView(20, 20), visibility: 'bsp-front' });
    const { world } = stage;
    const wall = stage.add(rectangle([0, 0, 20, 20]), unlit('#00f'));
    const tree = await stage.build();
    setDecalLimit(world, 3);
    for (let frame = 0; frame < 40; frame++) {
      if (frame < 20) addDecal(world, facingZ(wall, 10, -10), square('#f00', 4));
      renderFrame(world, 1 / 60);
      expect(getTree(world)).toBe(tree);
    }
    expect(pick(world, stage.camera, 10, 10).entity).toBe(wall);
    expect(traceRay(world, { origin: [10, -10, 5], direction: [0, 0, -1] }).entity).toBe(wall);
    cloneEntity(world, wall, { position: [0, 0, 1] });
    expect(countPixels(stage.draw(), RED)).toBe(0);
  });
});

describe('light', () => {
  /** White paint on a white surface must not show, and red paint must. */
  function expectToMatch(stage, levels) {
    const { world, camera } = stage;
    const bare = stage.draw();
    const hit = pick(world, camera, 24, 18);
    const red = addDecal(world, hit, square('#f00', 1.5));
    expect(countDifferences(stage.draw(), bare, 8)).toBeGreaterThanOrEqual(100);
    removeEntity(world, red);
    addDecal(world, hit, square('#fff', 1.5));
    expect(countDifferences(stage.draw(), bare, levels)).toBe(0);
  }

  const lightmap = paintTexture(8, 8, (x, y) => [10 * x + 40, 10 * y + 40, 60, 255], CLAMPED);
  const level = (streams, options) =>
    createScene({ nodes: [place(rectangle([-3, -3, 3, 3], 0, streams), unlit('#fff', options))] });
  const LEVELS = {
    'a lightmap': level({ lightmapUvs: [0, 0, 0, 1, 1, 1, 1, 0] }, { lightmap, lightmapIntensity: 1.5 }),
    'vertex colours': level({ colors: [0.1, 0.2, 0.3, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2, 0, 0.4, 0.1] }, { texture: SOLID }),
  };

  test.each(Object.keys(LEVELS))('paint takes %s', async (name) => {
    const stage = await createStage();
    addScene(stage.world, LEVELS[name]);
    expectToMatch(stage, 2);
  });

  test('paint takes lamps on a lightmap, even if the level gets them later', async () => {
    const stage = await createStage();
    const root = addScene(stage.world, LEVELS['a lightmap']);
    const bare = stage.draw();
    addDecal(stage.world, pick(stage.world, stage.camera, 24, 18), square('#fff', 1.5));
    addLevelLight(stage.world, root);
    addLight(stage.world, { kind: 'point', position: [0, 0, 2], range: 8, intensity: 0.5 });
    const marked = stage.draw();
    setDecalLimit(stage.world, 0);
    expect(countDifferences(marked, bare, 20)).toBeGreaterThan(500);
    expect(countDifferences(marked, stage.draw(), 4)).toBe(0);
  });

  test('paint takes lamps and shadows on a curve', async () => {
    const stage = await createStage();
    stage.add(createSphere({ radius: 2 }));
    stage.add(createBox(), undefined, { position: [3.5, 0, 5] });
    addLight(stage.world, { kind: 'directional', direction: [-1, 0, -1], castsShadow: true });
    addLight(stage.world, { kind: 'ambient', intensity: 0.2 });
    expectToMatch(stage, 4);
  });

  test("paint takes baked light, or a moving mesh's probes, and lets it go", async () => {
    const scene = await draft([floor(6), block([0.2, 2, 6], [-1.2, 1, 0])]);
    const stage = await createStage({ eye: [0, 5, 0], target: [0, 0, 0], up: [0, 0, -1], exposure: -1 });
    const model = addScene(stage.world, scene);
    expectToMatch(stage, 2);
    setBakedLight(stage.world, model, undefined);
    const marked = stage.draw();
    setDecalLimit(stage.world, 0);
    expect(countDifferences(marked, stage.draw(), 2)).toBe(0);

    setDecalLimit(stage.world, 9);
    setBakedLight(stage.world, model, scene.bakedLight);
    addMesh(stage.world, {
      geometry: createBox({ width: 6, height: 0.1, depth: 3 }),
      position: [2, 0.3, 0],
      moving: true,
    });
    expectToMatch(stage, 2);
  });

  test('a glow shows in the dark, and a stain darkens', async () => {
    const stage = await createStage(flatView(20, 10));
    const wall = stage.add(
      rectangle([0, 0, 20, 10]),
      unlit('#fff', { lightmap: paintTexture(1, 1, () => [40, 40, 40, 255]) }),
    );
    addDecal(stage.world, facingZ(wall, 5, -5), square('#c80000', 4, { alphaMode: 'add' }));
    addDecal(stage.world, facingZ(wall, 15, -5), square('#80ffff', 4, { alphaMode: 'multiply' }));
    const picture = stage.draw();
    expectColor(pixelAt(picture, 5, 5), [240, 40, 40, 255]);
    expectColor(pixelAt(picture, 15, 5), [20, 40, 40, 255]);
  });
});

describe('life', () => {
  test('it moves and hides with its mesh, and goes with it or its geometry', async () => {
    const stage = await createStage(flatView(40, 20));
    const { world } = stage;
    const wall = stage.add(rectangle([0, 0, 10, 10]), unlit('#00f'));
    renderFrame(world);
    // As a trace would, it finds the mesh where it has just been put.
    setTransform(world, wall, { position: [20, 0, 0] });
    const decal = addDecal(world, facingZ(wall, 25, -5), square('#f00', 2));
    setTransform(world, wall, { position: [0, 0, 0], scale: 2 });
    expect([countPixels(stage.draw(), RED), pixelAt(stage.draw(), 8, 8)]).toEqual([16, RED]);
    setMesh(world, wall, { visible: false });
    expect(countPixels(stage.draw(), RED)).toBe(0);
    setMesh(world, wall, { visible: true, layers: 2 });
    expect([1, 2].map((layers) => countPixels(stage.draw({ layers }), RED))).toEqual([0, 16]);
    setMesh(world, wall, { geometry: rectangle([0, 0, 9, 9]) });
    expect([countPixels(stage.draw(), RED), entityExists(world, decal)]).toEqual([0, false]);

    addDecal(world, facingZ(wall, 5, -5), square('#f00', 2));
    removeEntity(world, wall);
    stage.add(rectangle([0, 0, 10, 10]), unlit('#00f'), { layers: 2 });
    expect([countPixels(stage.draw(), RED), query(world, [getEffectComponents(world).Decal]).length]).toEqual([0, 0]);
  });

  test('it bends with a skin', async () => {
    const stage = await createStage({
      projection: { kind: 'orthographic', height: 12, near: 1, far: 20 },
      width: 120,
      height: 120,
    });
    const root = addScene(stage.world, createArm());
    renderFrame(stage.world);
    addDecal(stage.world, facingZ(findByName(stage.world, root, 'strip'), 0, 3), square('#f00', 0.6));
    playAnimation(stage.world, root, 'reach', { loop: false });
    renderFrame(stage.world, 1);
    // The elbow has gone 4 m to the right, and has three quarters of the weight at that height.
    expect(pixelAt(stage.draw(), 90, 30)).toEqual(RED);
    expect(countPixels(stage.draw(), RED)).toBe(36);
  });

  test('it fades at the end of its life, the oldest goes first, and no memory is left', async () => {
    const stage = await createStage(flatView(40, 10));
    const { world } = stage;
    const wall = stage.add(rectangle([0, 0, 40, 10]), unlit('#000'));
    const cycle = () => {
      setDecalLimit(world, 2);
      for (const x of [5, 15, 25]) addDecal(world, facingZ(wall, x, -5), square('#f00', 4, { lifetime: x, fade: 4 }));
      return [0, 12, 4, 10].map((seconds) => {
        renderFrame(world, seconds);
        return [5, 15, 25].map((x) => pixelAt(stage.draw(), x, 5)[0]);
      });
    };
    expect(cycle()).toEqual([
      [0, 255, 255],
      [0, 191, 255],
      [0, 0, 255],
      [0, 0, 0],
    ]);
    const { usedBytes } = getRendererInfo(world);
    cycle();
    expect([getRendererInfo(world).usedBytes, getAllEntities(world).length]).toEqual([usedBytes, 2]);
    addDecal(world, facingZ(wall, 5, -5));
    resetWorld(world);
    renderFrame(world);
    expect(getRendererInfo(world).usedBytes).toBeLessThan(usedBytes);
  });

  test('bad input is refused, and adds nothing', async () => {
    const stage = await createStage();
    const { world } = stage;
    const hit = facingZ(stage.add(rectangle([-1, -1, 1, 1])), 0, 0);
    for (const [place, options, message] of [
      [undefined, {}, /hit must have an entity/],
      [{ ...hit, entity: 99 }, {}, /entity 99/],
      [{ ...hit, normal: [0, 0, 0] }, {}, /hit.normal/],
      [{ ...hit, point: [NaN, 0, 0] }, {}, /hit.point/],
      [hit, { size: [1, 0] }, /decal.size/],
      [hit, { angle: 90 }, /radians/],
      [hit, { lifetime: -1 }, /decal.lifetime/],
      [hit, { alphaMode: 'opaque' }, /decal.alphaMode/],
      [hit, { texture: {} }, /texture needs/],
      [hit, { material: unlit() }, /no option "material"/],
    ])
      expect(() => addDecal(world, place, options)).toThrow(message);
    expect(() => setDecalLimit(world, -1)).toThrow(/limit must be/);
    expect(getAllEntities(world).length).toBe(2);
  });
});
