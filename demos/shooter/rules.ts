// Furnishes the level from its nodes, and runs the game. The player is a camera that walks.
import { addComponent, hasComponent, query, removeComponent, type World } from 'bitecs';
import { addLight, addScene, getComponents, removeWithDescendants, setAppearance, setTransform } from 'sightline';
import { addEmitter, type EmitterOptions, setFrontLayers } from 'sightline/effects';
import {
  addCollider,
  addFollowControls,
  addLevelLight,
  addTrigger,
  addWalkControls,
  findNodes,
  getNode,
  playAnimation,
} from 'sightline/gameplay';
import { handleGun } from './gun.ts';
import { addMonsters, steerMonsters } from './monsters.ts';
import { assets, type Game, HAND, LEVEL, PLAYER, Player, Potion } from './state.ts';

const EYE_HEIGHT = 1.6;
const SPARKS: EmitterOptions = { speed: [1, 6], spread: 1.2, gravity: 9, sizes: [0.06, 0], alphaMode: 'add' };
const FLAME: EmitterOptions = { rate: 40, spread: 0.2, radius: 0.2, sizes: [0.45, 0.3, 0], alphaMode: 'add' };

function addFiresAndPotions(world: World, level: number): void {
  for (const parent of findNodes(world, level, 'fire')) {
    const [r, g, b] = (getNode(world, parent)?.properties.color ?? []) as number[];
    addEmitter(world, { ...FLAME, parent, position: [0, 1.25, 0], colors: [[r, g, b, 0.6]] });
  }
  for (const parent of findNodes(world, level, 'potion')) {
    const potion = addScene(world, assets.potion, { parent, solid: false });
    playAnimation(world, potion, 'hover', { onDemand: true });
    addTrigger(world, potion, { radius: 0.8, mask: PLAYER });
    addComponent(world, potion, Potion);
    Potion[potion] = { heals: Number(getNode(world, parent)?.properties.heals) };
  }
}

export function createGame(world: World, player: number): Game {
  const level = addScene(world, assets.level);
  addLevelLight(world, level);
  addFiresAndPotions(world, level);
  const [start, exit] = ['start', 'exit'].flatMap((classname) => findNodes(world, level, classname));
  addTrigger(world, exit, { size: [1.2, 4, 1.2], mask: PLAYER });
  addEmitter(world, { ...FLAME, parent: exit, rate: 120, lifetime: 4, radius: 0.8, sizes: [0.1, 0], colors: ['#cfe'] });

  const [x, y, z] = getComponents(world).Transform[start].position;
  setTransform(world, player, { position: [x, y + EYE_HEIGHT, z] });
  addWalkControls(world, player, { speed: 5, boost: 1.5, eyeHeight: EYE_HEIGHT });
  addCollider(world, player, { layers: PLAYER });
  addComponent(world, player, Player);
  Player[player] = { health: 100, kills: 0, shotAt: -1, hurtAt: -1 };

  setFrontLayers(world, player, HAND);
  const gun = addScene(world, assets.gun, { parent: player, position: [0.2, -0.17, -0.4], layers: HAND, solid: false });
  const flash = addLight(world, { kind: 'point', parent: gun, position: [0, 0.2, -0.2], color: '#fc8', range: 11 });
  const sparks = addEmitter(world, { ...SPARKS, colors: ['#ffc', '#f80', '#f20'] });
  const game = { world, level, exit, player, gun, flash, sparks };
  addMonsters(game);
  return game;
}

/** The camera leaves the player's body, and looks at it from a boom. It then no longer walks. */
function finish({ world, player, gun }: Game, clip: 'cheer' | 'die'): void {
  const [x, y, z] = getComponents(world).Transform[player].position;
  const target = addScene(world, assets.hero, { name: 'hero', position: [x, y - EYE_HEIGHT, z] });
  setTransform(world, target, { rotation: [0, 1, 0, 0] });
  addWalkControls(world, target); // So that it falls, if the end came in a jump.
  playAnimation(world, target, clip, { loop: clip === 'cheer' });
  setAppearance(world, gun, { visible: false });
  removeComponent(world, player, getComponents(world).Collider);
  addFollowControls(world, player, { target, yaw: 3, pitch: -0.45, offset: [0, 1.2, 0], mask: LEVEL });
}

export const isOver = ({ world, player }: Game): boolean => !hasComponent(world, player, getComponents(world).Collider);

export function play(game: Game, isFiring: boolean): void {
  const { world, player, exit } = game;
  const { Trigger } = getComponents(world);
  steerMonsters(game, !isOver(game));
  handleGun(game, isFiring && !isOver(game));
  if (isOver(game)) return;
  for (const potion of [...query(world, [Potion])]) {
    if (Player[player].health === 100 || !Trigger[potion].inside.includes(player)) continue;
    Player[player].health = Math.min(Player[player].health + Potion[potion].heals, 100);
    removeWithDescendants(world, potion);
  }
  if (Player[player].health <= 0) finish(game, 'die');
  else if (Trigger[exit].entered.includes(player)) finish(game, 'cheer');
}
