/**
 * A level's potentially visible sets: space is divided into cells, and each cell lists the cells that can be seen from
 * anywhere within it. Coordinates are the scene's own.
 */
export interface VisibleSets {
  /**
   * a, b, c, d for each node of the tree that finds a point's cell. The point is in front when ax + by + cz + d ≥ 0.
   */
  planes: Float32Array;
  /**
   * The front child and the back child of each node. Node 0 is the root, and a child comes after its parent.
   * −1 is solid or outside the level, from where everything counts as visible; −2 − n is cell n.
   */
  children: Int32Array;
  cellCount: number;
  /** A row of ⌈cellCount ÷ 8⌉ bytes for each cell, with a bit for each cell that it can see, lowest bit first. */
  visible: Uint8Array;
}

/** The cells that each triangle of a geometry touches. A triangle that lists none is always drawn. */
export interface TriangleCells {
  /** Triangle t lists `cells` from `starts[t]` up to `starts[t + 1]`. */
  starts: Uint32Array;
  cells: Uint32Array;
}

/** The cell that holds a point, or −1. */
export function findCell({ planes, children }: VisibleSets, x: number, y: number, z: number): number {
  if (children.length === 0) return -1;
  let node = 0;
  while (node >= 0) {
    const distance = planes[4 * node] * x + planes[4 * node + 1] * y + planes[4 * node + 2] * z + planes[4 * node + 3];
    node = children[2 * node + (distance >= 0 ? 0 : 1)];
  }
  return -2 - node;
}

/** Sets a bit in `mask`, lowest first, for each triangle that may be seen from `cell`, and clears the others. */
export function markVisibleTriangles(
  sets: VisibleSets,
  cell: number,
  { starts, cells }: TriangleCells,
  mask: Uint8Array,
): void {
  const row = cell * Math.ceil(sets.cellCount / 8);
  mask.fill(0);
  for (let triangle = 0; triangle < starts.length - 1; triangle++) {
    let isVisible = starts[triangle] === starts[triangle + 1];
    for (let k = starts[triangle]; !isVisible && k < starts[triangle + 1]; k++) {
      isVisible = (sets.visible[row + (cells[k] >> 3)] & (1 << (cells[k] & 7))) !== 0;
    }
    if (isVisible) mask[triangle >> 3] |= 1 << (triangle & 7);
  }
}
