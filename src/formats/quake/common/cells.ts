import { vec3 } from 'gl-matrix';
import { SightlineError } from '../../../errors.ts';
import { findCell, type VisibleSets } from '../../../scene/visible-sets.ts';
import type { LoadContext } from '../../context.ts';
import { METRES_PER_UNIT, toSceneDirection, toScenePoint } from './axes.ts';
import type { Lump } from './lumps.ts';

/** The table of who sees whom grows with the square of this. */
const MOST_CELLS = 32_768;
/** A face that touches more nodes or cells than this is simply always drawn. */
const MOST_STEPS = 1024;
/** A face this near to a plane, in metres, counts as on both sides of it. */
const SLACK = 0.01;

/** How to read a level's tree and its visibility data. */
export interface LevelTree {
  /** Each node starts with the number of its plane, and each plane with its normal and distance. */
  nodes: Lump;
  planes: Lump;
  root: number;
  /** A node's front (0) or back (1) child: another node, or −1 − n for leaf n. */
  childOf(node: number, side: number): number;
  /** −1 for a leaf that is solid or outside the level. */
  cellOf(leaf: number): number;
  cellCount: number;
  /** Fills in the bits of the cells that a cell sees. */
  readRow(cell: number, row: Uint8Array): void;
}

export function readVisibleSets(tree: LevelTree, context: LoadContext): VisibleSets | undefined {
  const { cellCount } = tree;
  if (cellCount <= 0 || tree.nodes.count === 0) return undefined;
  if (cellCount > MOST_CELLS) {
    context.warn(`the visibility data is not used: it has ${cellCount} cells, and the limit is ${MOST_CELLS}`);
    return undefined;
  }
  const planes: number[] = [];
  const children: number[] = [];
  // Nodes are numbered anew as they are met, which puts each child after its parent.
  const met = new Set([tree.root]);
  for (const node of met) {
    const plane = tree.planes.plane(tree.nodes.int(node));
    planes.push(...toSceneDirection(plane), -plane[3] * METRES_PER_UNIT);
    for (const child of [tree.childOf(node, 0), tree.childOf(node, 1)]) {
      if (met.has(child)) throw new SightlineError(`the level's tree reaches node ${child} twice`);
      const cell = child < 0 ? tree.cellOf(-1 - child) : -1;
      children.push(child >= 0 ? met.add(child).size - 1 : cell >= 0 && cell < cellCount ? -2 - cell : -1);
    }
  }
  const rowSize = Math.ceil(cellCount / 8);
  const visible = new Uint8Array(cellCount * rowSize);
  for (let cell = 0; cell < cellCount; cell++) {
    tree.readRow(cell, visible.subarray(cell * rowSize, (cell + 1) * rowSize));
    visible[cell * rowSize + (cell >> 3)] |= 1 << (cell & 7);
  }
  return { planes: Float32Array.from(planes), children: Int32Array.from(children), cellCount, visible };
}

export function cellSees({ visible, cellCount }: VisibleSets, from: number, to: number): boolean {
  return (visible[from * Math.ceil(cellCount / 8) + (to >> 3)] & (1 << (to & 7))) !== 0;
}

/** The cells just in front of a clockwise triangle in Quake's coordinates, and just behind it. Solid is −1. */
export function findCellsBeside(sets: VisibleSets, [a, b, c]: number[][]): number[] {
  const normal = vec3.normalize([], vec3.cross([], vec3.subtract([], c, a), vec3.subtract([], b, a)));
  return [0.1, -0.1].map((step) =>
    findCell(sets, ...toScenePoint(a.map((_, axis) => (a[axis] + b[axis] + c[axis]) / 3 + step * normal[axis]))),
  );
}

/**
 * A grate or a pane that was compiled as a solid wall shows what the visible sets leave out. Nothing records what that
 * is, so each cell that can see one of the cells `beside` it is made to see everything.
 */
export function openSightFrom(sets: VisibleSets, beside: number[]): void {
  const rowSize = Math.ceil(sets.cellCount / 8);
  for (let cell = 0; cell < sets.cellCount; cell++) {
    if (beside.some((other) => cellSees(sets, cell, other)))
      sets.visible.fill(255, cell * rowSize, (cell + 1) * rowSize);
  }
}

/**
 * The cells that a flat, convex polygon touches, found by cutting it up along the tree. Its corners are in Quake's
 * coordinates. The answer errs towards more cells, and is empty (always drawn) if there are too many to list.
 */
export function findTouchedCells({ planes, children }: VisibleSets, corners: number[][]): number[] {
  const cells: number[] = [];
  const nodes = [0];
  const pieces: number[][][] = [corners.map(toScenePoint)];
  for (let steps = 0, piece = pieces.pop(); piece; piece = pieces.pop()) {
    let node = nodes.pop() as number;
    for (; node >= 0; steps++) {
      if (steps > MOST_STEPS) return [];
      let lowest = Infinity;
      let highest = -Infinity;
      for (let k = 0; k < piece.length; k++) {
        const height = heightAbove(planes, node, piece[k]);
        lowest = Math.min(lowest, height);
        highest = Math.max(highest, height);
      }
      // Most planes miss the piece, which then goes on whole.
      if (lowest <= SLACK && highest >= -SLACK) {
        nodes.push(children[2 * node]);
        pieces.push(keepSide(piece, planes, node, 1));
        piece = keepSide(piece, planes, node, -1);
      }
      node = children[2 * node + (lowest > SLACK ? 0 : 1)];
    }
    if (node < -1 && !cells.includes(-2 - node)) cells.push(-2 - node);
  }
  return cells;
}

function heightAbove(planes: Float32Array, node: number, point: number[]): number {
  const at = 4 * node;
  return planes[at] * point[0] + planes[at + 1] * point[1] + planes[at + 2] * point[2] + planes[at + 3];
}

/** What lies in front of a node's plane (`sign` 1) or behind it (−1), and a little more. */
function keepSide(piece: number[][], planes: Float32Array, node: number, sign: number): number[][] {
  const kept: number[][] = [];
  for (let k = 0; k < piece.length; k++) {
    const next = piece[(k + 1) % piece.length];
    const here = sign * heightAbove(planes, node, piece[k]) + SLACK;
    const there = sign * heightAbove(planes, node, next) + SLACK;
    if (here >= 0) kept.push(piece[k]);
    if (here * there < 0) kept.push(vec3.lerp([0, 0, 0], piece[k], next, here / (here - there)) as number[]);
  }
  return kept;
}
