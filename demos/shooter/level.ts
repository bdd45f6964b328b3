// The level: a plain scene, whose nodes say what stands where, as a glTF file's extras or a Quake map's entities do.
import { createScene, createSceneNode, type Scene, type SceneNode, type Vec3 } from 'sightline';
import { buildFaces, type Cave, CELL } from './masonry.ts';
import { BRAZIER, GATE, SEAL } from './models.ts';

/** Seen from above, with −Z up. A `#` is rock, a `,` is a low passage, and the rest is in `LEGEND`. */
const PLAN = `
#######################
####g.X.g#####m.b2b.m##
####m...m#####...M...##
####m.M.m#####...#...##
######B#######m.....m##
#+m.f...f.m1##b.....+##
#....m.m....#####A#####
#m..#...#..m#####,#####
#..m........,,,,,,b+###
#..f.....f..###########
######,################
####f...f##############
####.....##############
####..S..##############
#######################`
  .trim()
  .split('\n');

const slide = (by: number): SceneNode['mover'] => ({ kind: 'door', path: [0, by].map((y) => [0, y, 0]), speed: 2 });
const LEGEND: Record<string, Partial<SceneNode>> = {
  S: { properties: { classname: 'start' } },
  X: { properties: { classname: 'exit' } },
  m: { properties: { classname: 'monster', health: 3, speed: 3, size: 1 } },
  M: { properties: { classname: 'monster', health: 14, speed: 2.2, size: 1.5 } },
  '+': { properties: { classname: 'potion', heals: 40 } },
  A: { properties: { classname: 'gate', name: 'crypt' }, parts: GATE, mover: slide(3.6) },
  B: { properties: { classname: 'gate', name: 'vault' }, parts: GATE, mover: slide(3.6) },
  1: { properties: { classname: 'seal', opens: 'crypt' }, parts: SEAL, mover: slide(-2.6) },
  2: { properties: { classname: 'seal', opens: 'vault' }, parts: SEAL, mover: slide(-2.6) },
  f: { properties: { classname: 'fire', color: [0.9, 0.55, 0.25] }, parts: BRAZIER },
  b: { properties: { classname: 'fire', color: [0.25, 0.55, 1] }, parts: BRAZIER },
  g: { properties: { classname: 'fire', color: [0.3, 0.8, 0.45] }, parts: BRAZIER },
};

function isRock([x, y, z]: Vec3): boolean {
  const sign = PLAN[Math.round(z / CELL)][Math.round(x / CELL)];
  return sign === '#' || y < 0 || y > CELL * (',AB'.includes(sign) ? 2 : 3);
}

export function createLevel(): Scene {
  const [nodes, cave]: [SceneNode[], Cave] = [[], { cubes: [], lamps: [], isRock }];
  for (const [row, signs] of PLAN.entries())
    for (const [column, sign] of [...signs].entries()) {
      const at = (y: number): Vec3 => [CELL * column, y, CELL * row];
      const color = LEGEND[sign]?.properties?.color as Vec3 | undefined;
      if (color) cave.lamps.push({ position: at(2), color });
      if (LEGEND[sign]) nodes.push(createSceneNode({ ...LEGEND[sign], position: at(0) }));
      cave.cubes.push(...[0.5, 1.5, 2.5].map((storey) => at(CELL * storey)).filter((middle) => !isRock(middle)));
    }
  const normals = [1, -1].flatMap((side) => [0, 1, 2].map((axis) => [0, 1, 2].map((k) => (k === axis ? side : 0))));
  const rock = createSceneNode({ parts: normals.map((normal) => buildFaces(cave, normal as Vec3)) });
  return createScene({ nodes: [rock, ...nodes] });
}
