import { decodeDataUri } from './data-uri.ts';

export interface EmscriptenOptions {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object;
  print(line: string): void;
  printErr(line: string): void;
}

/** A codec compiled by Emscripten, started from its inlined WebAssembly so that it fetches nothing. */
export class EmscriptenCodec<Codec> {
  readonly #create: (options: EmscriptenOptions) => Promise<Codec>;
  readonly #wasmUri: string;
  #module: Promise<WebAssembly.Module> | undefined;
  #instance: Promise<Codec> | undefined;
  #printed: string[] = [];

  constructor(create: (options: EmscriptenOptions) => Promise<Codec>, wasmUri: string) {
    this.#create = create;
    this.#wasmUri = wasmUri;
  }

  /** Gives what `work` gives, or nothing if the codec throws. `printed` gathers the codec's complaints. */
  async run<T>(work: (codec: Codec, printed: string[]) => T): Promise<T | undefined> {
    this.#instance ??= this.#start();
    const instance = this.#instance;
    const codec = await instance;
    // Other work may have spoilt this instance while it was awaited.
    if (instance !== this.#instance) return this.run(work);
    this.#printed = [];
    try {
      return work(codec, this.#printed);
    } catch {
      // A codec that has aborted is in no state to be used again.
      this.#instance = undefined;
      return undefined;
    }
  }

  async #start(): Promise<Codec> {
    this.#module ??= WebAssembly.compile(decodeDataUri(this.#wasmUri));
    const module = await this.#module;
    const print = (line: string): void => void this.#printed.push(line);
    return new Promise((resolve, reject) => {
      const instantiateWasm: EmscriptenOptions['instantiateWasm'] = (imports, receive) => {
        WebAssembly.instantiate(module, imports).then(receive).catch(reject);
        return {};
      };
      this.#create({ instantiateWasm, print, printErr: print }).then(resolve, reject);
    });
  }
}
