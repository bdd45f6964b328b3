import * as v from 'valibot';
import type { BspTree } from '../../bsp/tree.ts';
import type { AnimationClip, Skin } from '../../scene/animation.ts';
import type { BakedLight } from '../../scene/baked-light.ts';
import type { Building } from '../../scene/building.ts';
import { CORNERS, type Geometry, type Topology } from '../../scene/geometry.ts';
import type { Level } from '../../scene/level.ts';
import { LIGHT_KINDS, type LightData } from '../../scene/light.ts';
import { ALPHA_MODES, CULL_MODES, createMaterial, type Material, SHADINGS } from '../../scene/material.ts';
import type { Scene } from '../../scene/scene.ts';
import { FILTERS, type Texture, WRAPS } from '../../scene/texture.ts';
import { FOV_AXES } from '../../viewing/projection.ts';
import type { View } from '../../viewing/view.ts';
import { UNITS, UP_AXES } from '../convert.ts';
import { type Contents, parseWith, type Refuse, type StoredArray } from './contents.ts';
import { parseProperties } from './properties.ts';

// The shape of a description. Version 2 added only optional fields, so it reads version 1 too.
// Whether its parts fit together is left to `checkBakedScene`.

type Schema<T> = v.GenericSchema<unknown, T>;

const number = v.pipe(v.number(), v.finite());
const whole = v.pipe(v.number(), v.safeInteger());
const numberOrInfinity = v.pipe(
  v.nullable(number),
  v.transform((value) => value ?? Infinity),
);
const three = v.strictTuple([number, number, number]);
const four = v.strictTuple([number, number, number, number]);

const light: Schema<LightData> = v.object({
  kind: v.picklist(LIGHT_KINDS),
  color: four,
  intensity: number,
  range: numberOrInfinity,
  innerAngle: number,
  outerAngle: number,
  castsShadow: v.optional(v.boolean()),
});

const depths = { near: number, far: numberOrInfinity };
const sides = { left: number, right: number, bottom: number, top: number };
const view: Schema<View> = v.object({
  eye: three,
  target: three,
  up: three,
  projection: v.variant('kind', [
    v.object({
      kind: v.literal('perspective'),
      fov: number,
      fovAxis: v.optional(v.picklist(FOV_AXES)),
      shift: v.optional(v.strictTuple([number, number])),
      ...depths,
    }),
    v.object({ kind: v.literal('orthographic'), height: number, ...depths }),
    v.object({ kind: v.literal('oblique'), height: number, theta: number, phi: number, distance: number, ...depths }),
    v.object({ kind: v.literal('frustum'), ...sides, ...depths }),
    v.object({ kind: v.literal('parallel'), ...sides, ...depths }),
    v.object({ kind: v.literal('matrix'), clipFromView: v.array(number) }),
  ]),
});

const building: Schema<Building> = v.object({
  storeys: v.array(v.object({ name: v.string(), elevation: number })),
  rooms: v.array(
    v.object({
      name: v.string(),
      storey: whole,
      outline: v.array(v.strictTuple([number, number])),
      bottom: number,
      top: number,
    }),
  ),
  north: number,
});

const bounds = v.object({ min: three, max: three });
const level: Schema<Level> = v.object({
  gravity: v.pipe(number, v.minValue(0)),
  teleporters: v.array(v.object({ bounds, eye: three, target: three })),
  jumpPads: v.array(v.object({ bounds, velocity: three })),
});
const mover = v.object({
  kind: v.picklist(['door', 'lift']),
  path: v.pipe(v.array(three), v.minLength(2)),
  speed: v.optional(v.pipe(number, v.gtValue(0))),
});
const properties = v.pipe(
  v.string(),
  v.transform(parseProperties),
  v.check((parsed) => parsed !== undefined, 'Expected an object in JSON'),
);

/** Turns a description back into a scene. Each table is read before those that refer to it. */
export function readScene({ description, arrays }: Contents, refuse: Refuse): Scene {
  const arrayOf = <T extends StoredArray>(Type: new (length: number) => T): Schema<T> =>
    v.pipe(placeIn(arrays), v.instance(Type, `Expected the place of a ${Type.name}`));
  const table = <T>(name: string, entry: Schema<T>): Schema<T> =>
    placeIn(parseWith(v.object({ [name]: v.array(entry) }), description, refuse)[name]);
  const bytes = arrayOf(Uint8Array);
  const words = arrayOf(Uint32Array);
  const floats = arrayOf(Float32Array);

  const texture = table<Texture>(
    'textures',
    v.object({
      width: whole,
      height: whole,
      data: bytes,
      wrapU: v.picklist(WRAPS),
      wrapV: v.picklist(WRAPS),
      filter: v.picklist(FILTERS),
      mipmaps: v.boolean(),
    }),
  );
  const materialFields = v.object({
    color: four,
    texture: v.optional(texture),
    shading: v.picklist(SHADINGS),
    alphaMode: v.picklist(ALPHA_MODES),
    alphaCutoff: number,
    cull: v.picklist(CULL_MODES),
    emissive: four,
    emissiveTexture: v.optional(texture),
    lightmap: v.optional(texture),
    lightmapIntensity: number,
    lineWidth: whole,
    metallic: v.optional(number),
    roughness: v.optional(number),
    metallicRoughnessTexture: v.optional(texture),
    specular: v.optional(number),
    specularColor: v.optional(four),
    specularTexture: v.optional(texture),
    normalTexture: v.optional(texture),
    normalScale: v.optional(number),
    occlusionTexture: v.optional(texture),
    occlusionStrength: v.optional(number),
    emissiveIntensity: v.optional(number),
  });
  const material = table<Material>(
    'materials',
    v.pipe(
      materialFields,
      v.transform((fields) => createMaterial(fields)),
    ),
  );
  const geometry = table<Geometry>(
    'geometries',
    v.object({
      topology: v.picklist(Object.keys(CORNERS) as Topology[]),
      positions: floats,
      indices: words,
      normals: v.optional(floats),
      tangents: v.optional(floats),
      uvs: v.optional(floats),
      lightmapUvs: v.optional(floats),
      colors: v.optional(floats),
      joints: v.optional(arrayOf(Uint16Array)),
      weights: v.optional(floats),
      morphTargets: v.optional(v.array(v.object({ positions: floats, normals: v.optional(floats) }))),
    }),
  );
  const skin = table<Skin>('skins', v.object({ joints: v.array(whole), jointFromBind: floats }));

  const part = v.object({
    geometry,
    material,
    cells: v.optional(v.object({ starts: words, cells: words })),
    solid: v.optional(v.boolean()),
  });
  const node = v.object({
    name: v.string(),
    parent: whole,
    position: three,
    rotation: four,
    scale: three,
    parts: v.array(part),
    light: v.optional(light),
    skin: v.optional(skin),
    morphWeights: v.optional(v.array(number)),
    view: v.optional(whole),
    mover: v.optional(mover),
    properties: v.optional(properties),
    bounds: v.optional(bounds),
    element: v.optional(v.object({ type: v.string(), storey: v.optional(whole) })),
  });
  const channel = v.object({
    node: whole,
    property: v.picklist(['position', 'rotation', 'scale', 'morphWeights']),
    interpolation: v.picklist(['step', 'linear', 'cubic']),
    times: floats,
    values: floats,
  });
  const clip: Schema<AnimationClip> = v.object({ name: v.string(), duration: number, channels: v.array(channel) });
  const tree: Schema<BspTree> = v.object({
    origin: three,
    triangles: arrayOf(Float64Array),
    nodeCount: whole,
    depth: whole,
    planes: floats,
    front: words,
    back: words,
    firstPiece: words,
    pieceCount: words,
    bounds: floats,
    pieceTriangle: words,
    pieceBounds: floats,
    firstCut: words,
    cutDistances: floats,
    cutKeepsFront: bytes,
    whole: v.optional(bytes),
  });
  const bakedLight: Schema<BakedLight> = v.object({
    daylight: v.object({
      azimuth: number,
      elevation: number,
      sunStrength: number,
      sunColor: four,
      sky: v.union([v.picklist(['clear', 'white']), v.object({ width: whole, height: whole, radiance: floats })]),
      skyStrength: number,
      castsShadow: v.boolean(),
    }),
    texelSize: number,
    width: whole,
    texels: words,
    cuts: arrayOf(Uint16Array),
    places: words,
    probes: v.object({ origin: three, spacing: number, counts: three, first: whole }),
    outlines: v.optional(v.array(whole)),
  });
  const scene: Schema<Scene> = v.object({
    nodes: v.array(node),
    animations: v.array(clip),
    views: v.array(view),
    warnings: v.array(v.string()),
    sky: v.optional(texture),
    visibleSets: v.optional(
      v.object({ planes: floats, children: arrayOf(Int32Array), cellCount: whole, visible: bytes }),
    ),
    building: v.optional(building),
    conversion: v.optional(
      v.object({
        unit: v.picklist(UNITS),
        up: v.picklist(UP_AXES),
        isUnitGuessed: v.boolean(),
        isUpGuessed: v.boolean(),
      }),
    ),
    level: v.optional(level),
    bakedLight: v.optional(bakedLight),
    tree: v.optional(tree),
  });
  return parseWith(v.object({ scene }), description, refuse).scene;
}

function placeIn<T>(list: T[]): Schema<T> {
  return v.pipe(
    whole,
    v.minValue(0),
    v.maxValue(list.length - 1),
    v.transform((place) => list[place]),
  );
}
