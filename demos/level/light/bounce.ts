import type { Vec3 } from 'sightline';
import { add, type Box } from '../space.ts';
import { centreOf, fillGrid, findNeighbours, type Grid, stridesOf } from './grid.ts';

/** Adds the light that falls on a surface to `sum`: red, green and blue, where 1 shows a texture as it is. */
export type Lighting = (point: Vec3, normal: Vec3, sum: Vec3) => void;

const SKY: Vec3 = [0.4, 0.57, 1];
const GROUND: Vec3 = [0.3, 0.27, 0.22];
const REFLECTANCE: Vec3 = [0.48, 0.43, 0.38];
const PASSES = 2;
const CELL = 0.5;

/** A solid side of an open cell. Its normal points up its axis if `facing` is 1, and down it if 0. */
interface Wall {
  cell: number;
  axis: number;
  facing: number;
  direct: Vec3;
}

/**
 * Light from the sky, and light that has bounced off walls, by the method of discrete ordinates: for each of eight
 * diagonal directions, one sweep through a grid hands light from each cell to the next. It costs far less than tracing
 * rays, and has no noise. A direction's number has a bit set for each axis that it runs down.
 */
export function createBounce(solids: Box[], direct: Lighting): Lighting {
  const grid = fillGrid(solids, CELL);
  const isOpen = new Uint8Array(grid.filled.length);
  for (let cell = 0; cell < isOpen.length; cell++) isOpen[cell] = grid.filled[cell] > 0.7 ? 0 : 1;
  const walls = findWalls(grid, isOpen, direct);
  const beams = Array.from({ length: 8 }, () => new Float32Array(3 * isOpen.length));
  for (let pass = 0; pass < PASSES; pass++) {
    // Those from the sky go first, so that the rest carry its first bounce.
    for (const direction of [2, 3, 6, 7, 0, 1, 4, 5]) {
      reflect(walls, beams, direction);
      sweep(grid, isOpen, direction, beams[direction]);
    }
  }
  return (point, normal, sum) => {
    const { cells, weights } = findNeighbours(grid, point, normal, CELL / 2);
    let open = 1e-6;
    for (let k = 0; k < 8; k++) open += weights[k] *= isOpen[cells[k]];
    for (let direction = 0; direction < 8; direction++) {
      const x = direction & 1 ? normal[0] : -normal[0];
      const y = direction & 2 ? normal[1] : -normal[1];
      const z = direction & 4 ? normal[2] : -normal[2];
      if (x + y + z <= 0) continue;
      const beam = beams[direction];
      for (let k = 0; k < 8; k++) {
        if (weights[k] < 1e-3) continue;
        const share = (weights[k] * (x + y + z)) / (4 * open);
        sum[0] += share * beam[3 * cells[k]];
        sum[1] += share * beam[3 * cells[k] + 1];
        sum[2] += share * beam[3 * cells[k] + 2];
      }
    }
  };
}

function findWalls(grid: Grid, isOpen: Uint8Array, lighting: Lighting): Wall[] {
  const walls: Wall[] = [];
  stridesOf(grid).forEach((stride, axis) => {
    for (let above = stride; above < isOpen.length; above++) {
      const facing = isOpen[above];
      if (facing === isOpen[above - stride]) continue;
      const wall: Wall = { cell: facing ? above : above - stride, axis, facing, direct: [0, 0, 0] };
      const normal: Vec3 = [0, 0, 0];
      normal[axis] = facing ? 1 : -1;
      lighting(add(centreOf(grid, wall.cell), normal, -0.4 * CELL), normal, wall.direct);
      walls.push(wall);
    }
  });
  return walls;
}

/** Starts a beam afresh, with the light that each wall facing its way gives off. */
function reflect(walls: Wall[], beams: Float32Array[], direction: number): void {
  const beam = beams[direction].fill(0);
  for (const { cell, axis, facing, direct } of walls) {
    if (((direction >> axis) & 1) === facing) continue;
    for (let channel = 0, at = 3 * cell; channel < 3; channel++, at++) {
      let falling = direct[channel];
      for (let other = 0; other < 8; other++) if (((other >> axis) & 1) === facing) falling += beams[other][at] / 4;
      beam[at] += (REFLECTANCE[channel] * falling) / 3;
    }
  }
}

/** Each open cell takes a third of the beam from each of the three cells behind it. Solid cells stay dark. */
function sweep(grid: Grid, isOpen: Uint8Array, direction: number, beam: Float32Array): void {
  const [width, height, depth] = grid.counts;
  const [backX, backY, backZ] = stridesOf(grid).map((stride, axis) => 3 * ((direction >> axis) & 1 ? stride : -stride));
  const beyond = direction & 2 ? SKY : GROUND;
  for (let k = 0; k < depth; k++) {
    for (let j = 0; j < height; j++) {
      const row = width * ((direction & 2 ? height - 1 - j : j) + height * (direction & 4 ? depth - 1 - k : k));
      for (let i = 0; i < width; i++) {
        const cell = row + (direction & 1 ? width - 1 - i : i);
        const at = 3 * cell;
        if (!isOpen[cell]) continue;
        if (i === 0 || j === 0 || k === 0) {
          for (let channel = 0; channel < 3; channel++) beam[at + channel] = beyond[channel];
        } else {
          beam[at] += (beam[at + backX] + beam[at + backY] + beam[at + backZ]) * (1 / 3);
          beam[at + 1] += (beam[at + 1 + backX] + beam[at + 1 + backY] + beam[at + 1 + backZ]) * (1 / 3);
          beam[at + 2] += (beam[at + 2 + backX] + beam[at + 2 + backY] + beam[at + 2 + backZ]) * (1 / 3);
        }
      }
    }
  }
}
