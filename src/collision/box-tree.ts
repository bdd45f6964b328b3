// The broad phase: a balanced binary tree of boxes, which takes in, moves and drops one item at a time. A leaf that
// has moved is given room to spare, so that most moves leave the tree as it is.
import { type Box, meetsBoxAt, type Path } from './search.ts';

/** As a share of a box's longest side. */
const SPARE_ROOM = 0.25;

/** A leaf has an item, and any other node has two children. */
export interface BoxNode<Item> {
  box: Box;
  item: Item | undefined;
  parent: BoxNode<Item> | undefined;
  children: BoxNode<Item>[];
  height: number;
}

export class BoxTree<Item> {
  private root: BoxNode<Item> | undefined;

  add(item: Item, box: Box): BoxNode<Item> {
    const leaf = { box: box.slice(), item, parent: undefined, children: [], height: 0 };
    this.attach(leaf);
    return leaf;
  }

  move(leaf: BoxNode<Item>, box: Box): void {
    const room = SPARE_ROOM * Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
    let fits = true;
    for (let k = 0; k < 6; k++) {
      const spare = k < 3 ? box[k] - leaf.box[k] : leaf.box[k] - box[k];
      fits &&= spare >= 0 && spare <= 4 * room;
    }
    if (fits) return;
    this.remove(leaf);
    for (let k = 0; k < 6; k++) leaf.box[k] = box[k] + (k < 3 ? -room : room);
    this.attach(leaf);
  }

  remove(leaf: BoxNode<Item>): void {
    const { parent } = leaf;
    leaf.parent = undefined;
    if (!parent) {
      this.root = undefined;
      return;
    }
    const sibling = parent.children[parent.children[0] === leaf ? 1 : 0];
    this.replace(parent, sibling);
    this.mendFrom(sibling.parent);
  }

  /** Calls `visit` for each item that the path may touch. That may lower the path's limit, but not change the tree. */
  search(path: Path, visit: (item: Item) => void, node = this.root): void {
    if (!node || !meetsBoxAt(path, node.box, 0)) return;
    if (node.height === 0) visit(node.item as Item);
    else for (const child of node.children) this.search(path, visit, child);
  }

  /** Pairs a leaf with the node that adds least to the area of all boxes, which is what a search pays for. */
  private attach(leaf: BoxNode<Item>): void {
    let sibling = this.root;
    if (!sibling) {
      this.root = leaf;
      return;
    }
    const costBelow = ({ box, height }: BoxNode<Item>): number =>
      areaAround(box, leaf.box) - (height > 0 ? areaAround(box, box) : 0);
    while (sibling.height > 0) {
      const [left, right]: BoxNode<Item>[] = sibling.children;
      const leftCost = costBelow(left);
      const rightCost = costBelow(right);
      if (areaAround(sibling.box, sibling.box) < Math.min(leftCost, rightCost)) break;
      sibling = leftCost < rightCost || (leftCost === rightCost && left.height < right.height) ? left : right;
    }
    const pair = { box: leaf.box.slice(), item: undefined, parent: undefined, children: [sibling, leaf], height: 1 };
    this.replace(sibling, pair);
    sibling.parent = leaf.parent = pair;
    this.mendFrom(pair);
  }

  private replace(old: BoxNode<Item>, node: BoxNode<Item>): void {
    node.parent = old.parent;
    if (old.parent) old.parent.children[old.parent.children.indexOf(old)] = node;
    else this.root = node;
  }

  private mendFrom(start: BoxNode<Item> | undefined): void {
    for (let node = start; node; node = node.parent) {
      rebalance(node);
      refit(node);
    }
  }
}

/** Swaps a child that is much the shorter with its sibling's taller child. */
function rebalance<Item>(node: BoxNode<Item>): void {
  const shortSide = node.children[0].height < node.children[1].height ? 0 : 1;
  const short = node.children[shortSide];
  const tall = node.children[1 - shortSide];
  if (tall.height - short.height < 2) return;
  const tallSide = tall.children[0].height > tall.children[1].height ? 0 : 1;
  const raised = tall.children[tallSide];
  node.children[shortSide] = raised;
  raised.parent = node;
  tall.children[tallSide] = short;
  short.parent = tall;
  refit(tall);
}

function refit<Item>(node: BoxNode<Item>): void {
  const [left, right] = node.children;
  node.height = 1 + Math.max(left.height, right.height);
  for (let axis = 0; axis < 3; axis++) {
    node.box[axis] = Math.min(left.box[axis], right.box[axis]);
    node.box[axis + 3] = Math.max(left.box[axis + 3], right.box[axis + 3]);
  }
}

/** Half the surface of the box around two boxes. */
function areaAround(a: Box, b: Box): number {
  const x = Math.max(a[3], b[3]) - Math.min(a[0], b[0]);
  const y = Math.max(a[4], b[4]) - Math.min(a[1], b[1]);
  const z = Math.max(a[5], b[5]) - Math.min(a[2], b[2]);
  return x * y + y * z + z * x;
}
