import type { LightData } from '../scene/light.ts';
import type { Vec3 } from '../vectors.ts';
import type { Blocks, Heap } from './heap.ts';
import { FrameRecord, LightRecord } from './kernel.generated.ts';

export interface PlacedLight {
  light: LightData;
  /** The light's own +Z in the world, of any length, and its place there. */
  backward: ArrayLike<number>;
  position: ArrayLike<number>;
}

function white(kind: LightData['kind'], intensity: number, backward: Vec3): PlacedLight {
  return {
    light: { kind, color: [1, 1, 1, 1], intensity, range: Infinity, innerAngle: 0, outerAngle: 0 },
    backward,
    position: [0, 0, 0],
  };
}

/** A key light and a weaker fill from behind, chosen so that a box's six sides all differ and none is black. */
const DEFAULT_LIGHTS = [
  white('ambient', 0.42, [0, 1, 0]),
  white('directional', 0.64, [0.3, 0.78, 0.55]),
  white('directional', 0.24, [-0.45, -0.15, -0.88]),
];

export function writeLights(
  heap: Heap,
  blocks: Blocks,
  frame: number,
  given: readonly PlacedLight[],
  anchor: Vec3,
): void {
  const placed = given.length > 0 ? given : DEFAULT_LIGHTS;
  const lights = blocks.reserve('lights', placed.length * LightRecord.size);
  const ambient = [0, 0, 0, 1];
  let lightCount = 0;
  for (const { light, backward, position } of placed) {
    const color = [0, 1, 2].map((k) => light.color[k] * light.intensity);
    if (light.kind === 'ambient') {
      for (let k = 0; k < 3; k++) ambient[k] += color[k];
      continue;
    }
    const length = Math.hypot(backward[0], backward[1], backward[2]) || 1;
    const coneScale =
      light.kind === 'spot' ? 1 / Math.max(Math.cos(light.innerAngle) - Math.cos(light.outerAngle), 1e-4) : 0;
    heap.write(LightRecord, lights + lightCount++ * LightRecord.size, {
      color,
      position: anchor.map((value, k) => position[k] - value),
      backward: [0, 1, 2].map((k) => backward[k] / length),
      fade: 1 / light.range,
      coneScale,
      coneOffset: light.kind === 'spot' ? -Math.cos(light.outerAngle) * coneScale : 1,
      isDirectional: light.kind === 'directional',
    });
  }
  heap.write(FrameRecord, frame, { ambient, lights, lightCount });
}
