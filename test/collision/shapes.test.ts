// The quick ways of meeting things, each against a slow and plain one.
import { mat4, quat, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { BoxTree } from '../../src/collision/box-tree.ts';
import { createConvex, meetConvex, placeConvex, SHAPES } from '../../src/collision/convex.ts';
import { touchesOnTheWay } from '../../src/collision/overlap.ts';
import { Patch } from '../../src/collision/patch.ts';
import { boxesMeet } from '../../src/collision/search.ts';
import { pathOfBody, traceBody } from '../../src/collision/trace.ts';
import { buildTree } from '../bsp/build-at-once.ts';
import { box, dirtySoup, pack, randomDirection, randomPoint } from '../bsp/soups.ts';
import { seededRandom } from '../random.ts';
import { leastOf } from './brute-force.ts';

/** A shape in some pose, and a function that gives the point of it that is nearest to any other. */
function createShape(random, shape = SHAPES[Math.floor(3 * random())]) {
  const radius = 0.2 + random();
  const [height, size] = [2 * radius + 2 * random(), [0, 1, 2].map(() => 0.1 + 2 * random())];
  const rotation = random() < 0.3 ? [0, 0, 0, 1] : quat.setAxisAngle([], randomDirection(random), 6 * random());
  const matrix = mat4.fromRotationTranslation(new Float64Array(16), rotation, randomPoint(random, 2));
  const convex = createConvex();
  placeConvex(convex, { shape, radius, height, size, center: [0, 0, 0] }, matrix);
  const inverse = mat4.invert([], matrix);
  const half = { box: size.map((side) => side / 2), capsule: [0, height / 2 - radius, 0], sphere: [0, 0, 0] }[shape];
  const nearest = (point) => {
    const local = vec3.transformMat4([], point, inverse);
    const core = local.map((value, k) => Math.min(Math.max(value, -half[k]), half[k]));
    const share = shape === 'box' ? 0 : Math.min(radius / vec3.distance(local, core), 1);
    return vec3.transformMat4([], vec3.lerp([], core, local, share), matrix);
  };
  return { convex, nearest, distanceTo: (point) => vec3.distance(point, nearest(point)) };
}

test('a body or a ray stops just where it touches a collider', () => {
  const random = seededRandom(1);
  let hits = 0;
  for (let k = 0; k < 300; k++) {
    const { convex, distanceTo } = createShape(random);
    const from = vec3.scale([], randomDirection(random), 9);
    const motion = vec3.scale([], vec3.subtract([], randomPoint(random, 1.5), from), 1 + 20 * random());
    const [radius, halfAxis] = k % 3 ? [0.1 + random(), random()] : [0, 0];
    const gapAt = (t) => {
      const [x, y, z] = vec3.scaleAndAdd([], from, motion, t);
      return leastOf((u) => distanceTo([x, y + (2 * u - 1) * halfAxis, z]), halfAxis ? 28 : 0) - radius;
    };
    const hit = meetConvex(convex, { from, motion, halfSize: [radius, radius + halfAxis, radius], limit: 1 });
    if (!hit) {
      expect(leastOf(gapAt, 24)).toBeGreaterThan(0);
      continue;
    }
    hits++;
    expect(Math.abs(gapAt(hit.fraction)) + distanceTo(hit.point)).toBeLessThan(1e-4);
    expect(gapAt(hit.fraction - 0.01 / vec3.length(motion))).toBeGreaterThan(0);
    expect(distanceTo(vec3.add([], hit.point, hit.normal))).toBeCloseTo(1, 3);
  }
  expect(hits).toBeGreaterThan(100);
  expect(hits).toBeLessThan(260);
});

test('two shapes touch on the way if, going to and fro between them, a point comes to rest in both', () => {
  const random = seededRandom(2);
  const counts = [0, 0];
  for (let k = 0; k < 120; k++) {
    const [mover, other] = [createShape(random), createShape(random)];
    const motion = k % 4 ? randomPoint(random, 6) : [0, 0, 0];
    const gapAt = (t) => {
      const back = vec3.scale([], motion, t);
      let point = other.convex.centre;
      for (let round = 0; round < 40; round++)
        point = other.nearest(vec3.subtract([], mover.nearest(vec3.add([], point, back)), back));
      return mover.distanceTo(vec3.add([], point, back));
    };
    const gap = leastOf(gapAt, 14);
    // That creeps up on a shallow touch too slowly to be sure of it.
    if (gap > 1e-9 && gap < 0.05) continue;
    expect(touchesOnTheWay(mover.convex, motion, other.convex)).toBe(gap < 0.05);
    counts[Number(gap < 0.05)]++;
  }
  expect(Math.min(...counts)).toBeGreaterThan(30);
});

test('a patch finds what the whole tree does', () => {
  const random = seededRandom(3);
  const tree = buildTree(pack([...dirtySoup(random), ...box([-4, -4, -4], [4, 4, 4])]));
  const patch = Object.assign(new Patch(), { margin: 1 });
  let [from, hits] = [[0, 0, 0], 0];
  for (let k = 0; k < 1500; k++) {
    if (k % 10 === 0) from = randomPoint(random, 5);
    const body = { from, motion: k % 7 ? randomPoint(random, 1) : [0, 0, 0], radius: 0.3, height: 0.6 + (k % 3) };
    const filter = (triangle) => triangle % 5 !== 0;
    const [path, expected] = [pathOfBody(body, tree.origin), traceBody(tree, body, filter)];
    if (!patch.covers(tree, path)) continue;
    const hit = patch.trace(path, filter);
    expect([hit?.fraction ?? 2, hit?.overlap ?? 0]).toEqual(
      [expected?.fraction ?? 2, expected?.overlap ?? 0].map((value) => expect.closeTo(value, 5)),
    );
    if (hit?.fraction > 0) hits++;
    from = vec3.scaleAndAdd([], from, body.motion, 0.99 * (hit?.fraction ?? 1));
  }
  expect(hits).toBeGreaterThan(100);
});

test('a tree of boxes loses none as they come, move and go, and stays shallow when they come in a row', () => {
  const random = seededRandom(4);
  const around = ([x, y, z], reach) => [x - reach, y - reach, z - reach, x + reach, y + reach, z + reach];
  const tree = new BoxTree();
  const items = Array.from({ length: 1000 }, (_, k) => ({ box: around([k / 25 - 20, 0, 0], 0.01) }));
  for (const item of items) item.leaf = tree.add(item, item.box);
  const depthOf = (node) => (node ? 1 + depthOf(node.parent) : 0);
  expect(Math.max(...items.map(({ leaf }) => depthOf(leaf)))).toBeLessThan(25);
  for (let k = 0; k < 3000; k++) {
    const item = items[Math.floor(random() * items.length)];
    item.box = around(randomPoint(random, 20), 2 * random());
    if (!item.leaf) item.leaf = tree.add(item, item.box);
    else if (k % 5) tree.move(item.leaf, item.box);
    else item.leaf = tree.remove(item.leaf);
    if (k % 50) continue;
    const region = around(randomPoint(random, 15), 5);
    const found = tree.collect(region, []);
    const isIn = ({ box }) => boxesMeet(box, region);
    expect(new Set(found.filter(isIn))).toEqual(new Set(items.filter((each) => each.leaf && isIn(each))));
    expect(found.length).toBeLessThan(items.length / 3);
  }
});
