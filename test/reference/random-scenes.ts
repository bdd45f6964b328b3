import fc from 'fast-check';
import { createBox, createGeometry, createSphere, type Projection, type Quat, type Vec3 } from 'sightline';
import { paintTexture, type Stage, unlit } from './stage.ts';

/** A number in a range. */
export type Random = (least: number, most: number) => number;

/** Evenly spread, so that surfaces are in general position and ties are rare. */
export function createRandom(seed: number): Random {
  const stream = fc.sample(fc.noBias(fc.nat(2 ** 30 - 1)), { seed, numRuns: 2048 });
  let next = 0;
  return (least, most) => least + ((most - least) * stream[next++ % stream.length]) / 2 ** 30;
}

/** Checks something for that many seeds. A failure names its seed. */
export function forSeeds(numRuns: number, check: (random: Random) => Promise<void>): Promise<void> {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.nat())), (seed) => check(createRandom(seed)));
  return fc.assert(property, { seed: 1, numRuns, includeErrorInReport: true });
}

export const oneOf = <Item>(random: Random, items: readonly Item[]): Item => items[Math.floor(random(0, items.length))];
export const pointWithin = (random: Random, reach: number): Vec3 => [0, 0, 0].map(() => random(-reach, reach)) as Vec3;
export const anyRotation = (random: Random): Quat => [...pointWithin(random, 1), random(-1, 1)];

export function randomSoup(random: Random, count: number, reach: number) {
  const numbers = (each: number, least: number, most: number): number[] =>
    Array.from({ length: 3 * each * count }, () => random(least, most));
  return createGeometry({ positions: numbers(3, -reach, reach), uvs: numbers(2, -1, 2) });
}

function randomPose(random: Random) {
  const scale = [0, 0, 0].map(() => random(0.6, 1.6) * oneOf(random, [1, 1, -1])) as Vec3;
  return { position: pointWithin(random, 1.5), rotation: anyRotation(random), scale };
}

/**
 * Solids and soups that pierce each other, with parents, mirrors, every cull mode and cut-outs. Two triangles reach far
 * past the guard band. Returns the number of triangles that move.
 */
export function addRandomScene(stage: Stage, random: Random): number {
  const outer = stage.group(randomPose(random));
  const carrier = stage.group({ ...randomPose(random), moving: true });
  const parents = [0, 0, outer, stage.group({ ...randomPose(random), parent: outer }), carrier];
  const holes = paintTexture(3, 4, (x, y) => [255, 80 * x, 60 * y, (x + y) % 2 ? 255 : 0], {
    filter: 'nearest',
    mipmaps: false,
  });
  const geometries = [
    createBox(),
    createBox({ width: 3, height: 0.3 }),
    createSphere({ segments: 5, radius: 0.8 }),
    ...[1, 2, 2, 4].map((reach) => randomSoup(random, 4, reach)),
  ];
  let movingTriangles = 0;
  geometries.forEach((geometry) => {
    const [parent, moving] = [oneOf(random, parents), random(0, 1) < 0.2];
    const material = unlit([random(0.1, 1), random(0.1, 1), random(0.1, 1)], {
      cull: oneOf(random, ['back', 'back', 'none', 'none', 'front', 'both'] as const),
      ...(random(0, 1) < 0.3 && { alphaMode: 'cutout', texture: holes }),
    });
    stage.add(geometry, material, { ...randomPose(random), parent, moving });
    if (moving || parent === carrier) movingTriangles += geometry.indices.length / 3;
  });
  for (const color of ['#468', '#864']) {
    const positions = [...pointWithin(random, 2), ...pointWithin(random, 2), ...pointWithin(random, 900)];
    stage.add(createGeometry({ positions }), unlit(color, { cull: 'none' }));
  }
  return movingTriangles;
}

export function randomPlacement(random: Random) {
  const [turn, distance] = [random(0, 2 * Math.PI), random(1, 6)];
  const eye: Vec3 = [distance * Math.sin(turn), random(-3, 3), distance * Math.cos(turn)];
  return { eye, target: pointWithin(random, 0.5), up: [random(-0.5, 0.5), 1, random(-0.5, 0.5)] as Vec3 };
}

const depths = (random: Random) => ({ near: random(0.05, 2), far: random(5, 12) });
const sides = (random: Random, size: number) => ({
  left: size * random(-1.2, 0),
  right: size * random(0.3, 1),
  bottom: size * random(-1, -0.3),
  top: size * random(0, 1.2),
});

/**
 * A perspective with shear, and with a tilted near plane as a mirror's camera has. `flip` of −1 mirrors the picture.
 */
function skewedMatrix(random: Random, flip: number): Projection {
  const small = (): number => random(-0.2, 0.2);
  const columns = [
    [flip * 1.2, small(), small() / 4, 0],
    [small(), 1.5, small() / 4, 0],
    [small(), small(), -1.2, -1],
    [small(), small(), -1.4, 0],
  ];
  return { kind: 'matrix', clipFromView: columns.flat() };
}

/** Each has near and far planes that cut through a random scene. */
export const RANDOM_PROJECTIONS: Record<string, (random: Random) => Projection> = {
  perspective: (random) => ({
    kind: 'perspective',
    fov: random(0.5, 2.2),
    fovAxis: oneOf(random, ['vertical', 'horizontal', 'diagonal'] as const),
    shift: [random(-0.5, 0.5), random(-0.5, 0.5)],
    ...depths(random),
  }),
  'infinite far': (random) => ({ kind: 'perspective', fov: random(0.5, 2), near: random(0.01, 1), far: Infinity }),
  'off-centre frustum': (random) => ({ kind: 'frustum', ...sides(random, 0.5), near: 0.5, far: random(5, 12) }),
  orthographic: (random) => ({ kind: 'orthographic', height: random(2, 8), near: random(-3, 2), far: random(5, 12) }),
  'off-centre parallel': (random) => ({ kind: 'parallel', ...sides(random, 4), ...depths(random) }),
  oblique: (random) => ({
    kind: 'oblique',
    height: random(3, 8),
    theta: random(0.5, 2.6),
    phi: random(0.5, 2.6),
    distance: random(2, 5),
    ...depths(random),
  }),
  matrix: (random) => skewedMatrix(random, 1),
  'mirrored matrix': (random) => skewedMatrix(random, -1),
  'mirrored parallel matrix': (random) => ({
    kind: 'matrix',
    clipFromView: [0.3, 0.05, 0, 0, 0, -0.4, 0, 0, random(-0.1, 0.1), 0.1, -0.2, 0, 0, 0.3, -1.1, 1],
  }),
};
