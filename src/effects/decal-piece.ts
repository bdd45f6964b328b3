// The part of a decal that lies on one mesh. It is an instance in the kernel and nothing more: with no Mesh component,
// no trace, tree, shadow or copy of its host ever meets it.
//
// Its vertices are mixes of its host's, under the host's own matrix. So the two tie in depth from any distance, and a
// blended face wins its ties.
import { Blocks } from '../raster/heap.ts';
import type { Appearance } from '../raster/instances.ts';
import { ALPHA_BLEND, DECAL_ON_TOP } from '../raster/kernel/constants.ts';
import { ExtentRecord, GeometryRecord, InstanceRecord } from '../raster/kernel.generated.ts';
import type { Rasterizer } from '../raster/rasterizer.ts';
import { geometryOf } from '../raster/read-shape.ts';
import { takesBakedLight } from '../scene/baked-light.ts';
import type { Color } from '../scene/color.ts';
import type { Geometry } from '../scene/geometry.ts';
import { createMaterial, type Material } from '../scene/material.ts';
import type { Texture } from '../scene/texture.ts';
import type { Mat4 } from '../vectors.ts';
import { readStream } from './nearby.ts';
import { listFans, mixPlaces, mixStream } from './patches.ts';
import type { Patch } from './wrap.ts';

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

/** All that decides how a host takes light. */
interface HostLight extends Pick<Material, 'shading' | 'lightmap' | 'lightmapIntensity'> {
  places: number;
  hasOwnLight: boolean;
  isBlended: boolean;
  mayHaveProbes: boolean;
}

export class DecalPiece {
  readonly #rasterizer: Rasterizer;
  readonly #host: Host;
  readonly #patches: Patch[];
  readonly #paint: Paint;
  readonly #blocks: Blocks;
  readonly #slot: number;
  readonly #appearance: Appearance;
  // What the host had when the piece last followed it.
  readonly #hostGeometry: Geometry;
  readonly #hostIndexCount: number;
  #hostVersion: number;
  #hostLight: HostLight;

  constructor(rasterizer: Rasterizer, host: Host, patches: Patch[], paint: Paint) {
    this.#rasterizer = rasterizer;
    this.#host = host;
    this.#patches = patches;
    this.#paint = paint;
    this.#blocks = new Blocks(rasterizer.heap);
    this.#hostGeometry = host.geometry;
    this.#hostIndexCount = host.geometry.indices.length;
    this.#hostVersion = host.version;
    this.#hostLight = this.#readHostLight();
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
    try {
      this.#takeLight();
    } catch (error) {
      this.free();
      throw error;
    }
  }

  /** Whether the triangles that it was cut from are still the host's. */
  get fitsHost(): boolean {
    const { geometry } = this.#host;
    return geometry === this.#hostGeometry && geometry.indices.length === this.#hostIndexCount;
  }

  /** Takes up the host's place, shape, layers and light. */
  follow(worldFromObject: Mat4, opacity: number): void {
    const { heap, instances } = this.#rasterizer;
    const appearance = this.#appearance;
    instances.place(this.#slot, worldFromObject);
    if (this.#host.version !== this.#hostVersion) this.#followShape();
    this.#followLight();
    const layers = heap.words[(instances.extentOf(this.#host.slot) + ExtentRecord.fields.layers[0]) >> 2];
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
    return {
      topology: 'triangles',
      ...this.#mixShape(),
      indices: listFans(patches),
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
    this.#hostVersion = this.#host.version;
    if (shape.positions.some((value, k) => value !== geometry.positions[k])) {
      resources.geometries.refresh(Object.assign(geometry, shape));
      instances.refit(this.#slot);
      this.#rasterizer.revision++;
    }
    this.#shareProbes();
  }

  #readHostLight(): HostLight {
    const { heap, instances, bakedLights } = this.#rasterizer;
    const { fields } = InstanceRecord;
    const { shading, lightmap, lightmapIntensity } = this.#host.material;
    const record = instances.recordOf(this.#host.slot);
    return {
      shading,
      lightmap,
      lightmapIntensity,
      places: heap.words[(record + fields.places[0]) >> 2],
      hasOwnLight: heap.bytes[record + fields.hasOwnLight[0]] !== 0,
      isBlended: heap.words[(record + fields.alphaMode[0]) >> 2] >= ALPHA_BLEND,
      mayHaveProbes: bakedLights.size > 0,
    };
  }

  #followLight(): void {
    const old = this.#hostLight;
    const now = this.#readHostLight();
    if (
      now.shading === old.shading &&
      now.lightmap === old.lightmap &&
      now.lightmapIntensity === old.lightmapIntensity &&
      now.places === old.places &&
      now.hasOwnLight === old.hasOwnLight &&
      now.isBlended === old.isBlended &&
      now.mayHaveProbes === old.mayHaveProbes
    )
      return;
    this.#hostLight = now;
    this.#appearance.material = this.#makeMaterial();
    this.#dress();
    this.#takeLight();
  }

  /** What a material does not hold. */
  #takeLight(): void {
    const { heap, instances } = this.#rasterizer;
    const { places, hasOwnLight, isBlended } = this.#hostLight;
    heap.write(InstanceRecord, instances.recordOf(this.#slot), {
      decalKey: this.#paint.order | (isBlended ? DECAL_ON_TOP : 0),
      hasOwnLight: hasOwnLight && this.#takesLight,
    });
    const atlas = this.#takesLight ? heap.read(InstanceRecord, instances.recordOf(this.#host.slot), 'atlas') : 0;
    const mixed = atlas ? mixPlaces(this.#patches, heap.words.subarray(places >> 2)) : undefined;
    instances.setBakedLight(this.#slot, atlas, this.#blocks.store('places', mixed));
    this.#shareProbes();
    this.#rasterizer.revision++;
  }

  /** A mesh reads probes at the middle of its bounds, so a piece that is to match its host takes the host's. */
  #shareProbes(): void {
    const { mayHaveProbes, places } = this.#hostLight;
    if (!mayHaveProbes || places || !takesBakedLight(this.#appearance.material)) return;
    const { heap, instances } = this.#rasterizer;
    const [own, hosts] = [this.#slot, this.#host.slot].map((slot) => geometryOf(this.#rasterizer, slot));
    for (const [offset] of [GeometryRecord.fields.center, GeometryRecord.fields.reach])
      heap.bytes.copyWithin(own + offset, hosts + offset, hosts + offset + 16);
    instances.refit(this.#slot);
  }
}
