// Ember Vault: a first-person shooter. This file joins it to the page, and saves and loads it.
import { query, removeEntity } from 'bitecs';
import { addCamera, createRenderWorld, getPipeline, renderFrame, setCamera, transformSystem } from 'sightline';
import { getEffectComponents } from 'sightline/effects';
import { loadWorld, saveWorld } from 'sightline/gameplay';
import { attachInput, createViewport } from 'sightline/pixi';
import { createApp } from '../shared/app.ts';
import { addNavigation, find } from '../shared/page.ts';
import { Hud } from './hud.ts';
import { createGame, isOver, play } from './rules.ts';
import { assets, components } from './state.ts';

addNavigation('shooter');
export const app = await createApp(find('main'), { antialias: true });
const world = await createRenderWorld({ threads: 'auto' });
const projection = { kind: 'perspective', fov: 1.7, fovAxis: 'diagonal', near: 0.05, far: Infinity } as const;
const camera = addCamera(world, { projection, antialias: true, targetFrameMs: 12 });
export const [game, hud] = [createGame(world, camera), new Hud()];
app.stage.addChild(createViewport(world, camera, app), hud);
const resize = (): void => setCamera(world, camera, { width: app.screen.width, height: app.screen.height });
app.renderer.on('resize', resize);
resize();

const SLOT = 'ember-vault';
const save = (): string =>
  btoa(Array.from(saveWorld(world, { assets, components }), (byte) => String.fromCharCode(byte)).join(''));

function load(text: string | null): void {
  if (text === null) throw new Error('nothing is saved yet');
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  loadWorld(world, bytes, { assets, components });
  for (const decal of [...query(world, [getEffectComponents(world).Decal])]) removeEntity(world, decal);
}

function saveToSlot(): void {
  if (isOver(game)) throw new Error('the game is over');
  localStorage.setItem(SLOT, save());
}

const beginning = save();
const commands = [
  { name: 'Save', key: 'K', done: 'Saved.', run: saveToSlot },
  { name: 'Load', key: 'L', done: 'Loaded.', run: () => load(localStorage.getItem(SLOT)) },
  { name: 'Restart', key: 'R', done: 'Once more!', run: () => load(beginning) },
];

/** A save may be damaged, and the storage full or forbidden. The world is then as it was, so the game goes on. */
function attempt({ name, done, run }: (typeof commands)[number]): void {
  try {
    run();
    hud.note = { words: done, secondsLeft: 1.5 };
  } catch (error) {
    hud.note = { words: `${name} failed: ${(error as Error).message}`, secondsLeft: 5 };
  }
}
for (const command of commands) hud.addButton(`${command.name} (${command.key})`, () => attempt(command));

const keys = Object.fromEntries(commands.map(({ name, key }) => [name, [`Key${key}`]]));
const bindings = { ...keys, fire: ['Mouse0', 'KeyF', 'Pad7', 'TouchRightTap'], jump: ['Space', 'Pad0'] };
const input = attachInput(world, camera, app.canvas, { bindings });
const gameSystem = (): void => play(game, input.wasPressed('fire') || input.amountOf('fire') > 0.5);
getPipeline(world).splice(getPipeline(world).indexOf(transformSystem), 0, gameSystem);

export function step(seconds: number): void {
  renderFrame(world, seconds);
  for (const command of commands) if (input.wasPressed(command.name)) attempt(command);
  hud.show(game, app.screen);
}
app.ticker.add(({ deltaMS }) => step(deltaMS / 1000));
