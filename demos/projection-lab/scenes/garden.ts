// The lab's own scene: a house in a garden, with plenty of edges along each axis.
import {
  type Bounds,
  createBox,
  createMaterial,
  createScene,
  createSceneNode,
  type Geometry,
  type Quat,
  type Scene,
  type SceneNode,
  type Texture,
  type Vec3,
} from 'sightline';
import { createCone, createGable, createTiles, fromFaces } from './shapes.ts';

/** The house's walls. */
export const WALLS: Bounds = { min: [-2, 0, -2], max: [2, 2.5, 2] };
/** The whole house, with its roof and chimney. */
export const HOUSE: Bounds = { min: [-2.5, 0, -2.4], max: [2.5, 4.4, 2.7] };

const BOX = createBox();
const CONE = createCone();
const LAWN_REACH = 6;

function node(
  name: string,
  geometry: Geometry,
  color: string,
  position: Vec3,
  scale: Vec3,
  texture?: Texture,
): SceneNode {
  return createSceneNode({
    name,
    position,
    scale,
    parts: [{ geometry, material: createMaterial({ color, texture }) }],
  });
}

function createRoof(): SceneNode[] {
  const slope = Math.atan2(1.5, 2);
  const slates = [-1, 1].map((side) => ({
    ...node('roof', BOX, '#d9573f', [side * 1.2, 3.2, 0], [3.1, 0.14, 4.7], createTiles(6, 8, 0.8)),
    rotation: [0, 0, -side * Math.sin(slope / 2), Math.cos(slope / 2)] as Quat,
  }));
  return [
    node('gable', createGable(), '#fbe9c6', [0, 2.5, 0], [4, 1.5, 4]),
    ...slates,
    node('chimney', BOX, '#a8604a', [1.1, 3.7, -1], [0.6, 1.4, 0.6]),
  ];
}

/** `across` is the axis that the wall faces along. */
function createWindow(position: Vec3, across: 0 | 2, size = 1): SceneNode[] {
  const slab = (side: number, depth: number): Vec3 => [side, side, side].with(across, depth) as Vec3;
  return [
    node('window frame', BOX, '#ffffff', position, slab(size, 0.12)),
    node('window', BOX, '#63aee0', position, slab(0.82 * size, 0.16), createTiles(2, 2, 0.55)),
  ];
}

export function createHouse(): Scene {
  const nodes = [
    ...createRoof(),
    node('walls', BOX, '#fbe9c6', [0, 1.25, 0], [4, 2.5, 4], createTiles(8, 5, 0.88)),
    node('door', BOX, '#2f6f8f', [-0.9, 1.05, 2], [0.9, 1.8, 0.14]),
    node('step', BOX, '#c9c4b8', [-0.9, 0.08, 2.35], [1.4, 0.16, 0.7]),
    ...createWindow([0.9, 1.45, 2], 2),
    ...createWindow([0, 3.05, 2], 2, 0.6),
    ...createWindow([0, 1.45, -2], 2),
    ...[-2, 2].flatMap((x) => [-0.95, 0.95].flatMap((z) => createWindow([x, 1.45, z], 0))),
  ];
  return createScene({ nodes });
}

function createTree([x, z, height]: number[]): SceneNode[] {
  return [
    node('trunk', BOX, '#86593a', [x, 0.35, z], [0.26, 0.7, 0.26]),
    node('tree', CONE, '#2f8f5b', [x, 0.6, z], [0.6 * height, 0.65 * height, 0.6 * height]),
    node('tree top', CONE, '#3fa66a', [x, 0.6 + 0.36 * height, z], [0.44 * height, 0.55 * height, 0.44 * height]),
  ];
}

/** The squares are geometry, not texture, so that they show how a projection bends the ground. */
function createLawn(): SceneNode[] {
  const squares: Vec3[][][] = [[], []];
  for (let x = -LAWN_REACH; x < LAWN_REACH; x++) {
    for (let z = -LAWN_REACH; z < LAWN_REACH; z++) {
      squares[(x + z) & 1].push([
        [x, 0, z],
        [x, 0, z + 1],
        [x + 1, 0, z + 1],
        [x + 1, 0, z],
      ]);
    }
  }
  return [
    ...['#9ccf72', '#8cc463'].map((color, k) => node('lawn', fromFaces(squares[k]), color, [0, 0, 0], [1, 1, 1])),
    node('soil', BOX, '#9b7653', [0, -0.18, 0], [2 * LAWN_REACH, 0.3, 2 * LAWN_REACH]),
    node('path', BOX, '#e3dccb', [-0.9, 0.02, 4.35], [1.1, 0.04, 3.3], createTiles(2, 6, 0.75)),
  ];
}

function createFence(): SceneNode[] {
  const posts = [-5.5, -4.5, -3.5, -2.5, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5];
  return [
    ...posts.map((x) => node('post', BOX, '#ffffff', [x, 0.35, 5.6], [0.14, 0.7, 0.14])),
    node('rail', BOX, '#ffffff', [-4, 0.5, 5.6], [3, 0.1, 0.06]),
    node('rail', BOX, '#ffffff', [3, 0.5, 5.6], [5, 0.1, 0.06]),
  ];
}

/** What stands round the house. */
export function createGarden(): Scene {
  const trees = [
    [-4.6, -4.4, 3.8],
    [-4.9, -0.6, 2.8],
    [-4.9, 4.2, 2],
    [0.4, -4.8, 3.2],
    [5.2, -5.1, 2.4],
    [5.3, -2.7, 1.9],
  ];
  return createScene({ nodes: [...trees.flatMap(createTree), ...createLawn(), ...createFence()] });
}
