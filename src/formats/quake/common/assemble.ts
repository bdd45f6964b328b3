import type { Level } from '../../../scene/level.ts';
import { createScene, type Scene, type SceneNode } from '../../../scene/scene.ts';
import type { VisibleSets } from '../../../scene/visible-sets.ts';
import type { View } from '../../../viewing/view.ts';
import type { LoadContext } from '../../context.ts';
import { memoize, remember } from '../../memo.ts';
import { Lightmaps } from './atlas.ts';
import { findCellsBeside, findTouchedCells, openSightFrom } from './cells.ts';
import type { Entity } from './entities.ts';
import type { Face, Look } from './face.ts';
import type { LevelNodes } from './nodes.ts';
import { createLevelMaterial, PartBuilder } from './part.ts';

/** Takes a level's faces one at a time and keeps only their numbers, since an object for each would fill the heap. */
export class LevelBuilder {
  readonly lightmaps = new Lightmaps();
  private readonly groups = new Map<SceneNode, Map<Look, PartBuilder>>();
  private readonly passableLooks = new Map<Look, Look>();
  /** The cells beside a grate or a pane that was compiled as a solid wall. */
  private readonly windowCells = new Set<number>();

  constructor(
    private readonly nodes: LevelNodes,
    private readonly visibleSets: VisibleSets | undefined,
    private readonly context: LoadContext,
  ) {}

  add(face: Face, entity: Entity): void {
    const { vertices, corners } = face;
    if (corners.length === 0) return;
    const look =
      face.isPassable && face.look.solid
        ? remember(this.passableLooks, face.look, () => ({ ...face.look, solid: false }))
        : face.look;
    const parts = remember(this.groups, this.nodes.holderOf(entity), () => new Map<Look, PartBuilder>());
    const part = remember(parts, look, () => new PartBuilder(look));
    part.addFace(face);
    const sets = this.visibleSets;
    if (!sets) return;
    const isSeeThrough = face.isStructural && look.solid && (look.material.alphaMode ?? 'opaque') !== 'opaque';
    // The files list the faces in each leaf, but not those of doors and lifts, and they list a whole curved patch or
    // model wherever any of it lies. Finding each triangle's cells from its shape serves for all, and culls more.
    for (let k = 0; k < corners.length; k += 3) {
      const triangle = [vertices[corners[k]], vertices[corners[k + 1]], vertices[corners[k + 2]]];
      const cells = findTouchedCells(sets, triangle);
      part.addTriangleCells(cells);
      if (!isSeeThrough) continue;
      const [front, back] = findCellsBeside(sets, triangle);
      if (front >= 0 && back < 0) for (const cell of cells) this.windowCells.add(cell);
    }
  }

  async finish(views: View[], level: Level): Promise<Scene> {
    const { visibleSets, context } = this;
    const atlas = this.lightmaps.pack();
    const materialOf = memoize((look: Look) => createLevelMaterial(look, atlas));
    const nodes = this.nodes.list;
    const builders = [...this.groups].flatMap(([node, parts]) => [...parts].map((part) => [node, ...part] as const));
    for (const [done, [node, look, builder]] of builders.entries()) {
      await context.progress(0.9 + (0.1 * done) / builders.length, 'Joining faces');
      node.parts.push(builder.finish(atlas, materialOf(look), node.position));
    }
    if (visibleSets) openSightFrom(visibleSets, [...this.windowCells]);
    if (views.length === 0) context.warn('the level has no spawn point');
    const sky = nodes.flatMap(({ parts }) => parts).find(({ material }) => material.shading === 'sky')
      ?.material.texture;
    return createScene({ nodes, views, sky, visibleSets, level });
  }
}
