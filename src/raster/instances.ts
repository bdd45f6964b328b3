import type { Box } from '../light/shadow-view.ts';
import type { Color } from '../scene/color.ts';
import type { Geometry } from '../scene/geometry.ts';
import type { Material } from '../scene/material.ts';
import { identityMatrix, type Mat4 } from '../vectors.ts';
import { type CasterChanges, readBox } from './casters.ts';
import type { Heap } from './heap.ts';
import {
  ALPHA_BLEND,
  ALPHA_OPAQUE,
  BILLBOARD_FACING,
  BILLBOARD_NONE,
  BILLBOARD_UPRIGHT,
  CASTERS_MOVING,
  CASTERS_STILL,
  GROUP_SIZE,
} from './kernel/constants.ts';
import { ExtentRecord, GroupRecord, InstanceRecord, MaterialRecord } from './kernel.generated.ts';
import type { Kernel } from './kernel.ts';
import type { Resources } from './resources.ts';

export const BILLBOARD_CODES = { none: BILLBOARD_NONE, facing: BILLBOARD_FACING, upright: BILLBOARD_UPRIGHT } as const;
/** `facing` turns a mesh's +Z to the camera. `upright` does the same about the vertical only, as for a tree. */
export type Billboard = keyof typeof BILLBOARD_CODES;

export interface Appearance {
  geometry: Geometry;
  material: Material;
  visible: boolean;
  layers: number;
  tint: Color;
  billboard: Billboard;
  castsShadow: boolean;
}

const MATRIX_OFFSET = InstanceRecord.fields.xx[0];

/** A sky, a flame and a stain stop no light. The kernel decides for what is blended, texel by texel. */
function castsShadow({ castsShadow, visible, layers, geometry, material }: Appearance, alphaMode: number): boolean {
  const isDrawn = visible && layers !== 0 && material.cull !== 'both' && geometry.indices.length > 0;
  return (
    castsShadow &&
    isDrawn &&
    geometry.topology === 'triangles' &&
    material.shading !== 'sky' &&
    alphaMode <= ALPHA_BLEND
  );
}

type Held = Pick<Appearance, 'geometry' | 'material'> | undefined;

/** Every mesh of a world, as two arrays of kernel records. A mesh keeps its slot in them for as long as it lives. */
export class Instances {
  records = 0;
  extents = 0;
  groups = 0;
  slotCount = 0;
  /** Kept only while some light casts shadows. */
  casterChanges: CasterChanges | undefined;
  #capacity = 0;
  readonly #freeSlots: number[] = [];
  /** By slot: whether it can cast a shadow, and whether it moves. */
  readonly #casts: boolean[] = [];
  readonly #moves: boolean[] = [];
  readonly #held: Held[] = [];
  readonly #heap: Heap;
  readonly #kernel: Kernel;
  readonly #resources: Resources;

  constructor(heap: Heap, kernel: Kernel, resources: Resources) {
    this.#heap = heap;
    this.#kernel = kernel;
    this.#resources = resources;
  }

  recordOf(slot: number): number {
    return this.records + slot * InstanceRecord.size;
  }

  extentOf(slot: number): number {
    return this.extents + slot * ExtentRecord.size;
  }

  /** Returns the slot of a new instance at the origin. */
  add(appearance: Appearance): number {
    if (this.#freeSlots.length === 0 && this.slotCount === this.#capacity) this.#grow();
    const slot = this.#freeSlots.pop() ?? this.slotCount++;
    this.#heap.bytes.fill(0, this.recordOf(slot), this.recordOf(slot + 1));
    this.#heap.write(InstanceRecord, this.recordOf(slot), { xx: 1, yy: 1, zz: 1, member: -1 });
    // Until it is known to be still, so that nothing that is still has to be drawn again for it.
    this.#moves[slot] = true;
    try {
      this.dress(slot, appearance);
    } catch (error) {
      this.remove(slot);
      throw error;
    }
    return slot;
  }

  remove(slot: number): void {
    this.#casts[slot] = false;
    this.#recast(slot);
    this.#letGo(slot, this.#held[slot], undefined);
    this.#held[slot] = undefined;
    this.#heap.write(ExtentRecord, this.extentOf(slot), { layers: 0 });
    this.#regroup(slot);
    this.#freeSlots.push(slot);
    // Slots are the order of drawing, which settles ties. Starting again keeps a picture from depending on the last
    // scene.
    if (this.#freeSlots.length === this.slotCount) this.slotCount = this.#freeSlots.length = 0;
  }

  /** If the geometry or the material is refused, the instance stays as it was. */
  dress(slot: number, appearance: Appearance): void {
    const heap = this.#heap;
    const resources = this.#resources;
    const before = this.#held[slot];
    let geometry: number;
    let material: number;
    try {
      geometry = resources.geometries.acquire(appearance.geometry, slot);
      material = resources.materials.acquire(appearance.material, slot);
      if (appearance.tint[3] < 1) resources.allowFading(appearance.material);
    } catch (error) {
      this.#letGo(slot, appearance, before);
      throw error;
    }
    this.#letGo(slot, before, appearance);
    this.#held[slot] = { geometry: appearance.geometry, material: appearance.material };

    const { tint, billboard, visible, layers } = appearance;
    const alphaMode = Math.max(heap.read(MaterialRecord, material, 'alphaMode'), tint[3] < 1 ? ALPHA_BLEND : 0);
    const wasSolid = heap.read(InstanceRecord, this.recordOf(slot), 'alphaMode') === ALPHA_OPAQUE;
    const hasOtherShape =
      heap.read(InstanceRecord, this.recordOf(slot), 'geometry') !== geometry ||
      heap.read(InstanceRecord, this.recordOf(slot), 'billboard') !== BILLBOARD_CODES[billboard];
    heap.write(InstanceRecord, this.recordOf(slot), {
      geometry,
      material,
      tint,
      alphaMode,
      billboard: BILLBOARD_CODES[billboard],
    });
    heap.write(ExtentRecord, this.extentOf(slot), { layers: visible ? layers : 0 });
    this.#regroup(slot);
    if (before?.geometry !== appearance.geometry) this.setBakedLight(slot);
    // Another colour on a solid mesh casts the same shadow.
    if (hasOtherShape || !wasSolid || alphaMode !== ALPHA_OPAQUE) this.refit(slot);
    this.#casts[slot] = castsShadow(appearance, alphaMode);
    this.#recast(slot);
  }

  place(slot: number, worldFromObject: Mat4): void {
    const { doubles } = this.#heap;
    let hasMoved = false;
    const first = (this.recordOf(slot) + MATRIX_OFFSET) >> 3;
    for (let column = 0; column < 4; column++) {
      for (let row = 0; row < 3; row++) {
        hasMoved ||= doubles[first + 3 * column + row] !== worldFromObject[4 * column + row];
        doubles[first + 3 * column + row] = worldFromObject[4 * column + row];
      }
    }
    if (hasMoved) this.refit(slot);
  }

  /** The matrix that `place` last gave it. */
  matrixOf(slot: number): Mat4 {
    const matrix = identityMatrix();
    const first = (this.recordOf(slot) + MATRIX_OFFSET) >> 3;
    for (let column = 0; column < 4; column++)
      matrix.set(this.#heap.doubles.subarray(first + 3 * column, first + 3 * column + 3), 4 * column);
    return matrix;
  }

  /** Says that its shape or its place has changed. */
  refit(slot: number): void {
    this.#noteChange(slot);
    this.#kernel.fitExtent(this.extentOf(slot), this.recordOf(slot));
    this.#regroup(slot);
    this.#noteChange(slot);
  }

  /** Says that its geometry was edited. Baked light has places only for as many triangles as it had. */
  reshape(slot: number): void {
    const countTriangles = (): number => this.#heap.read(ExtentRecord, this.extentOf(slot), 'triangleCount');
    const before = countTriangles();
    this.refit(slot);
    if (countTriangles() !== before) this.setBakedLight(slot);
  }

  /** With no atlas, it has none. */
  setBakedLight(slot: number, atlas = 0, places = 0): void {
    this.#heap.write(InstanceRecord, this.recordOf(slot), { atlas, places });
  }

  setMoving(slot: number, isMoving: boolean): void {
    if (this.#moves[slot] === isMoving) return;
    this.#moves[slot] = isMoving;
    this.#recast(slot);
  }

  listCasters(kind: keyof CasterChanges): Box[] {
    const boxes: Box[] = [];
    for (let slot = 0; slot < this.slotCount; slot++) {
      if (this.#casts[slot] && this.#moves[slot] === (kind === 'moving'))
        boxes.push(readBox(this.#heap, this.extentOf(slot)));
    }
    return boxes;
  }

  isBlended(slot: number): boolean {
    return this.#heap.read(InstanceRecord, this.recordOf(slot), 'alphaMode') >= ALPHA_BLEND;
  }

  /** Says which member of the tree the instance is, or −1. */
  setMember(slot: number, member: number): void {
    this.#heap.write(InstanceRecord, this.recordOf(slot), { member });
    this.#regroup(slot);
  }

  #regroup(slot: number): void {
    this.#heap.bytes[this.groups + Math.floor(slot / GROUP_SIZE) * GroupRecord.size + GroupRecord.fields.isFitted[0]] =
      0;
  }

  #recast(slot: number): void {
    const caster = this.#casts[slot] ? (this.#moves[slot] ? CASTERS_MOVING : CASTERS_STILL) : 0;
    if (caster === this.#heap.read(InstanceRecord, this.recordOf(slot), 'caster')) return;
    this.#noteChange(slot);
    this.#heap.write(InstanceRecord, this.recordOf(slot), { caster });
    this.#noteChange(slot);
  }

  #noteChange(slot: number): void {
    if (!this.casterChanges) return;
    const caster = this.#heap.read(InstanceRecord, this.recordOf(slot), 'caster');
    if (caster)
      this.casterChanges[caster === CASTERS_STILL ? 'still' : 'moving'].add(readBox(this.#heap, this.extentOf(slot)));
  }

  #letGo(slot: number, held: Held, except: Held): void {
    if (held && held.geometry !== except?.geometry) this.#resources.geometries.release(held.geometry, slot);
    if (held && held.material !== except?.material) this.#resources.materials.release(held.material, slot);
  }

  #grow(): void {
    const { records, extents, slotCount } = this;
    const heap = this.#heap;
    const capacity = Math.max(2 * this.#capacity, GROUP_SIZE);
    this.records = heap.allocate(capacity * (InstanceRecord.size + ExtentRecord.size + GroupRecord.size / GROUP_SIZE));
    this.extents = this.records + capacity * InstanceRecord.size;
    this.groups = this.extents + capacity * ExtentRecord.size;
    this.#capacity = capacity;
    heap.bytes.copyWithin(this.records, records, records + slotCount * InstanceRecord.size);
    heap.bytes.copyWithin(this.extents, extents, extents + slotCount * ExtentRecord.size);
    heap.free(records);
  }
}
