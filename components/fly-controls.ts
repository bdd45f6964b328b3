import type { World } from 'bitecs';
import { checkOptions, checkPositive } from '../src/errors.ts';
import { withOptions } from '../src/options.ts';
import { defineSteering } from './controls.ts';
import { addTransform } from './transform.ts';

/** The `FlyControls` component. Its fields can be written at any time. */
export interface FlyControlsData {
  /** Metres a second. */
  speed: number;
  /** What `speed` is multiplied by while the controls' `boost` is held. */
  boost: number;
  /** Turn about the entity's own axes, with roll, as a spacecraft does. Otherwise it stays upright. */
  free: boolean;
}

/** What `addFlyControls` takes. Unless given, `speed` is 5, `boost` is 3 and `free` is false. */
export type FlyOptions = Partial<FlyControlsData>;

const FIELDS = ['speed', 'boost', 'free'];

export const flyControls = defineSteering<FlyControlsData>('FlyControls', {
  fields: FIELDS,
  add: (world, entity, options) => addFlyControls(world, addTransform(world, { entity }), options),
});

/** Lets an entity's `Controls` fly it. */
export function addFlyControls(world: World, entity: number, options: FlyOptions = {}): void {
  checkOptions('addFlyControls', options, FIELDS);
  const settings = withOptions<FlyControlsData>({ speed: 5, boost: 3, free: false }, options);
  checkPositive('speed', settings.speed);
  checkPositive('boost', settings.boost);
  flyControls.add(world, entity, settings);
}
