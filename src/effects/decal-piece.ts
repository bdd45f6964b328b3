// The part of a decal that lies on one mesh. It is an instance in the kernel and nothing more: with no Mesh component,
// no trace, tree, shadow or copy of its host ever meets it.
//
// Its vertices are mixes of its host's, under the host's own matrix. So the two tie in depth from any distance, and a
// blended face wins its ties.
import { Blocks } from '../raster/heap.ts';
import type { Appearance } from '../raster/instances.ts';
import { DECAL_ON_TOP, PLACE_BITS } from '../raster/kernel/constants.ts';
import { ExtentRecord, InstanceRecord } from '../raster/kernel.generated.ts';
import type { Rasterizer } from '../raster/rasterizer.ts';
import type { Color } from '../scene/color.ts';
import type { Geometry } from '../scene/geometry.ts';
import { createMaterial, type Material } from '../scene/material.ts';
import type { Texture } from '../scene/texture.ts';
import type { Mat4 } from '../vectors.ts';
import { readStream } from './nearby.ts';
import type { Patch, PatchCorner } from './wrap.ts';

/** The mesh that a piece lies on. Its fields are read again in each frame. */
export interface Host {
  readonly slot: number;
  readonly geometry: Geometry;
  readonly material: Material;
  /** Goes up when it is moved, bent or edited. */
  readonly version: number;
}

export interface Paint {
  texture: Texture;
  color: Color;
  alphaMode: 'blend' | 'add' | 'multiply';
  /** From 1 up. A decal is drawn over those with a lower one. */
  order: number;
}

/** A piece's vertices are the corners of its patches, in turn. */
function mixStream(
  patches: Patch[],
  indices: Uint32Array,
  stream: Float32Array,
  width: number,
  back = 1,
): Float32Array {
  const mixed = new Float32Array(width * patches.reduce((sum, { corners }) => sum + corners.length, 0));
  let at = 0;
  for (const { triangle, isOnBack, corners } of patches) {
    const a = width * indices[3 * triangle];
    const b = width * indices[3 * triangle + 1];
    const c = width * indices[3 * triangle + 2];
    for (const { weights } of corners) {
      for (let k = 0; k < width; k++)
        mixed[at++] =
          (isOnBack ? back : 1) *
          (weights[0] * stream[a + k] + weights[1] * stream[b + k] + weights[2] * stream[c + k]);
    }
  }
  return mixed;
}

/** The places, among a patch's corners, of those of a fan of triangles. */
function fanOf({ corners }: Patch): number[] {
  return corners.slice(2).flatMap((_, k) => [0, k + 1, k + 2]);
}

/** A place in baked light, between those of a triangle's corners. See src/scene/baked-light.ts. */
function mixPlaces(places: Uint32Array, { weights }: PatchCorner): number {
  const isSingleTexel = places[0] >= 2 ** 31;
  if (isSingleTexel) return places[weights.indexOf(Math.max(...weights))];
  const mix = (shift: number): number =>
    Math.round(weights.reduce((sum, weight, k) => sum + weight * ((places[k] >> shift) & (2 ** PLACE_BITS - 1)), 0));
  return mix(0) | (mix(PLACE_BITS) << PLACE_BITS);
}

export class DecalPiece {
  readonly #rasterizer: Rasterizer;
  readonly #host: Host;
  readonly #patches: Patch[];
  readonly #paint: Paint;
  readonly #blocks: Blocks;
  readonly #slot: number;
  readonly #appearance: Appearance;
  /** What the host had when the piece last followed it. */
  readonly #known: { geometry: Geometry; indexCount: number; version: number; light: unknown[] };

  constructor(rasterizer: Rasterizer, host: Host, patches: Patch[], paint: Paint) {
    this.#rasterizer = rasterizer;
    this.#host = host;
    this.#patches = patches;
    this.#paint = paint;
    this.#blocks = new Blocks(rasterizer.heap);
    const { geometry, version } = host;
    this.#known = { geometry, indexCount: geometry.indices.length, version, light: [] };
    this.#appearance = {
      geometry: this.#makeGeometry(),
      material: this.#makeMaterial(),
      visible: true,
      layers: 0,
      tint: [1, 1, 1, 1],
      billboard: 'none',
      castsShadow: false,
    };
    this.#slot = rasterizer.instances.add(this.#appearance);
    rasterizer.revision++;
  }

  /** Whether the triangles that it was cut from are still the host's. */
  get fitsHost(): boolean {
    const { geometry } = this.#host;
    return geometry === this.#known.geometry && geometry.indices.length === this.#known.indexCount;
  }

  /** Takes up the host's place, shape, layers and light. */
  follow(worldFromObject: Mat4, opacity: number): void {
    const { heap, instances } = this.#rasterizer;
    const [host, appearance, known] = [this.#host, this.#appearance, this.#known];
    instances.place(this.#slot, worldFromObject);
    if (host.version !== known.version) this.#followShape();
    if (this.#hasLightChanged()) this.#followLight();
    const layers = heap.read(ExtentRecord, instances.extentOf(host.slot), 'layers');
    if (layers === appearance.layers && opacity === appearance.tint[3]) return;
    appearance.layers = layers;
    appearance.tint[3] = opacity;
    this.#dress();
  }

  free(): void {
    this.#rasterizer.instances.remove(this.#slot);
    this.#rasterizer.revision++;
    this.#blocks.releaseAll();
  }

  #dress(): void {
    this.#rasterizer.instances.dress(this.#slot, this.#appearance);
    this.#rasterizer.revision++;
  }

  /** A stain or a glow works on pixels that are lit already. Only paint needs light of its own. */
  get #takesLight(): boolean {
    return this.#paint.alphaMode === 'blend';
  }

  #mixShape(): Pick<Geometry, 'positions' | 'normals'> {
    const { slot, geometry } = this.#host;
    const positions = readStream(this.#rasterizer, slot, 'positions') as Float32Array;
    const normals = readStream(this.#rasterizer, slot, 'normals');
    return {
      positions: mixStream(this.#patches, geometry.indices, positions, 3),
      normals: normals && mixStream(this.#patches, geometry.indices, normals, 3, -1),
    };
  }

  #makeGeometry(): Geometry {
    const patches = this.#patches;
    const { geometry, material } = this.#host;
    const { indices, lightmapUvs, colors } = geometry;
    // Where a textured surface takes no other light, its vertex colours are its light.
    const isLitAtVertices = this.#takesLight && material.shading === 'unlit' && material.texture && !material.lightmap;
    const fans: number[] = [];
    let first = 0;
    for (const patch of patches) {
      for (const corner of fanOf(patch)) fans.push(first + corner);
      first += patch.corners.length;
    }
    return {
      topology: 'triangles',
      ...this.#mixShape(),
      indices: Uint32Array.from(fans),
      uvs: Float32Array.from(patches.flatMap(({ corners }) => corners.flatMap(({ place }) => [place[0], place[1]]))),
      lightmapUvs: lightmapUvs && mixStream(patches, indices, lightmapUvs, 2),
      colors:
        colors && isLitAtVertices
          ? mixStream(patches, indices, colors, 4).map((level, k) => (k % 4 === 3 ? 1 : level))
          : undefined,
    };
  }

  #makeMaterial(): Material {
    const { texture, color, alphaMode } = this.#paint;
    const { shading, lightmap, lightmapIntensity } = this.#host.material;
    const light = this.#takesLight && shading !== 'sky' && { shading, lightmap, lightmapIntensity };
    return createMaterial({ texture, color, alphaMode, shading: 'unlit', ...light });
  }

  #followShape(): void {
    const { resources, instances } = this.#rasterizer;
    const { geometry } = this.#appearance;
    const shape = this.#mixShape();
    this.#known.version = this.#host.version;
    if (shape.positions.every((value, k) => value === geometry.positions[k])) return;
    resources.geometries.refresh(Object.assign(geometry, shape));
    instances.refit(this.#slot);
    this.#rasterizer.revision++;
  }

  #readHost(name: 'atlas' | 'places' | 'alphaMode'): number {
    const { heap, instances } = this.#rasterizer;
    return heap.read(InstanceRecord, instances.recordOf(this.#host.slot), name);
  }

  #hasLightChanged(): boolean {
    const { shading, lightmap, lightmapIntensity } = this.#host.material;
    const light = [shading, lightmap, lightmapIntensity, this.#readHost('places'), this.#readHost('alphaMode')];
    const before = this.#known.light;
    this.#known.light = light;
    return light.some((value, k) => value !== before[k]);
  }

  #followLight(): void {
    const { heap, instances } = this.#rasterizer;
    this.#appearance.material = this.#makeMaterial();
    this.#dress();
    const decalKey = this.#paint.order | (instances.isBlended(this.#host.slot) ? DECAL_ON_TOP : 0);
    heap.write(InstanceRecord, instances.recordOf(this.#slot), { decalKey });
    const atlas = this.#takesLight ? this.#readHost('atlas') : 0;
    instances.setBakedLight(this.#slot, atlas, this.#blocks.store('places', atlas ? this.#mixPlaces() : undefined));
  }

  /** Each triangle has three places for its front, and three for its back, which is never drawn. */
  #mixPlaces(): Uint32Array {
    const { words } = this.#rasterizer.heap;
    const places = this.#patches.flatMap((patch) => {
      const ofHost = words.subarray((this.#readHost('places') >> 2) + 6 * patch.triangle + (patch.isOnBack ? 3 : 0));
      const [hub, ...rim] = patch.corners.map((corner) => mixPlaces(ofHost, corner));
      return rim.slice(1).flatMap((last, k) => [hub, rim[k], last, hub, rim[k], last]);
    });
    return Uint32Array.from(places);
  }
}
