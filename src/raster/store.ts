import { Blocks, type Heap } from './heap.ts';

export interface Stored<User> {
  /** The address of its record, which stays the same for as long as it has users. */
  address: number;
  blocks: Blocks;
  users: Set<User>;
}

/** Keeps one copy in kernel memory of each geometry, texture or material, for as long as anything uses it. */
export class Store<Item extends object, User> {
  readonly items = new Map<Item, Stored<User>>();
  readonly #heap: Heap;
  readonly #recordSize: number;
  readonly #upload: (item: Item, stored: Stored<User>) => void;
  readonly #onFree?: (stored: Stored<User>, item: Item) => void;

  constructor(
    heap: Heap,
    recordSize: number,
    upload: (item: Item, stored: Stored<User>) => void,
    onFree?: (stored: Stored<User>, item: Item) => void,
  ) {
    this.#heap = heap;
    this.#recordSize = recordSize;
    this.#upload = upload;
    this.#onFree = onFree;
  }

  /** Returns the address of the item's record. If the item is refused, nothing is kept. */
  acquire(item: Item, user: User): number {
    let stored = this.items.get(item);
    if (!stored) {
      const blocks = new Blocks(this.#heap);
      stored = { address: blocks.reserve('record', this.#recordSize), blocks, users: new Set() };
      try {
        this.#upload(item, stored);
      } catch (error) {
        this.#free(item, stored);
        throw error;
      }
      this.items.set(item, stored);
    }
    stored.users.add(user);
    return stored.address;
  }

  release(item: Item, user: User): void {
    const stored = this.items.get(item);
    if (!stored?.users.delete(user) || stored.users.size > 0) return;
    this.items.delete(item);
    this.#free(item, stored);
  }

  /** Copies the item in again, if it is in use, and returns its users. */
  refresh(item: Item): Iterable<User> {
    const stored = this.items.get(item);
    if (stored) this.#upload(item, stored);
    return stored?.users ?? [];
  }

  #free(item: Item, stored: Stored<User>): void {
    this.#onFree?.(stored, item);
    stored.blocks.releaseAll();
  }
}
