// Baked light in kernel memory, and which meshes it belongs to.
import { mat4, vec3 } from 'gl-matrix';
import type { BakedLight } from '../scene/baked-light.ts';
import type { Mat4, Vec3 } from '../vectors.ts';
import { Blocks, type Heap } from './heap.ts';
import { AtlasRecord, FrameRecord } from './kernel.generated.ts';

/** Further than this many steps outside its probes, a mesh takes the sky's light. */
const PROBE_MARGIN = 1.5;

type Stored = Omit<BakedLight, 'daylight'>;

/** The baked light of one scene in a world. */
export class StoredLight {
  readonly atlas: number;
  readonly places: number;
  readonly #heap: Heap;
  readonly #blocks: Blocks;
  readonly #light: Stored;
  readonly #worldFromScene: Mat4;

  /** `worldFromScene` is read each frame. */
  constructor(heap: Heap, light: Stored, worldFromScene: Mat4) {
    const { texels, width, probes } = light;
    this.#heap = heap;
    this.#light = light;
    this.#worldFromScene = worldFromScene;
    this.#blocks = new Blocks(heap);
    try {
      this.atlas = this.#blocks.reserve('record', AtlasRecord.size);
      this.places = this.#blocks.store('places', light.places);
      const fields = {
        width,
        last: texels.length - 1,
        probeCounts: probes.counts,
        firstProbe: probes.first,
        probeMargin: PROBE_MARGIN,
      };
      heap.write(AtlasRecord, this.atlas, {
        texels: this.#blocks.store('texels', texels),
        cuts: this.#blocks.store('cuts', light.cuts),
        ...fields,
      });
    } catch (error) {
      this.free();
      throw error;
    }
  }

  free(): void {
    this.#blocks.releaseAll();
  }

  /** Follows the scene to where it now stands, and makes its probes a frame's. */
  lend(frame: number, anchor: Vec3): void {
    const { probes, texelSize } = this.#light;
    const m = this.#worldFromScene.slice();
    vec3.transformMat4(m.subarray(12), probes.origin, this.#worldFromScene);
    this.#heap.write(AtlasRecord, this.atlas, { texelSize: texelSize * Math.hypot(m[0], m[1], m[2]) });
    for (let k = 0; k < 12; k++) m[k] *= probes.spacing;
    for (let k = 0; k < 3; k++) m[12 + k] -= anchor[k];
    mat4.invert(m, m);
    const [probeX, probeY, probeZ, probeW] = [0, 4, 8, 12].map((at) => m.subarray(at, at + 4));
    this.#heap.write(FrameRecord, frame, { probes: this.atlas, probeX, probeY, probeZ, probeW });
  }
}
