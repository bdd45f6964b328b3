import { SightlineError } from '../../errors.ts';
import type { MaterialOptions } from '../../scene/material.ts';
import type { Texture } from '../../scene/texture.ts';
import type { LoadContext } from '../context.ts';
import { remember } from '../memo.ts';
import type { Look } from './common/face.ts';
import type { Lump } from './common/lumps.ts';
import { type IndexedTexture, paintSky, paintSurface, readTexture } from './textures.ts';

/** Textures that mark a volume for the compiler or the game. */
const UNSEEN = /^(trigger|clip|skip|hint|hintskip|\*(water|slime|lava)skip)$/;
const EMPTY_SLOT: IndexedTexture = { name: '', width: 64, height: 64 };

type TextureKind = 'unseen' | 'sky' | 'water' | 'opaque liquid' | 'wall';

function kindOf({ name }: IndexedTexture): TextureKind {
  if (UNSEEN.test(name)) return 'unseen';
  if (name.startsWith('sky')) return 'sky';
  if (!name.startsWith('*')) return 'wall';
  return /lava|tele/.test(name) ? 'opaque liquid' : 'water';
}

/** Makes each of a level's textures and looks once, when a face first needs it. */
export class QuakeLooks {
  private readonly sources = new Map<number, IndexedTexture & { kind: TextureKind }>();
  private readonly surfaces = new Map<number, MaterialOptions>();
  private readonly looks = new Map<number, Map<number, Look>>();
  private texelCount = 0;

  /** As in the game, a level has one sky: the box if there is one, or else the first sky texture. */
  constructor(
    private readonly lump: Lump,
    private readonly palette: Uint8Array,
    private sky: Texture | undefined,
    private readonly context: LoadContext,
  ) {}

  textureAt(slot: number): IndexedTexture & { kind: TextureKind } {
    return remember(this.sources, slot, () => {
      const source = readTexture(this.lump, slot) ?? EMPTY_SLOT;
      this.texelCount += source.texels?.length ?? 0;
      if (this.texelCount > 4 * this.lump.count) throw new SightlineError("the level's textures overlap each other");
      return { ...source, kind: kindOf(source) };
    });
  }

  lookOf(slot: number, hasLightmap: boolean, alpha: number): Look {
    const key = 2 * slot + Number(hasLightmap);
    const byAlpha = remember(this.looks, key, () => new Map<number, Look>());
    return remember(byAlpha, alpha, () => {
      const source = this.textureAt(slot);
      const surface = remember(this.surfaces, key, () => this.paint(source, hasLightmap));
      const blending: MaterialOptions =
        alpha < 1 && !surface.shading ? { color: [1, 1, 1, alpha], alphaMode: 'blend' } : {};
      return { material: { ...surface, ...blending }, solid: !source.name.startsWith('*'), hasLightmap };
    });
  }

  private paint(source: IndexedTexture, hasLightmap: boolean): MaterialOptions {
    if (!source.texels) {
      const missing = source.name
        ? `texture ${source.name} is not in the level`
        : 'some faces use an empty texture slot';
      return { texture: this.context.placeholder(missing) };
    }
    if (kindOf(source) !== 'sky') return paintSurface(source, this.palette, hasLightmap);
    this.sky ??= paintSky(source, this.palette);
    return { shading: 'sky', texture: this.sky };
  }
}
