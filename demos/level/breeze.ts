import { createSceneNode, type Scene, type ScenePart } from 'sightline';

const KEYFRAMES = 96;
/** In metres. */
const SWAY = 0.02;

/**
 * Adds leaves that stir in the scene's first animation. Moving also keeps them out of the BSP tree: sprays cross at
 * every angle, so there they would make more pieces than the whole building does.
 */
export function addLeaves(scene: Scene, parts: ScenePart[]): void {
  const { duration, channels } = scene.animations[0];
  const times = Float32Array.from({ length: KEYFRAMES + 1 }, (_, k) => (k * duration) / KEYFRAMES);
  const wave = (time: number, count: number): number => SWAY * Math.sin((2 * Math.PI * count * time) / duration);
  const values = Float32Array.from([...times].flatMap((time) => [wave(time, 7), 0, wave(time, 5)]));
  channels.push({ node: scene.nodes.length, property: 'position', interpolation: 'linear', times, values });
  scene.nodes.push(createSceneNode({ name: 'leaves', parts }));
}
