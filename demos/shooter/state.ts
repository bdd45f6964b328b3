// All that changes in the game is in components, so a save needs nothing but the world.
import type { World } from 'bitecs';
import { createLevel } from './level.ts';
import { createKnight, GUN, POTION } from './models.ts';

/** Layers, for the masks of traces and triggers. */
export const [LEVEL, MONSTERS, PLAYER, HAND] = [1, 2, 4, 8];

export const Player: { health: number; kills: number; shotAt: number; hurtAt: number }[] = [];
export const Monster: { health: number; isAwake: boolean }[] = [];
export const Potion: { heals: number }[] = [];
export const components = { Player, Monster, Potion };

const [monster, hero] = [createKnight('#58a', '#f42'), createKnight('#fd8', '#fff')];
export const assets = { level: createLevel(), monster, hero, gun: GUN, potion: POTION };

/** The entities that are always there. A load leaves them their ids. */
export type Game = { world: World } & Record<'level' | 'exit' | 'player' | 'gun' | 'flash' | 'sparks', number>;
