// The `sightline/pixi` entry point: a camera's picture on a Pixi stage, and input from the page.
export { attachInput, type Input, type InputOptions } from './input/attach.ts';
export { type Bindings, DEFAULT_BINDINGS } from './input/bindings.ts';
export { presentSystem } from './present.ts';
export { createViewport, type Viewport, type ViewportOptions } from './viewport.ts';
