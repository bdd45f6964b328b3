// The frame, from top to bottom. Each system is `(world) => void`, and leaves a result that the next one reads.
import type { World } from 'bitecs';
import { cameras } from '../components/camera.ts';
import { forEachDespiteErrors } from '../components/define.ts';
import { rendererOf, type System } from '../components/renderer.ts';
import { SightlineError } from '../src/errors.ts';
import { backFaceCullSystem } from './back-face-cull.ts';
import { bspFrontSystem } from './bsp-front.ts';
import { bspPainterSystem } from './bsp-painter.ts';
import { bspTreeSystem } from './bsp-tree.ts';
import { deformSystem } from './deform.ts';
import { depthSortSystem } from './depth-sort.ts';
import { dynamicResolutionSystem } from './dynamic-resolution.ts';
import { flyCameraSystem } from './fly-camera.ts';
import { frustumCullSystem } from './frustum-cull.ts';
import { transformSystem } from './transform.ts';
import { viewMatrixSystem } from './view-matrix.ts';
import { zBufferSystem } from './z-buffer.ts';

/** In order, under the names that the counters give them. A Pixi viewport appends the present system. */
export const STANDARD_SYSTEMS: Readonly<Record<string, System>> = {
  // Things move. Animation, paths, walking and orbiting join here too, when `sightline/gameplay` is first asked for
  // them.
  flyCamera: flyCameraSystem,

  // Object space to world space.
  transform: transformSystem,
  deform: deformSystem,
  bspTree: bspTreeSystem,

  // World space to view space to clip space.
  dynamicResolution: dynamicResolutionSystem,
  viewMatrix: viewMatrixSystem,

  // What cannot be seen is dropped: whole meshes, then single triangles.
  frustumCull: frustumCullSystem,
  backFaceCull: backFaceCullSystem,

  // What is left becomes pixels. Each camera is drawn by the one of these that its `visibility` names.
  bspPainter: bspPainterSystem,
  bspFront: bspFrontSystem,
  zBuffer: zBufferSystem,
  depthSort: depthSortSystem,
};

/** A minifier renames functions, so the standard systems are not known by their own names. */
export const systemNames = new WeakMap<System, string>(
  Object.entries(STANDARD_SYSTEMS).map(([name, system]) => [system, name]),
);

function nameOf(system: System): string {
  return systemNames.get(system) ?? (system.name || 'unnamed');
}

/** Their last times would otherwise count for ever, and hold a dynamic resolution down. */
function forgetDroppedSystems(world: World): void {
  const names = rendererOf(world).pipeline.map(nameOf);
  for (const entity of cameras.entities(world)) {
    const { systemMs } = cameras.get(world, entity).counters;
    for (const name in systemMs) if (!names.includes(name)) delete systemMs[name];
  }
}

/** The systems that `renderFrame` runs, in order. It is the world's own array: reorder it, drop one, or add yours. */
export function getPipeline(world: World): System[] {
  return rendererOf(world).pipeline;
}

/**
 * Runs every system once, moving things on by `seconds`. If one throws, the others still run, and the error is thrown
 * afterwards, so one bad entity does not stop the rest of the world.
 */
export function renderFrame(world: World, seconds = 0): void {
  if (!(seconds >= 0 && seconds < Infinity))
    throw new SightlineError(`seconds must be zero or more, but is ${seconds}`);
  const renderer = rendererOf(world);
  const { clock } = renderer;
  clock.delta = seconds;
  clock.elapsed += seconds;
  clock.frame++;
  forgetDroppedSystems(world);
  forEachDespiteErrors([...renderer.pipeline], (system) => {
    const name = nameOf(system);
    renderer.runningSystem = name;
    renderer.isTimedByCamera = false;
    const start = performance.now();
    try {
      system(world);
    } finally {
      renderer.runningSystem = undefined;
    }
    if (renderer.isTimedByCamera) return;
    const spent = performance.now() - start;
    for (const entity of cameras.entities(world)) cameras.get(world, entity).counters.systemMs[name] = spent;
  });
}
