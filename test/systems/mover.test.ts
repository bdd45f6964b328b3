import { addScene, createRenderWorld, createScene, createSceneNode, getComponents, renderFrame } from 'sightline';
import { addTrigger, findNodes, moveNode } from 'sightline/gameplay';
import { expect, test } from 'vitest';

async function addNode(fields) {
  const world = await createRenderWorld();
  const level = addScene(world, createScene({ nodes: [createSceneNode({ properties: { id: 1 }, ...fields })] }));
  return { world, node: findNodes(world, level)[0], ...getComponents(world) };
}

test("a speed lasts for one call, and the next goes at the mover's own", async () => {
  const path = [0, 8].map((y) => [0, y, 0]);
  const { world, node, Transform } = await addNode({ mover: { kind: 'lift', path, speed: 2 } });
  moveNode(world, node, 1, { speed: Infinity });
  renderFrame(world, 0.01);
  expect(Transform[node].position[1]).toBe(8);
  moveNode(world, node, 0);
  renderFrame(world, 1);
  expect(Transform[node].position[1]).toBeCloseTo(6);
});

test("a trigger on a node that has no faces fits the node's bounds", async () => {
  const { world, node, Trigger } = await addNode({ bounds: { min: [-1, 0, -2], max: [1, 6, 2] } });
  addTrigger(world, node);
  expect(Trigger[node]).toMatchObject({ shape: 'box', size: [2, 6, 4], center: [0, 3, 0] });
});
