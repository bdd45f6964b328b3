import { addEntity, type World } from 'bitecs';
import { SightlineError } from '../src/errors.ts';
import { createDaylight, type DaylightData, type DaylightSettings } from '../src/light/daylight.ts';
import { defineComponent } from './define.ts';

/** What `addDaylight` takes. */
export interface DaylightOptions extends DaylightSettings {
  /** An entity of your own to add to. Without it, a new one is made. */
  entity?: number;
}

export const daylights = defineComponent<DaylightData>('Daylight', undefined, {
  fields: ['azimuth', 'elevation', 'sunStrength', 'sunColor', 'sky', 'skyStrength', 'castsShadow'],
  add: (world, entity, options) => addDaylight(world, { ...options, entity }),
});

/**
 * Gives a world a sun and a sky, in place of the default lights and of any ambient light that came with a scene. A
 * world has at most one: write to its fields to change it, and remove the entity to take it away.
 */
export function addDaylight(world: World, options: DaylightOptions = {}): number {
  const daylight = createDaylight('addDaylight', options, ['entity']);
  const other = daylights.entities(world).find((each) => each !== options.entity);
  if (other !== undefined)
    throw new SightlineError(`entity ${other} is this world's daylight already: change that one, or remove it`);
  const entity = options.entity ?? addEntity(world);
  daylights.add(world, entity, daylight);
  return entity;
}
