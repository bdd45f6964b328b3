import { createGeometry, createMaterial, createSphere } from 'sightline';
import { expect, test } from 'vitest';
import {
  anyRotation,
  forSeeds,
  oneOf,
  pointWithin,
  RANDOM_PROJECTIONS,
  randomPlacement,
} from '../reference/random-scenes.ts';
import { countDifferences, createStage } from '../reference/stage.ts';

const ball = createSphere({ segments: 256, radius: 1 });
const { positions, normals, indices } = ball;
/** A belt round the ball; and the same cut into meshes that are too small to be given cones. */
const belt = indices.subarray(3 * 512 * 56, 3 * 512 * 72);
const whole = [createGeometry({ positions, normals, indices: belt })];
const pieces = Array.from({ length: 16 }, (_, k) =>
  createGeometry({ positions, normals, indices: belt.subarray(3 * 512 * k, 3 * 512 * (k + 1)) }),
);

test.each(Object.keys(RANDOM_PROJECTIONS))('a cone drops only triangles that face away: %s', async (kind) => {
  let droppedUnprojected = 0;
  await forSeeds(2, async (random) => {
    const camera = { projection: RANDOM_PROJECTIONS[kind](random), width: 120, height: 80, occlusionCulling: false };
    const scale = [oneOf(random, [1, -1]) * random(2, 5), random(2, 5), random(2, 5)];
    const pose = { position: pointWithin(random, 2), rotation: anyRotation(random), scale };
    const [withCones, without] = await Promise.all([createStage(camera), createStage(camera)]);
    for (const geometry of whole) withCones.add(geometry, createMaterial(), pose);
    for (const geometry of pieces) without.add(geometry, createMaterial(), pose);
    for (let jump = 0; jump < 8; jump++) {
      const view = randomPlacement(random);
      expect(countDifferences(withCones.draw(view), without.draw(view))).toBe(0);
      expect(withCones.counters.trianglesDrawn).toBe(without.counters.trianglesDrawn);
      // A batch that is dropped whole is never projected, so even its triangles off screen count as facing away.
      droppedUnprojected += withCones.counters.culledByFacing - without.counters.culledByFacing;
    }
  });
  expect(droppedUnprojected).toBeGreaterThan(0);
});
