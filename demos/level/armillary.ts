import { createGeometry, createMaterial, createSceneNode, type Scene, type ScenePart, type Vec3 } from 'sightline';
import { createSheet, listCorners } from './building/sheet.ts';
import { add } from './space.ts';

/** Seconds in which every ring comes back to where it began. */
export const ARMILLARY_PERIOD = 24;

/** Brass rings, each turning inside the last, with their channels added to the scene's first animation. */
export function addArmillary(scene: Scene, foot: Vec3, radius: number): void {
  const material = createMaterial({ color: '#f5c452' });
  const times = Float32Array.from({ length: 17 }, (_, k) => (k * ARMILLARY_PERIOD) / 16);
  for (let ring = 0; ring < 4; ring++) {
    const node = scene.nodes.length;
    const rotationAt = (time: number): [number, number, number, number] => {
      const half = Math.PI * ((ring + 1) * (time / ARMILLARY_PERIOD) + 0.17 * ring);
      return ring & 1 ? [Math.sin(half), 0, 0, Math.cos(half)] : [0, Math.sin(half), 0, Math.cos(half)];
    };
    const parts = [{ geometry: createTorus(radius * (1 - 0.16 * ring), 0.05 * radius, 28), material }];
    // A torus with no hole is a ball.
    if (ring === 3) parts.push({ geometry: createTorus(0.02 * radius, 0.2 * radius, 12), material });
    const place = ring === 0 ? { position: add(foot, [0, radius, 0]) } : { parent: node - 1 };
    scene.nodes.push(createSceneNode({ name: `ring ${ring + 1}`, ...place, rotation: rotationAt(0), parts }));
    const values = Float32Array.from([...times].flatMap(rotationAt));
    scene.animations[0].channels.push({ node, property: 'rotation', interpolation: 'linear', times, values });
  }
}

function createTorus(radius: number, thickness: number, across: number): ScenePart['geometry'] {
  // The inner half of a fat torus would lie inside it, turned inside out.
  const sweep = thickness > radius ? Math.PI : 2 * Math.PI;
  const shape = (u: number, v: number): Vec3 => {
    const out = radius + thickness * Math.cos(sweep * (v - 0.5));
    return [out * Math.cos(2 * Math.PI * u), out * Math.sin(2 * Math.PI * u), thickness * Math.sin(sweep * (v - 0.5))];
  };
  const sheet = createSheet('iron', shape, { across, up: sweep > Math.PI ? 4 : 8 });
  return createGeometry({
    positions: sheet.positions.flat(),
    normals: sheet.normals.flat(),
    indices: listCorners(sheet),
  });
}
