// Draws the pictures in docs/viewing.md, from the projection lab's scenes: `npm run draw-pictures`.
import { fileURLToPath } from 'node:url';
import {
  addCamera,
  type CameraChanges,
  type CameraData,
  fitView,
  getComponents,
  getPicture,
  renderFrame,
  setCamera,
  type Vec3,
  type ViewPreset,
} from 'sightline';
import { writePng } from 'sightline/node';
import { HOUSE } from '../demos/projection-lab/scenes/garden.ts';
import { clipSoup, journeyMatrix } from '../demos/projection-lab/stage/journey.ts';
import { DEGREE, lookOn, orbit } from '../demos/projection-lab/stage/orbit.ts';
import { carry, createOutside } from '../demos/projection-lab/stage/outside.ts';
import { CENTER, createStage } from '../demos/projection-lab/stage/stage.ts';
import { COLOR, LAYER } from '../demos/projection-lab/stage/theme.ts';

const SIZE = { width: 240, height: 180 };
const PRESETS: ViewPreset[] = [
  ...(['front', 'top', 'side', 'isometric', 'dimetric', 'trimetric'] as const),
  ...(['cavalier', 'cabinet', 'plan-oblique', 'one-point', 'two-point', 'three-point'] as const),
];

const { world, model } = await createStage();

async function draw(name: string, options: CameraChanges): Promise<void> {
  const camera = addCamera(world, { ...SIZE, background: COLOR.paper, supersampling: 3, ...options });
  renderFrame(world);
  await writePng(
    fileURLToPath(new URL(`../docs/images/viewing-${name}.png`, import.meta.url)),
    getPicture(world, camera),
  );
  setCamera(world, camera, { enabled: false });
}

const house = (preset: ViewPreset): CameraChanges => ({
  ...fitView(HOUSE, preset, { aspect: SIZE.width / SIZE.height, margin: 0.04 }),
  layers: LAYER.subject,
});
for (const preset of PRESETS) await draw(preset, house(preset));
for (const look of ['shaded', 'wireframe', 'hidden-line'] as const) await draw(look, { ...house('perspective'), look });

const subject = addCamera(world, { ...SIZE, ...orbit(CENTER, 13, 35, 20), fov: 35 * DEGREE, near: 7, far: 19 });
renderFrame(world);
const camera: CameraData = getComponents(world).Camera[subject];
const outside = createOutside(world);
for (const [progress, space] of ['world', 'view', 'device'].entries()) {
  const matrix = journeyMatrix(camera, progress, CENTER);
  outside.showCopy(space === 'device' ? clipSoup(model.soup, camera) : model.soup, matrix);
  outside.showFrustum(camera, matrix);
  const center: Vec3 = space === 'device' ? [0, 0, 0] : carry([1, 0.4, 1.5], matrix);
  await draw(`${space}-space`, {
    ...lookOn(center, space === 'device' ? 8 : 11, 105, 22),
    layers: LAYER.copy | LAYER.frustum,
  });
}
