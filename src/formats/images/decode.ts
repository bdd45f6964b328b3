import { SightlineError } from '../../errors.ts';
import { LIMITS } from '../../limits.ts';
import type { Picture } from '../../scene/texture.ts';
import { LimitError } from '../failure.ts';
import { type ImageHeader, type ImageKind, readImageHeader } from './header.ts';

type Decoder = (bytes: Uint8Array, header: ImageHeader) => Picture | Promise<Picture>;

const DECODERS: Record<ImageKind, () => Promise<Decoder>> = {
  PNG: async () => (await import('./png.ts')).decodePng,
  JPEG: async () => (await import('./jpeg.ts')).decodeJpeg,
  WebP: async () => (await import('./webp.ts')).decodeWebp,
  TGA: async () => (await import('./tga.ts')).decodeTga,
  BMP: async () => (await import('./bmp.ts')).decodeBmp,
};

/** Reads an image's header, and refuses a size that no texture may have. */
export function measureImage(bytes: Uint8Array): ImageHeader {
  const header = readImageHeader(bytes);
  const claim = `the ${header.kind} image is ${header.width}×${header.height}`;
  if (header.width < 1 || header.height < 1) throw new SightlineError(claim);
  if (Math.max(header.width, header.height) > LIMITS.textureSide) {
    throw new LimitError(`${claim}; the limit is ${LIMITS.textureSide} a side`);
  }
  return header;
}

export async function decodeImage(bytes: Uint8Array): Promise<Picture> {
  const header = measureImage(bytes);
  const { width, height, data } = await (await DECODERS[header.kind]())(bytes, header);
  return { width, height, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
}
