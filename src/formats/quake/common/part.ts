import { createMaterial, type Material } from '../../../scene/material.ts';
import type { ScenePart } from '../../../scene/scene.ts';
import type { Vec3 } from '../../../vectors.ts';
import { Growable } from '../../growable.ts';
import { type Atlas, OVERBRIGHT } from './atlas.ts';
import { toScenePoint } from './axes.ts';
import { COLOR, type Face, LIGHTMAP_UV, type Look, UV } from './face.ts';

export function createLevelMaterial({ material, hasLightmap }: Look, atlas: Atlas): Material {
  const light = hasLightmap ? { lightmap: atlas.texture, lightmapIntensity: OVERBRIGHT } : {};
  return createMaterial({ shading: 'unlit', ...material, ...light });
}

/** Joins the faces that share a look into one geometry. */
export class PartBuilder {
  private readonly positions = new Growable(Float32Array);
  private readonly uvs = new Growable(Float32Array);
  private readonly colors = new Growable(Float32Array);
  private readonly indices = new Growable(Uint32Array);
  /** Each vertex's lightmap, and its place in that. The place in the atlas is known only at the end. */
  private readonly lightmaps = new Growable(Uint32Array);
  private readonly lightmapTexels = new Growable(Float32Array);
  private readonly cellStarts = new Growable(Uint32Array);
  private readonly cells = new Growable(Uint32Array);

  constructor(private readonly look: Look) {
    this.cellStarts.push(0);
  }

  addFace({ vertices, corners, lightmap = 0 }: Face): void {
    const first = this.positions.length / 3;
    for (let k = 0; k < corners.length; k += 3) {
      this.indices.push3(first + corners[k], first + corners[k + 2], first + corners[k + 1]);
    }
    for (const vertex of vertices) {
      const point = toScenePoint(vertex);
      this.positions.push3(point[0], point[1], point[2]);
      this.uvs.push2(vertex[UV], vertex[UV + 1]);
      if (this.look.hasColors) for (let k = 0; k < 4; k++) this.colors.push(vertex[COLOR + k]);
      if (!this.look.hasLightmap) continue;
      this.lightmaps.push(lightmap);
      this.lightmapTexels.push2(vertex[LIGHTMAP_UV], vertex[LIGHTMAP_UV + 1]);
    }
  }

  /** Called for every triangle in turn, or for none. */
  addTriangleCells(cells: number[]): void {
    for (const cell of cells) this.cells.push(cell);
    this.cellStarts.push(this.cells.length);
  }

  /** Its positions are taken from `origin`, where its node stands. */
  finish(atlas: Atlas, material: Material, origin: Vec3): ScenePart {
    const { solid, hasLightmap, hasColors } = this.look;
    return {
      geometry: {
        topology: 'triangles',
        positions: this.positions.toArray().map((value, k) => value - origin[k % 3]),
        indices: this.indices.toArray(),
        uvs: this.uvs.toArray(),
        lightmapUvs: hasLightmap ? this.placeInAtlas(atlas) : undefined,
        colors: hasColors ? this.colors.toArray() : undefined,
      },
      material,
      solid,
      ...(this.cellStarts.length > 1 && { cells: { starts: this.cellStarts.toArray(), cells: this.cells.toArray() } }),
    };
  }

  private placeInAtlas({ texture, corners }: Atlas): Float32Array {
    const uvs = this.lightmapTexels.toArray();
    for (let vertex = 0; vertex < this.lightmaps.length; vertex++) {
      const corner = 2 * this.lightmaps.data[vertex];
      uvs[2 * vertex] = (corners[corner] + uvs[2 * vertex]) / texture.width;
      uvs[2 * vertex + 1] = (corners[corner + 1] + uvs[2 * vertex + 1]) / texture.height;
    }
    return uvs;
  }
}
