import { vec3 } from 'gl-matrix';
import { convertPoint, dollyZoom, type Vec2, type View } from 'sightline';
import { ASPECT } from '../camera.ts';
import type { Experiment } from '../experiment.ts';
import { createOnlooker, ONLOOKER_CONTROLS } from '../page/onlooker.ts';
import { createPanel, dragToOrbit } from '../page/panel.ts';
import { drawLabel, drawLine, toPixel } from '../page/pen.ts';
import { createMatrix, createTable, fixed } from '../page/readouts.ts';
import { DEGREE, orbit } from '../stage/orbit.ts';
import { CENTER } from '../stage/stage.ts';
import { COLOR, LAYER } from '../stage/theme.ts';

const LENS = { kind: 'perspective', fov: 60 * DEGREE, near: 0.5, far: 17.5 } as const;
const START_DISTANCE = 9;

export const dolly: Experiment = {
  tab: 'Dolly zoom',
  title: 'A dolly zoom, all the way to orthographic',
  explanation:
    'Back away while zooming in, so that the subject keeps its size: the background swells and depth drains out of the picture. An orthographic view is the limit, a perspective from infinitely far away.',
  actions: {
    'back away to infinity': (lab) => lab.glide({ dolly: 1 }),
    'come close': (lab) => lab.glide({ dolly: 0 }),
  },
  controls: () => ({ Camera: ['dolly', 'azimuth', 'elevation'], ...ONLOOKER_CONTROLS }),

  setUp(lab) {
    const panel = createPanel(lab.world, 'The camera’s view', 'Drag to move the camera.');
    const onlooker = createOnlooker(lab, 'The frustum straightens into a box, and the orange frame never changes.');
    dragToOrbit(lab, panel, ['azimuth', 'elevation']);
    const table = createTable('The camera');
    const matrix = createMatrix('Projection: clipFromView');

    function draw(): void {
      const { camera } = panel;
      const { azimuth, elevation, dolly: amount } = lab.state;
      const start: View = { ...orbit(CENTER, START_DISTANCE, azimuth, elevation), projection: LENS };
      const { eye, target, projection, up } = dollyZoom(start, amount, { aspect: ASPECT });
      panel.draw({ eye, target, up, projection });
      lab.outside.showFrustum(camera);
      onlooker.frame([0, -0.5, 0], 14, LAYER.model, -25);
      const converges = projection.kind === 'perspective';
      if (converges) onlooker.markEye(eye);

      const [, , depth] = convertPoint(camera, target, 'world', 'device');
      const corners = [0, 1, 3, 2, 0].map((k) =>
        convertPoint(camera, [k & 1 ? 1 : -1, k & 2 ? 1 : -1, depth], 'device', 'world'),
      );
      const outline = corners.map((corner): Vec2 => toPixel(onlooker, corner));
      drawLine(onlooker, outline, COLOR.mark, 2);
      drawLabel(panel, [0, 0], projection.kind, COLOR.ink);
      table.show([
        ['distance, m', fixed(converges ? vec3.distance(eye, target) : Infinity, 1)],
        ['field of view, °', fixed(converges ? projection.fov / DEGREE : 0, 1)],
        ['height seen at the subject, m', fixed(vec3.distance(corners[1], corners[2]), 2)],
      ]);
      matrix.show(camera.clipFromView);
    }
    return { pictures: [panel.figure, onlooker.figure], numbers: [table.card, matrix.card], draw };
  },
};
