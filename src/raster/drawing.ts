// The kernel's passes over pixels.
import { countTriangles } from './culling.ts';
import { exposeAutomatically } from './exposure.ts';
import { type Frame, readField } from './frame.ts';
import {
  BAND_ROWS,
  COVER_FRONT_TO_BACK,
  COVER_IN_ORDER,
  COVER_NEAREST,
  TASK_DRAW,
  TASK_OUTLINE,
  TASK_RESOLVE,
  TASK_SEAM,
} from './kernel/constants.ts';
import { FrameRecord } from './kernel.generated.ts';

const COVER_CODES = { nearest: COVER_NEAREST, 'in-order': COVER_IN_ORDER, 'front-to-back': COVER_FRONT_TO_BACK };

/**
 * How a pixel gets its triangle: the nearest by the depth buffer; the last in the frame's list to cover it; or the
 * first in the tree's order. Meshes that the list or the tree does not hold are then depth-tested.
 */
type Cover = keyof typeof COVER_CODES;

/**
 * For each band of rows, on any thread: finds the triangle at each pixel, shades each pixel once, and then draws lines,
 * points and blended triangles over that. See kernel/draw-band.ts.
 */
export function coverAndShade(frame: Frame, cover: Cover): void {
  const { rasterizer, address, counters, tree, probes } = frame;
  const { heap, kernel, crew } = rasterizer;
  heap.write(FrameRecord, address, { cover: COVER_CODES[cover] });
  frame.polygonCount = 0;
  probes.shortenLists?.(frame);
  if (frame.style.exposure === 'auto') exposeAutomatically(frame);

  const bandCount = Math.ceil(frame.height / BAND_ROWS);
  crew.run(address, TASK_DRAW, bandCount);
  if (readField(frame, 'seamIds')) crew.run(address, TASK_SEAM, bandCount - 1);

  countTriangles(frame);
  counters.nodesVisited = tree ? kernel.countVisitedNodes(address, tree.tree.nodeCount) : 0;
}

/** The effects that work on a whole picture, each only if the camera asks for it. See kernel/finish/. */
export function finishPicture(frame: Frame): void {
  const { rasterizer, address, style, height } = frame;
  const { crew } = rasterizer;
  if (style.look === 'hidden-line') crew.run(address, TASK_OUTLINE, Math.ceil(height / BAND_ROWS));
  if (style.supersampling > 1 || style.palette)
    crew.run(address, TASK_RESOLVE, Math.ceil(height / style.supersampling / BAND_ROWS));
  // Particles are handed over anew for each picture.
  rasterizer.heap.write(FrameRecord, address, { splats: 0 });
  frame.drawnCount++;
}
