import { packColor, srgbToLinear } from '../scene/color.ts';
import type { Geometry } from '../scene/geometry.ts';
import { checkMaterial, isGlossy, type Material } from '../scene/material.ts';
import type { Texture } from '../scene/texture.ts';
import { AlphaTextures, sourceOf, type TextureCopy } from './alpha-textures.ts';
import type { Heap } from './heap.ts';
import {
  ALPHA_ADD,
  ALPHA_BLEND,
  ALPHA_CUTOUT,
  ALPHA_MULTIPLY,
  ALPHA_OPAQUE,
  CULL_BACK,
  CULL_FRONT,
  SHADING_LIT,
  SHADING_SKY,
  SHADING_UNLIT,
} from './kernel/constants.ts';
import { GeometryRecord, MaterialRecord, TextureRecord } from './kernel.generated.ts';
import type { Kernel } from './kernel.ts';
import { Store, type Stored } from './store.ts';
import { uploadGeometry } from './upload-geometry.ts';
import { uploadTexture } from './upload-texture.ts';

const ALPHA_CODES = {
  opaque: ALPHA_OPAQUE,
  cutout: ALPHA_CUTOUT,
  blend: ALPHA_BLEND,
  add: ALPHA_ADD,
  multiply: ALPHA_MULTIPLY,
} as const;
const SHADING_CODES = { lit: SHADING_LIT, unlit: SHADING_UNLIT, sky: SHADING_SKY } as const;
const CULL_CODES = { none: 0, back: CULL_BACK, front: CULL_FRONT, both: CULL_BACK | CULL_FRONT } as const;

/** What glass, paint and most other things that are not metal reflect head on. */
const USUAL_REFLECTANCE = [0.04, 0.04, 0.04];

function encodeFinish(material: Material) {
  const {
    roughness = 1,
    metallic = 0,
    specular = 1,
    occlusionStrength = 1,
    normalScale = 1,
    emissiveIntensity = 1,
  } = material;
  return {
    glow: material.emissive.slice(0, 3).map((level) => srgbToLinear(level) * emissiveIntensity),
    finish: [roughness, metallic, specular, occlusionStrength],
    reflectance: material.specularColor?.slice(0, 3).map(srgbToLinear) ?? USUAL_REFLECTANCE,
    normalScale,
    isGlossy: isGlossy(material),
    glowsLinearly: material.emissiveIntensity !== undefined,
  };
}

/** The geometries, materials and textures that a world's meshes use. A mesh is known here by its slot. */
export class Resources {
  readonly geometries: Store<Geometry, number>;
  readonly materials: Store<Material, number>;
  /** The greatest `lineWidth` that any material has had. */
  widestLine = 1;
  /** Whether any material has had `sky` shading. */
  hasHadSky = false;
  hasHadGloss = false;
  readonly #heap: Heap;
  readonly #textures: Store<TextureCopy, object>;
  readonly #heldTextures = new Map<object, (TextureCopy | undefined)[]>();
  readonly #alphaTextures = new AlphaTextures();
  readonly #fadedMaterials = new WeakSet<Material>();

  constructor(heap: Heap, kernel: Kernel) {
    this.#heap = heap;
    this.geometries = new Store(heap, GeometryRecord.size, (geometry, stored) =>
      uploadGeometry(heap, kernel, geometry, stored),
    );
    this.#textures = new Store(
      heap,
      TextureRecord.size,
      (copy, stored) => uploadTexture(heap, kernel, copy, stored),
      (_, copy) => this.#forgetIfUnused(sourceOf(copy)),
    );
    this.materials = new Store(
      heap,
      MaterialRecord.size,
      (material, stored) => this.#uploadMaterial(material, stored),
      (stored) => this.holdTextures(stored, []),
    );
  }

  /** Makes these the textures that `user` holds, in place of any that it held, and returns their addresses. */
  holdTextures(user: object, textures: (TextureCopy | undefined)[]): number[] {
    const before = this.#heldTextures.get(user) ?? [];
    // Both lists count as held for now, so that nothing is lost if one of the new ones is refused.
    this.#heldTextures.set(user, [...before, ...textures]);
    const addresses = textures.map((texture) => (texture ? this.#textures.acquire(texture, user) : 0));
    for (const texture of before) {
      if (texture && !textures.includes(texture)) this.#textures.release(texture, user);
    }
    if (addresses.some(Boolean)) this.#heldTextures.set(user, textures);
    else this.#heldTextures.delete(user);
    return addresses;
  }

  /** Takes up a change to a texture, in every copy of it. */
  refreshTexture(texture: Texture): void {
    const needsOtherCopies = this.#alphaTextures.reconsider(texture);
    for (const copy of this.#alphaTextures.listCopies(texture)) this.#textures.refresh(copy);
    if (!needsOtherCopies) return;
    for (const material of this.materials.items.keys())
      if (material.texture === texture) this.materials.refresh(material);
  }

  /** Readies a material for a mesh that is blended because its tint fades it. */
  allowFading(material: Material): void {
    if (this.#fadedMaterials.has(material)) return;
    this.#fadedMaterials.add(material);
    this.materials.refresh(material);
  }

  #forgetIfUnused(texture: Texture): void {
    if (!this.#alphaTextures.listCopies(texture).some((copy) => this.#textures.items.has(copy)))
      this.#alphaTextures.forget(texture);
  }

  #uploadMaterial(material: Material, stored: Stored<number>): void {
    checkMaterial(material);
    const [
      texture,
      fadedTexture,
      lightmap,
      emissiveTexture,
      roughnessTexture,
      specularTexture,
      normalTexture,
      occlusionTexture,
    ] = this.holdTextures(stored, [
      this.#alphaTextures.forMaterial(material),
      this.#fadedMaterials.has(material) ? this.#alphaTextures.forBlending(material.texture) : undefined,
      material.lightmap,
      material.emissiveTexture,
      material.metallicRoughnessTexture,
      material.specularTexture,
      material.normalTexture,
      material.occlusionTexture,
    ]);
    this.hasHadSky ||= material.shading === 'sky';
    this.hasHadGloss ||= isGlossy(material);
    this.widestLine = Math.max(this.widestLine, material.lineWidth);
    this.#heap.write(MaterialRecord, stored.address, {
      color: material.color,
      texture,
      fadedTexture: fadedTexture || texture,
      lightmap,
      emissiveTexture,
      emissive: packColor(material.emissive) & 0xffffff,
      lightmapGain: Math.round(257 * Math.min(Math.max(material.lightmapIntensity, 0), 4)),
      shading: SHADING_CODES[material.shading],
      alphaMode: ALPHA_CODES[material.alphaMode],
      alphaCutoff: Math.min(Math.max(Math.ceil(255 * material.alphaCutoff), 0), 256),
      cull: CULL_CODES[material.cull],
      lineWidth: material.lineWidth,
      roughnessTexture,
      specularTexture,
      normalTexture,
      occlusionTexture,
      ...encodeFinish(material),
    });
  }
}
