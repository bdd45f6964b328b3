import type { World } from 'bitecs';
import { vec3 } from 'gl-matrix';
import {
  checkOptions,
  checkPositive,
  checkVector,
  checkWhole,
  forEachDespiteErrors,
  SightlineError,
} from '../src/errors.ts';
import { LIMITS } from '../src/limits.ts';
import type { Aim } from '../src/raster/aim.ts';
import type { Counters } from '../src/raster/counters.ts';
import { createFrame, type Frame, freeFrame, pictureOf } from '../src/raster/frame.ts';
import type { MeshList, TriangleList } from '../src/raster/handover.ts';
import { paletteTable } from '../src/raster/palette.ts';
import { DEFAULT_STYLE, encodeStyle, type Style } from '../src/raster/style.ts';
import type { Picture } from '../src/scene/texture.ts';
import { identityMatrix, type Mat4, type Vec3 } from '../src/vectors.ts';
import { type Cut, checkCut } from '../src/viewing/cut.ts';
import { checkPlacement, lookRotation, placeByRotation } from '../src/viewing/placement.ts';
import { checkProjection } from '../src/viewing/projection.ts';
import type { Placement, Projection, View } from '../src/viewing/view.ts';
import { writeMatrices } from '../src/viewing/view-matrix.ts';
import { defineComponent } from './define.ts';
import { rendererOf } from './renderer.ts';
import {
  addTransform,
  checkTransform,
  findWorldFromObject,
  setTransform,
  type TransformChanges,
  type TransformOptions,
  transforms,
} from './transform.ts';

/**
 * What a user sets. These fields are read every frame, so they can be written directly; `setCamera` checks them first.
 */
export interface CameraSettings extends Style {
  /** The size of the viewport, in pixels. A fraction is rounded. */
  width: number;
  height: number;
  projection: Projection;
  /** If set, `visibility` is made `zbuffer` or `bsp-front` in each frame, whichever suits the scene. */
  autoVisibility?: boolean;
  /** Takes away all that lies on one side of a plane, for this camera alone. What is taken still casts shadows. */
  cut?: Cut;
  /** A camera that is not enabled keeps its last picture. */
  enabled: boolean;
  /** Whether to skip what a Quake level's potentially visible sets rule out. */
  useVisibleSets: boolean;
  /** The picture's size as a share of `width` and `height`. A viewport stretches it to fit. */
  resolutionScale: number;
  /**
   * If set, `resolutionScale` is steered so that this camera's systems take about that long. It rises as far as 1, or
   * as the scale that you last gave it if that is more.
   */
  targetFrameMs: number | undefined;
}

/** The `Camera` component: its settings, and what the systems work out from them. */
export interface CameraData extends CameraSettings {
  // Written by the view matrix system, and until the first picture by `addCamera` and `setCamera` too.
  readonly worldFromView: Mat4;
  readonly viewFromWorld: Mat4;
  readonly clipFromView: Mat4;
  readonly clipFromWorld: Mat4;
  /** Written by each system as it runs. */
  readonly counters: Readonly<Counters>;
}

export interface CameraState extends CameraData {
  entity: number;
  frame: Frame;
  /** Written by the frustum cull system. */
  meshList: MeshList | undefined;
  /** Written by the back-face cull system. */
  triangleList: TriangleList | undefined;
  /** How far ahead the last target was. */
  targetDistance: number;
}

/**
 * `eye`, `target` and `up` are in the parent's space. `fov`, `near` and `far` change those fields of the projection.
 */
export interface CameraChanges extends Partial<CameraSettings>, Partial<Placement> {
  fov?: number;
  near?: number;
  far?: number;
}

/** What `addCamera` takes. Unless given, it is 640 by 360, with a vertical field of view of 60°. */
export interface CameraOptions extends CameraChanges, Pick<TransformOptions, 'entity' | 'name' | 'parent'> {}

const DEFAULT_SETTINGS: Readonly<CameraSettings> = {
  ...DEFAULT_STYLE,
  width: 640,
  height: 360,
  projection: { kind: 'perspective', fov: Math.PI / 3, near: 0.1, far: Infinity },
  autoVisibility: false,
  cut: undefined,
  enabled: true,
  useVisibleSets: true,
  resolutionScale: 1,
  targetFrameMs: undefined,
};

const SETTING_KEYS = Object.keys(DEFAULT_SETTINGS) as (keyof CameraSettings)[];
const CAMERA_CHANGES = ['eye', 'target', 'up', 'fov', 'near', 'far', ...SETTING_KEYS];

export const cameras = defineComponent<CameraState>('Camera', (_, camera) => freeFrame(camera.frame), {
  fields: SETTING_KEYS,
  add: (world, entity, options) => addCamera(world, { ...options, entity }),
  change: setCamera,
});

/** The pixels along a side of the picture. */
function scaledSide(side: number, { resolutionScale }: CameraSettings): number {
  return Math.max(Math.round(side * resolutionScale), 1);
}

/** At a fractional pixel ratio, a page's sizes are not whole. What is no size at all is left for `checkSize`. */
function roundSize(settings: CameraSettings): void {
  const round = (side: number): number => (Number.isFinite(side) && side > 0 ? Math.max(Math.round(side), 1) : side);
  settings.width = round(settings.width);
  settings.height = round(settings.height);
}

/** Rounds the size, and checks what the size of the picture follows from. */
function checkSize(settings: CameraSettings): void {
  roundSize(settings);
  const { width, height, resolutionScale, supersampling, targetFrameMs } = settings;
  checkWhole('camera.width', width, 1, LIMITS.frameSide);
  checkWhole('camera.height', height, 1, LIMITS.frameSide);
  checkPositive('camera.resolutionScale', resolutionScale);
  if (targetFrameMs !== undefined) checkPositive('camera.targetFrameMs', targetFrameMs);
  const longest = scaledSide(Math.max(width, height), settings) * supersampling;
  if (longest > LIMITS.frameSide) {
    throw new SightlineError(
      `the camera would draw ${longest} pixels along a side, with its scale and supersampling; the limit is ${LIMITS.frameSide}`,
    );
  }
}

/** The camera's whole picture, in samples. */
export function aimOf(camera: CameraState): Aim {
  checkSize(camera);
  const { worldFromView, clipFromView, supersampling, cut } = camera;
  if (cut !== undefined) checkCut(cut);
  const width = scaledSide(camera.width, camera) * supersampling;
  const height = scaledSide(camera.height, camera) * supersampling;
  const margin = (supersampling * (camera.frame.rasterizer.resources.widestLine + 1)) / 2;
  return {
    worldFromView,
    clipFromView,
    fullWidth: width,
    fullHeight: height,
    left: 0,
    top: 0,
    width,
    height,
    margin,
    cut,
  };
}

/** A setting whose default is undefined is turned off by giving undefined. For any other, that means "as it is". */
function withChanges(current: CameraSettings, changes: CameraChanges): CameraSettings {
  const settings = { ...DEFAULT_SETTINGS };
  for (const key of SETTING_KEYS) {
    const isTurnedOff = DEFAULT_SETTINGS[key] === undefined && key in changes;
    settings[key] = (changes[key] ?? (isTurnedOff ? undefined : current[key])) as never;
  }
  settings.projection = { ...settings.projection };
  for (const key of ['fov', 'near', 'far'] as const) {
    if (changes[key] === undefined) continue;
    if (!(key in settings.projection))
      throw new SightlineError(`a projection of kind ${settings.projection.kind} has no ${key}`);
    Object.assign(settings.projection, { [key]: changes[key] });
  }
  checkSize(settings);
  checkProjection(settings.projection);
  if (settings.cut !== undefined) checkCut(settings.cut);
  if (Object.keys(changes).some((key) => key in DEFAULT_STYLE)) encodeStyle(settings);
  if (settings.palette) paletteTable(settings.palette);
  return settings;
}

/** A new eye with no target keeps the direction of view. */
function findPlacement(current: Placement, changes: Partial<Placement>): TransformChanges & { targetDistance: number } {
  const { eye = current.eye, up = changes.target ? [0, 1, 0] : current.up } = changes;
  checkVector('eye', eye, 3);
  const target = changes.target ?? (eye.map((value, k) => value + current.target[k] - current.eye[k]) as Vec3);
  checkPlacement({ eye, target, up });
  return { position: eye, rotation: lookRotation({ eye, target, up }), targetDistance: vec3.distance(eye, target) };
}

/**
 * So that points can be converted and picked before there is a picture. From then on, the matrices are that picture's.
 */
export function aimUntilDrawn(world: World, camera: CameraState): void {
  if (camera.frame.drawnCount === 0) writeMatrices(camera, findWorldFromObject(world, camera.entity));
}

/** Makes a camera, with a picture and counters of its own. Unless placed, it is at the origin, looking down −Z. */
export function addCamera(world: World, options: CameraOptions = {}): number {
  checkOptions('addCamera', options, [...CAMERA_CHANGES, 'entity', 'name', 'parent']);
  const settings = withChanges(DEFAULT_SETTINGS, options);
  const { entity: given, name, parent } = options;
  checkTransform(world, { entity: given, parent });
  const old = given === undefined ? undefined : transforms.find(world, given);
  const { targetDistance, ...pose } = findPlacement(
    placeByRotation(old?.position ?? [0, 0, 0], old?.rotation ?? [0, 0, 0, 1]),
    options,
  );
  const frame = createFrame(rendererOf(world).rasterizer);
  const entity = addTransform(world, { entity: given, name, parent, ...pose, moving: true });
  const camera: CameraState = {
    ...settings,
    entity,
    worldFromView: identityMatrix(),
    viewFromWorld: identityMatrix(),
    clipFromView: identityMatrix(),
    clipFromWorld: identityMatrix(),
    counters: frame.counters,
    frame,
    meshList: undefined,
    triangleList: undefined,
    targetDistance,
  };
  aimUntilDrawn(world, camera);
  cameras.add(world, entity, camera);
  return entity;
}

/** Changes, moves or resizes a camera. If anything is refused, nothing changes. */
export function setCamera(world: World, camera: number, changes: CameraChanges): void {
  const state = cameras.get(world, camera);
  checkOptions('setCamera', changes, CAMERA_CHANGES);
  const settings = withChanges(state, changes);
  if (changes.eye || changes.target || changes.up) {
    // A whole new placement must be able to mend a transform that holds NaN.
    const { eye, target } = changes;
    const { targetDistance, ...pose } = findPlacement(
      eye && target ? { eye, target, up: [0, 1, 0] } : getView(world, camera),
      changes,
    );
    setTransform(world, camera, pose);
    state.targetDistance = targetDistance;
  }
  Object.assign(state, settings);
  aimUntilDrawn(world, state);
}

/** Where a camera is now, in its parent's space, and its projection: what `setCamera` takes, and a views file holds. */
export function getView(world: World, camera: number): View {
  const { projection, targetDistance } = cameras.get(world, camera);
  const { position, rotation } = transforms.get(world, camera);
  return { ...placeByRotation([...position], rotation, targetDistance), projection: { ...projection } };
}

/**
 * A camera's last picture, or an empty one before its first frame. The bytes lie in the kernel's memory and are not
 * copied: ask again after each frame or change to the world, and copy them to keep them.
 */
export function getPicture(world: World, camera: number): Picture {
  return pictureOf(cameras.get(world, camera).frame);
}

/** Visits some things that each belong to a camera, and counts the time as the running system's for that camera. */
export function timeForCameras<Item>(
  world: World,
  items: Iterable<Item>,
  cameraOf: (item: Item) => CameraState,
  visit: (item: Item) => void,
): void {
  const renderer = rendererOf(world);
  renderer.isTimedByCamera = true;
  forEachDespiteErrors(items, (item) => {
    const { systemMs } = cameraOf(item).counters;
    const start = performance.now();
    visit(item);
    if (renderer.runningSystem) systemMs[renderer.runningSystem] = performance.now() - start;
  });
}

/** Visits each enabled camera. */
export function forEachCamera(world: World, visit: (camera: CameraState) => void): void {
  const states = cameras.entities(world).map((entity) => cameras.get(world, entity));
  const visitIfWanted = (camera: CameraState): void => {
    roundSize(camera);
    if (camera.enabled) visit(camera);
  };
  timeForCameras(world, states, (camera) => camera, visitIfWanted);
}
