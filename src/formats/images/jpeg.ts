import createDecoder, { type MozJPEGModule } from '@jsquash/jpeg/codec/dec/mozjpeg_dec.js';
import wasm from '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm?url&inline';
import type { Picture } from '../../scene/texture.ts';
import { EmscriptenCodec } from '../emscripten.ts';
import { corruptImage } from './header.ts';

const codec = new EmscriptenCodec<MozJPEGModule>(createDecoder, wasm);

export async function decodeJpeg(bytes: Uint8Array): Promise<Picture> {
  const picture = await codec.run((decoder, printed) => {
    // UVs address the pixels as stored, so a camera's note of its orientation is ignored.
    const decoded = decoder.decode(bytes as Uint8Array<ArrayBuffer>, false);
    return printed.some((line) => line.includes('Premature end of JPEG file')) ? undefined : decoded;
  });
  if (!picture) throw corruptImage('JPEG');
  return picture;
}
