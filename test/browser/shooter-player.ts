// Runs in the shooter's page, on a clock of its own, so a busy machine plays the same game.
import { query } from 'bitecs';
import { getComponents, getPipeline, getView, setCamera } from 'sightline';
import { getEffectComponents } from 'sightline/effects';
import { findNodes, traceRay, walkSystem } from 'sightline/gameplay';
import { app, game, hud, step } from '../../demos/shooter/main.ts';
import { isOver } from '../../demos/shooter/rules.ts';
import { LEVEL, Monster, Player, Potion } from '../../demos/shooter/state.ts';

const { world, level, player } = game;
const { Transform, Controls, Camera, Model } = getComponents(world);
const FRAME = 1 / 30;
app.ticker.stop();

// A held button has the input write every control, so the test's own steps come after it.
let pace: number | undefined;
getPipeline(world).splice(getPipeline(world).indexOf(walkSystem), 0, () => {
  if (pace !== undefined) Controls[player].move = [0, 0, pace];
});

function tick() {
  Camera[player].enabled = false;
  step(FRAME);
}

export function draw() {
  setCamera(world, player, { enabled: true, targetFrameMs: undefined, resolutionScale: 1 });
  step(0);
  app.render();
}

/** What a load must bring back. */
export function state() {
  const round = (values) => Array.from(values, (value) => Math.round(100 * value) / 100 + 0);
  const placeOf = (entity) => round(Transform[entity].position);
  return {
    ...Player[player],
    isOver: isOver(game),
    position: placeOf(player),
    rotation: round(Transform[player].rotation),
    monsters: Array.from(query(world, [Monster]), (entity) => [...placeOf(entity), Monster[entity].health]).sort(),
    models: query(world, [Model]).length,
    potions: query(world, [Potion]).length,
    gates: findNodes(world, level, 'gate').map((gate) => placeOf(gate)[1]),
  };
}

export const countDecals = () => query(world, [getEffectComponents(world).Decal]).length;
export const readMessage = () => (hud.message.visible ? hud.message.children[1].text : '');

export function wait(seconds) {
  if (seconds === 0) step(0);
  for (let frame = 0; frame < seconds / FRAME; frame++) tick();
  return state();
}

export function aim([x, y, z]) {
  setCamera(world, player, { eye: getView(world, player).eye, target: [x, y, z] });
}

function findFoe() {
  const { eye } = getView(world, player);
  const foes = Array.from(query(world, [Monster]), (monster) => {
    const [x, y, z] = Transform[monster].position;
    const direction = [x - eye[0], y + 1.2 - eye[1], z - eye[2]];
    return { chest: [x, y + 1.2, z], direction, maxDistance: Math.hypot(...direction) };
  });
  return foes
    .filter(({ chest, ...ray }) => ray.maxDistance < 14 && !traceRay(world, { ...ray, origin: eye, mask: LEVEL }))
    .sort((a, b) => a.maxDistance - b.maxDistance)[0]?.chest;
}

/** Walks to each [x, z] in turn, for up to 20 s each. It stops to face any monster in sight, unless it is `reckless`. */
export function walk(stops, reckless = false) {
  for (const [x, z] of stops) {
    for (let frame = 0; frame < 20 / FRAME && !isOver(game); frame++) {
      const [hereX, hereY, hereZ] = Transform[player].position;
      const foe = reckless ? undefined : findFoe();
      if (!foe && Math.hypot(x - hereX, z - hereZ) < 0.2) break;
      aim(foe ?? [x, hereY, z]);
      pace = foe ? 0 : 1;
      tick();
    }
  }
  pace = undefined;
  Controls[player].move = [0, 0, 0];
  return state();
}

export function locateButton(index) {
  draw();
  const { left, top } = app.canvas.getBoundingClientRect();
  const { x, y } = hud.buttons.children[index].getGlobalPosition();
  return [left + x, top + y];
}
