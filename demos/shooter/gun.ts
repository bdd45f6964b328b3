// Shots are rays. They wound monsters, scorch walls, and break the seals that open the gates.
import { hasComponent } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { getClock, getComponents, getView, type Vec3 } from 'sightline';
import { addDecal, emitParticles } from 'sightline/effects';
import { findNodes, getNode, moveNode, playAnimation, type RayHit, traceRay } from 'sightline/gameplay';
import { woundMonster } from './monsters.ts';
import { type Game, LEVEL, MONSTERS, Monster, Player } from './state.ts';

function hitLevel({ world, level }: Game, hit: RayHit): void {
  addDecal(world, hit, { color: '#000a', size: 0.25 });
  addDecal(world, hit, { color: '#f82', alphaMode: 'add', size: 0.14, lifetime: 1 });
  const name = getNode(world, hit.entity)?.properties.opens;
  if (name) for (const node of [hit.entity, ...findNodes(world, level, { name })]) moveNode(world, node, 1);
}

export function handleGun(game: Game, isFiring: boolean): void {
  const { world, player, gun, flash, sparks } = game;
  const { elapsed } = getClock(world);
  if (isFiring && elapsed - Player[player].shotAt >= 0.25) {
    Player[player].shotAt = elapsed;
    playAnimation(world, gun, 'recoil', { loop: false });
    const { eye, target } = getView(world, player);
    const direction = vec3.subtract([0, 0, 0], target, eye) as Vec3;
    const hit = traceRay(world, { origin: eye, direction, mask: LEVEL | MONSTERS });
    if (hit) emitParticles(world, sparks, 30, { position: hit.point, direction: hit.normal });
    if (hit && hasComponent(world, hit.entity, Monster)) woundMonster(game, hit.entity);
    else if (hit) hitLevel(game, hit);
  }
  getComponents(world).Light[flash].intensity = Math.max(2 - 18 * (elapsed - Player[player].shotAt), 0);
}
