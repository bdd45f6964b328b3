// The panel round the drawing of the tree: choosing a node, zooming in on it, and saying what it is.
import type { Tree } from 'sightline';
import type { TreeWalk } from 'sightline/inspect';
import { find } from '../../shared/page.ts';
import {
  type Diagram,
  drawTree,
  findNearestNode,
  fitDiagram,
  type Layout,
  layOut,
  lightNodes,
  NODE_KEY,
  ringNode,
} from './tree-drawing.ts';
import { addLegendEntry, contextOf, formatCount } from './widgets.ts';

function describeTree({ triangleCount, pieceCount, nodeCount, depth }: Tree, walk?: TreeWalk): string {
  const [triangles, pieces, nodes] = [triangleCount, pieceCount, nodeCount].map(formatCount);
  const visited = walk?.isVisited.reduce((sum, flag) => sum + flag, 0);
  const use = visited === undefined ? 'Neither method uses it.' : `This frame visited ${formatCount(visited)}.`;
  return `${triangles} triangles became ${pieces} pieces in ${nodes} nodes, ${depth} deep. ${use} Click a node to see its plane.`;
}

function describeNode({ tree: { BSPNode }, sizes }: Layout, node: number, walk?: TreeWalk): string {
  const [behind, inFront] = [BSPNode.back, BSPNode.front].map((side) => formatCount(sizes[side[node]]));
  const order = walk?.isViewerInFront[node]
    ? 'The eye is in front, so nothing behind can hide anything in front.'
    : 'The eye is behind, so nothing in front can hide anything behind.';
  const holds = `Pieces in its plane: ${formatCount(BSPNode.pieceCount[node])}. Nodes behind: ${behind}; in front: ${inFront}.`;
  return `Node ${node}. ${holds} ${walk ? order : ''}`;
}

/** Returns the function that draws it. */
export function createTreePanel(
  choose: (node: number) => void,
): (tree?: Tree, walk?: TreeWalk, chosen?: number) => void {
  const canvas = find<HTMLCanvasElement>('#tree canvas');
  const text = find('#tree p');
  for (const entry of NODE_KEY.toReversed()) addLegendEntry(find('#tree .legend'), entry);
  let layout: Layout | undefined;
  let diagram: Diagram | undefined;
  let top = 0;

  canvas.onclick = ({ offsetX, offsetY }) => diagram && choose(findNearestNode(diagram, offsetX, offsetY));

  /** A button with nowhere to go is greyed out. */
  function offer(name: string, node: number | undefined, newTop = top): HTMLButtonElement {
    const button = find<HTMLButtonElement>(`#tree button[value=${name}]`);
    button.disabled = node === undefined;
    button.onclick = (): void => {
      top = newTop;
      choose(node ?? 0);
    };
    return button;
  }

  function offerMoves(chosen: number): void {
    const { root = 0, BSPNode } = layout?.tree ?? {};
    const above = (chosen ? layout?.parents[chosen] : root) || undefined;
    offer('up', above, chosen === top ? above : top).textContent = chosen ? 'Up' : 'Root';
    for (const side of ['back', 'front'] as const) offer(side, (chosen && BSPNode?.[side][chosen]) || undefined);
    offer('zoom', chosen && chosen !== top ? chosen : undefined, chosen);
    offer('clear', chosen ? 0 : undefined, root);
  }

  return (tree, walk, chosen = 0) => {
    const { clientWidth, clientHeight } = canvas;
    const scale = Math.min(devicePixelRatio, 2);
    const context = contextOf(canvas, Math.round(scale * clientWidth), Math.round(scale * clientHeight));
    context.setTransform(scale, 0, 0, scale, 0, 0);
    context.clearRect(0, 0, clientWidth, clientHeight);
    if (tree !== layout?.tree) {
      layout = tree?.root ? layOut(tree) : undefined;
      top = tree?.root ?? 0;
    }
    offerMoves(chosen);
    diagram = layout && fitDiagram(layout, top, clientWidth, clientHeight);
    if (!layout || !diagram) {
      text.textContent = 'The tree is empty, because no triangle in this scene stands still.';
      return;
    }
    drawTree(context, layout, diagram, lightNodes(layout.tree, walk));
    if (chosen) ringNode(context, diagram, chosen);
    text.textContent = chosen ? describeNode(layout, chosen, walk) : describeTree(layout.tree, walk);
  };
}
