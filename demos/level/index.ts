import { createScene, createSceneNode, type Placement, type Scene, type SceneNode } from 'sightline';
import { ARMILLARY_PERIOD, addArmillary } from './armillary.ts';
import { addLeaves } from './breeze.ts';
import { buildCloister } from './building/cloister.ts';
import { buildGarden, FOUNTAIN_TOP } from './building/garden.ts';
import { buildRooms, PEDESTAL_TOP } from './building/rooms.ts';
import { buildShell, type Site } from './building/site.ts';
import { bakeLight } from './light/bake.ts';
import { paintSky, SUN } from './looks/sky.ts';
import { paintTextures } from './looks/surfaces.ts';
import { createParts } from './parts.ts';
import { createTour } from './tour.ts';

/**
 * The demo's own level: a cloister round a garden, with a gallery, a hall, a library and a stairwell. Its shapes,
 * textures and light are all computed here. The tour is a loop, which starts at the scene's first view.
 */
export function createLevel(): { scene: Scene; tour: Placement[] } {
  const site: Site = { sheets: [], solids: [], lamps: [] };
  buildShell(site);
  buildCloister(site);
  buildGarden(site);
  buildRooms(site);
  const textures = paintTextures();
  const { lightmap, charts } = bakeLight(site, textures);
  const { building, leaves } = createParts(charts, lightmap, textures);
  const tour = createTour();
  const scene = createScene({
    nodes: [createSceneNode({ name: 'cloister', parts: building }), ...createLights()],
    animations: [{ name: 'rings, leaves', duration: ARMILLARY_PERIOD, channels: [] }],
    views: [{ ...tour[0], projection: { kind: 'perspective', fov: 1.15, near: 0.05, far: 200 } }],
    sky: paintSky(),
  });
  addLeaves(scene, leaves);
  addArmillary(scene, FOUNTAIN_TOP, 0.6);
  addArmillary(scene, PEDESTAL_TOP, 1);
  return { scene, tour };
}

/** For what moves, and so cannot use the lightmap. */
function createLights(): SceneNode[] {
  const everywhere = { range: Infinity, innerAngle: 0, outerAngle: Math.PI / 4 };
  // The shortest turn that takes +Z to the sun, since a light shines along its −Z.
  const size = Math.sqrt(2 + 2 * SUN[2]);
  return [
    createSceneNode({
      name: 'sky',
      light: { ...everywhere, kind: 'ambient', color: [1, 0.95, 0.9, 1], intensity: 0.6 },
    }),
    createSceneNode({
      name: 'sun',
      rotation: [-SUN[1] / size, SUN[0] / size, 0, size / 2],
      light: { ...everywhere, kind: 'directional', color: [1, 0.96, 0.86, 1], intensity: 0.75 },
    }),
  ];
}
