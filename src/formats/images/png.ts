import initialize, { decode } from '@jsquash/png/codec/pkg/squoosh_png.js';
import wasm from '@jsquash/png/codec/pkg/squoosh_png_bg.wasm?url&inline';
import type { Picture } from '../../scene/texture.ts';
import { decodeDataUri } from '../data-uri.ts';
import { corruptImage } from './header.ts';

let codec: ReturnType<typeof initialize> | undefined;

export async function decodePng(bytes: Uint8Array): Promise<Picture> {
  codec ??= initialize(decodeDataUri(wasm));
  const moveStack = (await codec).__wbindgen_add_to_stack_pointer;
  const stackTop = moveStack(0);
  try {
    return decode(bytes);
  } catch {
    // The codec throws without unwinding its own stack, which enough bad images would use up.
    moveStack(stackTop - moveStack(0));
    throw corruptImage('PNG');
  }
}
