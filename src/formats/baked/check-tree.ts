import { type BspTree, NO_NODE, ROOT_NODE } from '../../bsp/tree.ts';
import { checkVector, checkWhole, SightlineError } from '../../errors.ts';
import { checkLength, checkPlaces, checkRuns } from './check-arrays.ts';

/** The kernel trusts what passes this check: it follows every index, and sizes its stack by `depth`. */
export function checkTree(tree: BspTree, triangleCount: number): void {
  if (tree.triangles.length !== 9 * triangleCount) {
    throw new SightlineError(
      `the tree is over ${tree.triangles.length / 9} triangles, but the scene has ${triangleCount} static ones`,
    );
  }
  checkWhole('tree.nodeCount', tree.nodeCount, 0, 2 ** 31);
  const entries = tree.nodeCount + 1;
  const cutCount = tree.cutKeepsFront.length;
  for (const name of ['front', 'back', 'firstPiece', 'pieceCount'] as const) {
    checkLength(`tree.${name}`, tree[name], entries);
  }
  const widths = {
    origin: 3,
    triangles: 9 * triangleCount,
    planes: 4 * entries,
    bounds: 6 * entries,
    pieceBounds: 6 * tree.pieceTriangle.length,
    cutDistances: 3 * cutCount,
  };
  for (const [name, length] of Object.entries(widths)) {
    checkLength(`tree.${name}`, tree[name as keyof typeof widths], length);
    checkVector(`tree.${name}`, tree[name as keyof typeof widths], length);
  }
  checkPlaces('tree.pieceTriangle', tree.pieceTriangle, triangleCount);
  checkPlaces('tree.cutKeepsFront', tree.cutKeepsFront, 2);
  checkRuns('tree.firstCut', tree.firstCut, tree.pieceTriangle.length, cutCount);
  if (tree.front[NO_NODE] || tree.back[NO_NODE] || tree.firstPiece[NO_NODE] || tree.pieceCount[NO_NODE]) {
    throw new SightlineError('node 0 of the tree must be empty');
  }
  checkPieces(tree, checkLinks(tree));
}

/** Each node but the root must be the child of just one earlier node. Returns the depth of each. */
function checkLinks({ nodeCount, depth, front, back }: BspTree): Uint32Array {
  const depths = new Uint32Array(nodeCount + 2);
  depths[ROOT_NODE] = 1;
  let deepest = 0;
  for (let node = ROOT_NODE; node <= nodeCount; node++) {
    if (depths[node] === 0) throw new SightlineError(`node ${node} of the tree has no parent`);
    deepest = Math.max(deepest, depths[node]);
    for (const child of [front[node], back[node]]) {
      if (child === NO_NODE) continue;
      if (child <= node || child > nodeCount)
        checkWhole(`a child of node ${node} of the tree`, child, node + 1, nodeCount);
      if (depths[child] !== 0) throw new SightlineError(`node ${child} of the tree has two parents`);
      depths[child] = depths[node] + 1;
    }
  }
  if (depth !== deepest) throw new SightlineError(`tree.depth is ${depth}, but the tree is ${deepest} deep`);
  return depths;
}

/** The nodes' runs must follow each other, so that each piece is in one node. Only the nodes above can have cut it. */
function checkPieces(
  { nodeCount, firstPiece, pieceCount, pieceTriangle, firstCut }: BspTree,
  depths: Uint32Array,
): void {
  let piece = 0;
  for (let node = ROOT_NODE; node <= nodeCount; node++) {
    const end = piece + pieceCount[node];
    if (firstPiece[node] !== piece || end > pieceTriangle.length) {
      throw new SightlineError(`the pieces of node ${node} of the tree are out of place`);
    }
    for (; piece < end; piece++) {
      if (piece > firstPiece[node] && pieceTriangle[piece] <= pieceTriangle[piece - 1]) {
        throw new SightlineError(`the pieces of node ${node} of the tree are out of order`);
      }
      if (firstCut[piece + 1] - firstCut[piece] >= depths[node]) {
        throw new SightlineError(`piece ${piece} of the tree has more cuts than there are planes above it`);
      }
    }
  }
  if (piece !== pieceTriangle.length) throw new SightlineError(`piece ${piece} of the tree is in no node`);
}
