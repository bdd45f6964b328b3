import { checkChoice, checkWhole, SightlineError } from '../errors.ts';
import { LIMITS } from '../limits.ts';

/** RGBA bytes with straight alpha, top row first: the same shape as a canvas's `ImageData`. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

export const WRAPS = ['repeat', 'clamp', 'mirror'] as const;
export type Wrap = (typeof WRAPS)[number];

export const FILTERS = ['nearest', 'bilinear'] as const;
export type Filter = (typeof FILTERS)[number];

/** A picture and how to sample it. UV (0, 0) is its top left corner, and (1, 1) its bottom right. */
export interface Texture extends Picture {
  wrapU: Wrap;
  wrapV: Wrap;
  /** Used by cameras whose own filter is `'auto'`. */
  filter: Filter;
  /** Turn this off for an atlas, whose parts would bleed into each other. */
  mipmaps: boolean;
}

export type TextureOptions = Partial<Omit<Texture, keyof Picture>>;

/** Makes a texture of any size. It keeps the picture's bytes, unless they are only part of a larger buffer. */
export function createTexture({ width, height, data }: Picture, options: TextureOptions = {}): Texture {
  const { wrapU = 'repeat', wrapV = 'repeat', filter = 'bilinear', mipmaps = true } = options;
  // What `getPicture` gives is such a part, of the kernel's memory, and would not last.
  const bytes = data?.byteLength < data?.buffer?.byteLength ? new Uint8Array(data) : data;
  const texture = { width, height, data: bytes, wrapU, wrapV, filter, mipmaps };
  checkTexture(texture);
  return texture;
}

export function checkTexture({ width, height, data, wrapU, wrapV, filter }: Texture): void {
  checkWhole('texture.width', width, 1, LIMITS.textureSide);
  checkWhole('texture.height', height, 1, LIMITS.textureSide);
  if (data?.length !== 4 * width * height) {
    throw new SightlineError(
      `texture.data must hold ${4 * width * height} bytes for ${width}×${height} RGBA texels, but holds ${data?.length}`,
    );
  }
  checkChoice('texture.wrapU', wrapU, WRAPS);
  checkChoice('texture.wrapV', wrapV, WRAPS);
  checkChoice('texture.filter', filter, FILTERS);
}
