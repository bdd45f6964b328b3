// Runs in the game's page. It steers through `Controls`, on a clock of its own, so a busy machine plays the same game.
import { convertPoint, findByName, getComponents, renderFrame, setCamera } from 'sightline';
import * as game from '../../demos/game/main.ts';

const { app, world, camera, hero, hud } = game;
const { Transform, Controls, Camera, WalkControls } = getComponents(world);
app.ticker.stop();
setCamera(world, camera, { enabled: false, targetFrameMs: undefined, resolutionScale: 1 });

export function wait(seconds) {
  for (let frame = 0; frame < 30 * seconds; frame++) renderFrame(world, 1 / 30);
  return state();
}

export function state() {
  const { found, isWon } = game.round;
  return { found, isWon, position: [...Transform[hero.walker].position] };
}

/**
 * Runs to each [x, z] in turn, for up to six seconds each. It jumps at the start if asked, and whenever it is held up.
 */
export function runThrough(stops) {
  const wishes = Controls[hero.walker];
  for (const [x, z, leap] of stops) {
    let last = Infinity;
    for (let frame = 0; frame < 180; frame++) {
      const { position } = Transform[hero.walker];
      const left = Math.hypot(x - position[0], z - position[2]);
      if (left < 0.2 && WalkControls[hero.walker].isOnGround) break;
      const reach = Math.max(left, 0.2);
      wishes.move = [(x - position[0]) / reach, 0, (position[2] - z) / reach];
      wishes.jump = frame === 0 ? leap === 'jump' : left > 0.5 && last - left < 0.02;
      last = left;
      renderFrame(world, 1 / 30);
    }
  }
  Object.assign(wishes, { move: [0, 0, 0], jump: false });
  return state();
}

function draw() {
  Camera[camera].enabled = true;
  renderFrame(world);
  app.render();
  Camera[camera].enabled = false;
}

/** Draws a frame, and gives the place on the page of a named mesh, or of the button. */
export function locate(name) {
  draw();
  const { left, top } = app.canvas.getBoundingClientRect();
  if (name === 'again') return [left + hud.again.getGlobalPosition().x, top + hud.again.getGlobalPosition().y];
  const [x, y, z] = Transform[findByName(world, game.round.root, name)].position;
  const pixel = convertPoint(Camera[camera], [x, y + 1.3, z], 'world', 'pixel');
  return [left + pixel[0], top + pixel[1]];
}
