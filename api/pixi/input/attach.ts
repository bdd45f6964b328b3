import type { World } from 'bitecs';
import { type ControlsData, controls, ensureControls, inputCounts } from '../../../components/controls.ts';
import { checkChoice, checkOptions, checkPositive, SightlineError } from '../../../src/errors.ts';
import { withOptions } from '../../../src/options.ts';
import { getPipeline, joinPipeline } from '../../core/world-pipeline.ts';
import { endWith, removeFrom } from '../lifetime.ts';
import { type Actions, checkBindings, DEFAULT_BINDINGS, HALF_WAY, Switches } from './bindings.ts';
import type { Devices, InputSettings } from './devices.ts';
import { pollGamepad } from './gamepad.ts';
import { listenToKeyboard } from './keyboard.ts';
import { listenToMouse } from './mouse.ts';
import { listenToOrbiting } from './orbit.ts';
import { shareWithPixi } from './sharing.ts';
import { listenToTouchSticks } from './touch-sticks.ts';

/** Radians a second, with a key held or a stick pushed all the way. */
const TURN_RATE = 2.2;

/** What `attachInput` takes. */
export type InputOptions = Partial<InputSettings>;

/** What `attachInput` gives. Its settings can be changed at any time. */
export interface Input extends InputSettings {
  /** How far an action was pressed when the latest frame began, from 0 to 1. */
  amountOf(action: string): number;
  /** Whether an action went down between the frame before and the latest. */
  wasPressed(action: string): boolean;
  /** Stops listening and lets go of everything held. Removing the entity or destroying the renderer does this too. */
  detach(): void;
}

function writeHeld(wishes: ControlsData, actions: Actions, { sensitivity, invertY }: InputSettings): void {
  const axis = (more: string, less = ''): number => (actions.get(more)?.amount ?? 0) - (actions.get(less)?.amount ?? 0);
  const rate = TURN_RATE * sensitivity;
  wishes.move = [axis('right', 'left'), axis('up', 'down'), axis('forward', 'back')];
  wishes.turnRate = [
    rate * axis('turnLeft', 'turnRight'),
    rate * (invertY ? axis('turnDown', 'turnUp') : axis('turnUp', 'turnDown')),
    rate * axis('rollLeft', 'rollRight'),
  ];
  wishes.boost = axis('boost') > HALF_WAY;
  wishes.jump = axis('jump') > HALF_WAY;
}

/**
 * Lets the keyboard, a gamepad, and the mouse or fingers on an element write an entity's `Controls`, which fly, orbit
 * and walk controls read. It puts a system named `input` at the start of the pipeline.
 */
export function attachInput(world: World, entity: number, element: HTMLElement, options: InputOptions = {}): Input {
  const defaults: InputSettings = { pointer: 'lock', sensitivity: 1, invertY: false, bindings: {} };
  checkOptions('attachInput', options, Object.keys(defaults));
  const settings = withOptions(defaults, options);
  if (!element?.ownerDocument) throw new SightlineError('element must be an element of the page, such as app.canvas');
  checkChoice('pointer', settings.pointer, ['lock', 'drag', 'orbit', 'none']);
  checkPositive('sensitivity', settings.sensitivity);
  checkBindings(settings.bindings);
  const wishes = ensureControls(world, entity);
  const pipeline = getPipeline(world);
  const listening = new AbortController();
  const { touchAction } = element.style;
  let actions: Actions = new Map();

  const input: Input = {
    ...settings,
    bindings: { ...DEFAULT_BINDINGS, ...settings.bindings },
    amountOf: (action) => actions.get(action)?.amount ?? 0,
    wasPressed: (action) => actions.get(action)?.isNew ?? false,
    detach() {
      if (listening.signal.aborted) return;
      listening.abort();
      forget();
      countInput(-1);
      removeFrom(pipeline, inputSystem);
      actions = new Map();
      writeHeld(wishes, actions, input);
      element.style.touchAction = touchAction;
      unlock();
    },
  };
  const { signal } = listening;
  const isForPixi = shareWithPixi(element, input, signal);
  const devices: Devices = { element, settings: input, switches: new Switches(), wishes, signal, isForPixi };

  function countInput(change: number): void {
    inputCounts.set(wishes, (inputCounts.get(wishes) ?? 0) + change);
  }

  function unlock(): void {
    if (element.ownerDocument.pointerLockElement === element) element.ownerDocument.exitPointerLock();
  }

  function inputSystem(): void {
    if (listening.signal.aborted) return;
    if (input.pointer === 'orbit') unlock();
    pollGamepad(devices);
    const before = actions;
    actions = devices.switches.takeActions(input.bindings, before);
    // While nothing is pressed, the controls are left to the game's own code, or to another input.
    if ([...actions.values(), ...before.values()].some(({ amount }) => amount > 0)) writeHeld(wishes, actions, input);
  }

  for (const listen of [listenToKeyboard, listenToMouse, listenToOrbiting, listenToTouchSticks]) listen(devices);
  // Otherwise a finger scrolls the page.
  if (input.pointer !== 'none') element.style.touchAction = 'none';
  joinPipeline(world, 'input', inputSystem);
  countInput(1);
  const forget = endWith(world, entity, controls, input.detach);
  return input;
}
