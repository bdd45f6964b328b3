import { vec3 } from 'gl-matrix';
import type { LightData } from '../../scene/light.ts';
import type { Bounds, Vec3 } from '../../vectors.ts';
import { toSrgb } from './materials.ts';
import type { GltfLight } from './schema.ts';

export interface PlacedLight {
  source: GltfLight;
  position: Vec3;
}

const AMBIENT = 0.35;
/** What the file's lights together bring to an average point, so that with the ambient light it is about 1. */
const AVERAGE_LIGHT = 0.75;
const BRIGHTEST_LIGHT = 1.5;

/** Stands in for the bounced light and the sky that a physically based renderer would add. */
export function createFillLight(): LightData {
  return {
    kind: 'ambient',
    color: [1, 1, 1, 1],
    intensity: AMBIENT,
    range: Infinity,
    innerAngle: 0,
    outerAngle: Math.PI / 4,
  };
}

/**
 * glTF gives lux and candela, and exporters differ in them by hundreds of times. So only the lights' strengths relative
 * to each other are kept, and the whole is exposed as a camera would expose it, by metering points through the scene.
 */
export function convertLights(lights: PlacedLight[], { min, max }: Bounds): LightData[] {
  const centre = vec3.lerp([0, 0, 0], min, max, 0.5);
  const radius = vec3.distance(min, max) / 2 || 1;
  const illuminances = lights.map(({ source, position }) => {
    const distance = Math.min(Math.max(vec3.distance(position, centre), radius), source.range || Infinity) / 2;
    return source.intensity / (source.type === 'directional' ? 1 : distance ** 2);
  });
  const brightest = illuminances.reduce((a, b) => Math.max(a, b), 0);

  const converted = lights.map(({ source, position }, k): LightData => {
    const [red, green, blue] = (source.color ?? [1, 1, 1]).map(toSrgb);
    const outerAngle = Math.min(Math.max(source.spot?.outerConeAngle ?? Math.PI / 4, 1e-3), Math.PI / 2);
    const reach = source.range && source.range > 0 ? source.range : 3 * (vec3.distance(position, centre) + radius);
    return {
      kind: source.type,
      color: [red, green, blue, 1],
      intensity: toSrgb(illuminances[k] / brightest) || 0,
      range: source.type === 'directional' ? Infinity : reach,
      innerAngle: Math.min(Math.max(source.spot?.innerConeAngle ?? 0, 0), 0.999 * outerAngle),
      outerAngle,
    };
  });

  const meters = Array.from({ length: 27 }, (_, i) =>
    [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)].map(
      (third, axis) => min[axis] + ((third + 0.5) / 3) * (max[axis] - min[axis]),
    ),
  ) as Vec3[];
  let average = 0;
  converted.forEach(({ intensity, range }, k) => {
    for (const meter of meters) {
      average += (intensity * Math.max(1 - vec3.distance(meter, lights[k].position) / range, 0) ** 2) / meters.length;
    }
  });
  const exposure = Math.min(AVERAGE_LIGHT / average, BRIGHTEST_LIGHT);
  return converted.map((light) => ({ ...light, intensity: light.intensity * exposure }));
}
