// Whether a front-to-back walk of the tree is worth its while from where a camera stands. It goes by the counts of recent
// frames and not by a clock, so every machine chooses alike.
import type { Frame } from './frame.ts';

/** The walk saves about as much as so many nodes cost, and one more for every so many pixels. */
const [FREE_NODES, PIXELS_PER_NODE] = [1500, 600];
/** The mean follows about so many frames. */
const MEMORY = 8;

/** The z-buffer visits no nodes, so they are guessed from the triangles that it draws, at the rate of its first frame. */
const gauges = new WeakMap<Frame, [nodes: number, nodesPerTriangle: number]>();

/** Call it once before each frame. To come back to the walk takes half the nodes, so that the choice does not flicker. */
export function isWalkShort(frame: Frame): boolean {
  const { nodesVisited, trianglesDrawn } = frame.counters;
  let [nodes, rate] = gauges.get(frame) ?? [0, 0];
  rate = nodesVisited ? 0 : rate || nodes / (trianglesDrawn + 1);
  nodes += ((nodesVisited || rate * trianglesDrawn) - nodes) / MEMORY;
  gauges.set(frame, [nodes, rate]);
  return nodes * (nodesVisited ? 1 : 2) < FREE_NODES + (frame.width * frame.height) / PIXELS_PER_NODE;
}
