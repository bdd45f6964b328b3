import type { World } from 'bitecs';
import { checkAngle, checkChoice, checkFinite, checkOptions, checkVector, SightlineError } from '../src/errors.ts';
import type { PlacedLight } from '../src/raster/lights.ts';
import { type ColorInput, parseColor } from '../src/scene/color.ts';
import { LIGHT_KINDS, type LightData } from '../src/scene/light.ts';
import type { Vec3 } from '../src/vectors.ts';
import { checkDirection, lookRotation } from '../src/viewing/placement.ts';
import { copyFields, defineComponent } from './define.ts';
import { rendererOf } from './renderer.ts';
import { ensureTransform, TRANSFORM_OPTIONS, type TransformOptions, transforms } from './transform.ts';

/** What `addLight` takes. Unless given, it is white, of intensity 1, and does not fade. */
export interface LightOptions extends TransformOptions, Partial<Omit<LightData, 'color'>> {
  kind: LightData['kind'];
  color?: ColorInput;
  /** Which way a directional or spot light shines, in place of a `rotation`. */
  direction?: Vec3;
}

const LIGHT_FIELDS = ['kind', 'color', 'intensity', 'range', 'innerAngle', 'outerAngle', 'castsShadow'];
const LIGHT_OPTIONS = [...LIGHT_FIELDS, 'direction', ...TRANSFORM_OPTIONS];
/** Unless given, a spot's `innerAngle` is this share of its `outerAngle`. */
const INNER_SHARE = 0.75;

interface LightState extends LightData {
  /** Such an ambient light gives way to a daylight's sky, and such a spot casts shadows if the daylight does. */
  cameWithScene?: boolean;
  /** Its light is in its scene's baked light. */
  isBaked?: boolean;
}

/** Its fields, and those of its `Transform`, are read every frame, so write to them freely. */
export const lights = defineComponent<LightState>('Light', undefined, {
  fields: LIGHT_FIELDS,
  add: (world, entity, options) => addLight(world, { kind: 'point', ...options, entity }),
  change(world, entity, changes): void {
    const old = lights.get(world, entity);
    // An inner angle that followed the outer one goes on doing so.
    const innerAngle = old.innerAngle === INNER_SHARE * old.outerAngle ? undefined : old.innerAngle;
    const fields = copyFields(old, LIGHT_FIELDS);
    addLight(world, { kind: old.kind, ...fields, innerAngle, moving: undefined, ...changes, entity });
  },
});

function checkLight({ kind, color, intensity, range, innerAngle, outerAngle, castsShadow }: LightData): void {
  checkChoice('light.kind', kind, LIGHT_KINDS);
  checkVector('light.color', color, 4);
  checkFinite('light.intensity', intensity);
  checkAngle('light.outerAngle', outerAngle);
  checkAngle('light.innerAngle', innerAngle);
  if (!(range > 0)) throw new SightlineError(`light.range must be above zero, but is ${range}`);
  if (castsShadow && kind !== 'directional' && kind !== 'spot')
    throw new SightlineError(`light.castsShadow is for a directional or a spot light, but this one is ${kind}`);
}

/** Makes a light. A world with none at all is lit by a default set. */
export function addLight(world: World, options: LightOptions): number {
  checkOptions('addLight', options, LIGHT_OPTIONS);
  const {
    kind,
    intensity = 1,
    range = Infinity,
    outerAngle = Math.PI / 4,
    innerAngle = INNER_SHARE * outerAngle,
    castsShadow,
    direction,
  } = options;
  const light = {
    kind,
    color: parseColor('light.color', options.color ?? 0xffffff),
    intensity,
    range,
    innerAngle,
    outerAngle,
    ...(castsShadow !== undefined && { castsShadow }),
  };
  checkLight(light);
  if (direction) checkDirection('light.direction', direction);
  const rotation = direction ? lookRotation({ eye: [0, 0, 0], target: direction, up: [0, 1, 0] }) : options.rotation;
  const entity = ensureTransform(world, { moving: true, ...options, rotation });
  lights.add(world, entity, light);
  return entity;
}

export function listLights(world: World): PlacedLight[] {
  const { daylight } = rendererOf(world).rasterizer;
  return lights.entities(world).flatMap((entity) => {
    const light = lights.get(world, entity);
    if (light.isBaked || (daylight && light.cameWithScene && light.kind === 'ambient')) return [];
    const { worldFromObject } = transforms.get(world, entity);
    checkLight(light);
    const castsShadow = light.castsShadow ?? (light.cameWithScene && daylight?.sun.castsShadow) ?? false;
    return {
      light,
      castsShadow,
      backward: worldFromObject.subarray(8, 11),
      position: worldFromObject.subarray(12, 15),
    };
  });
}
