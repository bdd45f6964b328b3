// Libraries that cannot be imported as they are shipped become virtual modules, which `src/formats/virtual.d.ts` lists.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, type Plugin, type Rolldown } from 'vite';

const at = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

type Change = [from: string | RegExp, to: (found: string) => string];

/** Stops the build if a new version of a library no longer has what is to be changed. */
function change(code: string, changes: Change[]): string {
  return changes.reduce((before, [from, to]) => {
    const after = before.replace(from, to);
    if (after === before) throw new Error(`${from} was not found in a library that is being bundled`);
    return after;
  }, code);
}

const WEB_IFC_CHANGES: Change[] = [
  // Its threads need a page with special headers.
  [/\/\/ dist\/web-ifc-mt\.js\n.*?(?=\/\/ dist\/web-ifc\.js\n)/s, () => 'var require_web_ifc_mt;\n'],
  // Five megabytes of classes, which reading raw lines has no need of.
  [
    /^SchemaNames\[1\].*?(?=\/\/ dist\/helpers\/properties\.ts)/ms,
    (found) => `${found.match(/^SchemaNames.*\n/gm)?.join('')}`,
  ],
  [/^export \{.*/ms, () => 'export { IfcAPI2 as IfcAPI, LogLevel };'],
  // This build needs nothing of a browser but a way to fetch its WebAssembly, which it is handed.
  ['typeof process !== "undefined" && process.versions?.node', () => 'false'],
  ['!(globalThis.window || globalThis.WorkerGlobalScope)', () => 'false'],
  ['noInitialRun: true,', (found) => `${found} ...this.moduleOptions,`],
];

async function bundleIfcWorker(watch: (path: string) => void): Promise<string> {
  const trim: Plugin = {
    name: 'sightline:trim-web-ifc',
    load: { filter: { id: /\/web-ifc-api\.js$/ }, handler: (id) => change(readFileSync(id, 'utf8'), WEB_IFC_CHANGES) },
  };
  const { output } = (await build({
    configFile: false,
    publicDir: false,
    logLevel: 'error',
    plugins: [trim],
    build: {
      write: false,
      target: 'es2022',
      modulePreload: false,
      rolldownOptions: {
        input: at('src/formats/ifc/worker.ts'),
        output: { format: 'iife' },
        treeshake: { moduleSideEffects: (id) => id.endsWith('worker.ts') },
      },
    },
  })) as Rolldown.RolldownOutput;
  for (const id of output[0].moduleIds) if (id.endsWith('.ts')) watch(id);
  const wasm = gzipSync(readFileSync(at('node_modules/web-ifc/web-ifc.wasm')), { level: 9 }).toString('base64');
  return `export const script = ${JSON.stringify(output[0].code)};
export const gzippedWasm = 'data:application/gzip;base64,${wasm}';`;
}

/** Its bindings write their callers as text, which a Content-Security-Policy would forbid. These do the same work. */
const BASIS_CHANGES: Change[] = [
  [
    'newFunc(Function,args)(...closureArgs)',
    () => `function (...given) {
      const destructors = [];
      const self = isClassMethodFunc ? [argTypes[1].toWireType(destructors, this)] : [];
      const wired = given.map((value, k) => argTypes[k + 2].toWireType(destructors, value));
      const result = cppInvokerFunc(cppTargetFunc, ...self, ...wired);
      runDestructors(destructors);
      return returns ? argTypes[0].fromWireType(result) : undefined;
    }`,
  ],
  [
    'newFunc(Function,params)(...args)',
    () => `(self, callee, destructors, address) => {
      const given = types.map((type) => type.readValueFromPointer((address += type.argPackAdvance) - type.argPackAdvance));
      const result = kind === 1 ? new callee(...given) : kind === 0 ? callee.call(self, ...given) : callee.call(...given);
      return retType.isVoid ? undefined : emval_returnValue(retType, destructors, result);
    }`,
  ],
  // It is handed its WebAssembly, so it needs no files.
  [/if\(ENVIRONMENT_IS_NODE\)\{var fs=.*?\}else (?=if\(ENVIRONMENT_IS_WEB)/, () => ''],
  [/^if \(typeof exports.*/ms, () => 'export { BASIS as createBasis };'],
];

function bundleBasis(): string {
  return change(
    readFileSync(at('node_modules/three/examples/jsm/libs/basis/basis_transcoder.js'), 'utf8'),
    BASIS_CHANGES,
  );
}

const MODULES: Record<string, (watch: (path: string) => void) => Promise<string> | string> = {
  'virtual:ifc-worker': bundleIfcWorker,
  'virtual:basis': bundleBasis,
};

export function bundleLibraries(): Plugin {
  return {
    name: 'sightline:bundle-libraries',
    resolveId: { filter: { id: /^virtual:/ }, handler: (id) => (id in MODULES ? `\0${id}` : undefined) },
    load: {
      filter: { id: /virtual:/ },
      async handler(id) {
        const code = await MODULES[id.slice(1)]?.((path) => this.addWatchFile(path));
        return code && { code, map: { mappings: '' } };
      },
    },
    // A few of gl-matrix's functions are made by a call, which a bundler keeps, used or not, unless it is marked as pure.
    transform: {
      filter: { id: /gl-matrix.esm/ },
      handler: (code) => ({
        code: code.replace(/^export var \w+ = (?=function \(\) \{)/gm, '$&/* @__PURE__ */ '),
        map: null,
      }),
    },
  };
}
