import { removeComponent, removeEntity } from 'bitecs';
import * as sightline from 'sightline';
import { addScene, findByName, renderFrame } from 'sightline';
import { playAnimation, seekAnimation, stopAnimation, traceRay } from 'sightline/gameplay';
import { describe, expect, test, vi } from 'vitest';
import { rendererOf } from '../../components/renderer.ts';
import { channel, clip, createArm, createFrontView, expectNear, run } from './gameplay-support.ts';

const PIXEL = 0.11;

async function addArm(options, fields) {
  const view = await createFrontView(options);
  const scene = createArm(fields);
  const root = addScene(view.world, scene);
  const elbow = findByName(view.world, root, 'elbow');
  return { ...view, scene, root, elbow, joint: view.Transform[elbow] };
}

describe('keyframes', () => {
  const aboutZ = (degrees) => [0, 0, Math.sin((degrees * Math.PI) / 360), Math.cos((degrees * Math.PI) / 360)];
  // Tangent in, value and tangent out. A quarter of the way, Hermite's weights are 27/32, 9/64, 5/32 and −3/64, so
  // over two seconds x = 27/32 × 1 + 9/64 × 2 × 8 + 5/32 × 5 − 3/64 × 2 × (−16) = 5.375.
  const curve = [99, 0, 0, 1, 0, 0, 8, 0, 0, -16, 0, 0, 5, 0, 0, 99, 0, 0];
  test.each([
    ['position', 'step', [1, 0, 0, 5, 0, 0], 2.99, [1, 0, 0]],
    ['position', 'step', [1, 0, 0, 5, 0, 0], 3, [5, 0, 0]],
    ['scale', 'linear', [1, 1, 1, 5, 1, 3], 1.5, [2, 1, 1.5]],
    ['position', 'linear', [1, 0, 0, 5, 0, 0], 0.2, [1, 0, 0]],
    ['position', 'cubic', curve, 1.5, [5.375, 0, 0]],
    ['position', 'cubic', curve, 0, [1, 0, 0]],
    ['position', 'cubic', curve, 3, [5, 0, 0]],
    ['rotation', 'linear', [...aboutZ(0), ...aboutZ(160)], 1.5, aboutZ(40)],
    ['rotation', 'linear', [...aboutZ(0), ...aboutZ(280)], 1.5, aboutZ(-20)],
    ['rotation', 'cubic', [aboutZ(0), aboutZ(90)].flatMap((q) => [0, 0, 0, 0, ...q, 0, 0, 0, 0]), 2, aboutZ(45)],
  ])('%s, %s, case %#', async (property, interpolation, values, time, expected) => {
    const { world, root, joint } = await addArm();
    playAnimation(world, root, clip('', channel(2, property, interpolation, [1, 3], values)), { time, loop: false });
    renderFrame(world);
    expectNear(joint[property], expected);
  });
});

describe('playing', () => {
  test.each([
    [{}, 1],
    [{ loop: false }, 4],
    [{ speed: 2 }, 2],
    [{ speed: -1 }, 3],
    [{ speed: -1, loop: false }, 0],
  ])('%j is at x = %d after 1.25 s, at any frame rate', async (options, x) => {
    const { world, root, joint } = await addArm({ enabled: false });
    for (const hertz of [4, 32, 144]) {
      playAnimation(world, root, 'reach', options);
      run(world, 1.25, hertz);
      expectNear(joint.position, [x, 2, 0]);
    }
  });

  test('a cross-fade mixes both clips as they play, and can itself be faded from', async () => {
    const { world, root, joint, Animation } = await addArm({ enabled: false });
    playAnimation(world, root, 'reach', { loop: false });
    run(world, 0.25);
    playAnimation(world, root, clip('', channel(2, 'position', 'step', [0], [0, 10, 0])), { fade: 1 });
    run(world, 0.25);
    expectNear(joint.position, [0.75 * 2, 0.75 * 2 + 0.25 * 10, 0]);
    stopAnimation(world, root, { fade: 0.5 });
    run(world, 0.25);
    expectNear(joint.position, [(0.5 * 3) / 2, (6 + 2) / 2, 0]);
    run(world, 0.3);
    expect(joint.position).toEqual([0, 2, 0]);
    expect(Animation[root]).toBeUndefined();
  });

  test('what the last clip moved goes back to rest, and removing the component freezes the pose', async () => {
    const { world, root, joint, Animation } = await addArm({ enabled: false });
    playAnimation(world, root, 'reach');
    run(world, 0.5);
    playAnimation(world, root, 2);
    run(world, 0.5);
    expect(joint.position).toEqual([0, 2, 0]);
    removeComponent(world, root, Animation);
    run(world, 0.2);
    expectNear(joint.rotation, [0, 0, Math.sin(Math.PI / 8), Math.cos(Math.PI / 8)]);
  });

  test.each([
    ['wave', {}, /no animation "wave"; it has "reach", "lean", "bend"/],
    [3, {}, /no animation 3/],
    [0, { speed: Number.NaN }, /speed/],
    [0, { fade: -1 }, /fade/],
    [clip('', channel(9, 'scale', 'step', [0], [1, 1, 1])), {}, /channels\[0\].node/],
    [clip('', channel(1, 'rotation', 'step', [0], [1, 1, 1])), {}, /values must be a list of 4/],
    [clip('', channel(0, 'morphWeights', 'step', [1, 0], [1, 1])), {}, /times/],
  ])('a bad request is refused, and the last clip plays on: case %#', async (which, options, message) => {
    const { world, root, Animation } = await addArm();
    playAnimation(world, root, 'lean');
    expect(() => playAnimation(world, root, which, options)).toThrow(message);
    expect(Animation[root].clip.name).toBe('lean');
  });
});

describe('skins and morphs', () => {
  test.each(sightline.VISIBILITY_METHODS)(
    'each vertex follows its joints by their weights, in %s',
    async (visibility) => {
      const { world, root, spanAt } = await addArm({ visibility });
      playAnimation(world, root, 'reach');
      renderFrame(world, 0.5);
      expectNear(spanAt(4), [1.5, 2.5], PIXEL);
      expectNear(spanAt(2), [0.5, 1.5], PIXEL);
    },
  );

  test('a joint turns its vertices about itself, and picks and traces meet them there', async () => {
    const { world, camera, root } = await addArm();
    playAnimation(world, root, 'bend', { loop: false });
    renderFrame(world, 1);
    // The top edge has gone from y = 4 to x = −2.
    expectNear(sightline.pick(world, camera, 81, 80).point, [-1.9, 2, 0], 1e-5);
    expect(sightline.pick(world, camera, 79, 80)).toBeUndefined();
    const rayAt = (x, y) => traceRay(world, { origin: [x, y, 5], direction: [0, 0, -1] })?.distance;
    expect([rayAt(-1.9, 2), rayAt(0, 3.5)]).toEqual([5, undefined]);
  });

  test('morphs come before the skin, and a default weight shows and is measured with nothing playing', async () => {
    const { world, root, scene, elbow, spanAt } = await addArm({}, { morphWeights: [0.5] });
    renderFrame(world);
    expectNear(spanAt(4), [0.5, 1.5], PIXEL);
    scene.nodes[2].position[1] = 3;
    expect(sightline.measureScene(scene).bounds).toEqual({ min: [-0.5, 0, 0], max: [1.5, 5, 0] });
    playAnimation(world, root, 'lean');
    seekAnimation(world, root, 1);
    sightline.setTransform(world, elbow, { scale: [2, 1, 1] });
    renderFrame(world);
    expectNear(spanAt(4), [3, 5], PIXEL + 0.05);
    stopAnimation(world, root);
    renderFrame(world);
    expectNear(spanAt(4), [1, 3], PIXEL);
  });

  test('culling follows the pose', async () => {
    const { world, camera, root, spanAt, Camera } = await addArm();
    sightline.setTransform(world, root, { position: [-50, 0, 0] });
    playAnimation(world, root, clip('', channel(1, 'position', 'linear', [0, 1], [0, 0, 0, 100, 0, 0])));
    renderFrame(world, 0.5);
    expectNear(spanAt(3), [-0.5, 0.5], PIXEL);
    sightline.setTransform(world, root, { position: [0, 0, 0] });
    renderFrame(world);
    expect(Camera[camera].counters).toMatchObject({ meshesDrawn: 0 });
  });

  test('vertices are bent only when the pose changes', async () => {
    const { world, root } = await addArm();
    const { rasterizer } = rendererOf(world);
    const deform = vi.fn(rasterizer.kernel.deform);
    rasterizer.kernel = { ...rasterizer.kernel, deform };
    sightline.setTransform(world, root, { position: [1234.5, 6, 7], rotation: [1, 2, 3, 4] });
    run(world, 0.1);
    expect(deform).toHaveBeenCalledTimes(0);
    playAnimation(world, root, 'reach', { loop: false });
    run(world, 2, 4);
    expect(deform).toHaveBeenCalledTimes(4);
  });

  test('a joint that the skin lacks is refused, wherever it comes from', async () => {
    const { world, root, scene, spanAt } = await addArm();
    const { geometry } = scene.nodes[0].parts[0];
    const message = /joints\[5\] is 2, but the skin has 2 joints/;
    geometry.joints[5] = 2;
    expect(() => addScene(world, scene)).toThrow(message);
    expect(() => sightline.updateGeometry(world, geometry)).toThrow(message);
    renderFrame(world);
    expectNear(spanAt(4), [-0.5, 0.5], PIXEL);
    sightline.setMesh(world, findByName(world, root, 'strip'), { geometry: { ...geometry } });
    expect(() => renderFrame(world)).toThrow(message);
    scene.nodes[0].skin.joints[1] = 3;
    expect(() => addScene(world, scene)).toThrow(/skin.joints/);
  });

  test('a removed joint stays on its parent, and what takes its id is left alone', async () => {
    const { world, root, elbow, spanAt, Transform } = await addArm();
    playAnimation(world, root, 'reach');
    renderFrame(world, 0.5);
    removeEntity(world, elbow);
    expect(sightline.addTransform(world, { position: [7, 7, 7] })).toBe(elbow);
    sightline.setTransform(world, root, { position: [-5, 0, 0] });
    playAnimation(world, root, 'reach');
    renderFrame(world, 0.25);
    expect(Transform[elbow].position).toEqual([7, 7, 7]);
    expectNear(spanAt(4), [-3.5, -2.5], PIXEL);
    removeEntity(world, findByName(world, root, 'strip'));
    sightline.addMesh(world, {
      geometry: sightline.createBox(),
      material: sightline.createMaterial({ shading: 'unlit' }),
    });
    playAnimation(world, root, 'lean');
    renderFrame(world, 0.5);
    expectNear(spanAt(0), [-0.5, 0.5], PIXEL);
  });
});

describe('cloneEntity', () => {
  test('a model’s copy shares geometry, takes up the animation, and then goes its own way', async () => {
    const { world, root, spanAt, Mesh } = await addArm();
    playAnimation(world, root, 'reach');
    renderFrame(world, 0.25);
    const copy = sightline.cloneEntity(world, root, { position: [0, -6, 0] });
    const [a, b] = [root, copy].map((each) => Mesh[findByName(world, each, 'strip')]);
    expect(a.geometry).toBe(b.geometry);
    stopAnimation(world, root);
    renderFrame(world, 0.5);
    expectNear(spanAt(4), [-0.5, 0.5], PIXEL);
    sightline.removeWithDescendants(world, root);
    renderFrame(world);
    expectNear(spanAt(-2), [2.5, 3.5], PIXEL);
  });

  test('a model without a joint, and a bent mesh without its model, keep their pose', async () => {
    const { world, root, elbow, spanAt } = await addArm();
    playAnimation(world, root, 'reach');
    renderFrame(world, 0.5);
    removeEntity(world, elbow);
    sightline.cloneEntity(world, root, { position: [0, 5, 0] });
    sightline.cloneEntity(world, findByName(world, root, 'strip'), { position: [0, -6, 0] });
    renderFrame(world, 0.25);
    for (const top of [9, -2]) expectNear(spanAt(top), [1.5, 2.5], PIXEL);
  });

  test('meshes and lights are copied with their settings, and a refusal adds nothing', async () => {
    const { world, Transform, Mesh, Light } = await createFrontView();
    const parent = sightline.addTransform(world);
    const lamp = sightline.addMesh(world, { geometry: sightline.createBox(), parent, tint: 0xff0000, solid: false });
    const bulb = sightline.addLight(world, { kind: 'point', range: 3, parent: lamp, position: [0, 1, 0] });
    expect(() => sightline.cloneEntity(world, lamp, { parent: 99 })).toThrow(/99/);
    const [copy, copiedBulb] = sightline.listDescendants(world, sightline.cloneEntity(world, lamp));
    expect(sightline.listDescendants(world, parent)).toEqual([parent, lamp, bulb, copy, copiedBulb]);
    expect(Mesh[copy]).toMatchObject({ tint: [1, 0, 0, 1], solid: false });
    Light[bulb].color[0] = Transform[bulb].position[1] = 0;
    expect(Light[copiedBulb]).toMatchObject({ range: 3, color: [1, 1, 1, 1] });
    expect(Transform[copiedBulb].position).toEqual([0, 1, 0]);
  });
});
