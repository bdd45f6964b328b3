import { removeComponent } from 'bitecs';
import * as sightline from 'sightline';
import { convertPoint, getView, renderFrame, setCamera } from 'sightline';
import { addOrbitControls, addWalkControls, createPath, followPath } from 'sightline/gameplay';
import { expect, test } from 'vitest';
import { createFrontView, expectNear, run } from './gameplay-support.ts';

const depth = { near: 1, far: 100 };
const PROJECTIONS = [
  { kind: 'perspective', fov: 1, fovAxis: 'diagonal', ...depth },
  { kind: 'frustum', left: -1, right: 1, bottom: -0.5, top: 0.5, ...depth },
  { kind: 'orthographic', height: 8, ...depth },
  { kind: 'oblique', height: 8, theta: 1, phi: 1, distance: 10, ...depth },
  { kind: 'parallel', left: -8, right: 8, bottom: -4, top: 4, ...depth },
  { kind: 'matrix', clipFromView: [0.1, 0, 0, 0, 0, 0.2, 0, 0, 0, 0, -0.01, 0, 0, 0, 0, 1] },
];

async function orbit(options, projection = PROJECTIONS[0]) {
  const view = await createFrontView({ projection, height: 100 });
  const { world, camera } = view;
  addOrbitControls(world, camera, { target: [0, 0, 0], ...options });
  const ask = (wishes) => {
    Object.assign(view.Controls[camera], wishes);
    renderFrame(world);
    return getView(world, camera);
  };
  return { ...view, ask };
}

test('an orbit keeps its centre and distance, and stops short of the pole', async () => {
  const { ask } = await orbit();
  expectNear(ask({ turn: [Math.PI / 2, 0, 0] }).eye, [10, 0, 0]);
  expectNear(ask({ turn: [0, -Math.PI / 6, 0] }).eye, [5 * Math.sqrt(3), 5, 0]);
  const { eye, target } = ask({ turn: [0, -9, 0] });
  expectNear(eye, [0.01, 10, 0], 1e-4);
  expectNear(target, [0, 0, 0]);
});

test.each(PROJECTIONS)(
  'in a $kind view, zoom doubles sizes and pan moves by heights of the picture',
  async (projection) => {
    const { ask, camera, Camera } = await orbit({}, projection);
    const pixelAfter = (wishes) => ask(wishes) && convertPoint(Camera[camera], [1, 1, 0], 'world', 'pixel');
    const [x, y] = pixelAfter({});
    expectNear(pixelAfter({ zoom: 1 }), [100 + 2 * (x - 100), 50 + 2 * (y - 50)]);
    expectNear(pixelAfter({ zoom: -1 }), [x, y]);
    expectNear(pixelAfter({ pan: [0.25, 0.1] }), [x - 25, y + 10]);
  },
);

test('limits hold, and setCamera gives a new centre at any time', async () => {
  const { world, camera, ask } = await orbit({ minDistance: 4, maxDistance: 20, maxPitch: 0 });
  expectNear(ask({ zoom: 9, turn: [0, 1, 0] }).eye, [0, 0, 4]);
  expectNear(ask({ zoom: -9 }).eye, [0, 0, 20]);
  setCamera(world, camera, { eye: [5, 1, 30], target: [5, 1, 0] });
  expectNear(ask({ turn: [Math.PI, 0, 0] }).eye, [5, 1, -30]);
  expect(() => addOrbitControls(world, camera, { minDistance: 2, maxDistance: 1 })).toThrow(/minDistance/);
  expect(() => addOrbitControls(world, sightline.addTransform(world))).toThrow(/no Camera/);
});

const line = () => createPath([0, 10].map((x) => ({ eye: [x, 0, 0], target: [x, 0, -3], up: [0, 1, 0] })));

test.each([30, 144])('held orbit controls and a path go as far at %d Hz', async (hertz) => {
  const { world, camera, Controls, PathFollower } = await orbit();
  Object.assign(Controls[camera], { turnRate: [Math.PI / 2, 0, 0], move: [0, 0, 1] });
  setCamera(world, camera, { enabled: false });
  run(world, 1, hertz);
  expectNear(getView(world, camera).eye, [5, 0, 0]);
  followPath(world, camera, line(), { speed: 4 });
  run(world, 1, hertz);
  expectNear(getView(world, camera).target, [4, 0, -3], 1e-3);
  run(world, 2, hertz);
  expectNear([PathFollower[camera].distance, getView(world, camera).eye[0]], [10, 10]);
});

test('each way of steering takes the place of the others, and removeComponent stops it', async () => {
  const { world, camera, ask, ...components } = await orbit();
  const adders = {
    FlyControls: () => sightline.addFlyControls(world, camera),
    WalkControls: () => addWalkControls(world, camera),
    OrbitControls: () => addOrbitControls(world, camera),
    PathFollower: () => followPath(world, camera, line()),
  };
  for (const [name, add] of Object.entries(adders)) {
    components.Controls[camera].zoom = 5;
    add();
    expect(Object.keys(adders).filter((each) => components[each][camera])).toEqual([name]);
    expect(components.Controls[camera].zoom).toBe(0);
  }
  expect(() => addWalkControls(world, camera, { radius: -1 })).toThrow(/radius/);
  renderFrame(world, 1);
  removeComponent(world, camera, components.PathFollower);
  renderFrame(world, 1);
  expectNear(ask({}).eye, [2, 0, 0], 1e-3);
});
