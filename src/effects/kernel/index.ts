// The particles' kernel. It works in the renderer's memory, on the main thread. It must stay under 4 kB, which is all
// that some browsers will compile without an await.
export { fly } from './fly';
export { project } from './project';
export { listInOrder } from './sort';
