import { SightlineError } from '../../errors.ts';
import type { AnimationChannel, AnimationClip } from '../../scene/animation.ts';
import type { Accessors } from './accessors.ts';
import { type Document, pick } from './document.ts';
import type { Hierarchy } from './hierarchy.ts';

const PROPERTIES = new Map<
  string,
  [property: AnimationChannel['property'], type: 'SCALAR' | 'VEC3' | 'VEC4', width?: number]
>([
  ['translation', ['position', 'VEC3', 3]],
  ['rotation', ['rotation', 'VEC4', 4]],
  ['scale', ['scale', 'VEC3', 3]],
  ['weights', ['morphWeights', 'SCALAR']],
]);
const INTERPOLATIONS = { STEP: 'step', LINEAR: 'linear', CUBICSPLINE: 'cubic' } as const;

export async function readAnimations(
  document: Document,
  accessors: Accessors,
  { nodes, placed }: Hierarchy,
): Promise<AnimationClip[]> {
  const { gltf, context } = document;
  const clips: AnimationClip[] = [];
  for (const [index, { name, channels, samplers }] of gltf.animations.entries()) {
    await context.progress(1, 'reading animations');
    const clip: AnimationClip = { name: name || `animation ${index}`, duration: 0, channels: [] };
    for (const { sampler, target } of channels) {
      const kind = PROPERTIES.get(target.path);
      if (!kind || target.node === undefined) continue;
      pick(gltf.nodes, target.node, 'node');
      const entry = placed.get(target.node);
      if (!entry) continue;
      const [property, type, width] = kind;
      const targets = width ? [entry.posed] : entry.holders.filter((holder) => nodes[holder].morphWeights);
      if (targets.length === 0) continue;

      const { input, output, interpolation } = pick(samplers, sampler, `in animation ${index}, sampler`);
      const times = await accessors.finiteFloats(input, 'SCALAR');
      const values = await accessors.finiteFloats(output, type);
      const perKey = (width ?? nodes[targets[0]].morphWeights?.length ?? 0) * (interpolation === 'CUBICSPLINE' ? 3 : 1);
      if (values.length !== perKey * times.length) {
        throw new SightlineError(
          `animation ${index} has ${values.length} numbers for ${times.length} keys of ${perKey} each`,
        );
      }
      if (times.length === 0 || times.some((time, i) => i > 0 && time < times[i - 1])) {
        context.warn(`part of animation ${index} is left out, since its times do not rise`);
        continue;
      }
      clip.duration = Math.max(clip.duration, times[times.length - 1]);
      for (const node of targets)
        clip.channels.push({ node, property, interpolation: INTERPOLATIONS[interpolation], times, values });
    }
    if (clip.channels.length > 0) clips.push(clip);
  }
  return clips;
}
