import { type CameraData, convertPoint } from 'sightline';
import type { Experiment } from '../experiment.ts';
import { createDepthPlot, formatLength } from '../page/depth-plot.ts';
import { createFigure, createPanel } from '../page/panel.ts';
import { drawLabel, toPixel } from '../page/pen.ts';
import { createTable, fixed, type Row } from '../page/readouts.ts';
import { addSigns, GAP, SIGNS } from '../scenes/signs.ts';
import { DEGREE } from '../stage/orbit.ts';
import { COLOR, LAYER } from '../stage/theme.ts';

const FAR = 200;
const PLOT_POINTS = 120;

function depthAt(camera: CameraData, distance: number): number {
  return convertPoint(camera, [0, 0, -distance], 'view', 'pixel')[2];
}

/** How much nearer a surface must be to get the next value that the buffer can hold. */
function stepAt(camera: CameraData, distance: number): number {
  const depth = depthAt(camera, distance);
  // The usual buffer holds 1 − depth as a float, whose steps shrink as that does.
  const step = camera.depthBits === 16 ? 1 / 65535 : Math.max(1 - depth, 1e-6) * 2 ** -23;
  return distance + convertPoint(camera, [0, 0, depth - step], 'pixel', 'view')[2];
}

export const depth: Experiment = {
  tab: 'Depth',
  title: 'Depth, the near plane and z-fighting',
  explanation: `Perspective spends most of the depth range just beyond the near plane. Each white poster hangs ${formatLength(GAP)} in front of its red board; where one step of depth is longer than that, the two fight. Push the near plane out to cure it.`,
  actions: {
    'near plane at 1 cm': (lab) => lab.glide({ depthNear: 0.01 }),
    'near plane at 4 m': (lab) => lab.glide({ depthNear: 4 }),
    '16-bit depth': (lab) => lab.change({ depthBits: '16' }),
    '32-bit float depth': (lab) => lab.change({ depthBits: '32' }),
  },
  controls: () => ({ 'Depth buffer': ['depthNear', 'depthBits'] }),

  setUp(lab) {
    addSigns(lab.world);
    const panel = createPanel(lab.world, 'Six signs', 'The further ones are larger, so that all look alike.');
    const plot = createDepthPlot();
    const hint = 'Blue: the depth stored. Amber: the length of one step. Dashed: the posters’ gap.';
    const table = createTable('At each sign', ['', 'depth', 'one step', 'poster']);

    function draw(): void {
      const { camera } = panel;
      const near = lab.state.depthNear;
      const depthBits = lab.state.depthBits === '16' ? 16 : 32;
      panel.draw({ layers: LAYER.signs, fov: 40 * DEGREE, near, far: FAR, depthBits });
      for (const { center, size, distance } of SIGNS)
        drawLabel(panel, toPixel(panel, [center[0], center[1] + 0.61 * size, center[2]]), `${distance} m`, COLOR.ink);

      const distances = Array.from({ length: PLOT_POINTS + 1 }, (_, k) => near * (FAR / near) ** (k / PLOT_POINTS));
      const curves = [depthAt, stepAt, () => GAP].map((measure) => distances.map((each) => measure(camera, each)));
      plot.show([distances, ...curves]);
      table.show(
        SIGNS.map(({ distance }): Row => {
          const step = stepAt(camera, distance);
          return [
            `${distance} m`,
            fixed(depthAt(camera, distance), 6),
            formatLength(step),
            step > GAP ? 'fights' : 'clear',
          ];
        }),
      );
    }
    return {
      pictures: [panel.figure, createFigure(plot.holder, 'Depth against distance in metres', hint)],
      numbers: [table.card],
      draw,
    };
  },
};
