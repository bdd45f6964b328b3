import createDecoder, { type MozJPEGModule } from '@jsquash/jpeg/codec/dec/mozjpeg_dec.js';
import wasm from '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm?url&inline';
import { SightlineError } from '../../errors.ts';
import type { Picture } from '../../scene/texture.ts';
import { WasmCodec, withEmscripten } from '../wasm-codec.ts';
import { corruptImage } from './header.ts';

const codec = new WasmCodec<MozJPEGModule>(wasm, withEmscripten(createDecoder));

export async function decodeJpeg(bytes: Uint8Array): Promise<Picture> {
  let complaints: string[] = [];
  const complains = (words: string): boolean => complaints.some((line) => line.includes(words));
  const picture = await codec.run((decoder, printed) => {
    complaints = printed;
    // UVs address the pixels as stored, so a camera's note of its orientation is ignored.
    return decoder.decode(bytes as Uint8Array<ArrayBuffer>, false);
  });
  if (complains('color conversion')) throw new SightlineError('a CMYK JPEG image is not read: save it as RGB');
  if (!picture || complains('Premature end of JPEG file')) throw corruptImage('JPEG');
  return picture;
}
