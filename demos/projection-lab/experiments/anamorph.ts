import { vec3 } from 'gl-matrix';
import { addCamera, addMesh, createMaterial, createTexture, fitView, getPicture, updateTexture } from 'sightline';
import { ASPECT } from '../camera.ts';
import type { Experiment } from '../experiment.ts';
import { createOnlooker, ONLOOKER_CONTROLS } from '../page/onlooker.ts';
import { createPanel, dragToOrbit, drawCamera } from '../page/panel.ts';
import { drawDot, toPixel } from '../page/pen.ts';
import { createTable, fixed } from '../page/readouts.ts';
import { createShards, viewShards } from '../scenes/shards.ts';
import type { Model } from '../stage/stage.ts';
import { COLOR, LAYER } from '../stage/theme.ts';

export const anamorph: Experiment = {
  tab: 'Anamorphosis',
  title: 'A picture that lines up from one spot only',
  explanation:
    'Every point on a line of sight lands on the same pixel, so each shard of a picture can slide along its own line and one eye will never know. Drag until you find that spot.',
  actions: {
    'take me to the spot': (lab) => lab.glide({ asideX: 0, asideY: 0 }),
    'step aside': (lab) => lab.glide({ asideX: -40, asideY: 15 }),
  },
  controls: () => ({ You: ['asideX', 'asideY'], ...ONLOOKER_CONTROLS }),

  setUp(lab) {
    const { world } = lab;
    const panel = createPanel(world, 'Your view', 'Drag to walk round the shards.');
    const onlooker = createOnlooker(lab, 'The further a shard is from the spot, the larger it is.');
    dragToOrbit(lab, panel, ['asideX', 'asideY']);
    const table = createTable('How warm you are');

    // The picture on the shards is a photograph of the model, taken by a camera of its own.
    const photographer = addCamera(world, {
      width: 640,
      height: 480,
      supersampling: 2,
      layers: LAYER.model,
      enabled: false,
    });
    const blank = { width: 1, height: 1, data: new Uint8Array(4) };
    const texture = createTexture(blank, { wrapU: 'clamp', wrapV: 'clamp' });
    const material = createMaterial({ texture, shading: 'unlit', cull: 'none' });
    addMesh(world, { geometry: createShards(), material, layers: LAYER.shards });
    let photographed: Model | undefined;

    function draw(): void {
      if (photographed !== lab.model) {
        photographed = lab.model;
        const view = fitView(lab.model.subject, 'perspective', { aspect: ASPECT, margin: 0.15 });
        drawCamera(world, photographer, { ...view, background: '#8ec9f5' });
        updateTexture(world, texture, getPicture(world, photographer));
      }
      const [here, spot] = [viewShards(lab.state.asideX, lab.state.asideY), viewShards(0, 0)];
      panel.draw({ ...here, layers: LAYER.shards, background: COLOR.ink });
      lab.outside.showFrustum(panel.camera);
      onlooker.frame([0, 0, 2], 12, LAYER.shards, -75);
      const miss = vec3.distance(here.eye, spot.eye);
      drawDot(onlooker, toPixel(onlooker, spot.eye), COLOR.mark, 'the spot');
      if (miss > 0.5) onlooker.markEye(here.eye, 'you');
      table.show([['distance from the spot, m', fixed(miss, 2)]]);
    }
    return { pictures: [panel.figure, onlooker.figure], numbers: [table.card], draw };
  },
};
