// How a mesh is to be lit in one frame. Each feature that it does not need is switched off here, and then costs nothing.
import { ALPHA_MULTIPLY, BILLBOARD_NONE, SHADING_LIT, SHADING_SKY } from '../constants';
import { Draw, Frame } from '../frame-records';
import { Light } from '../light-records';
import { dot3, wOf, xOf, yOf } from '../simd';
import { isAmongProbes } from './probes';

/** From this roughness up, what is not metal has no highlight to speak of… */
const DULL_ROUGHNESS: f32 = 0.9;
/** …unless it is so dark that the faintest sheen shows. This is a sum of its three sRGB levels. */
const DULL_BRIGHTNESS: f32 = 0.9;
const DULL_BRIGHTNESS_IN_DAYLIGHT: f32 = 1.8;

/** Even a dull surface has a sheen under a sun whose cosine is less than this. */
const GRAZING_COSINE: f32 = 0.4;

/** The sun, if there is one, is the first light. */
// @inline
export function isGrazedBySun(frame: Frame, face: v128): bool {
  const first = changetype<Light>(frame.lights);
  if (frame.lightCount === 0 || !first.isSun) return false;
  const cosine = dot3(face, first.backward);
  return cosine > 0 && cosine < GRAZING_COSINE;
}

export function chooseLight(frame: Frame, draw: Draw): void {
  const material = draw.material;
  // Picking and shadows need only alpha. A stain multiplies what is behind it, which is exposed already.
  const isSeen = !frame.isPicking && !frame.casters && material.shading !== SHADING_SKY;
  const isStain = draw.instance.alphaMode === ALPHA_MULTIPLY;
  const hasOwnLight = draw.instance.hasOwnLight;
  const isLit = isSeen && !hasOwnLight && material.shading === SHADING_LIT && !(isStain && frame.daylight);
  const isGlossy = isLit && material.isGlossy && !isStain;
  draw.isBaked = isLit && !material.lightmap && (draw.instance.atlas !== null || isAmongProbes(frame, draw));
  const needsLinear =
    frame.developsAll || draw.isBaked || material.glowsLinearly || isGlossy || (isLit && frame.daylight !== 0);
  draw.addsLamps = isSeen && hasOwnLight && frame.lightCount > 0;
  draw.takesShadows = true;
  draw.lobeWidth = 1;
  draw.isLit = isLit;
  draw.isGlossy = isGlossy;
  draw.isLinear = isSeen && !isStain && needsLinear;
  draw.takesLight = isLit || draw.isLinear;
  draw.hasMaps = false;
  if (!isLit) return;

  const hasGlossMaps = isGlossy && (material.roughnessTexture !== null || material.specularTexture !== null);
  const hasMaps = hasGlossMaps || material.normalTexture !== null || material.occlusionTexture !== null;
  const roughness = xOf(material.finish);
  const isPlainCoat = yOf(material.finish) === 0 && dot3(material.reflectance, f32x4.splat(1)) < 0.2;
  const isBright =
    dot3(draw.color, f32x4.splat(1)) >=
    (frame.daylight !== 0 && !draw.isBaked ? DULL_BRIGHTNESS_IN_DAYLIGHT : DULL_BRIGHTNESS);
  draw.hasMaps = hasMaps && !frame.lightsCorners;
  // A parallel view has one viewer already.
  const isInPerspective = wOf(frame.viewer) !== 0;
  draw.isDull = isGlossy && isInPerspective && !hasMaps && roughness >= DULL_ROUGHNESS && isPlainCoat && isBright;
  draw.lobeWidth = isGlossy ? min<f32>(max<f32>(1.5 * roughness * roughness, 0.01), 1) : 1;
  // A billboard has turned to the light as well, and would lie half in its own shadow.
  draw.takesShadows = !frame.lightsCorners && draw.instance.billboard === BILLBOARD_NONE;
}
