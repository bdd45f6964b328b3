// Where a texture's alpha says how much of each texel is there, it has to weigh the colours, and a cut-out's levels
// depend on its cutoff. So kernel memory has a copy of such a texture for each way in which it is used.
import type { Material } from '../scene/material.ts';
import type { Texture } from '../scene/texture.ts';

export interface AlphaTexture {
  source: Texture;
  /** The least alpha that is kept, from 1 to 255; or 0 if it is blended. */
  cutoff: number;
}

export type TextureCopy = Texture | AlphaTexture;

function alphaVaries({ data }: Texture): boolean {
  for (let i = 7; i < data.length; i += 4) if (data[i] !== data[3]) return true;
  return false;
}

/** Chooses the copy that a use needs. The same use gets the same object, and one of even alpha the texture itself. */
export class AlphaTextures {
  readonly #known = new WeakMap<Texture, { varies: boolean; byCutoff: Map<number, AlphaTexture> }>();

  forBlending(texture: Texture | undefined): TextureCopy | undefined {
    return texture && this.#copyOf(texture, 0);
  }

  forMaterial({ texture, alphaMode, alphaCutoff, color }: Material): TextureCopy | undefined {
    if (!texture || alphaMode === 'opaque') return texture;
    if (alphaMode !== 'cutout') return this.forBlending(texture);
    const cutoff = Math.ceil((255 * alphaCutoff) / Math.min(color[3], 1));
    // Any other cutoff keeps every texel, or none.
    return cutoff >= 1 && cutoff <= 255 ? this.#copyOf(texture, cutoff) : texture;
  }

  /** Looks again at a texture that has changed, and says whether its uses now need other copies. */
  reconsider(texture: Texture): boolean {
    const known = this.#known.get(texture);
    if (!known || known.varies === alphaVaries(texture)) return false;
    known.varies = !known.varies;
    return true;
  }

  listCopies(texture: Texture): TextureCopy[] {
    return [texture, ...(this.#known.get(texture)?.byCutoff.values() ?? [])];
  }

  /** For a texture that is in use nowhere, which may be changed without notice. */
  forget(texture: Texture): void {
    this.#known.delete(texture);
  }

  #copyOf(source: Texture, cutoff: number): TextureCopy {
    const known = this.#known.get(source) ?? { varies: alphaVaries(source), byCutoff: new Map() };
    this.#known.set(source, known);
    if (!known.varies) return source;
    if (!known.byCutoff.has(cutoff)) known.byCutoff.set(cutoff, { source, cutoff });
    return known.byCutoff.get(cutoff);
  }
}

export function sourceOf(copy: TextureCopy): Texture {
  return 'data' in copy ? copy : copy.source;
}
