// Reads: Mover, its node's position and path in the scene, the clock.
// Writes: Mover's progress; Transform's position.
import type { World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { checkMover, movers } from '../components/mover.ts';
import { indexNodes, nodeOf } from '../components/nodes.ts';
import { getClock } from '../components/renderer.ts';
import { setTransform, transforms } from '../components/transform.ts';
import { forEachDespiteErrors, SightlineError } from '../src/errors.ts';
import { lengthOfPath, offsetAlong } from '../src/scene/level.ts';
import type { Vec3 } from '../src/vectors.ts';

/** Slides each door, lift and button towards its goal. */
export function moverSystem(world: World): void {
  indexNodes(world);
  forEachDespiteErrors(movers.entities(world), (entity) => {
    const state = movers.get(world, entity);
    const node = nodeOf(world, entity);
    if (!node?.mover) throw new SightlineError(`entity ${entity} has a Mover, but is not a node with a mover`);
    checkMover(state);
    const { progress, goal, speed } = state;
    const step = speed === Infinity ? 1 : (speed * getClock(world).delta) / lengthOfPath(node.mover.path) || 0;
    state.progress = Math.abs(goal - progress) <= step ? goal : progress + Math.sign(goal - progress) * step;
    const position = vec3.add([0, 0, 0], node.position, offsetAlong(node.mover.path, state.progress)) as Vec3;
    // It stays tagged as moving, so that no tree is built again to take it back in.
    if (!vec3.exactEquals(position, transforms.get(world, entity).position))
      setTransform(world, entity, { position, moving: true });
  });
}
