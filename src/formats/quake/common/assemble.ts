import type { Geometry } from '../../../scene/geometry.ts';
import { createMaterial, type MaterialOptions } from '../../../scene/material.ts';
import { createScene, createSceneNode, type Scene, type ScenePart } from '../../../scene/scene.ts';
import type { Picture } from '../../../scene/texture.ts';
import type { TriangleCells, VisibleSets } from '../../../scene/visible-sets.ts';
import type { View } from '../../../viewing/view.ts';
import type { LoadContext } from '../../context.ts';
import { remember } from '../../memo.ts';
import { type Atlas, OVERBRIGHT, packAtlas } from './atlas.ts';
import { toScenePoint } from './axes.ts';
import { findTouchedCells, openSightThrough } from './cells.ts';

/** A vertex is a list of numbers, with these offsets. The position is in Quake's coordinates, and comes first. */
export const UV = 3;
/** In texels of the face's own lightmap, from its top left corner. */
export const LIGHTMAP_UV = 5;
export const COLOR = 7;

/** How faces are drawn. Those that share one become one part. */
export interface Look {
  material: MaterialOptions;
  solid: boolean;
  /** Its faces all have a lightmap. */
  hasLightmap?: boolean;
  /** Its vertices all have a colour. */
  hasColors?: boolean;
}

export interface Face {
  look: Look;
  vertices: number[][];
  /** Three vertices for each triangle, clockwise from the front as both games have them. */
  corners: number[];
  lightmap?: Picture;
  /** It is a side of the world's own brushes, and so the compiler may have taken it to block the view. */
  isStructural?: boolean;
}

export async function assembleLevel(
  faces: Face[],
  views: View[],
  visibleSets: VisibleSets | undefined,
  context: LoadContext,
): Promise<Scene> {
  const atlas = packAtlas(new Set(faces.flatMap(({ lightmap }) => lightmap ?? [])));
  const groups = new Map<Look, Face[]>();
  for (const face of faces) {
    if (face.corners.length > 0) remember(groups, face.look, () => []).push(face);
  }
  const parts: ScenePart[] = [];
  for (const [look, group] of groups) {
    await context.progress(0.7 + (0.3 * parts.length) / groups.size, 'Joining faces');
    const light = look.hasLightmap ? { lightmap: atlas.texture, lightmapIntensity: OVERBRIGHT } : {};
    parts.push({
      geometry: joinFaces(group, look, atlas),
      material: createMaterial({ shading: 'unlit', ...look.material, ...light }),
      solid: look.solid,
      ...(visibleSets && { cells: listCells(group, visibleSets) }),
    });
  }
  const isSeeThrough = ({ look: { material, solid }, isStructural }: Face): boolean =>
    Boolean(isStructural) && solid && (material.alphaMode ?? 'opaque') !== 'opaque';
  if (visibleSets) openSightThrough(visibleSets, faces.filter(isSeeThrough).flatMap(listTriangles));
  if (views.length === 0) context.warn('the level has no spawn point');
  const sky = parts.find(({ material }) => material.shading === 'sky')?.material.texture;
  return createScene({ nodes: [createSceneNode({ name: context.name, parts })], views, sky, visibleSets });
}

function joinFaces(faces: Face[], look: Look, { texture, corners: places }: Atlas): Geometry {
  const count = faces.reduce((sum, { vertices }) => sum + vertices.length, 0);
  const positions = new Float32Array(3 * count);
  const uvs = new Float32Array(2 * count);
  const lightmapUvs = look.hasLightmap ? new Float32Array(2 * count) : undefined;
  const colors = look.hasColors ? new Float32Array(4 * count) : undefined;
  const indices: number[] = [];
  let at = 0;
  for (const { vertices, corners, lightmap } of faces) {
    for (let k = 0; k < corners.length; k += 3) indices.push(at + corners[k], at + corners[k + 2], at + corners[k + 1]);
    const [left, top] = (lightmap && places.get(lightmap)) ?? [0, 0];
    for (const vertex of vertices) {
      positions.set(toScenePoint(vertex), 3 * at);
      uvs[2 * at] = vertex[UV];
      uvs[2 * at + 1] = vertex[UV + 1];
      lightmapUvs?.set(
        [(left + vertex[LIGHTMAP_UV]) / texture.width, (top + vertex[LIGHTMAP_UV + 1]) / texture.height],
        2 * at,
      );
      colors?.set(vertex.slice(COLOR), 4 * at);
      at++;
    }
  }
  return { topology: 'triangles', positions, indices: Uint32Array.from(indices), uvs, lightmapUvs, colors };
}

/**
 * The files list the faces in each leaf, but not those of doors and lifts, and they list a whole curved patch or model
 * wherever any of it lies. Finding each triangle's cells from its shape serves for all of them, and culls more.
 */
function listCells(faces: Face[], sets: VisibleSets): TriangleCells {
  const starts = [0];
  const cells: number[] = [];
  for (const face of faces) {
    for (const triangle of listTriangles(face)) starts.push(cells.push(...findTouchedCells(sets, triangle)));
  }
  return { starts: Uint32Array.from(starts), cells: Uint32Array.from(cells) };
}

function listTriangles({ vertices, corners }: Face): number[][][] {
  return Array.from({ length: corners.length / 3 }, (_, k) =>
    corners.slice(3 * k, 3 * k + 3).map((corner) => vertices[corner]),
  );
}
