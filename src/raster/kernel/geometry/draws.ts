// What one camera needs to know of one mesh: its pass, its ids, its matrices and how it is shaded.
import { recordAt, wordAt } from '../arrays';
import {
  ALPHA_BLEND,
  ALPHA_CUTOUT,
  BATCH_SIZE,
  BILLBOARD_FACING,
  BILLBOARD_NONE,
  LOOK_HIDDEN_LINE,
  LOOK_WIREFRAME,
  PASS_BLENDED,
  PASS_FRONT,
  PASS_ORDERED,
  PASS_STROKED,
  PASS_TESTED,
  SHADER_SKY,
  SHADER_SMOOTH,
  SHADER_TEXTURED,
  SHADING_SKY,
} from '../constants';
import { Draw, Frame } from '../frame-records';
import { chooseLight } from '../light/choose';
import { Extent, Instance } from '../scene-records';
import { followsFootprints, IS_UNTINTED, materialRecipe } from '../shade/plan';
import { add, combine, cross, dot3, mul, normalize, scale, splat, xOf, yOf, zOf } from '../simd';

/** Where a blended surface has to count as there or not, it is there from this alpha up. */
const FAINTEST_ALPHA = 16;
/** It stops light only where it is all but opaque, as a leaf is and glass is not. */
const CASTING_ALPHA = 230;

// @inline
export function drawOf(frame: Frame, id: i32): Draw {
  return changetype<Draw>(wordAt(frame.batchDraws, <u32>id / BATCH_SIZE));
}

/** The vertex at one corner of a triangle. */
// @inline
export function cornerOf(draw: Draw, id: i32, corner: i32): i32 {
  return load<i32>(draw.cornersById + 12 * id + 4 * corner);
}

/** The id of the triangle that has this place among the frame's batches. The two differ only if it was sorted. */
// @inline
export function idAt(draw: Draw, place: i32): i32 {
  const sources = draw.clusters.sources;
  return sources ? draw.firstId + wordAt(sources, place - draw.firstId) : place;
}

/** Fills in what is quick to know. The draw's first id has been given. */
export function describeDraw(frame: Frame, draw: Draw, slot: i32): void {
  const instance = recordAt<Instance>(frame.instances, slot);
  draw.slot = slot;
  draw.instance = instance;
  draw.geometry = instance.geometry;
  draw.material = instance.material;
  draw.visibleSet = instance.visibleSet;
  draw.isInFront = (recordAt<Extent>(frame.extents, slot).layers & frame.frontLayers) !== 0;
  draw.isInTree = frame.tree !== null && instance.member >= 0 && !draw.isInFront;
  draw.cornersById = instance.geometry.indices - 12 * draw.firstId;
  choosePass(frame, draw);
  // Every other pass, a visible set and a replay look a triangle up in its batch by its id.
  const sorted = draw.pass === PASS_TESTED && !draw.visibleSet && !frame.isReplaying ? draw.geometry.sorted : null;
  draw.clusters = sorted ? sorted : draw.geometry;
}

function choosePass(frame: Frame, draw: Draw): void {
  const isBlended = draw.instance.alphaMode >= ALPHA_BLEND;
  const blendsNow = isBlended && !frame.isPicking && !frame.casters && frame.look !== LOOK_HIDDEN_LINE;
  if (draw.geometry.corners < 3 || frame.look === LOOK_WIREFRAME) draw.pass = PASS_STROKED;
  else if (blendsNow) draw.pass = PASS_BLENDED;
  else if (draw.isInFront) draw.pass = PASS_FRONT;
  else draw.pass = draw.isInTree || frame.ordersAll ? PASS_ORDERED : PASS_TESTED;

  if (draw.instance.alphaMode === ALPHA_CUTOUT) draw.alphaCutoff = draw.material.alphaCutoff;
  else draw.alphaCutoff = isBlended && !blendsNow ? (frame.casters ? CASTING_ALPHA : FAINTEST_ALPHA) : 0;
}

export function chooseShading(frame: Frame, draw: Draw): void {
  const material = draw.material;
  const isSky = material.shading === SHADING_SKY;
  draw.color = mul(material.color, draw.instance.tint);
  draw.colors = draw.geometry.colors;
  chooseLight(frame, draw);
  draw.texture = draw.instance.alphaMode === material.alphaMode ? material.texture : material.fadedTexture;
  draw.recipe = materialRecipe(material, draw.texture, frame.filter);
  const isWhite = i32x4.all_true(f32x4.eq(draw.color, splat(1))) && !draw.colors && !draw.takesLight;
  if (isWhite && draw.texture !== null && !isSky) draw.recipe |= IS_UNTINTED;
  draw.blendsUncut = draw.pass === PASS_BLENDED && followsFootprints(material, frame.filter);
  draw.hasLayers = !isSky && ((material.emissive !== 0 && !draw.isLinear) || frame.fogRate > 0);
  if (draw.texture) draw.shader = isSky ? SHADER_SKY : SHADER_TEXTURED;
  else draw.shader = SHADER_SMOOTH;
}

// @inline
function volumeOf(draw: Draw): f32 {
  return dot3(draw.worldX, cross(draw.worldY, draw.worldZ));
}

/** Takes a direction from the world to object space, by Cramer's rule. */
export function toObject(draw: Draw, direction: v128): v128 {
  const solved = f32x4(
    dot3(direction, cross(draw.worldY, draw.worldZ)),
    dot3(direction, cross(draw.worldZ, draw.worldX)),
    dot3(direction, cross(draw.worldX, draw.worldY)),
    0,
  );
  return f32x4.div(solved, splat(volumeOf(draw)));
}

export function setMatrices(frame: Frame, draw: Draw): void {
  const instance = draw.instance;
  const toOriginX = instance.originX - frame.anchorX;
  const toOriginY = instance.originY - frame.anchorY;
  const toOriginZ = instance.originZ - frame.anchorZ;
  draw.worldX = f32x4(<f32>instance.xx, <f32>instance.xy, <f32>instance.xz, 0);
  draw.worldY = f32x4(<f32>instance.yx, <f32>instance.yy, <f32>instance.yz, 0);
  draw.worldZ = f32x4(<f32>instance.zx, <f32>instance.zy, <f32>instance.zz, 0);
  const toOrigin = f32x4(<f32>toOriginX, <f32>toOriginY, <f32>toOriginZ, 0);
  const isBillboard = instance.billboard !== BILLBOARD_NONE;
  if (isBillboard) turnToCamera(frame, draw, instance.billboard === BILLBOARD_FACING);

  // The anchor in object space need only be close: worldW makes up the rest, in float64.
  const anchor = f32x4.neg(toObject(draw, toOrigin));
  const isUsable = !isBillboard && i32x4.all_true(f32x4.lt(f32x4.abs(anchor), splat(1e30)));
  draw.anchor = isUsable ? anchor : splat(0);
  draw.handedness = volumeOf(draw) < 0 ? -1 : 1;
  const x: f64 = xOf(draw.anchor);
  const y: f64 = yOf(draw.anchor);
  const z: f64 = zOf(draw.anchor);
  draw.worldW = f32x4(
    <f32>(instance.xx * x + instance.yx * y + instance.zx * z + toOriginX),
    <f32>(instance.xy * x + instance.yy * y + instance.zy * z + toOriginY),
    <f32>(instance.xz * x + instance.yz * y + instance.zz * z + toOriginZ),
    0,
  );

  draw.clipX = directionToClip(frame, draw.worldX);
  draw.clipY = directionToClip(frame, draw.worldY);
  draw.clipZ = directionToClip(frame, draw.worldZ);
  draw.clipW = add(directionToClip(frame, draw.worldW), frame.clipW);
}

// @inline
function directionToClip(frame: Frame, direction: v128): v128 {
  return combine(frame.clipX, frame.clipY, frame.clipZ, direction);
}

/** A billboard keeps its size and its mirroring, and takes its rotation from the camera. */
function turnToCamera(frame: Frame, draw: Draw, isFacing: bool): void {
  let right = frame.right;
  const up = isFacing ? frame.up : f32x4(0, 1, 0, 0);
  if (!isFacing) {
    const level = f32x4.replace_lane(right, 1, 0);
    // A camera rolled onto its side has no level part to its right axis.
    right = normalize(dot3(level, level) > 1e-6 ? level : cross(up, frame.backward));
  }
  const mirror: f32 = volumeOf(draw) < 0 ? -1 : 1;
  draw.worldX = scale(right, mirror * sqrt<f32>(dot3(draw.worldX, draw.worldX)));
  draw.worldY = scale(up, sqrt<f32>(dot3(draw.worldY, draw.worldY)));
  draw.worldZ = scale(cross(right, up), sqrt<f32>(dot3(draw.worldZ, draw.worldZ)));
}
