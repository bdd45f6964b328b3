import { VIEW_PRESETS } from 'sightline';
import { element } from '../../shared/page.ts';
import { cameraControls, presetState, viewOf } from '../camera.ts';
import type { Experiment, Lab } from '../experiment.ts';
import { createOnlooker, ONLOOKER_CONTROLS, sphereRound } from '../page/onlooker.ts';
import { createPanel, dragToOrbit } from '../page/panel.ts';
import { createMatrix, createTable } from '../page/readouts.ts';
import { markDropped } from '../stage/marks.ts';
import { eyeOf } from '../stage/outside.ts';
import { CENTER } from '../stage/stage.ts';
import { LAYER } from '../stage/theme.ts';

// `side` is another name for `right`.
const presets = VIEW_PRESETS.filter((preset) => preset !== 'side').map((preset) => [
  preset,
  (lab: Lab): void => lab.change(presetState(lab.model.subject, preset)),
]);

export const projections: Experiment = {
  tab: 'Projections',
  title: 'A camera, and what it can see',
  explanation:
    'A projection keeps what lies inside the blue volume and flattens it into a picture. Pick a classical view, or drag a slider, and watch the volume and the matrices follow.',
  actions: Object.fromEntries(presets),
  controls: (state) => ({ ...cameraControls(state), Picture: ['look', 'affine'], ...ONLOOKER_CONTROLS }),

  setUp(lab) {
    const panel = createPanel(lab.world, 'The camera’s view', 'Drag to move the camera.');
    const onlooker = createOnlooker(
      lab,
      'Grey objects are culled whole; violet faces are turned away from the camera.',
    );
    dragToOrbit(lab, panel, ['azimuth', 'elevation']);
    const matrices = {
      clipFromView: createMatrix('Projection: clipFromView', (rows) =>
        lab.change({ kind: 'matrix', matrix: rows.join() }),
      ),
      viewFromWorld: createMatrix('View: viewFromWorld'),
      clipFromWorld: createMatrix('Their product: clipFromWorld'),
    };
    matrices.clipFromView.card.append(element('small', { className: 'muted' }, 'Type in it to make your own.'));
    const counts = createTable('Triangles');

    function draw(): void {
      const { state, model, outside } = lab;
      const { camera } = panel;
      panel.draw({ ...viewOf(state), look: state.look, affineTextures: state.affine });
      for (const [name, readout] of Object.entries(matrices)) readout.show(camera[name as keyof typeof matrices]);
      const { trianglesDrawn, culledByFrustum, culledByFacing, culledOffScreen, culledBySize } = camera.counters;
      counts.show([
        ['drawn', `${trianglesDrawn}`],
        ['in culled objects', `${culledByFrustum}`],
        ['back faces', `${culledByFacing}`],
        ['off the picture, or too small', `${culledOffScreen + culledBySize}`],
      ]);

      outside.showCopy(markDropped(model.soup, camera));
      outside.showFrustum(camera);
      const { center, radius } = sphereRound(CENTER, camera);
      onlooker.frame(center, radius, LAYER.copy);
      onlooker.markEye(eyeOf(camera));
    }
    const numbers = [...Object.values(matrices), counts].map(({ card }) => card);
    return { pictures: [panel.figure, onlooker.figure], numbers, draw };
  },
};
