// A model that is animated on demand sleeps while nothing needs it: its clips run on, but its nodes are neither posed
// nor placed, and its meshes are not bent. All that is known of it is a ball that holds it in any pose.
import type { World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { restValue } from '../src/scene/keyframes.ts';
import { listFading } from '../src/scene/playback.ts';
import { reachOfGeometry, sizeOf, sizeOfChannel, stretchOf } from '../src/scene/reach.ts';
import type { Vec3 } from '../src/vectors.ts';
import type { Ball } from '../src/viewing/ball-in-view.ts';
import { type AnimationState, animations } from './animation.ts';
import { cameras } from './camera.ts';
import { colliders } from './collider.ts';
import { emitters } from './emitter.ts';
import { lights } from './light.ts';
import { type MeshState, markShapeChanged, meshes } from './mesh.ts';
import { type ModelState, models } from './model.ts';
import { perWorld } from './renderer.ts';
import { beforePlacing, listDescendants, movedEntities, type TransformState, transforms } from './transform.ts';
import { triggers } from './trigger.ts';

/** What a model is made of, and how far that can reach, in its root's space. */
export interface Extent {
  /** Its nodes and all that is attached to them, parents first. */
  family: TransformState[];
  meshes: MeshState[];
  reach: number;
}

export interface Sleep extends Extent {
  model: ModelState;
  /** As they were when it fell asleep. A change in any of them wakes it. */
  playing: AnimationState;
  mixed: AnimationState['mixed'];
  versions: number;
  ball: Ball;
  wake(): void;
}

export const sleepsOf = perWorld(() => new Map<ModelState, Sleep>());
const sleepOfNode = new WeakMap<TransformState, Sleep>();

/** These act from where they are, seen or not, so a model that carries one on a node stays awake. */
const WAKEFUL = [lights, cameras, emitters, colliders, triggers, animations];

function listFamily(world: World, { nodes, root }: ModelState): TransformState[] {
  const tops = nodes.filter((node) => node.parent === root.entity && transforms.find(world, node.entity) === node);
  return tops.flatMap((top) => listDescendants(world, top.entity)).map((entity) => transforms.get(world, entity));
}

/** For each node, the greatest size that a property of it has now, at rest, or in any clip that is playing. */
function findSizes(
  { scene, nodes, morphWeights }: ModelState,
  playing: AnimationState,
  property: 'position' | 'scale' | 'morphWeights',
): number[] {
  const sizes = nodes.map((node, k) => {
    const now = property === 'morphWeights' ? (morphWeights[k] ?? []) : node[property];
    return Math.max(sizeOf(property, now), sizeOf(property, restValue(scene.nodes[k], property)));
  });
  for (const { clip } of [...listFading(playing), ...playing.mixed]) {
    for (const channel of clip.channels)
      if (channel.property === property) sizes[channel.node] = Math.max(sizes[channel.node], sizeOfChannel(channel));
  }
  return sizes;
}

/** The reach is infinite for a model that must stay awake. */
export function measureExtent(world: World, model: ModelState, playing: AnimationState): Extent {
  const family = listFamily(world, model);
  const extent: Extent = {
    family,
    meshes: family.flatMap(({ entity }) => meshes.find(world, entity) ?? []),
    reach: Infinity,
  };
  const places = new Map(model.nodes.map((node, k) => [node, k]));
  const isWakeful = ({ entity }: TransformState): boolean =>
    WAKEFUL.some((component) => component.find(world, entity)) || Boolean(models.find(world, entity)?.bendable.length);
  // A node that has been taken out of the model may be anywhere, and may still be a joint of its skin.
  const kept = new Set(family);
  const isAstray = (node: TransformState): boolean => !kept.has(node) && transforms.find(world, node.entity) === node;
  if (family.some(isWakeful) || model.nodes.some(isAstray)) return extent;

  const [lengths, scales, weights] = (['position', 'scale', 'morphWeights'] as const).map((property) =>
    findSizes(model, playing, property),
  );
  const bones = new Map([[model.root, { distance: 0, scale: 1 }]]);
  for (const node of family) {
    const { distance, scale } = bones.get(transforms.get(world, node.parent)) ?? { distance: Infinity, scale: 1 };
    const place = places.get(node) ?? -1;
    bones.set(node, {
      distance: distance + scale * (lengths[place] ?? sizeOf('position', node.position)),
      scale: scale * (scales[place] ?? sizeOf('scale', node.scale)),
    });
  }
  extent.reach = 0;
  for (const mesh of extent.meshes) {
    const node = model.bendable.find((part) => part.mesh === mesh)?.node ?? -1;
    const skin = mesh.geometry.joints && mesh.geometry.weights && model.scene.nodes[node]?.skin;
    const own = bones.get(transforms.get(world, mesh.entity));
    const { radii, pull } = reachOfGeometry(mesh.geometry, skin);
    radii.forEach((radius, joint) => {
      const { distance = Infinity, scale = 1 } = (skin ? bones.get(model.nodes[skin.joints[joint]]) : own) ?? {};
      const length = radius ? radius.plain + radius.perWeight * (weights[node] ?? 0) : 0;
      extent.reach = Math.max(extent.reach, pull * (distance + scale * length), own?.distance ?? 0);
    });
  }
  return extent;
}

export function ballAround({ root: { worldFromObject: m } }: ModelState, reach: number): Ball {
  return { center: [m[12], m[13], m[14]] as Vec3, radius: reach * stretchOf(m) };
}

const sumVersions = ({ meshes }: Extent): number => meshes.reduce((sum, { version }) => sum + version, 0);

/** What is static is never posed, so it is left awake. `wake` is for a trace that comes near one of its meshes. */
export function fallAsleep(
  world: World,
  model: ModelState,
  playing: AnimationState,
  extent: Extent,
  wake: () => void,
): void {
  const sleep: Sleep = {
    ...extent,
    model,
    playing,
    mixed: playing.mixed,
    versions: 0,
    wake,
    ball: ballAround(model, extent.reach),
  };
  for (const node of extent.family) {
    node.isAsleep = node.isMoving;
    sleepOfNode.set(node, sleep);
  }
  for (const mesh of extent.meshes) {
    if (!transforms.get(world, mesh.entity).isAsleep) continue;
    // Its old pose and its true one both lie in the ball, which may drift by its radius before it is woken.
    mesh.sleep = { margin: 3 * sleep.ball.radius, wake };
    markShapeChanged(world, mesh);
  }
  sleep.versions = sumVersions(extent);
  model.isAsleep = true;
  sleepsOf(world).set(model, sleep);
}

/** A node that was moved by a call, or given a child, has changed how far its model reaches. */
function wakeDisturbed(world: World): void {
  for (const entity of movedEntities(world)) {
    const node = transforms.find(world, entity);
    const parent = node && transforms.find(world, node.parent);
    for (const each of [node, parent]) if (each) sleepOfNode.get(each)?.wake();
  }
}

/** Has the transform system's next run begin by waking the models that have been disturbed. */
export function watchSleepers(world: World): void {
  if (sleepsOf(world).size > 0) beforePlacing(world).add(wakeDisturbed);
}

export function endSleep(world: World, sleep: Sleep): void {
  for (const node of sleep.family) {
    node.isAsleep = false;
    sleepOfNode.delete(node);
  }
  for (const mesh of sleep.meshes) mesh.sleep = undefined;
  sleep.model.isAsleep = false;
  sleepsOf(world).delete(sleep.model);
}

/** Whether anything has changed that a sleeping model's reach was measured from. */
export function isOutdated(world: World, sleep: Sleep): boolean {
  const { model, playing } = sleep;
  const isSameModel = models.find(world, model.root.entity) === model && sumVersions(sleep) === sleep.versions;
  const isSamePlay = animations.find(world, model.root.entity) === playing && playing.mixed === sleep.mixed;
  return !(isSameModel && isSamePlay && playing.onDemand);
}

/** A ball that holds a sleeping model both where it is and where its meshes were left; or none, if it has gone far. */
export function followSleep({ model, reach, ball }: Sleep): Ball | undefined {
  const now = ballAround(model, reach);
  const drift = vec3.distance(now.center, ball.center);
  if (!(drift <= ball.radius && now.radius <= (1 + 1e-9) * ball.radius)) return undefined;
  now.radius = ball.radius + drift;
  return now;
}
