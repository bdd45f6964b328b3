import type { MaterialOptions } from '../../scene/material.ts';
import { createTexture, type Picture } from '../../scene/texture.ts';
import type { Vec2 } from '../../vectors.ts';
import type { Look } from '../quake/common/face.ts';
import { loadSkyBox } from '../quake/common/panorama.ts';
import { isBlend, MIX, MULTIPLY, MULTIPLY_TWICE, REPLACE } from './blend.ts';
import type { ShaderRecord } from './file.ts';
import { flattenLayers, type Layer } from './flatten.ts';
import type { Library } from './library.ts';
import { createStage, type Shader, type Stage, shaderKey } from './script.ts';
import { paintSky } from './sky.ts';

/** The game draws no more than this. */
const MOST_STAGES = 8;
const FOG_ALPHA = 0.6;
const WHITE: Picture = { width: 1, height: 1, data: Uint8Array.of(255, 255, 255, 255) };
/** What shows in a mirror or a portal, in place of a second view. */
const DARK_GLASS = createStage({ image: '$whiteimage', color: [0.2, 0.22, 0.25, 1] });

/** One drawing of a shader's faces. Most shaders need one; ground that fades from one texture to another needs two. */
export interface Coat {
  /** For the faces that have a lightmap, and for those that are lit at their vertices. */
  lightmapped: Look;
  vertexLit: Look;
  isLit: boolean;
  usesVertexAlpha: boolean;
  /** Multiplies the faces' texture coordinates. */
  scale: Vec2;
  /** The shader's own lightmap image, in place of the face's. */
  lightmapPath?: string;
  /** It lies on another surface, and must win over it. */
  isDecal: boolean;
}

export async function prepareCoats({ name, isDrawn, isSolid }: ShaderRecord, library: Library): Promise<Coat[]> {
  const shader = library.shaders.get(shaderKey(name)) ?? implyShader(name);
  // Sparks and smoke are many sprites that fly out from one spot. Held still, they would be a stack of cards.
  const isParticle = shader.flags.has('autosprite') && shader.flags.has('move');
  if (!isDrawn || isParticle || shader.flags.has('nodraw')) return [];
  const cull = shader.flags.has('autosprite') || shader.flags.has('autosprite2') ? 'none' : shader.cull;
  const finish = (material: MaterialOptions, fields: Partial<Coat> = {}, takesLightmap = false): Coat => {
    const { isLit = false, usesVertexAlpha = false } = fields;
    const look = { material: { ...material, cull }, solid: isSolid };
    const vertexLit = { ...look, hasColors: isLit || usesVertexAlpha };
    const lightmapped = isLit && takesLightmap ? { ...look, hasLightmap: true, hasColors: usesVertexAlpha } : vertexLit;
    const isDecal = shader.flags.has('polygonoffset');
    return { lightmapped, vertexLit, isLit, usesVertexAlpha, scale: [1, 1], isDecal, ...fields };
  };
  const stages = chooseStages(shader);
  if (shader.sky || shader.flags.has('sky')) return [finish(await prepareSky(shader, stages, library))];
  if (stages.length === 0) {
    return shader.fogColor ? [finish({ color: shader.fogColor.with(3, FOG_ALPHA) })] : [];
  }
  const coats: Coat[] = [];
  for (const stack of splitAtFade(stages)) {
    const light = stack.find(isLightmap);
    const layers = await loadLayers(stack, library);
    const main =
      layers.find(({ picture }) => picture.width * picture.height > 1) ??
      layers.find((layer) => !isLightmap(layer)) ??
      layers[0];
    const scale: Vec2 = [main.scale[0] || 1, main.scale[1] || 1];
    const clamps = layers.every((layer) => layer.clamps || layer.picture === WHITE);
    const { material, isLit } = isPlain(layers)
      ? { material: { texture: createTexture(main.picture), alphaMode: 'opaque' as const }, isLit: true }
      : flattenLayers(layers, scale, clamps);
    const usesVertexAlpha = stack[0].usesVertexAlpha && material.alphaMode !== 'opaque';
    const lightmapPath = light?.image === '$lightmap' ? undefined : light?.image;
    coats.push(finish(material, { isLit, usesVertexAlpha, scale, lightmapPath }, light !== undefined));
  }
  return coats;
}

/** A name with no script is an image, to be drawn with the face's light. */
function implyShader(name: string): Shader {
  const stages = [createStage({ image: name }), createStage({ image: '$lightmap', blend: MULTIPLY })];
  return { stages, cull: 'back', flags: new Set() };
}

function isLightmap({ image, coordinates }: Stage): boolean {
  return image === '$lightmap' || (coordinates === 'lightmap' && image.startsWith('maps/'));
}

/** Leaves out detail, and the extra lightmaps of flickering lights. */
function chooseStages({ stages, flags }: Shader): Stage[] {
  const light = stages.find(isLightmap);
  const isWanted = (stage: Stage, k: number): boolean =>
    stage.image !== '' && (isLightmap(stage) ? stage.image === light?.image : k === 0 || !stage.isDetail);
  const chosen = stages.slice(0, MOST_STAGES).filter(isWanted);
  return flags.has('portal') ? [DARK_GLASS, ...chosen] : chosen;
}

function splitAtFade(stages: Stage[]): Stage[][] {
  const fade = stages.slice(1).find((stage) => stage.usesVertexAlpha && isBlend(stage, MIX));
  if (!fade) return [stages];
  const light = stages.find(isLightmap);
  return [stages.filter((stage) => stage !== fade), light ? [fade, { ...light, blend: MULTIPLY }] : [fade]];
}

async function loadLayers(stages: Stage[], library: Library): Promise<Layer[]> {
  const hasLightmap = stages.some(isLightmap);
  const layers: Layer[] = [];
  for (const stage of stages) {
    const isWhite = isLightmap(stage) || /^[$*]white/.test(stage.image);
    const image = isWhite ? WHITE : await library.image(stage.image);
    // A reflection slides about as the viewer moves, so only its overall colour can be kept.
    const picture = stage.coordinates === 'environment' ? averagePicture(image) : image;
    // Doubling a lightmap is a way to get the brightening that every lightmap has here already.
    const blend = isLightmap(stage) && isBlend(stage, MULTIPLY_TWICE) ? MULTIPLY : stage.blend;
    layers.push({ ...stage, blend, picture, isLit: hasLightmap ? isLightmap(stage) : stage.usesVertexColor });
  }
  return layers;
}

/** An image times a lightmap, which needs no flattening. */
function isPlain(layers: Layer[]): boolean {
  const isBare = ({ color, alphaTest, clamps }: Layer): boolean =>
    !alphaTest && !clamps && color.every((value) => value === 1);
  if (layers.length !== 2 || !layers.every(isBare) || layers.filter(isLightmap).length !== 1) return false;
  return isBlend(layers[0], REPLACE) && isBlend(layers[1], MULTIPLY);
}

function averagePicture({ data }: Picture): Picture {
  const sums = [0, 0, 0, 0];
  for (let at = 0; at < data.length; at++) sums[at & 3] += data[at];
  return { width: 1, height: 1, data: Uint8ClampedArray.from(sums, (sum) => (4 * sum) / data.length) };
}

async function prepareSky({ sky }: Shader, stages: Stage[], library: Library): Promise<MaterialOptions> {
  const box = sky?.box ? await loadSkyBox(`${sky.box}_`, library.game, library.context) : undefined;
  if (sky?.box && !box) library.context.warn(`the sky box ${sky.box} is missing`);
  return { shading: 'sky', texture: paintSky(box, await loadLayers(stages, library), sky?.cloudHeight ?? 512) };
}
