import { addComponent, hasComponent, set } from 'bitecs';
import { addScene, cloneEntity, findByName, removeWithDescendants, renderFrame } from 'sightline';
import { mixAnimation, onAnimationEnd, playAnimation, seekAnimation, stopAnimation } from 'sightline/gameplay';
import { describe, expect, test } from 'vitest';
import { channel, clip, createArm, createFrontView, expectNear, run } from './gameplay-support.ts';

async function addArm() {
  const view = await createFrontView({ enabled: false });
  const root = addScene(view.world, createArm());
  const ends = [];
  const stop = onAnimationEnd(view.world, (end) => ends.push(end));
  return { ...view, root, ends, stop, joint: view.Transform[findByName(view.world, root, 'elbow')] };
}
const holdAt = (x) => clip(`at ${x}`, channel(2, 'position', 'linear', [0, 1], [x, 2, 0, x, 2, 0]));

describe('the end of a clip', () => {
  test.each([
    [{}, 3],
    [{ speed: 2 }, 7],
    [{ speed: -1 }, 3],
    [{ time: 0.5 }, 4],
    [{ speed: 0 }, 0],
    [{ loop: false }, 1],
    [{ loop: false, speed: -1 }, 1],
    [{ loop: false, time: 1 }, 1],
    [{ loop: false, speed: 0.25 }, 0],
  ])('with %j is told %d times in 3.5 s, at any frame rate', async (options, count) => {
    const { world, root, ends } = await addArm();
    for (const hertz of [2 / 7, 2, 64]) {
      playAnimation(world, root, 'reach', options);
      run(world, 3.5, hertz);
      expect(ends.splice(0)).toHaveLength(count);
    }
  });

  test('says which and when, oldest first, and again after a seek', async () => {
    const { world, root, ends, stop } = await addArm();
    const other = cloneEntity(world, root);
    playAnimation(world, root, 'reach', { loop: false, speed: 0.8 });
    playAnimation(world, other, 'bend');
    renderFrame(world, 2.5);
    expect(ends.map(({ entity, clip, loop, secondsAgo }) => [entity, clip.name, loop, secondsAgo])).toEqual([
      [other, 'bend', true, 1.5],
      [root, 'reach', false, 1.25],
      [other, 'bend', true, 0.5],
    ]);
    removeWithDescendants(world, other);
    seekAnimation(world, root, 0);
    renderFrame(world, 2);
    stop();
    seekAnimation(world, root, 0);
    renderFrame(world, 2);
    expect(ends).toHaveLength(4);
  });

  test('is told of a mixed clip and of an empty one, but not of what is fading out', async () => {
    const { world, root, ends } = await addArm();
    playAnimation(world, root, 'reach');
    playAnimation(world, root, { name: 'empty', duration: 0, channels: [] }, { fade: 5, loop: false });
    mixAnimation(world, root, 'bend', 1, { loop: false });
    run(world, 3, 2);
    stopAnimation(world, root, { fade: 1 });
    run(world, 3, 2);
    expect(ends.map(({ clip }) => clip.name)).toEqual(['empty', 'bend']);
  });

  test('may remove the model, or throw, without stopping the other listeners', async () => {
    const { world, root, ends } = await addArm();
    const other = cloneEntity(world, root);
    onAnimationEnd(world, ({ entity }) => {
      if (entity === other) throw new Error('mine');
      removeWithDescendants(world, entity);
    });
    for (const entity of [other, root]) playAnimation(world, entity, 'reach');
    expect(() => renderFrame(world, 2.5)).toThrow('mine');
    expect(ends.map(({ entity }) => entity)).toEqual([other, root, other]);
  });
});

describe('weights', () => {
  test.each([
    [[[10, 0.25]], 0.75 * 2 + 0.25 * 10],
    [
      [
        [10, 0.25],
        [20, 0.5],
      ],
      0.25 * 2 + 0.25 * 10 + 0.5 * 20,
    ],
    [
      [
        [20, 0.5],
        [10, 0.25],
      ],
      0.25 * 2 + 0.25 * 10 + 0.5 * 20,
    ],
    [
      [
        [10, 1],
        [40, 0.5],
      ],
      20,
    ],
  ])('%j give x = %d', async (weights, x) => {
    const { world, root, joint } = await addArm();
    playAnimation(world, root, 'reach');
    for (const [at, weight] of weights) mixAnimation(world, root, holdAt(at), weight);
    renderFrame(world, 0.5);
    expectNear(joint.position, [x, 2, 0]);
  });

  test('touch only what the clip names, keep its time, and at 0 put back the rest pose', async () => {
    const { world, root, joint } = await addArm();
    playAnimation(world, root, 'reach');
    mixAnimation(world, root, 'bend', 1);
    renderFrame(world, 0.5);
    mixAnimation(world, root, 'bend', 0.5);
    playAnimation(world, root, holdAt(7));
    renderFrame(world, 0.5);
    expectNear([...joint.position, ...joint.rotation], [7, 2, 0, 0, 0, Math.sin(Math.PI / 8), Math.cos(Math.PI / 8)]);
    mixAnimation(world, root, 'bend', 0);
    renderFrame(world);
    expectNear(joint.rotation, [0, 0, 0, 1]);
  });

  test('fade evenly even if asked in every frame, are copied with a model, and stop with it', async () => {
    const { world, root, joint, Animation, Transform } = await addArm();
    const held = holdAt(8);
    for (let frame = 0; frame < 3; frame++) {
      mixAnimation(world, root, held, 1, { fade: 1 });
      renderFrame(world, 0.25);
    }
    expectNear(joint.position, [6, 2, 0]);
    const copy = cloneEntity(world, root);
    stopAnimation(world, root, { fade: 1 });
    renderFrame(world, 0.5);
    expectNear([joint.position[0], Transform[findByName(world, copy, 'elbow')].position[0]], [3, 8]);
    renderFrame(world, 0.5);
    expect([joint.position[0], hasComponent(world, root, Animation)]).toEqual([0, false]);
  });

  test.each([
    [['bend', 2], /weight must be a number from 0 to 1/],
    [['nod', 1], /has no animation "nod"/],
    [['bend', 1, { fade: -1 }], /fade must be/],
    [['bend', 1, { wieght: 1 }], /no option "wieght"/],
  ])('%j is refused', async (rest, message) => {
    const { world, root, Animation } = await addArm();
    expect(() => mixAnimation(world, root, ...rest)).toThrow(message);
    expect(hasComponent(world, root, Animation)).toBe(false);
  });
});

test("bitECS's set changes a clip's speed without starting it again", async () => {
  const { world, root, joint, Animation } = await addArm();
  playAnimation(world, root, 'reach');
  renderFrame(world, 0.25);
  addComponent(world, root, set(Animation, { speed: 2 }));
  renderFrame(world, 0.25);
  expectNear(joint.position, [3, 2, 0]);
});
