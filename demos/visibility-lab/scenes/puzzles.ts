// Small scenes, each made to bring out the worst in one method.
import { createGeometry, createPlane, createScene, createSceneNode, type SceneNode, type Vec3 } from 'sightline';
import { box, CUBE, type Exhibit, lens, PAINTS, shape, showNodes, showObject, turn } from './exhibit.ts';

const STONE = '#8d939e';

function times<Item>(count: number, make: (k: number) => Item): Item[] {
  return Array.from({ length: count }, (_, k) => make(k));
}

/** Each bar is tilted, so that one end lies over the next bar and the other lies under the last. */
export function createCycle(): Exhibit {
  const bars = times(3, (k) => {
    const angle = (2 * Math.PI * k) / 3;
    return box(PAINTS[k], [0.8 * Math.sin(angle), -0.8 * Math.cos(angle), 0], [4.6, 0.55, 0.16], turn(0, 7, 120 * k));
  });
  return showNodes(bars, [0.3, 0.7, 6.8], [0, 0.25, 0]);
}

export function createPiercing(): Exhibit {
  const triangles = [
    [-2.3, -1.3, 0.9, 2.1, -0.9, -0.9, -0.6, 1.7, 0],
    [-1.9, -0.3, -1, 1.2, -1.6, 1.1, 2.1, 1.3, 0.8],
  ].map((positions, k) => shape(createGeometry({ positions }), { color: PAINTS[2 * k], cull: 'none' }));
  return showNodes(triangles, [0, 0.4, 6.2]);
}

export function createGlass(): Exhibit {
  const cases = [2.2, 1.6, 1].map((size, k) =>
    shape(CUBE, { color: `${PAINTS[2 - k]}88`, cull: 'none' }, { scale: [size + 2.8, size, size] }),
  );
  return showNodes([...cases, box(STONE, [0, -1.4, 0], [5.6, 0.3, 2.8])], [4.2, 2.2, 6], [0.3, -0.5, 0]);
}

/**
 * The first poster lies in the wall's own plane. It is listed before the wall, since of two such faces the first shows.
 */
export function createFighting(): Exhibit {
  const upright = turn(90, 0, 0);
  const [flush, ...raised] = [0, 0.02, 0.04, 0.06].map((gap, k) =>
    shape(
      createPlane({ width: 1.3, depth: 2 }),
      { color: PAINTS[k] },
      { position: [1.6 * k - 2.4, 0, gap], rotation: upright },
    ),
  );
  return showNodes(
    [flush, box(STONE, [0, 0, -0.125], [7, 3, 0.25]), ...raised],
    [2.6, 0.9, 6.6],
    [0.3, 0, 0],
    lens(0.004),
  );
}

/** The plane of any face of a small tilted cube runs on through a great many planks. */
export function createPlanks(): Exhibit {
  const planks = times(7, (k) => box(STONE, [0, 0, 0.7 * k - 2.1], [7, 0.25, 0.5]));
  const cubes = times(3, (k) =>
    box(PAINTS[k], [2.2 * k - 2.2, 0.8, 0], [0.6, 0.6, 0.6], turn(8 + 9 * k, 20 * k - 15, 12)),
  );
  return showNodes([...planks, ...cubes], [1.5, 5.4, 6.4], [0, -0.4, 0]);
}

/** Rings of blocks, each turning at its own pace. */
export function createSwarm(): Exhibit {
  const [rings, blocks, duration] = [14, 28, 60];
  const hubs = times(rings, () => createSceneNode());
  const nodes = hubs.flatMap((_, ring): SceneNode[] =>
    times(blocks, (k) => {
      const angle = (2 * Math.PI * k) / blocks;
      const radius = 1.4 + 0.16 * ring;
      const position: Vec3 = [radius * Math.cos(angle), 1.3 * Math.sin(2 * angle + ring), radius * Math.sin(angle)];
      return {
        ...box(PAINTS[ring % PAINTS.length], position, [0.4, 0.4, 0.4], turn(37 * k, 53 * ring, 0)),
        parent: ring,
      };
    }),
  );
  const channels = hubs.map((_, node) => {
    const quarters = 4 * (1 + (node % 3));
    return {
      node,
      property: 'rotation' as const,
      interpolation: 'linear' as const,
      times: Float32Array.from(times(quarters + 1, (k) => (duration * k) / quarters)),
      values: Float32Array.from(times(quarters + 1, (k) => turn(0, node % 2 ? 90 * k : -90 * k, 0)).flat()),
    };
  });
  const scene = createScene({ nodes: [...hubs, ...nodes], animations: [{ name: 'swirl', duration, channels }] });
  return showObject(scene, [0, 3.6, 8], [0, -0.3, 0]);
}
