// A row of rooms with potentially visible sets, like a Quake level's. The doors are on alternate sides, so no straight
// line passes through three of them, and a room can see at most two rooms each way.
import { createCylinder, createScene, createSphere, type Placement, type Scene, type SceneNode } from 'sightline';
import { createPath, samplePath } from 'sightline/gameplay';
import { box, type Exhibit, lens, PAINTS, shape, UP } from './exhibit.ts';

const ROOMS = 8;
const [LENGTH, HEIGHT, WIDTH] = [6, 3, 9];
const [DOOR_OFFSET, DOOR_WIDTH] = [2.8, 1.6];
const ROOMS_IN_SIGHT = 2;
const OUTSIDE = -1;
const WALL = '#c9c3b6';
const BALL = createSphere({ radius: 0.6, segments: 16 });
const PLINTH = createCylinder({ radius: 0.45, height: 1, segments: 12 });

/** Door k is in the wall at the start of room k. */
function sideOfDoor(door: number): number {
  return door % 2 ? 1 : -1;
}

function inRooms(rooms: number[], nodes: SceneNode[]): SceneNode[] {
  const listed = rooms.filter((room) => room >= 0 && room < ROOMS);
  for (const part of nodes.flatMap(({ parts }) => parts)) {
    const triangles = part.geometry.indices.length / 3;
    part.cells = {
      starts: Uint32Array.from({ length: triangles + 1 }, (_, k) => k * listed.length),
      cells: Uint32Array.from({ length: triangles * listed.length }, (_, k) => listed[k % listed.length]),
    };
  }
  return nodes;
}

function buildRoom(room: number): SceneNode[] {
  const middle = (room + 0.5) * LENGTH;
  const color = PAINTS[room % PAINTS.length];
  const sides = [-1, 1].flatMap((end) => {
    const [x, z] = [middle + 1.4 * end, 3 * end * sideOfDoor(room)];
    return [
      box(WALL, [middle, HEIGHT / 2, end * (WIDTH / 2 + 0.1)], [LENGTH, HEIGHT, 0.2]),
      shape(PLINTH, { color: WALL }, { position: [x, 0.5, z] }),
      shape(BALL, { color }, { position: [x, 1.6, z] }),
    ];
  });
  return inRooms([room], [box(color, [middle, -0.1, 0], [LENGTH, 0.2, WIDTH]), ...sides]);
}

function buildCrossWall(door: number): SceneNode[] {
  const gap = door === 0 || door === ROOMS ? 0 : DOOR_WIDTH / 2;
  const center = DOOR_OFFSET * sideOfDoor(door);
  const stretch = (from: number, to: number): SceneNode =>
    box(WALL, [door * LENGTH, HEIGHT / 2, (from + to) / 2], [0.2, HEIGHT, to - from]);
  return inRooms([door - 1, door], [stretch(-WIDTH / 2, center - gap), stretch(center + gap, WIDTH / 2)]);
}

/** A chain of planes: the five sides beyond which the eye is outside, and then the far wall of each room in turn. */
function createVisibleSets(): Scene['visibleSets'] {
  const rooms = [...Array(ROOMS).keys()];
  const shell = [
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, -1, 0, HEIGHT],
    [0, 0, 1, WIDTH / 2],
    [0, 0, -1, WIDTH / 2],
  ];
  const planes = [...shell, ...rooms.map((room) => [1, 0, 0, -(room + 1) * LENGTH])];
  const children = planes.map((_, k) => [
    k + 1 < planes.length ? k + 1 : OUTSIDE,
    k < shell.length ? OUTSIDE : -2 - (k - shell.length),
  ]);
  const inSightOf = (room: number): number =>
    rooms.reduce((bits, other) => bits | (Number(Math.abs(other - room) <= ROOMS_IN_SIGHT) << other), 0);
  return {
    planes: Float32Array.from(planes.flat()),
    children: Int32Array.from(children.flat()),
    cellCount: ROOMS,
    visible: Uint8Array.from(rooms, inSightOf),
  };
}

export function createRooms(): Exhibit {
  const doors = [...Array(ROOMS + 1).keys()];
  const nodes = [...doors.slice(0, ROOMS).flatMap(buildRoom), ...doors.flatMap(buildCrossWall)];
  const stops = doors.slice(0, ROOMS).map((door): Placement => {
    const [x, z] = [Math.max(door * LENGTH, 0.6), DOOR_OFFSET * sideOfDoor(door)];
    return { eye: [x, 1.6, z], target: [x + LENGTH, 1.1, 0], up: UP };
  });
  const path = createPath(stops);
  return {
    scene: createScene({ nodes, visibleSets: createVisibleSets() }),
    projection: lens(0.05, 1.1),
    controls: 'fly',
    tour: (seconds) => samplePath(path, (path.length * (1 - Math.cos(seconds / 14))) / 2),
  };
}
