import type { World } from 'bitecs';
import { checkPositive } from '../src/errors.ts';
import { defineSteering } from './controls.ts';
import { withOptions } from './define.ts';

export interface FlyControlsData {
  /** Metres a second. */
  speed: number;
  /** What `speed` is multiplied by while the controls' `boost` is held. */
  boost: number;
  /** Turn about the entity's own axes, with roll, as a spacecraft does. Otherwise it stays upright. */
  free: boolean;
}

export const flyControls = defineSteering<FlyControlsData>('FlyControls');

/** Lets an entity's `Controls` fly it. */
export function addFlyControls(world: World, entity: number, options: Partial<FlyControlsData> = {}): void {
  const settings = withOptions<FlyControlsData>({ speed: 5, boost: 3, free: false }, options);
  checkPositive('speed', settings.speed);
  checkPositive('boost', settings.boost);
  flyControls.add(world, entity, settings);
}
