import type { Plugin } from 'vite';

const GLUE = /\/node_modules\/(@jsquash\/\w+\/codec\/.*|draco3dgltf\/draco_decoder_gltf_nodejs)\.js$/;

/**
 * For Sightline's own build. The codecs are handed their WebAssembly, but their glue can also find it by URL or on
 * disk. Left in, the URL would inline each codec a second time, and `require` would throw in an ES module.
 */
export function bundleCodecs(): Plugin {
  return {
    name: 'sightline:bundle-codecs',
    apply: 'build',
    enforce: 'pre',
    transform: {
      filter: { id: GLUE },
      handler: (code) => ({
        code: code
          .replace(/new URL\(["'][\w.]+\.wasm["'], ?import\.meta\.url\)/g, '({ href: "" })')
          .replace(/import\.meta\.url ?= ?["'][^"']*["']/g, '')
          .replace(/require\("node:fs"\)/g, 'undefined')
          .replace(/\b__dirname\b/g, '""'),
        map: null,
      }),
    },
  };
}
