// Light from all around, in kernel memory: the daylight's sky, and whatever glossy surfaces reflect.
import { buildEnvironment, buildReflectances, type Grid, SHARPEST_WIDTH } from '../light/environment.ts';
import { panoramaFromPicture } from '../light/panoramas.ts';
import type { Panorama } from '../scene/panorama.ts';
import type { Texture } from '../scene/texture.ts';
import { Blocks, type Heap } from './heap.ts';
import { ENVIRONMENT_LEVELS } from './kernel/constants.ts';
import { GridRecord } from './kernel.generated.ts';
import { Store } from './store.ts';

type Source = Panorama | Texture;

let reflectances: Grid | undefined;

function storeGrid(heap: Heap, blocks: Blocks, address: number, { cells, corners }: Grid): void {
  heap.write(GridRecord, address, {
    corners: blocks.store(`grid ${address}`, corners),
    cells,
    rowBytes: 16 * (cells + 1),
  });
}

export class Surroundings {
  readonly environments: Store<Source, object>;
  readonly #heap: Heap;
  readonly #held = new Map<object, Source>();
  #reflectanceAddress = 0;

  constructor(heap: Heap) {
    this.#heap = heap;
    this.environments = new Store(heap, ENVIRONMENT_LEVELS * GridRecord.size, (source, { address, blocks }) => {
      const grids = buildEnvironment('radiance' in source ? source : panoramaFromPicture(source, SHARPEST_WIDTH));
      for (const [level, grid] of grids.entries()) storeGrid(heap, blocks, address + level * GridRecord.size, grid);
    });
  }

  /** Makes this the environment that `user` holds, in place of any that it held, and returns its address. */
  hold(user: object, source: Source | undefined): number {
    const before = this.#held.get(user);
    const address = source ? this.environments.acquire(source, user) : 0;
    if (before && before !== source) this.environments.release(before, user);
    if (source) this.#held.set(user, source);
    else this.#held.delete(user);
    return address;
  }

  /** The address of the table of `buildReflectances`, which is made when a glossy material is first drawn. */
  get reflectances(): number {
    if (this.#reflectanceAddress === 0) {
      const blocks = new Blocks(this.#heap);
      const address = blocks.reserve('record', GridRecord.size);
      reflectances ??= buildReflectances();
      storeGrid(this.#heap, blocks, address, reflectances);
      this.#reflectanceAddress = address;
    }
    return this.#reflectanceAddress;
  }
}
