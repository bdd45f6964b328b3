import { createSceneNode, type Scene } from '../scene/scene.ts';
import type { Vec3 } from '../vectors.ts';

/** Turns a Z-up scene a quarter turn about X, by putting it all under one new first node. */
export function turnUpright(scene: Scene): void {
  for (const node of scene.nodes) {
    node.parent++;
    if (node.skin) node.skin = { ...node.skin, joints: node.skin.joints.map((joint) => joint + 1) };
  }
  for (const channel of scene.animations.flatMap(({ channels }) => channels)) channel.node++;
  scene.nodes.unshift(createSceneNode({ name: 'upright', rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2] }));
  const turn = ([x, y, z]: Vec3): Vec3 => [x, z, 0 - y];
  scene.views = scene.views.map((view) => ({
    ...view,
    eye: turn(view.eye),
    target: turn(view.target),
    up: turn(view.up),
  }));
}
