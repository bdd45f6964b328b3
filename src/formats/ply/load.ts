import { SightlineError } from '../../errors.ts';
import { createMaterial } from '../../scene/material.ts';
import type { Scene } from '../../scene/scene.ts';
import type { LoadContext } from '../context.ts';
import { buildScene, type Surface } from '../polygons/build.ts';
import { Scanner } from '../polygons/scanner.ts';
import { hasMagic, toNarrowText } from '../text.ts';
import { readTables } from './columns.ts';
import { readHeader } from './header.ts';
import { PlyMesh, WANTED } from './mesh.ts';

/** Reads a PLY file, text or binary: faces, strips and edges, or else a cloud of points. */
export async function loadPly(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  // The zeros in binary data could pass for UTF-16.
  const scanner = new Scanner(hasMagic(bytes, 'ply') ? bytes : toNarrowText(bytes));
  const header = readHeader(scanner);
  const countOf = (name: string): number => header.elements.find((element) => element.name === name)?.count ?? 0;
  context.checkPrimitiveCount(countOf('face') + countOf('edge') + countOf('tristrips') || countOf('vertex'));
  const tables = await readTables(scanner, header, WANTED, context);

  const vertices = tables.get('vertex');
  if (!vertices?.count) throw new SightlineError('there are no vertices in it');
  const mesh = new PlyMesh(vertices, context);
  mesh.addFaces(tables.get('face'));
  mesh.addStrips(tables.get('tristrips'));
  // Beside faces, edges are only their outlines.
  if (mesh.model.count === 0) mesh.addEdges(tables.get('edge'));
  if (mesh.model.count === 0) mesh.addPoints();

  const surfaces = new Map<string, Surface>();
  if (mesh.model.uvs.length) {
    for (const [number, file] of header.textures.entries()) {
      surfaces.set(String(number), { material: createMaterial({ texture: await context.loadTexture(file) }) });
    }
  }
  // A textured scan's vertex colours are a coarse copy of its texture.
  if (surfaces.size > 0) mesh.model.colors.length = 0;
  return buildScene(mesh.model, context, surfaces);
}
