// The `sightline/inspect` entry point: looking inside a frame and a tree, for labs, tests and comparisons.
export { type Buffers, countPolygons, type Probes, readBuffers, setProbes } from './buffers.ts';
