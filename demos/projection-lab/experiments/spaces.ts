import { vec2, vec3 } from 'gl-matrix';
import { convertPoint, getComponents, type Mat4, pick, type Space, type Vec2, type Vec3 } from 'sightline';
import { cameraControls, viewOf } from '../camera.ts';
import type { Experiment, Lab } from '../experiment.ts';
import { createOnlooker, ONLOOKER_CONTROLS, type Onlooker, sphereRound } from '../page/onlooker.ts';
import { createPanel, dragToOrbit, type Panel } from '../page/panel.ts';
import { drawDot, drawLabel, drawLine, toPixel } from '../page/pen.ts';
import { createTable, type Row } from '../page/readouts.ts';
import { CUBE_SCALE, clipSoup, journeyMatrix } from '../stage/journey.ts';
import { carry, eyeOf } from '../stage/outside.ts';
import { positionOf } from '../stage/soup.ts';
import { COLOR, LAYER } from '../stage/theme.ts';

/** Each space, and the step that leads to it. */
const STEPS: Record<Space, string> = {
  object: 'object: as modelled',
  world: 'world: × worldFromObject',
  view: 'view: × viewFromWorld',
  clip: 'clip: × clipFromView',
  device: 'device: ÷ w',
  pixel: 'pixel: fitted to the picture',
};
/** Where the slider stops. */
const STOPS = [
  { space: 'world', name: 'world space' },
  { space: 'view', name: 'view space' },
  { space: 'device', name: 'the canonical cube' },
];

interface Vertex {
  position: Vec3;
  worldFromObject: Mat4;
}

function findVertex({ world, model }: Lab, mesh: number, vertex: number): Vertex | undefined {
  const { Mesh, Transform } = getComponents(world);
  const entity = model.meshes[mesh];
  if (!entity || !Number.isInteger(vertex) || 3 * vertex >= Mesh[entity].geometry.positions.length) return undefined;
  return { position: positionOf(Mesh[entity].geometry, vertex), worldFromObject: Transform[entity].worldFromObject };
}

/** Follows the corner, of the triangle that was clicked, that is nearest to the click. */
function chooseVertex(lab: Lab, panel: Panel, at: Vec2): void {
  const hit = pick(lab.world, panel.entity, ...at);
  if (!hit) return;
  const mesh = lab.model.meshes.indexOf(hit.entity);
  const { indices, topology } = getComponents(lab.world).Mesh[hit.entity].geometry;
  const count = { triangles: 3, lines: 2, points: 1 }[topology];
  const miss = (vertex: number): number => {
    const { position, worldFromObject } = findVertex(lab, mesh, vertex) as Vertex;
    return vec2.distance(at, toPixel(panel, carry(position, worldFromObject)));
  };
  const [vertex] = indices.slice(count * hit.triangle, count * (hit.triangle + 1)).sort((a, b) => miss(a) - miss(b));
  lab.change({ mesh, vertex });
}

/** The axes stay still while the scene moves. In the cube, z points away from the viewer. */
function drawAxes(onlooker: Onlooker, isCube: boolean): void {
  COLOR.axes.forEach((color, axis) => {
    const length = isCube && axis === 2 ? -CUBE_SCALE : CUBE_SCALE;
    const along = (share: number): Vec2 => toPixel(onlooker, [0, 0, 0].with(axis, share * length) as Vec3);
    drawLine(onlooker, [along(0), along(1)], color, 2);
    drawLabel(onlooker, along(1.15), isCube ? `${'xyz'[axis]} = 1` : 'xyz'[axis], color);
  });
}

export const spaces: Experiment = {
  tab: 'Spaces',
  title: 'From the world to the canonical cube',
  explanation:
    'The view matrix moves the whole world until the camera sits at the origin, looking down −z. Then what is outside is clipped away, and the projection squeezes the rest into a cube, shrinking far things most.',
  actions: Object.fromEntries(STOPS.map(({ name }, journey) => [name, (lab) => lab.glide({ journey })])),
  controls: (state) => ({ Journey: ['journey'], ...cameraControls(state), ...ONLOOKER_CONTROLS }),

  setUp(lab) {
    const panel = createPanel(lab.world, 'The camera’s view', 'Click near any corner to follow that vertex.');
    const onlooker = createOnlooker(lab, 'The axes stand still while the scene is carried. Drag to look round.');
    dragToOrbit(lab, panel, ['azimuth', 'elevation'], (at) => chooseVertex(lab, panel, at));
    const table = createTable('The orange vertex, space by space', ['', 'x', 'y', 'z', 'w']);

    function drawJourney(): Mat4 {
      const { state, model, outside } = lab;
      const { camera } = panel;
      const { journey } = state;
      const { target } = viewOf(state);
      const matrix = journeyMatrix(camera, journey, target);
      outside.showCopy(journey > 1 ? clipSoup(model.soup, camera) : model.soup, matrix);
      outside.showFrustum(camera, matrix);
      const squeeze = Math.max(journey - 1, 0);
      const { center, radius } = sphereRound(target, camera);
      vec3.lerp(center, center, convertPoint(camera, [0, 0, 0], 'device', 'world'), squeeze);
      onlooker.frame(carry(center, matrix), radius + squeeze * (1.7 * CUBE_SCALE - radius), LAYER.copy, -35);
      if (journey <= 1 || journey === 2) drawAxes(onlooker, journey === 2);
      if (journey <= 1) onlooker.markEye(carry(eyeOf(camera), matrix));
      const names = new Set([Math.floor(journey), Math.ceil(journey)].map((stop) => STOPS[stop].name));
      drawLabel(onlooker, [0, 0], [...names].join(' → '), COLOR.ink);
      return matrix;
    }

    function draw(): void {
      const { state } = lab;
      if ((state.mesh || state.vertex) && !findVertex(lab, state.mesh, state.vertex)) {
        lab.warn(`The model has no vertex ${state.vertex} in mesh ${state.mesh}. Following its first.`);
        lab.change({ mesh: 0, vertex: 0 });
      }
      panel.draw(viewOf(state));
      const matrix = drawJourney();

      const vertex = findVertex(lab, state.mesh, state.vertex);
      if (vertex) follow(vertex, matrix);
      else table.show([]);
    }

    function follow(vertex: Vertex, matrix: Mat4): void {
      const { state } = lab;
      const { camera } = panel;
      const within = (space: Space): number[] =>
        convertPoint(camera, vertex.position, 'object', space, vertex.worldFromObject);
      table.show(Object.entries(STEPS).map(([space, step]): Row => [step, ...within(space as Space)]));
      table.highlight(Object.keys(STEPS).indexOf(STOPS[Math.round(state.journey)].space));
      const inWorld = within('world') as Vec3;
      const isSeen = within('device').every((value) => Math.abs(value) <= 1);
      if (isSeen) drawDot(panel, toPixel(panel, inWorld), COLOR.mark);
      if (isSeen || state.journey <= 1) drawDot(onlooker, toPixel(onlooker, carry(inWorld, matrix)), COLOR.mark);
    }
    return { pictures: [panel.figure, onlooker.figure], numbers: [table.card], draw };
  },
};
