// Monsters: walkers that wait until they see the player, and then crowd in.
import { addEntity, addPrefab, IsA, query, removeComponent, set } from 'bitecs';
import { quat, vec3 } from 'gl-matrix';
import { addScene, getClock, getComponents, lookRotation, removeWithDescendants, type Vec3 } from 'sightline';
import { emitParticles } from 'sightline/effects';
import {
  addCollider,
  addWalkControls,
  findNodes,
  getNode,
  mixAnimation,
  onAnimationEnd,
  playAnimation,
  traceRay,
} from 'sightline/gameplay';
import { assets, type Game, LEVEL, MONSTERS, Monster, Player } from './state.ts';

/** How far a monster sees and strikes, in metres. */
const [SIGHT, REACH] = [14, 2];

export function addMonsters({ world, level, player, sparks }: Game): void {
  const { Transform, WalkControls } = getComponents(world);
  const prefab = addScene(world, assets.monster, { entity: addPrefab(world), solid: false, moving: true });
  addWalkControls(world, prefab, { radius: 0.6, height: 2 });
  addCollider(world, prefab, { layers: MONSTERS });
  playAnimation(world, prefab, 'idle', { onDemand: true });

  for (const node of findNodes(world, level, 'monster')) {
    const { health, speed, size } = getNode(world, node)?.properties ?? {};
    const pose = { position: Transform[node].position, rotation: [0, 1, 0, 0], scale: [size, size, size] };
    const monster = addEntity(world, IsA(prefab), set(Transform, pose), set(WalkControls, { speed }), Monster);
    Monster[monster] = { health: Number(health), isAwake: false };
  }

  onAnimationEnd(world, ({ entity, clip }) => {
    if (clip.name === 'strike') {
      Player[player].health -= 7;
      Player[player].hurtAt = getClock(world).elapsed;
    } else if (clip.name === 'die' && Transform[entity].name !== 'hero') {
      emitParticles(world, sparks, 150, { position: Transform[entity].position, direction: [0, 1, 0] });
      removeWithDescendants(world, entity);
    }
  });
}

export function steerMonsters({ world, player }: Game, hasPrey: boolean): void {
  const { Transform, Controls } = getComponents(world);
  const origin = Transform[player].position;
  for (const monster of query(world, [Monster])) {
    const { position, rotation } = Transform[monster];
    const direction: Vec3 = [position[0] - origin[0], 0, position[2] - origin[2]];
    const maxDistance = vec3.length(direction);
    if (hasPrey && maxDistance < SIGHT)
      Monster[monster].isAwake ||= !traceRay(world, { origin, direction, maxDistance, mask: LEVEL });
    const isHunting = hasPrey && Monster[monster].isAwake;
    // It slows as it comes near, and its stride fades with its speed.
    const pace = isHunting ? Math.min(Math.max(maxDistance - 1.5, 0), 1) : 0;
    Controls[monster].move = [0, 0, pace];
    mixAnimation(world, monster, 'walk', pace, { fade: 0.2 });
    mixAnimation(world, monster, 'strike', isHunting && maxDistance < REACH ? 1 : 0, { fade: 0.15 });
    if (!isHunting) continue;
    const heading = lookRotation({ eye: direction, target: [0, 0, 0], up: [0, 1, 0] });
    quat.slerp(rotation, rotation, heading, 1 - Math.exp(-8 * getClock(world).delta));
  }
}

export function woundMonster({ world, player }: Game, monster: number): void {
  const { Collider, WalkControls } = getComponents(world);
  Monster[monster].isAwake = true;
  if (--Monster[monster].health > 0) return;
  Player[player].kills++;
  removeComponent(world, monster, Monster, Collider, WalkControls);
  for (const clip of ['walk', 'strike']) mixAnimation(world, monster, clip, 0);
  playAnimation(world, monster, 'die', { loop: false, fade: 0.1 });
}
