import { vec3 } from 'gl-matrix';
import { setTransform, type Vec3, viewThroughScreen } from 'sightline';
import type { Experiment } from '../experiment.ts';
import { createOnlooker, ONLOOKER_CONTROLS } from '../page/onlooker.ts';
import { createPanel, pointerAt } from '../page/panel.ts';
import { drawLine, toPixel } from '../page/pen.ts';
import { createMatrix, createTable, type Row } from '../page/readouts.ts';
import { PARAMETERS } from '../parameters.ts';
import { addRoom, screenAt } from '../scenes/room.ts';
import { COLOR, LAYER } from '../stage/theme.ts';

const SIDES = ['left', 'right', 'bottom', 'top', 'near'] as const;
const layers = LAYER.model | LAYER.room;

export const windowIllusion: Experiment = {
  tab: 'Window',
  title: 'A window into a room',
  explanation:
    'Your pointer stands in for your head. The camera never turns: its frustum leans instead, so that it always passes through the four corners of the screen, and the screen becomes a pane of glass.',
  actions: {
    'from the left': (lab) => lab.glide({ headX: -10, headY: 2 }),
    'straight on': (lab) => lab.glide({ headX: 0, headY: 0 }),
    'from the right': (lab) => lab.glide({ headX: 10, headY: 2 }),
  },
  controls: () => ({ Head: ['headX', 'headY', 'headDistance'], ...ONLOOKER_CONTROLS }),

  setUp(lab) {
    const room = addRoom(lab.world);
    const panel = createPanel(lab.world, 'The window', 'Move the pointer, or a finger, over it.');
    const onlooker = createOnlooker(lab, 'The orange rectangle is the screen.');
    const table = createTable('The off-centre frustum');
    const matrix = createMatrix('Projection: clipFromView');
    panel.canvas.style.touchAction = 'none';
    panel.canvas.onpointermove = (event): void => {
      const [x, y] = pointerAt(panel, event);
      const { width, height } = panel.camera;
      lab.change({
        headX: ((2 * x) / width - 1) * PARAMETERS.headX.max,
        headY: (1 - (2 * y) / height) * PARAMETERS.headY.max,
      });
    };

    function draw(): void {
      const { headX, headY, headDistance } = lab.state;
      // A little below the model, so that the two do not fight for the same depth.
      const floor = lab.model.floor - 0.02;
      const screen = screenAt(floor);
      setTransform(lab.world, room, { position: [0, floor, 0] });
      const eye = vec3.add([0, 0, 0], screen.center, [headX, headY, headDistance]) as Vec3;
      const view = viewThroughScreen(eye, screen, { near: 2, far: headDistance + 16.5 });
      panel.draw({ ...view, layers });
      const { projection } = view;
      if (projection.kind === 'frustum') table.show(SIDES.map((side): Row => [side, projection[side]]));
      matrix.show(panel.camera.clipFromView);

      lab.outside.showFrustum(panel.camera);
      onlooker.frame([0, 3, 5], 16.5, layers, -75);
      const { bottomLeft, bottomRight, topRight, topLeft } = screen;
      const outline = [bottomLeft, bottomRight, topRight, topLeft, bottomLeft];
      drawLine(
        onlooker,
        outline.map((corner) => toPixel(onlooker, corner)),
        COLOR.mark,
        2.5,
      );
      onlooker.markEye(eye, 'your head');
    }
    return { pictures: [panel.figure, onlooker.figure], numbers: [table.card, matrix.card], draw };
  },
};
