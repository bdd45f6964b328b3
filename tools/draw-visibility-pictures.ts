// Draws the pictures in docs/visibility.md, from the visibility lab's scenes: `npm run draw-pictures`.
import { fileURLToPath } from 'node:url';
import { addCamera, addScene, createRenderWorld, getPicture, renderFrame, type Visibility } from 'sightline';
import { compareFrames, setProbes } from 'sightline/inspect';
import { writePng } from 'sightline/node';
import type { Exhibit } from '../demos/visibility-lab/scenes/exhibit.ts';
import { createCycle, createGlass } from '../demos/visibility-lab/scenes/puzzles.ts';

async function drawAgainstTree(name: string, { scene, projection, tour }: Exhibit, method: Visibility): Promise<void> {
  const pathOf = (part: string): string =>
    fileURLToPath(new URL(`../docs/images/visibility-${name}-${part}.png`, import.meta.url));
  const world = await createRenderWorld();
  addScene(world, scene);
  const [wrong, right] = [method, 'bsp' as const].map((visibility) => {
    const camera = addCamera(world, {
      ...tour(0),
      projection,
      visibility,
      width: 256,
      height: 160,
      background: '#1c212b',
    });
    setProbes(world, camera, { buffers: true });
    return camera;
  });
  renderFrame(world);
  await writePng(pathOf(method), getPicture(world, wrong));
  await writePng(pathOf('bsp'), getPicture(world, right));
  await writePng(pathOf('difference'), compareFrames(world, right, wrong).picture);
}

await drawAgainstTree('cycle', createCycle(), 'depth-sort');
await drawAgainstTree('glass', createGlass(), 'zbuffer');
