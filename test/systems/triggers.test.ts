import { removeEntity } from 'bitecs';
import { renderFrame, setTransform } from 'sightline';
import { addCollider, addTrigger, teleport, traceRay } from 'sightline/gameplay';
import { expect, test } from 'vitest';
import { createField } from './bodies-support.ts';

/** A sheet 2 m square and 1 cm thick, across the way north at z = −5. */
async function createGate(options) {
  const field = await createField();
  const { world, point, Trigger } = field;
  const gate = point([0, 1, -5], { moving: true });
  addTrigger(world, gate, { size: [2, 2, 0.01], ...options });
  /** Runs a frame, and gives those that entered, are inside, and left. */
  const step = (seconds = 1 / 60) => {
    renderFrame(world, seconds);
    const { entered, inside, left } = Trigger[gate];
    return [entered, inside, left];
  };
  const ball = (position, more) => {
    const entity = point(position, { moving: true });
    addCollider(world, entity, { radius: 0.05, ...more });
    return entity;
  };
  return { ...field, gate, step, ball };
}

const NOTHING = [[], [], []];

test.each([{}, false])('a walker enters, stays and leaves, and is not stopped (collider: %o)', async (collider) => {
  const { world, walker, headFor, step } = await createGate();
  expect(traceRay(world, { origin: [0, 1, 0], direction: [0, 0, -1] })).toBeUndefined();
  const hero = walker([0, 0, 0], { speed: 1 }, collider);
  headFor(hero, 0, -20);
  expect([4.68, 0.04, 0.56, 0.04, 0.04].map(step)).toEqual([
    NOTHING,
    [[hero], [hero], []],
    [[], [hero], []],
    [[], [], [hero]],
    NOTHING,
  ]);
});

test('what goes right through in one frame enters and leaves, and what goes by does not', async () => {
  const { world, place, walker, headFor, step, ball } = await createGate();
  const [shot, set, wide] = [ball([0.5, 1, 0], { solid: false }), ball([-0.9, 1, 0]), ball([1.06, 1, 0])];
  const runner = walker([0, 0, 3], { speed: 900 });
  step();
  place(shot)[2] = place(wide)[2] = -500;
  setTransform(world, set, { position: [-0.9, 1, -500] });
  headFor(runner, 0, -20);
  expect(step()).toEqual([[shot, set, runner], [], [shot, set, runner]]);
  expect(step()).toEqual(NOTHING);
});

test('a trigger that sweeps past a body notices it, and one that keeps pace does not', async () => {
  const { gate, place, step, ball } = await createGate();
  const [still, ahead] = [ball([0, 1, -20]), ball([0, 1, -6])];
  step();
  place(gate)[2] -= 50;
  place(ahead)[2] -= 50;
  expect(step()).toEqual([[still], [], [still]]);
});

test("in a long frame, a walker's own way counts, and not the line between its ends", async () => {
  const { world, gate, point, walker, step, Controls, Trigger } = await createGate({ size: [1, 2, 1] });
  const hero = walker([3, 0, -5], { speed: 3 * Math.PI });
  const aside = point([0, 1, -8]);
  addTrigger(world, aside, { radius: 0.2 });
  step();
  // Half a circle round the gate.
  Object.assign(Controls[hero], { move: [0, 0, 1], turnRate: [Math.PI, 0, 0] });
  step(1);
  expect([Trigger[gate].entered, Trigger[aside].entered]).toEqual([[], [hero]]);
});

test('a teleport touches only what it lands in', async () => {
  const { world, walker, step, ball } = await createGate();
  const [hero, crate] = [walker([0, 0, 0]), ball([0.8, 1, 0])];
  const goTo = (z) => {
    setTransform(world, hero, { position: [0, 0, z] });
    teleport(world, crate, { position: [0.8, 1, z] });
    return step();
  };
  step();
  expect([-10, -5, 0].map(goTo)).toEqual([NOTHING, [[hero, crate], [hero, crate], []], [[], [], [hero, crate]]]);
});

test('a removed entity leaves, even if another takes its id and its place', async () => {
  const { world, step, ball } = await createGate();
  const first = ball([0, 1, -5]);
  step();
  removeEntity(world, first);
  expect(ball([0, 1, -5])).toBe(first);
  expect(step()).toEqual([[first], [first], [first]]);
  removeEntity(world, first);
  expect([step(), step()]).toEqual([[[], [], [first]], NOTHING]);
});

test('a trigger notices the layers of its mask, and never what it is part of', async () => {
  const { world, gate, step, ball, Trigger } = await createGate({ mask: 2 });
  const [plain, marked, bearer] = [1, 2, 2].map((layers) => ball([0, 1, -5], { layers }));
  setTransform(world, gate, { parent: bearer, position: [0, 0, 0] });
  expect(step()[1]).toEqual([marked]);
  Trigger[gate].mask = 1;
  expect(step()).toEqual([[plain], [plain], [marked]]);
  expect(() => addTrigger(world, gate, { layers: 1 })).toThrow(/addTrigger has no option "layers"/);
});
