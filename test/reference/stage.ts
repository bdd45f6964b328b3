// A world with one camera, which also notes what was put in it, in the ray caster's terms.
import {
  addCamera,
  addMesh,
  addTransform,
  buildTree,
  type CameraChanges,
  type ColorInput,
  createGeometry,
  createMaterial,
  createRenderWorld,
  createTexture,
  destroyRenderer,
  type Geometry,
  type GeometryArrays,
  getComponents,
  getPicture,
  type Material,
  type MaterialOptions,
  type MeshOptions,
  type Picture,
  type RendererOptions,
  renderFrame,
  setCamera,
  type Texture,
  type TextureOptions,
  type TransformOptions,
} from 'sightline';
import { readBuffers, setProbes } from 'sightline/inspect';
import { expect, onTestFinished } from 'vitest';
import { createJudge, type Verdict } from './compare.ts';
import { type Lens, listTriangles, type Pose, type Shape } from './ray-caster.ts';

/** The methods that must give the right picture. */
export const EXACT_METHODS = ['zbuffer', 'bsp', 'bsp-front'] as const;
export const TREE_METHODS = ['bsp', 'bsp-front'] as const;

export const [RED, GREEN, BLUE, WHITE, BLACK] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
  [0, 0, 0, 255],
];

const USUAL_LENS: Lens = {
  eye: [0, 0, 5],
  target: [0, 0, 0],
  up: [0, 1, 0],
  width: 48,
  height: 36,
  projection: { kind: 'perspective', fov: 1, near: 0.1, far: 100 },
};

export type Stage = Awaited<ReturnType<typeof createStage>>;

/** It is destroyed when the test ends. */
export async function createStage(options: CameraChanges = {}, renderer?: RendererOptions) {
  const world = await createRenderWorld(renderer);
  onTestFinished(() => destroyRenderer(world));
  const lens = { ...USUAL_LENS, ...options };
  const camera = addCamera(world, lens);
  const posesByEntity = new Map<number, Pose[]>();
  const shapes = new Map<number, Shape>();
  const note = (entity: number, pose: TransformOptions): Pose[] => {
    posesByEntity.set(entity, [pose, ...(posesByEntity.get(pose.parent ?? 0) ?? [])]);
    return posesByEntity.get(entity) as Pose[];
  };

  const stage = {
    world,
    camera,
    lens,
    shapes,
    counters: getComponents(world).Camera[camera].counters,
    group(pose: TransformOptions): number {
      const entity = addTransform(world, pose);
      note(entity, pose);
      return entity;
    },
    add(geometry: Geometry, material: Material = createMaterial(), rest: Partial<MeshOptions> = {}): number {
      const entity = addMesh(world, { geometry, material, ...rest });
      shapes.set(entity, { entity, geometry, material, poses: note(entity, rest) });
      return entity;
    },
    set(changes: CameraChanges): void {
      setCamera(world, camera, changes);
      Object.assign(lens, changes);
    },
    /** Draws a frame with no probes, and copies its picture. */
    draw(changes: CameraChanges = {}): Picture {
      stage.set(changes);
      renderFrame(world);
      return copyPicture(getPicture(world, camera));
    },
    /** Draws a frame with the probes on. */
    probe(changes: CameraChanges = {}) {
      setProbes(world, camera, { buffers: true });
      const picture = stage.draw(changes);
      const buffers = readBuffers(world, camera);
      setProbes(world, camera, {});
      return { ...buffers, picture };
    },
    build: () => buildTree(world),
    judge: () => createJudge(listTriangles(shapes.values()), { ...lens }),
  };
  return stage;
}

/** A view in which a metre is a pixel: pixel (x, y) has its centre at (x + ½, −y − ½). It sees z from 10 to −10. */
export function flatView(width: number, height: number): Lens {
  const projection = { kind: 'parallel', left: 0, right: width, bottom: -height, top: 0, near: 0, far: 20 } as const;
  return { eye: [0, 0, 10], target: [0, 0, 0], up: [0, 1, 0], width, height, projection };
}

/** A rectangle that faces a flat view, in its pixels, with the whole texture on it. */
export function rectangle(
  [left, top, right, bottom]: number[],
  z = 0,
  streams: Partial<GeometryArrays> = {},
): Geometry {
  return createGeometry({
    positions: [left, -top, z, left, -bottom, z, right, -bottom, z, right, -top, z],
    indices: [0, 1, 2, 0, 2, 3],
    uvs: [0, 0, 0, 1, 1, 1, 1, 0],
    ...streams,
  });
}

export function unlit(color: ColorInput = '#fff', options: MaterialOptions = {}): Material {
  return createMaterial({ color, shading: 'unlit', ...options });
}

export function paintTexture(
  width: number,
  height: number,
  paint: (x: number, y: number) => number[],
  options?: TextureOptions,
): Texture {
  const data = new Uint8Array(4 * width * height);
  for (let k = 0; k < width * height; k++) data.set(paint(k % width, Math.floor(k / width)), 4 * k);
  return createTexture({ width, height, data }, options);
}

export function copyPicture({ width, height, data }: Picture): Picture {
  return { width, height, data: new Uint8Array(data) };
}

export function pixelAt({ width, data }: Picture, x: number, y: number): number[] {
  return Array.from(data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)));
}

export function countPixels({ data }: Picture, color: number[]): number {
  let count = 0;
  for (let k = 0; k < data.length; k += 4) if (color.every((value, channel) => data[k + channel] === value)) count++;
  return count;
}

/** The pixels at which two pictures of one size are more than `levels` apart. */
export function countDifferences(a: Picture, b: Picture, levels = 0): number {
  expect([a.width, a.height]).toEqual([b.width, b.height]);
  let count = 0;
  for (let k = 0; k < a.data.length; k += 4) {
    if ([k, k + 1, k + 2, k + 3].some((at) => Math.abs(a.data[at] - b.data[at]) > levels)) count++;
  }
  return count;
}

/** A picture as rows of text, with `#` wherever it is not black. */
export function sketch(picture: Picture): string[] {
  const mark = (x: number, y: number): string => (pixelAt(picture, x, y).slice(0, 3).some(Boolean) ? '#' : '.');
  return Array.from({ length: picture.height }, (_, y) =>
    Array.from({ length: picture.width }, (_, x) => mark(x, y)).join(''),
  );
}

export function expectColor(actual: number[], expected: number[], levels = 1): void {
  const isNear = expected.every((value, k) => Math.abs(actual[k] - value) <= levels);
  expect(isNear, `${actual} should be within ${levels} of ${expected}`).toBe(true);
}

/** No pixel is wrong, and the excuse of an edge or a tie is rare. */
export function expectRight({ wrong, excused, covered }: Verdict, label?: string): void {
  expect(wrong.slice(0, 3), `${label ?? ''} ${wrong.length} wrong: ${wrong[0]}`).toEqual([]);
  expect(excused, label).toBeLessThanOrEqual(2 + 0.02 * covered);
}
