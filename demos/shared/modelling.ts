// Shorthand for the nodes and clips of a model that is made by code.
import {
  type AnimationChannel,
  type AnimationClip,
  createMaterial,
  createSceneNode,
  type Geometry,
  type SceneNode,
  type Vec3,
} from 'sightline';

export type Keys = Omit<AnimationChannel, 'times'> & { count: number };

export function joint(parent: number, position: Vec3, fields?: Partial<SceneNode>): SceneNode {
  return createSceneNode({ parent, position, ...fields });
}

export function piece(
  parent: number,
  geometry: Geometry,
  color: string,
  position: Vec3,
  scale: Vec3 = [1, 1, 1],
): SceneNode {
  return joint(parent, position, { scale, parts: [{ geometry, material: createMaterial({ color }) }] });
}

function keys(node: number, property: Keys['property'], values: number[][]): Keys {
  return { node, property, interpolation: 'linear', values: Float32Array.from(values.flat()), count: values.length };
}

export const turn = (axis: 'x' | 'y' | 'z', angle: number): SceneNode['rotation'] => {
  const along = (name: string): number => (name === axis ? Math.sin(angle / 2) : 0);
  return [along('x'), along('y'), along('z'), Math.cos(angle / 2)];
};
export const swing = (node: number, axis: 'x' | 'y' | 'z', ...angles: number[]): Keys =>
  keys(
    node,
    'rotation',
    angles.map((angle) => turn(axis, angle)),
  );
export const bob = (node: number, ...heights: number[]): Keys =>
  keys(
    node,
    'position',
    heights.map((y) => [0, y, 0]),
  );

/** Spreads each channel's keys evenly over the clip. */
export function clip(name: string, duration: number, ...channels: Keys[]): AnimationClip {
  const spread = (count: number): Float32Array =>
    new Float32Array(count).map((_, k) => (k * duration) / (count - 1 || 1));
  return { name, duration, channels: channels.map(({ count, ...channel }) => ({ ...channel, times: spread(count) })) };
}
