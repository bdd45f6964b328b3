// One light's shadow map in kernel memory. Still and moving casters are kept apart in it, and only the tiles in which
// one has changed are drawn again.
import { mat4, vec4 } from 'gl-matrix';
import type { Box, ShadowView } from '../light/shadow-view.ts';
import { identityMatrix, isSameMatrix, type Mat4, type Vec3 } from '../vectors.ts';
import { frustumPlanes } from '../viewing/frustum.ts';
import { isParallel } from '../viewing/projection.ts';
import { type Aim, windowFromClip } from './aim.ts';
import type { CasterChanges, Changes } from './casters.ts';
import { cullTriangles, listMeshes } from './culling.ts';
import { beginFrame, type Frame } from './frame.ts';
import { Blocks } from './heap.ts';
import {
  CASTERS_MOVING,
  CASTERS_STILL,
  SHADOW_TILE,
  SUMMARY_SHIFT,
  TASK_CAST,
  TASK_SUMMARIZE,
} from './kernel/constants.ts';
import { FrameRecord, ShadowMapRecord, SummaryRecord } from './kernel.generated.ts';
import type { Rasterizer } from './rasterizer.ts';
import { DEFAULT_STYLE } from './style.ts';

const TOP_HEIGHT = 65_535;
/** Three heights, each rounded, may be this far from a straight line. */
const ROUNDING = 3;

/** In tiles. The right and the bottom are just outside it. */
interface Rectangle {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function isSameView(a: ShadowView, b: ShadowView): boolean {
  return (
    isSameMatrix(a.worldFromView, b.worldFromView) &&
    isSameMatrix(a.clipFromView, b.clipFromView) &&
    a.width === b.width &&
    a.height === b.height
  );
}

export class ShadowMap {
  readonly view: ShadowView;
  readonly address: number;
  readonly #rasterizer: Rasterizer;
  readonly #blocks: Blocks;
  readonly #clipFromWorld = identityMatrix();
  /** To (u × w, v × w, height, w). */
  readonly #mapFromWorld = identityMatrix();
  readonly #staleTiles: number;
  #stale: Rectangle | undefined;
  #isDrawn = false;

  constructor(rasterizer: Rasterizer, view: ShadowView) {
    const { width, height } = view;
    this.#rasterizer = rasterizer;
    this.view = view;
    this.#blocks = new Blocks(rasterizer.heap);
    try {
      this.address = this.#blocks.reserve('record', ShadowMapRecord.size);
      this.#staleTiles = this.#blocks.reserve('stale tiles', (width * height) / SHADOW_TILE ** 2);
      const texels = this.#blocks.reserve('texels', 4 * width * height);
      rasterizer.heap.write(ShadowMapRecord, this.address, { texels, staleTiles: this.#staleTiles, width, height });
      this.#writeSummaries();
    } catch (error) {
      this.free();
      throw error;
    }
    this.#writeView();
  }

  free(): void {
    this.#blocks.releaseAll();
    this.#rasterizer.revision++;
  }

  place([x, y, z]: Readonly<Vec3>): number[] {
    return vec4.transformMat4([0, 0, 0, 0], [x, y, z, 1], this.#mapFromWorld) as number[];
  }

  /** Brings it up to date, with a frame that is kept for drawing shadows. */
  draw(frame: Frame, { still, moving }: CasterChanges): void {
    const { heap, kernel, crew } = this.#rasterizer;
    const { width, height } = this.view;
    if (this.#isDrawn) this.#markChanges(still);
    else this.#markAll();
    // Should memory run out below, all of it is drawn the next time.
    this.#isDrawn = false;
    this.#drawCasters(frame, CASTERS_STILL);
    this.#markChanges(moving);
    this.#drawCasters(frame, CASTERS_MOVING);
    if (this.#stale) {
      const { left, top, right, bottom } = this.#stale;
      crew.run(frame.address, TASK_SUMMARIZE, bottom);
      kernel.summarizeUpwards(
        this.address,
        left * SHADOW_TILE,
        top * SHADOW_TILE,
        right * SHADOW_TILE,
        bottom * SHADOW_TILE,
      );
      heap.bytes.fill(0, this.#staleTiles, this.#staleTiles + (width * height) / SHADOW_TILE ** 2);
      this.#stale = undefined;
    }
    this.#isDrawn = true;
  }

  #drawCasters(frame: Frame, casters: number): void {
    if (!this.#stale) return;
    const { heap, crew } = this.#rasterizer;
    const { worldFromView, clipFromView, width, height } = this.view;
    const { left, top, right, bottom } = this.#stale;
    const whole = { left: 0, top: 0, width, height };
    const aim: Aim = { worldFromView, clipFromView, fullWidth: width, fullHeight: height, ...whole, margin: 1 };
    const part = {
      left: left * SHADOW_TILE,
      top: top * SHADOW_TILE,
      width: (right - left) * SHADOW_TILE,
      height: (bottom - top) * SHADOW_TILE,
    };
    const windowFromWorld = windowFromClip(identityMatrix(), { ...aim, ...part });
    mat4.multiply(windowFromWorld, windowFromWorld, this.#clipFromWorld);
    beginFrame(frame, aim, DEFAULT_STYLE);
    heap.write(FrameRecord, frame.address, { casters, shadowMap: this.address });
    listMeshes(frame, frustumPlanes(new Float64Array(24), windowFromWorld));
    // Light is stopped by either side of a face.
    cullTriangles(frame, { byFacing: false });
    crew.run(frame.address, TASK_CAST, bottom);
  }

  #markAll(): void {
    this.#mark({ left: 0, top: 0, right: this.view.width / SHADOW_TILE, bottom: this.view.height / SHADOW_TILE });
  }

  #markChanges({ boxes, isEverywhere }: Changes): void {
    if (isEverywhere) this.#markAll();
    else for (const box of boxes) this.#markBox(box);
  }

  #markBox([x, y, z, reachX, reachY, reachZ]: Box): void {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((k) =>
      this.place([k & 1 ? x + reachX : x - reachX, k & 2 ? y + reachY : y - reachY, k & 4 ? z + reachZ : z - reachZ]),
    );
    if (corners.every((corner) => corner[3] <= 0) || corners.every((corner) => corner[2] < 0)) return;
    const reachesBehind = corners.some((corner) => corner[3] <= 0);
    const [[left, right], [top, bottom]] = [this.view.width, this.view.height].map((side, axis) => {
      const places = reachesBehind ? [0, side] : corners.map((corner) => corner[axis] / corner[3]);
      // A texel's summary depends on its neighbours too.
      const [first, last] = [Math.min(...places) - 2, Math.max(...places) + 2];
      return [
        Math.max(Math.floor(first / SHADOW_TILE), 0),
        Math.min(Math.floor(last / SHADOW_TILE) + 1, side / SHADOW_TILE),
      ];
    });
    if (left < right && top < bottom) this.#mark({ left, top, right, bottom });
  }

  #mark(tiles: Rectangle): void {
    const { left, top, right, bottom } = tiles;
    for (let row = top; row < bottom; row++) {
      const first = this.#staleTiles + (row * this.view.width) / SHADOW_TILE;
      this.#rasterizer.heap.bytes.fill(1, first + left, first + right);
    }
    const all = this.#stale ?? tiles;
    this.#stale = {
      left: Math.min(all.left, left),
      top: Math.min(all.top, top),
      right: Math.max(all.right, right),
      bottom: Math.max(all.bottom, bottom),
    };
  }

  #writeSummaries(): void {
    const { heap } = this.#rasterizer;
    const { width, height } = this.view;
    const summaryCount = Math.ceil(Math.log2(Math.max(width, height))) - SUMMARY_SHIFT + 1;
    const summaries = this.#blocks.reserve('summaries', summaryCount * SummaryRecord.size);
    for (let level = 0; level < summaryCount; level++) {
      const [across, down] = [width, height].map((side) => Math.ceil(side / 2 ** (SUMMARY_SHIFT + level)));
      const words = this.#blocks.reserve(`summary ${level}`, 4 * across * down);
      heap.write(SummaryRecord, summaries + level * SummaryRecord.size, { words, width: across });
    }
    heap.write(ShadowMapRecord, this.address, { summaries, summaryCount });
  }

  #writeView(): void {
    const { worldFromView, clipFromView, width, height, top, bottom } = this.view;
    const isSun = isParallel(clipFromView);
    const viewFromWorld = mat4.invert(identityMatrix(), worldFromView) as Mat4;
    const heightPerMetre = TOP_HEIGHT / (bottom - top);
    mat4.multiply(this.#clipFromWorld, clipFromView, viewFromWorld);

    const mapFromView = identityMatrix();
    mapFromView.set([width / 2, 0, 0, 0, 0, -height / 2, 0, 0, 0, 0, 0, 0, (width - 1) / 2, (height - 1) / 2]);
    mat4.multiply(mapFromView, mapFromView, clipFromView);
    mapFromView[10] = heightPerMetre;
    mapFromView[14] = heightPerMetre * bottom;
    const m = mat4.multiply(this.#mapFromWorld, mapFromView, viewFromWorld) as Mat4;
    const inverse = m.map((value, k) => (k % 4 === 3 ? Number(k === 15) : value));
    mat4.invert(inverse, inverse);

    // Half a texel's width, in heights. A spot's texels grow with their distance.
    const halfTexel = 0.5 / Math.sqrt(Math.abs(mapFromView[0] * mapFromView[5]));
    this.#rasterizer.heap.write(ShadowMapRecord, this.address, {
      mapX: m.subarray(0, 4),
      mapY: m.subarray(4, 8),
      mapZ: m.subarray(8, 12),
      worldU: inverse.subarray(0, 4),
      worldV: inverse.subarray(4, 8),
      worldHeight: inverse.subarray(8, 12),
      size: [width, height, width, height],
      wPerHeight: isSun ? 0 : -1 / heightPerMetre,
      flatness: ROUNDING + (isSun ? halfTexel * heightPerMetre : 0),
      flatnessPerDrop: isSun ? 0 : halfTexel,
      texelsPerMetre: Math.max(Math.hypot(m[0], m[4], m[8]), Math.hypot(m[1], m[5], m[9])),
      heightPerMetre,
      dropAtNear: isSun ? 0 : (-clipFromView[14] / 2) * heightPerMetre,
    });
  }
}
