import { fileURLToPath } from 'node:url';
import * as s from 'sightline';
import * as game from 'sightline/gameplay';
import { loadSceneFile } from 'sightline/node';
import { expect, test } from 'vitest';
import { copyPicture, countDifferences } from '../reference/stage.ts';
import { run } from '../systems/gameplay-support.ts';

const open = (path, options?) =>
  loadSceneFile(fileURLToPath(new URL(`../../../shared/corpus/${path}`, import.meta.url)), options);

test.each(['lq1m1', 'start'])('a game in %s comes back to the pixel', { timeout: 120_000 }, async (name) => {
  const assets = {
    level: await open(`quake1/${name}.bsp`, { entities: true }),
    fox: await open('gltf/Fox/glTF-Binary/Fox.glb'),
  };
  const world = await s.createRenderWorld();
  const level = s.addScene(world, assets.level);
  game.addLevelLight(world, level);
  const [view] = assets.level.views;
  const camera = s.addCamera(world, { ...view, width: 320, height: 180, sky: assets.level.sky });
  game.addWalkControls(world, camera);
  s.addLight(world, { kind: 'point', parent: camera, range: 6, color: '#f80' });
  const foxes = [3, 4.5].map((far) => {
    const position = view.eye.map((value, k) => value + far * Math.sign(view.target[k] - value) - (k === 1 ? 1 : 0));
    const fox = s.addScene(world, assets.fox, {
      position: position as s.Vec3,
      scale: 0.012,
      rotation: [0, 1, 0, far / 4],
    });
    game.playAnimation(world, fox, 'Run', { onDemand: true, time: far });
    return fox;
  });
  const doors = game.findNodes(world, level).filter((entity) => game.getNode(world, entity).mover);
  for (const door of doors) game.moveNode(world, door, 1);
  s.getComponents(world).Controls[camera].move = [0.1, 0, 0.2];
  run(world, 0.3, 10);

  const bytes = game.saveWorld(world, { assets });
  const film = (target, eye) =>
    [0, 0.1, 0.1].map((seconds) => {
      s.renderFrame(target, seconds);
      return copyPicture(s.getPicture(target, eye));
    });
  const expected = film(world, camera);
  expect(countDifferences(expected[0], expected[2])).toBeGreaterThan(1000);
  for (const entity of [foxes[0], ...doors.slice(0, 3)]) s.removeWithDescendants(world, entity);
  run(world, 0.3, 10);
  for (const target of [world, await s.createRenderWorld()]) {
    const ids = game.loadWorld(target, bytes, { assets });
    expect(film(target, ids.get(camera)).map((picture, k) => countDifferences(picture, expected[k]))).toEqual([
      0, 0, 0,
    ]);
  }
});
