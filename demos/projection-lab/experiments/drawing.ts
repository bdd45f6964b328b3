import { vec3 } from 'gl-matrix';
import { fitView, type Vec3, type View } from 'sightline';
import type { Experiment } from '../experiment.ts';
import { createPanel } from '../page/panel.ts';
import { toPixel } from '../page/pen.ts';
import { createTable, type Row } from '../page/readouts.ts';
import { COLOR, LAYER } from '../stage/theme.ts';

const SHEET_ASPECT = 7 / 3;
/** Third-angle layout: the plan lies over the front, and the side beside it, so that features line up between them. */
const VIEWS = [
  { preset: 'top', title: 'Top', hint: 'The plan: true widths and depths.' },
  { preset: 'isometric', title: 'Isometric', hint: 'All three axes, shortened alike.' },
  { preset: 'front', title: 'Front', hint: 'True widths and heights.' },
  { preset: 'side', title: 'Side', hint: 'True depths and heights.' },
] as const;

function heightOf({ projection }: View): number {
  return 'height' in projection ? projection.height : 0;
}

export const drawing: Experiment = {
  tab: 'Four views',
  title: 'The draughtsman’s four views',
  explanation:
    'In a parallel projection nothing shrinks with distance, so lengths can be measured off the page. Each of the three square-on views gives up one axis to show the other two truly.',
  actions: {
    'line drawing': (lab) => lab.change({ drawingLook: 'hidden-line' }),
    shaded: (lab) => lab.change({ drawingLook: 'shaded' }),
    wireframe: (lab) => lab.change({ drawingLook: 'wireframe' }),
  },
  controls: () => ({ Picture: ['drawingLook'] }),

  setUp(lab) {
    const panels = VIEWS.map(({ title, hint }) => createPanel(lab.world, title, hint, SHEET_ASPECT));
    const lengths = createTable('How long a metre is drawn', ['', 'along x', 'along y', 'along z']);

    function draw(): void {
      const views = VIEWS.map(({ preset }) =>
        fitView(lab.model.subject, preset, { aspect: SHEET_ASPECT, margin: 0.12 }),
      );
      // The square-on views share one scale.
      const shared = Math.max(...views.map((view, k) => (VIEWS[k].preset === 'isometric' ? 0 : heightOf(view))));
      const rows = panels.map((panel, k): Row => {
        const height = Math.max(shared, heightOf(views[k]));
        const projection = { ...views[k].projection, height };
        panel.draw({
          ...views[k],
          projection,
          layers: LAYER.subject,
          look: lab.state.drawingLook,
          background: COLOR.paper,
          lineColor: COLOR.ink,
        });
        const place = (point: Vec3): Vec3 => [...toPixel(panel, point), 0];
        const pixels = [0, 1, 2].map((axis) => vec3.distance(place([0, 0, 0]), place([0, 0, 0].with(axis, 1) as Vec3)));
        return [VIEWS[k].title, ...pixels.map((length) => (length * height) / panel.camera.height)];
      });
      lengths.show(rows);
    }
    return { pictures: panels.map(({ figure }) => figure), numbers: [lengths.card], draw };
  },
};
