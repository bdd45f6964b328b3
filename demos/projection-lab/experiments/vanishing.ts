import { vec2 } from 'gl-matrix';
import {
  type Bounds,
  horizonLine,
  type PerspectiveProjection,
  tileProjection,
  type Vec2,
  type Vec3,
  type View,
  vanishingPoint,
} from 'sightline';
import type { Experiment, Lab } from '../experiment.ts';
import { createPanel, dragToOrbit, type Panel } from '../page/panel.ts';
import { drawDot, drawLabel, drawLine, toPixel } from '../page/pen.ts';
import { createTable, fixed, type Row } from '../page/readouts.ts';
import type { State } from '../parameters.ts';
import { DEGREE, orbit } from '../stage/orbit.ts';
import { CENTER } from '../stage/stage.ts';
import { COLOR } from '../stage/theme.ts';

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** The drawing board is this many times as wide as the picture. */
const BOARD = 2.4;
/** Far enough, in pixels, to cross any picture. */
const REACH = 4000;

function viewOf({ turn, tilt, spread, upright }: State): View {
  const slope = Math.tan((spread * DEGREE) / 2);
  const { eye, target } = orbit(CENTER, 4.5 + 3 / slope, turn, tilt);
  const projection: PerspectiveProjection = { kind: 'perspective', fov: spread * DEGREE, near: 0.1, far: Infinity };
  if (!upright) return { eye, target, up: [0, 1, 0], projection };
  // The camera stays level, and the lens slides down to the subject.
  projection.shift = [0, -Math.tan(tilt * DEGREE) / slope];
  return { eye, target: [target[0], eye[1], target[2]], up: [0, 1, 0], projection };
}

/** The four edges of a box that run along an axis. */
function edgesAlong({ min, max }: Bounds, axis: number): Vec3[][] {
  return [0, 1, 2, 3].map((k) => {
    const corner = [...min];
    for (const bit of [0, 1]) if ((k >> bit) & 1) corner[(axis + 1 + bit) % 3] = max[(axis + 1 + bit) % 3];
    return [corner, corner.with(axis, max[axis])] as Vec3[];
  });
}

function drawConstruction(panel: Panel, box: Bounds): void {
  const horizon = horizonLine(panel.camera, AXES[1]);
  if (horizon) {
    const [a, b, c] = horizon;
    const at = (x: number): Vec2 => [x, -(a * x + c) / b];
    const [x, y] = at(panel.camera.width * 0.3);
    drawLine(panel, [at(0), at(panel.camera.width)], COLOR.ink, 1.5, [7, 4]);
    if (y > 0) drawLabel(panel, [x, y - 10], 'horizon', COLOR.ink);
  }
  AXES.forEach((direction, axis) => {
    const color = COLOR.axes[axis];
    const point = vanishingPoint(panel.camera, direction);
    for (const edge of edgesAlong(box, axis)) {
      const [from, to] = edge.map((corner) => toPixel(panel, corner));
      drawLine(panel, [from, to], color, 2);
      if (!point) continue;
      const share = Math.min(REACH / vec2.distance(from, point), 1);
      drawLine(panel, [from, vec2.lerp([0, 0], from, point, share) as Vec2], `${color}b0`, 1);
    }
    if (point) drawDot(panel, point, color, 'xyz'[axis]);
  });
}

/** Fades what lies round the picture. */
function drawMount({ context, camera: { width, height } }: Panel): void {
  const inner = [(width - width / BOARD) / 2, (height - height / BOARD) / 2, width / BOARD, height / BOARD] as const;
  context.beginPath();
  context.rect(0, 0, width, height);
  context.rect(...inner);
  Object.assign(context, { fillStyle: `${COLOR.paper}e0`, strokeStyle: COLOR.ink, lineWidth: 1 });
  context.fill('evenodd');
  context.strokeRect(...inner);
}

function stand(upright: boolean, turn: number, tilt: number): (lab: Lab) => void {
  return (lab) => {
    lab.change({ upright });
    lab.glide({ turn, tilt });
  };
}

export const vanishing: Experiment = {
  tab: 'Vanishing points',
  title: 'Vanishing points and the horizon',
  explanation:
    'Parallel edges meet at one point in the picture, unless they are parallel to the picture too. The points of all level directions lie on one line, the horizon, which is always at the height of the eye.',
  actions: { 'one-point': stand(true, 0, 22), 'two-point': stand(true, 38, 14), 'three-point': stand(false, 38, 38) },
  controls: () => ({ Camera: ['turn', 'tilt', 'spread', 'upright'] }),

  setUp(lab) {
    const panel = createPanel(lab.world, 'The camera’s view', 'Drag to walk round.');
    const board = createPanel(lab.world, 'The drawing board', 'The same picture, with room for the points outside it.');
    for (const each of [panel, board]) dragToOrbit(lab, each, ['turn', 'tilt']);
    const table = createTable('Vanishing points, in the picture’s pixels', ['', 'from the left', 'from the top']);

    function draw(): void {
      const view = viewOf(lab.state);
      panel.draw(view);
      const { width, height } = panel.camera;
      const margin = (1 - BOARD) / 2;
      const tile = { x: margin * width, y: margin * height, width: BOARD * width, height: BOARD * height };
      board.draw({ ...view, projection: tileProjection(view.projection, panel.camera, tile) });
      drawMount(board);
      for (const each of [panel, board]) drawConstruction(each, lab.model.guide);
      table.show(
        AXES.map((direction, axis): Row => {
          const cells = vanishingPoint(panel.camera, direction)?.map((value) => fixed(value, 1));
          return [`edges along ${'xyz'[axis]}`, ...(cells ?? ['none', 'none'])];
        }),
      );
    }
    return { pictures: [panel.figure, board.figure], numbers: [table.card], draw };
  },
};
