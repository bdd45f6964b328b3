// The frame, from top to bottom. Each system is `(world) => void`, in the file of its name, and leaves a result that a
// later one reads. `renderFrame` runs them; src/raster/handover.ts says what happens if one is dropped or moved.
import type { System } from '../components/renderer.ts';
import { backFaceCullSystem } from './back-face-cull.ts';
import { bspFrontSystem } from './bsp-front.ts';
import { bspPainterSystem } from './bsp-painter.ts';
import { bspTreeSystem } from './bsp-tree.ts';
import { daylightSystem } from './daylight.ts';
import { deformSystem } from './deform.ts';
import { depthSortSystem } from './depth-sort.ts';
import { dynamicResolutionSystem } from './dynamic-resolution.ts';
import { flyCameraSystem } from './fly-camera.ts';
import { frustumCullSystem } from './frustum-cull.ts';
import { shadowMapSystem } from './shadow-map.ts';
import { transformSystem } from './transform.ts';
import { viewMatrixSystem } from './view-matrix.ts';
import { zBufferSystem } from './z-buffer.ts';

/** A step with no `system` is optional. It joins a world when first needed, so a page without it never downloads it. */
interface Step {
  /** What the counters call it. */
  name: string;
  system?: System;
}

export const PIPELINE: readonly Step[] = [
  // Things move. The optional systems after `flyCamera` run in the order that a game first asks for them.
  { name: 'input' },
  { name: 'flyCamera', system: flyCameraSystem },
  { name: 'animation' },
  { name: 'mover' },
  { name: 'path' },
  { name: 'walk' },
  { name: 'visit' },
  { name: 'orbitCamera' },
  { name: 'followCamera' },

  // Object space to world space.
  { name: 'transform', system: transformSystem },
  { name: 'collider' },
  { name: 'trigger' },
  { name: 'deform', system: deformSystem },
  { name: 'wake' },
  { name: 'decals' },
  { name: 'particles' },
  { name: 'bspTree', system: bspTreeSystem },

  // The light that every camera shares.
  { name: 'levelLight' },
  { name: 'daylight', system: daylightSystem },
  { name: 'shadowMap', system: shadowMapSystem },

  // World space to view space to clip space.
  { name: 'dynamicResolution', system: dynamicResolutionSystem },
  { name: 'viewMatrix', system: viewMatrixSystem },

  // What cannot be seen is dropped: whole meshes, then single triangles.
  { name: 'frustumCull', system: frustumCullSystem },
  { name: 'backFaceCull', system: backFaceCullSystem },
  { name: 'particleView' },

  // What is left becomes pixels. Each camera is drawn by the one of these that its `visibility` names.
  { name: 'bspPainter', system: bspPainterSystem },
  { name: 'bspFront', system: bspFrontSystem },
  { name: 'zBuffer', system: zBufferSystem },
  { name: 'depthSort', system: depthSortSystem },

  // The pixels go to a viewport.
  { name: 'present' },
];
