import createDecoder, { type WebPModule } from '@jsquash/webp/codec/dec/webp_dec.js';
import wasm from '@jsquash/webp/codec/dec/webp_dec.wasm?url&inline';
import type { Picture } from '../../scene/texture.ts';
import { WasmCodec, withEmscripten } from '../wasm-codec.ts';
import { corruptImage } from './header.ts';

const codec = new WasmCodec<WebPModule>(wasm, withEmscripten(createDecoder));

export async function decodeWebp(bytes: Uint8Array): Promise<Picture> {
  const picture = await codec.run((decoder) => decoder.decode(bytes as Uint8Array<ArrayBuffer>));
  if (!picture) throw corruptImage('WebP');
  return picture;
}
