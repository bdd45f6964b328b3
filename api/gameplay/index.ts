// The `sightline/gameplay` entry point. A page that only draws, or only flies, does not download it.
export * from './animation.ts';
export * from './bodies.ts';
export * from './levels.ts';
export * from './saving.ts';
