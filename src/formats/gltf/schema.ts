/** The parts of glTF 2.0 that are read. Types are checked here, and references where they are followed. */
import * as v from 'valibot';

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const real = v.pipe(v.number(), v.minValue(-3.4e38), v.maxValue(3.4e38));
const maybeWhole = v.optional(whole);
const offset = v.optional(whole, 0);
const name = v.fallback(v.string(), '');
const extras = v.optional(v.unknown());
const componentType = v.picklist([5120, 5121, 5122, 5123, 5125, 5126]);
const attributes = v.record(v.string(), whole);

// The types of these helpers are valibot's to infer.
const list = <Item extends v.GenericSchema>(item: Item) => v.nullish(v.array(item), []);
const reals = (length: number) => v.optional(v.pipe(v.array(real), v.length(length)));
const maybe = <Entries extends v.ObjectEntries>(entries: Entries) => v.nullish(v.object(entries));
/** For what a picture can do without. Exporters write such things as a null factor, or the index −1 for no texture. */
const lenient = <Field extends v.GenericSchema>(field: Field) => v.fallback(v.optional(field), undefined);

const textureInfo = maybe({
  index: whole,
  texCoord: offset,
  strength: v.optional(real, 1),
  scale: lenient(real),
  extensions: maybe({
    KHR_texture_transform: maybe({
      offset: reals(2),
      rotation: v.optional(real),
      scale: reals(2),
      texCoord: maybeWhole,
    }),
  }),
});

const meshopt = maybe({
  buffer: whole,
  byteOffset: offset,
  byteLength: whole,
  byteStride: whole,
  count: whole,
  mode: v.picklist(['ATTRIBUTES', 'TRIANGLES', 'INDICES']),
  filter: v.optional(v.picklist(['NONE', 'OCTAHEDRAL', 'QUATERNION', 'EXPONENTIAL', 'COLOR']), 'NONE'),
});

const bufferView = v.object({
  buffer: whole,
  byteOffset: offset,
  byteLength: whole,
  byteStride: maybeWhole,
  extensions: maybe({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }),
});

const accessor = v.object({
  bufferView: maybeWhole,
  byteOffset: offset,
  componentType,
  normalized: v.optional(v.boolean(), false),
  count: whole,
  type: v.picklist(['SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4']),
  sparse: maybe({
    count: whole,
    indices: v.object({ bufferView: whole, byteOffset: offset, componentType: v.picklist([5121, 5123, 5125]) }),
    values: v.object({ bufferView: whole, byteOffset: offset }),
  }),
});

const primitive = v.object({
  attributes,
  indices: maybeWhole,
  material: maybeWhole,
  mode: v.optional(v.picklist([0, 1, 2, 3, 4, 5, 6]), 4),
  targets: list(attributes),
  extensions: maybe({ KHR_draco_mesh_compression: maybe({ bufferView: whole, attributes }) }),
});

const material = v.object({
  pbrMetallicRoughness: maybe({
    baseColorFactor: reals(4),
    baseColorTexture: textureInfo,
    metallicFactor: lenient(real),
    roughnessFactor: lenient(real),
    metallicRoughnessTexture: lenient(textureInfo),
  }),
  normalTexture: lenient(textureInfo),
  occlusionTexture: lenient(textureInfo),
  emissiveTexture: lenient(textureInfo),
  emissiveFactor: reals(3),
  alphaMode: v.optional(v.picklist(['OPAQUE', 'MASK', 'BLEND']), 'OPAQUE'),
  alphaCutoff: v.optional(real, 0.5),
  doubleSided: v.optional(v.boolean(), false),
  extensions: maybe({
    KHR_materials_unlit: maybe({}),
    KHR_materials_emissive_strength: maybe({ emissiveStrength: v.optional(real) }),
    KHR_materials_transmission: maybe({
      transmissionFactor: v.optional(real),
      transmissionTexture: lenient(textureInfo),
    }),
    KHR_materials_ior: lenient(v.object({ ior: lenient(real) })),
    KHR_materials_specular: lenient(
      v.object({
        specularFactor: lenient(real),
        specularTexture: lenient(textureInfo),
        specularColorFactor: lenient(reals(3)),
        specularColorTexture: lenient(textureInfo),
      }),
    ),
    KHR_materials_pbrSpecularGlossiness: maybe({
      diffuseFactor: reals(4),
      diffuseTexture: textureInfo,
      specularFactor: lenient(reals(3)),
      glossinessFactor: lenient(real),
      specularGlossinessTexture: lenient(textureInfo),
    }),
  }),
});

const node = v.object({
  name,
  extras,
  children: list(whole),
  mesh: maybeWhole,
  skin: maybeWhole,
  camera: maybeWhole,
  matrix: reals(16),
  translation: reals(3),
  rotation: reals(4),
  scale: reals(3),
  weights: v.optional(v.array(real)),
  extensions: maybe({
    KHR_lights_punctual: maybe({ light: whole }),
    KHR_node_visibility: maybe({ visible: v.optional(v.boolean()) }),
    EXT_mesh_gpu_instancing: maybe({ attributes }),
  }),
});

const camera = v.object({
  perspective: maybe({ yfov: real, znear: real, zfar: v.optional(v.number(), Infinity) }),
  orthographic: maybe({ ymag: real, znear: real, zfar: real }),
});

const light = v.object({
  type: v.picklist(['directional', 'point', 'spot']),
  color: reals(3),
  intensity: v.optional(real, 1),
  range: v.optional(v.number()),
  spot: maybe({ innerConeAngle: v.optional(real), outerConeAngle: v.optional(real) }),
});

const animation = v.object({
  name,
  channels: list(v.object({ sampler: whole, target: v.object({ node: maybeWhole, path: v.string() }) })),
  samplers: list(
    v.object({
      input: whole,
      output: whole,
      interpolation: v.optional(v.picklist(['STEP', 'LINEAR', 'CUBICSPLINE']), 'LINEAR'),
    }),
  ),
});

export const gltfSchema = v.object({
  extensionsUsed: list(v.string()),
  extensionsRequired: list(v.string()),
  scene: maybeWhole,
  scenes: list(v.object({ nodes: list(whole) })),
  nodes: list(node),
  meshes: list(v.object({ primitives: list(primitive), weights: v.optional(v.array(real)), extras })),
  accessors: list(accessor),
  bufferViews: list(bufferView),
  buffers: list(v.object({ uri: v.optional(v.string()), byteLength: whole })),
  materials: list(material),
  textures: list(
    v.object({
      source: maybeWhole,
      sampler: maybeWhole,
      extensions: maybe({ EXT_texture_webp: maybe({ source: whole }), KHR_texture_basisu: maybe({ source: whole }) }),
    }),
  ),
  samplers: list(
    v.object({ magFilter: v.optional(real), minFilter: v.optional(real), wrapS: maybeWhole, wrapT: maybeWhole }),
  ),
  images: list(v.object({ uri: v.optional(v.string()), bufferView: maybeWhole })),
  skins: list(v.object({ joints: v.pipe(v.array(whole), v.nonEmpty()), inverseBindMatrices: maybeWhole })),
  cameras: list(camera),
  animations: list(animation),
  extensions: maybe({ KHR_lights_punctual: maybe({ lights: list(light) }) }),
});

export type Gltf = v.InferOutput<typeof gltfSchema>;
export type GltfAccessor = v.InferOutput<typeof accessor>;
export type GltfCamera = v.InferOutput<typeof camera>;
export type GltfLight = v.InferOutput<typeof light>;
export type GltfMaterial = v.InferOutput<typeof material>;
export type GltfMeshopt = NonNullable<v.InferOutput<typeof meshopt>>;
export type GltfNode = v.InferOutput<typeof node>;
export type GltfPrimitive = v.InferOutput<typeof primitive>;
export type GltfTextureInfo = NonNullable<v.InferOutput<typeof textureInfo>>;
