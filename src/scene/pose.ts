import { mat4, vec3 } from 'gl-matrix';
import { checkFinite } from '../errors.ts';
import { isSameMatrix, type Vec3 } from '../vectors.ts';
import { placeByMatrix } from '../viewing/placement.ts';
import type { AnimationClip } from './animation.ts';
import { checkClip, loopTime, sampleChannel } from './keyframes.ts';
import { sceneFromNodes } from './measure.ts';
import { checkScene, type Scene } from './scene.ts';

/**
 * A scene as it stands so many seconds into a looping clip, with its cameras carried along: to measure, or to take views
 * from. It shares its meshes with the original, and each view that has not moved.
 */
export function poseScene(scene: Scene, clip: AnimationClip, time: number): Scene {
  checkScene(scene);
  checkClip(clip, scene.nodes);
  checkFinite('time', time);
  const nodes = scene.nodes.map((node) => ({ ...node }));
  for (const channel of clip.channels) {
    Object.assign(nodes[channel.node], { [channel.property]: sampleChannel(channel, loopTime(clip, time)) });
  }
  // A clip of the user's own may move what the tree was built over.
  const posed = { ...scene, nodes, views: [...scene.views], tree: undefined };
  const [before, after] = [scene, posed].map(sceneFromNodes);
  nodes.forEach(({ view: index = -1 }, node) => {
    const view = scene.views[index];
    if (!view || isSameMatrix(before[node], after[node])) return;
    const distance = vec3.distance(view.eye, view.target);
    const eye = mat4.getTranslation([0, 0, 0], after[node]) as Vec3;
    // A camera that is scaled to nothing has no direction, so it keeps the one it had.
    const target = vec3.add([0, 0, 0], eye, vec3.subtract([0, 0, 0], view.target, view.eye)) as Vec3;
    posed.views[index] = { ...view, eye, target, ...placeByMatrix(after[node], distance) };
  });
  return posed;
}
