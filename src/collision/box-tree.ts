// The broad phase: a balanced binary tree of boxes, which takes in, moves and drops one item at a time. A leaf that
// has moved is given room to spare, so that most moves leave the tree as it is.
import { type Box, boxesMeet, meetsBoxAt, type Path } from './search.ts';

/** As a share of a box's longest side. */
const SPARE_ROOM = 0.2;
/** How much taller one child may be than the other. To even them out is to pair boxes that are far apart. */
const MOST_LEAN = 4;

/** A leaf has an item, and any other node has two children. */
export class BoxNode<Item> {
  readonly box: Box;
  readonly item: Item | undefined;
  parent: BoxNode<Item> | undefined = undefined;
  /** A leaf's are itself. */
  left: BoxNode<Item> = this;
  right: BoxNode<Item> = this;
  height = 0;

  constructor(box: Box, item?: Item) {
    this.box = box.slice();
    this.item = item;
  }

  swapChild(old: BoxNode<Item>, node: BoxNode<Item>): void {
    if (this.left === old) this.left = node;
    else this.right = node;
    node.parent = this;
  }
}

export class BoxTree<Item> {
  private root: BoxNode<Item> | undefined;

  get isEmpty(): boolean {
    return !this.root;
  }

  add(item: Item, box: Box): BoxNode<Item> {
    const leaf = new BoxNode(box, item);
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
    const sibling = parent.left === leaf ? parent.right : parent.left;
    this.replace(parent, sibling);
    this.mendFrom(sibling.parent);
  }

  /** Calls `visit` for each item that the path may touch. That may lower the path's limit, but not change the tree. */
  search(path: Path, visit: (item: Item) => void, node = this.root): void {
    if (!node || !meetsBoxAt(path, node.box, 0)) return;
    if (node.height === 0) {
      visit(node.item as Item);
      return;
    }
    this.search(path, visit, node.left);
    this.search(path, visit, node.right);
  }

  /** Adds to `found` each item that may touch a box. It is several times as quick as a search along a path. */
  collect(box: Box, found: Item[], node = this.root): Item[] {
    if (!node || !boxesMeet(box, node.box)) return found;
    if (node.height === 0) found.push(node.item as Item);
    else this.collect(box, this.collect(box, found, node.left), node.right);
    return found;
  }

  private attach(leaf: BoxNode<Item>): void {
    if (!this.root) {
      this.root = leaf;
      return;
    }
    const sibling = findSibling(this.root, leaf.box);
    const pair = new BoxNode<Item>(leaf.box);
    this.replace(sibling, pair);
    pair.left = sibling;
    pair.right = leaf;
    sibling.parent = leaf.parent = pair;
    this.mendFrom(pair);
  }

  private replace(old: BoxNode<Item>, node: BoxNode<Item>): void {
    node.parent = old.parent;
    if (old.parent) old.parent.swapChild(old, node);
    else this.root = node;
  }

  private mendFrom(start: BoxNode<Item> | undefined): void {
    for (let node = start; node; node = node.parent) {
      rebalance(node);
      refit(node);
    }
  }
}

/** Goes down by whichever child grows less, since the area of its boxes is what a search pays for. */
function findSibling<Item>(node: BoxNode<Item>, box: Box): BoxNode<Item> {
  if (node.height === 0) return node;
  const { left, right } = node;
  const leftCost = costBelow(left, box);
  const rightCost = costBelow(right, box);
  if (areaAround(node.box, node.box) < Math.min(leftCost, rightCost)) return node;
  return findSibling((leftCost - rightCost || left.height - right.height) < 0 ? left : right, box);
}

/** Swaps a child that is much the shorter with its sibling's taller child. */
function rebalance<Item>(node: BoxNode<Item>): void {
  const { left, right } = node;
  if (Math.abs(left.height - right.height) <= MOST_LEAN) return;
  const short = left.height < right.height ? left : right;
  const tall = short === left ? right : left;
  const raised = tall.left.height > tall.right.height ? tall.left : tall.right;
  node.swapChild(short, raised);
  tall.swapChild(raised, short);
  refit(tall);
}

function refit<Item>(node: BoxNode<Item>): void {
  const { left, right } = node;
  node.height = 1 + Math.max(left.height, right.height);
  for (let axis = 0; axis < 3; axis++) {
    node.box[axis] = Math.min(left.box[axis], right.box[axis]);
    node.box[axis + 3] = Math.max(left.box[axis + 3], right.box[axis + 3]);
  }
}

/** The least area that is added by putting a new box at or below a node. */
function costBelow<Item>({ box, height }: BoxNode<Item>, added: Box): number {
  return areaAround(box, added) - (height > 0 ? areaAround(box, box) : 0);
}

/** Half the surface of the box around two boxes. */
function areaAround(a: Box, b: Box): number {
  const x = Math.max(a[3], b[3]) - Math.min(a[0], b[0]);
  const y = Math.max(a[4], b[4]) - Math.min(a[1], b[1]);
  const z = Math.max(a[5], b[5]) - Math.min(a[2], b[2]);
  return x * y + y * z + z * x;
}
