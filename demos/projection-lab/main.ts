// The page: tabs, the experiment in hand, its controls, and a frame whenever something has changed.
import { createOpener } from '../shared/opener.ts';
import { addNavigation, element, find } from '../shared/page.ts';
import { readAddress, writeAddress } from './address.ts';
import type { Bench, Experiment } from './experiment.ts';
import { anamorph } from './experiments/anamorph.ts';
import { depth } from './experiments/depth.ts';
import { dolly } from './experiments/dolly.ts';
import { drawing } from './experiments/drawing.ts';
import { projections } from './experiments/projections.ts';
import { spaces } from './experiments/spaces.ts';
import { vanishing } from './experiments/vanishing.ts';
import { windowIllusion } from './experiments/window.ts';
import { createLab } from './lab.ts';
import { createControls } from './page/controls.ts';
import { INITIAL, type State } from './parameters.ts';
import { replaceModel } from './stage/stage.ts';

const EXPERIMENTS: Record<State['experiment'], Experiment> = {
  projections,
  drawing,
  spaces,
  vanishing,
  dolly,
  depth,
  window: windowIllusion,
  anamorph,
};
/** Browsers refuse a page that rewrites its address on every frame. */
const ADDRESS_DELAY_MS = 200;

const benches = new Map<Experiment, Bench>();
let shown: Experiment | undefined;
let isFrameDue = false;
let addressTimer = 0;

addNavigation('projection-lab');
const { state, problems } = readAddress(location.search);
const lab = await createLab(state, requestFrame, (...messages) => opener.notices.showWarnings(messages));
const opener = createOpener(find('#side'), (scene) => {
  replaceModel(lab, scene);
  const { stride, light } = lab.model.soup;
  if (stride > 1) scene.warnings.push(`The model is large, so the outside view shows one triangle in ${stride}.`);
  if (light.length === 0) scene.warnings.push('The outside view shows only triangles, and the model has none.');
  // The address's vertex belongs to the address's scene.
  lab.change(shown ? { mesh: 0, vertex: 0 } : {});
  if (!shown) scene.warnings.unshift(...problems);
});
const showControls = createControls(find('#side'), lab);
const reset = (): void => lab.change({ ...INITIAL, experiment: state.experiment });
find('#side').append(element('button', { onclick: reset }, 'Reset everything'));

const tabs = Object.entries(EXPERIMENTS).map(([name, experiment]) => {
  const onclick = (): void => lab.change({ experiment: name as State['experiment'] });
  return { experiment, button: find('#tabs').appendChild(element('button', { onclick }, experiment.tab)) };
});

function open(experiment: Experiment): Bench {
  const bench = benches.get(experiment) ?? experiment.setUp(lab);
  benches.set(experiment, bench);
  if (experiment === shown) return bench;
  shown = experiment;
  for (const tab of tabs) {
    tab.button.ariaPressed = String(tab.experiment === experiment);
    if (tab.experiment === experiment) tab.button.scrollIntoView({ block: 'nearest', inline: 'center' });
  }
  find('#title').textContent = experiment.title;
  find('#explanation').textContent = experiment.explanation;
  find('#actions').replaceChildren(
    ...Object.entries(experiment.actions).map(([label, act]) => element('button', { onclick: () => act(lab) }, label)),
  );
  find('#pictures').replaceChildren(...bench.pictures);
  find('#numbers').replaceChildren(...bench.numbers);
  return bench;
}

function drawFrame(): void {
  const experiment = EXPERIMENTS[state.experiment];
  try {
    open(experiment).draw();
  } catch (error) {
    opener.notices.showError(error);
  }
  showControls(experiment.controls(state));
  isFrameDue = false;
  addressTimer = window.setTimeout(() => {
    writeAddress(state);
    find('main').ariaBusy = 'false';
  }, ADDRESS_DELAY_MS);
}

function requestFrame(): void {
  clearTimeout(addressTimer);
  find('main').ariaBusy = 'true';
  if (!isFrameDue) requestAnimationFrame(drawFrame);
  isFrameDue = true;
}

opener.notices.showWarnings(problems);
// Not awaited: in a built site, a loader's chunk may import this one, and would wait for it for ever.
opener.openFromAddress().then(() => {
  addEventListener('resize', requestFrame);
  requestFrame();
});
