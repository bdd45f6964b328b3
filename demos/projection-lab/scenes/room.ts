// A tiled room round the model, open towards +Z, where the screen is.
import type { World } from 'bitecs';
import {
  addMesh,
  addTransform,
  createBox,
  createMaterial,
  createSphere,
  type ScreenCorners,
  type Vec3,
} from 'sightline';
import { LAYER } from '../stage/theme.ts';
import { createTiles } from './shapes.ts';

const [WIDTH, HEIGHT, DEPTH] = [14, 10.5, 16];
const FRONT = 6.5;

/** The room's open side, when its floor is at that height. */
export function screenAt(floor: number): ScreenCorners & { center: Vec3; topRight: Vec3 } {
  return {
    bottomLeft: [-WIDTH / 2, floor, FRONT],
    bottomRight: [WIDTH / 2, floor, FRONT],
    topLeft: [-WIDTH / 2, floor + HEIGHT, FRONT],
    topRight: [WIDTH / 2, floor + HEIGHT, FRONT],
    center: [0, floor + HEIGHT / 2, FRONT],
  };
}

/** The last one is in front of the screen, and seems to float out of the page. */
const BALLOONS: [Vec3, string][] = [
  [[1.5, 8.3, -5], '#f0b35a'],
  [[-3.5, 8, 1], '#63aee0'],
  [[3.6, 6.8, 8.5], '#e8590c'],
];

/** Gives the room's root, which lies on its floor. */
export function addRoom(world: World): number {
  const parent = addTransform(world);
  const layers = LAYER.room;
  const texture = createTiles(8, 8, 0.72);
  // Only the inside of the box is drawn, so its nearest wall is always open.
  addMesh(world, {
    geometry: createBox({ width: WIDTH, height: HEIGHT, depth: DEPTH }),
    material: createMaterial({ color: '#fff6e8', texture, cull: 'front' }),
    position: [0, HEIGHT / 2, FRONT - DEPTH / 2],
    parent,
    layers,
  });
  const geometry = createSphere({ radius: 0.7 });
  for (const [position, color] of BALLOONS)
    addMesh(world, { geometry, material: createMaterial({ color }), position, parent, layers });
  return parent;
}
