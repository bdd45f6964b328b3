// The tree as a diagram. Each node has a column of its own, between its back subtree and its front one.
import type { Tree } from 'sightline';
import type { TreeWalk } from 'sightline/inspect';
import { PLANE_COLOR } from '../views/plane.ts';

/** From dimmest to brightest. Where many nodes share a spot, the brightest shows. */
export const NODE_KEY = [
  ['#3a414e', 'never reached'],
  ['#6f86d6', 'off screen'],
  ['#5fd68a', 'in view'],
  ['#ffc94d', 'way to the eye'],
] as const;
const [UNREACHED, OFF_SCREEN, IN_VIEW, TO_EYE] = NODE_KEY.keys();

const MARGIN = 12;
/** A subtree narrower than this is a column of marks, and not a tangle of lines. */
const NARROW_PIXELS = 3;

/** Arrays by node. */
export interface Layout {
  tree: Tree;
  parents: Uint32Array;
  levels: Uint32Array;
  /** The nodes, and the levels, in its subtree. */
  sizes: Uint32Array;
  heights: Uint32Array;
  columns: Uint32Array;
  /** The inverse of `columns`. A subtree is a run of this. */
  nodeInColumn: Uint32Array;
}

/** The part of a layout that is on show: one subtree, stretched over a canvas. */
export interface Diagram {
  nodes: Uint32Array;
  top: number;
  columnWidth: number;
  rowHeight: number;
  xOf(node: number): number;
  yOf(node: number): number;
}

/** A child's entity is greater than its parent's, so one pass each way does it, with no recursion. */
export function layOut(tree: Tree): Layout {
  const { front, back } = tree.BSPNode;
  const list = (): Uint32Array => new Uint32Array(tree.nodeCount + 1);
  const [parents, levels, sizes, heights, columns, nodeInColumn] = Array.from({ length: 6 }, list);
  for (let node = tree.nodeCount; node > 0; node--) {
    sizes[node] = 1 + sizes[front[node]] + sizes[back[node]];
    heights[node] = 1 + Math.max(heights[front[node]], heights[back[node]]);
  }
  // Until a node's turn comes, its entry in `columns` is where its subtree starts.
  for (let node = 1; node <= tree.nodeCount; node++) {
    columns[back[node]] = columns[node];
    columns[node] += sizes[back[node]];
    columns[front[node]] = columns[node] + 1;
    nodeInColumn[columns[node]] = node;
    parents[front[node]] = parents[back[node]] = node;
    levels[front[node]] = levels[back[node]] = levels[node] + 1;
  }
  parents[0] = 0;
  return { tree, parents, levels, sizes, heights, columns, nodeInColumn };
}

export function fitDiagram(layout: Layout, top: number, width: number, height: number): Diagram {
  const { tree, levels, sizes, heights, columns, nodeInColumn } = layout;
  const first = columns[top] - sizes[tree.BSPNode.back[top]];
  const columnWidth = (width - 2 * MARGIN) / sizes[top];
  const rowHeight = (height - 2 * MARGIN) / heights[top];
  return {
    nodes: nodeInColumn.subarray(first, first + sizes[top]),
    top,
    columnWidth,
    rowHeight,
    xOf: (node) => MARGIN + (columns[node] - first + 0.5) * columnWidth,
    yOf: (node) => MARGIN + (levels[node] - levels[top] + 0.5) * rowHeight,
  };
}

/** A place in `NODE_KEY` for each node. */
export function lightNodes({ root, nodeCount, BSPNode }: Tree, walk: TreeWalk | undefined): Uint8Array {
  if (!walk) return new Uint8Array(nodeCount + 1).fill(UNREACHED);
  const lights = walk.isVisited.map((isVisited, node) => {
    if (!isVisited) return UNREACHED;
    return walk.isInView[node] ? IN_VIEW : OFF_SCREEN;
  });
  for (let node = root; node !== 0; node = (walk.isViewerInFront[node] ? BSPNode.front : BSPNode.back)[node])
    lights[node] = TO_EYE;
  return lights;
}

/** However large the tree, no more is drawn than the canvas has room to show. */
export function drawTree(
  context: CanvasRenderingContext2D,
  { parents, sizes, levels }: Layout,
  { nodes, top, columnWidth, rowHeight, xOf, yOf }: Diagram,
  lights: Uint8Array,
): void {
  const radius = Math.min(1.2 * columnWidth, rowHeight / 3, 5);
  const paths = NODE_KEY.map(() => ({ lines: new Path2D(), marks: new Path2D() }));
  const marked = new Set<number>();
  for (const node of nodes) {
    const { lines, marks } = paths[lights[node]];
    const [x, y] = [xOf(node), yOf(node)];
    if (node !== top && lights[node] !== TO_EYE && sizes[parents[node]] * columnWidth < NARROW_PIXELS) {
      const spot = (levels[node] * 8192 + Math.round(x)) * NODE_KEY.length + lights[node];
      if (!marked.has(spot)) marks.rect(Math.round(x), y - rowHeight, 1, rowHeight);
      marked.add(spot);
      continue;
    }
    if (node !== top) {
      lines.moveTo(xOf(parents[node]), y - rowHeight);
      lines.lineTo(x, y);
    }
    if (radius < 1.2) continue;
    marks.moveTo(x + radius, y);
    marks.arc(x, y, radius, 0, 2 * Math.PI);
  }
  paths.forEach(({ lines, marks }, light) => {
    context.fillStyle = context.strokeStyle = NODE_KEY[light][0];
    context.lineWidth = light === TO_EYE ? 2 : 1;
    context.stroke(lines);
    context.fill(marks);
  });
}

export function ringNode(context: CanvasRenderingContext2D, { xOf, yOf }: Diagram, node: number): void {
  context.strokeStyle = PLANE_COLOR;
  context.lineWidth = 2;
  context.beginPath();
  context.arc(xOf(node), yOf(node), 8, 0, 2 * Math.PI);
  context.stroke();
}

export function findNearestNode({ nodes, xOf, yOf }: Diagram, x: number, y: number): number {
  const distanceTo = (node: number): number => Math.hypot(xOf(node) - x, yOf(node) - y);
  return nodes.reduce((nearest, node) => (distanceTo(node) < distanceTo(nearest) ? node : nearest));
}
