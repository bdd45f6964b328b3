// Colours each pixel by the piece that drew it. The id buffer names only the triangle, so its pieces are tried in turn.
import type { World } from 'bitecs';
import { getTree, type Tree, type Vec3 } from 'sightline';
import { readPiece } from 'sightline/inspect';
import { usesTree } from '../state.ts';
import { type Key, mix, rgbOf, type Shot } from './shot.ts';
import { depthInside, type SeenPolygon, seePolygon } from './sight.ts';

const WHOLE = '#7c8492';
const CUT = ['#ff6b6b', '#ffd43b', '#51cf66', '#4dabf7', '#da77f2', '#ff922b', '#3bc9db', '#f783ac', '#a9e34b'];
const OUTLINE = rgbOf('#14171c');
const MOST_TRIANGLES = 2 ** 26;

/** The pieces of each triangle that has been cut. */
type Cuts = Map<number, Vec3[][]>;

const cutsOfTree = new WeakMap<Tree, Cuts>();

function keyOf(entity: number, triangle: number): number {
  return entity * MOST_TRIANGLES + triangle;
}

function findCuts(world: World, tree: Tree): Cuts {
  const known = cutsOfTree.get(tree);
  if (known) return known;
  const cuts: Cuts = new Map();
  for (let piece = 0; piece < tree.pieceCount; piece++) {
    const { entity, triangle, isCut, corners } = readPiece(world, piece);
    const key = keyOf(entity, triangle);
    if (isCut) cuts.set(key, [...(cuts.get(key) ?? []), corners]);
  }
  cutsOfTree.set(tree, cuts);
  return cuts;
}

function findPieceAt(pieces: SeenPolygon[], x: number, y: number): number {
  let [best, deepest] = [0, -Infinity];
  for (let k = 0; k < pieces.length && deepest < 0; k++) {
    const inside = depthInside(pieces[k], x, y);
    if (inside > deepest) [best, deepest] = [k, inside];
  }
  return best;
}

function paintShot({ world, camera, image, buffers }: Shot): void {
  const { width, entities, triangles } = buffers;
  const tree = usesTree(camera.visibility) ? getTree(world) : undefined;
  const cuts = tree && findCuts(world, tree);
  const seen = new Map<number, SeenPolygon[] | undefined>();
  const [whole, ...colors] = [WHOLE, ...CUT].map(rgbOf);
  const places = new Uint16Array(entities.length);
  const differs = (a: number, b: number): boolean =>
    b >= 0 && (entities[a] !== entities[b] || triangles[a] !== triangles[b] || places[a] !== places[b]);

  let pieces: SeenPolygon[] | undefined;
  for (let pixel = 0; pixel < entities.length; pixel++) {
    const x = pixel % width;
    if (x === 0 || entities[pixel] !== entities[pixel - 1] || triangles[pixel] !== triangles[pixel - 1]) {
      const key = keyOf(entities[pixel], triangles[pixel]);
      if (!seen.has(key))
        seen.set(
          key,
          cuts?.get(key)?.map((corners) => seePolygon(camera, corners)),
        );
      pieces = seen.get(key);
    }
    if (pieces) places[pixel] = findPieceAt(pieces, x, (pixel - x) / width);
    const color = pieces ? colors[(places[pixel] + 4 * triangles[pixel] + entities[pixel]) % colors.length] : whole;
    if (entities[pixel] !== 0) mix(image, pixel, color, 0.72);
    if ((x > 0 && differs(pixel, pixel - 1)) || differs(pixel, pixel - width)) mix(image, pixel, OUTLINE, 0.7);
  }
}

export function paintPieces(shots: Shot[]): Key {
  shots.forEach(paintShot);
  return [
    [WHOLE, 'whole triangle'],
    [`linear-gradient(90deg, ${CUT.slice(0, 4)})`, 'piece'],
  ];
}
