import { getAllEntities } from 'bitecs';
import { addMesh, addScene, createBox, createRenderWorld, destroyRenderer, getComponents } from 'sightline';
import { loadWorld, saveWorld } from 'sightline/gameplay';
import { printTable, type Settings, time } from '../timing.ts';
import type { Workload } from '../workloads.ts';

const MOVERS = 100;
const ROUNDS = 20;

/** A save's size, and what it takes to save and to mirror 100 moving meshes, with a scene and without. */
export async function measureSaving([{ name, scene, original }]: Workload[], _: Settings): Promise<void> {
  const assets = { level: original ?? scene, box: createBox() };
  const rows = [];
  for (const hasLevel of [false, true]) {
    const [world, mirror] = [await createRenderWorld(), await createRenderWorld()];
    if (hasLevel) addScene(world, assets.level);
    const movers = Array.from({ length: MOVERS }, () => addMesh(world, { geometry: assets.box, moving: true }));
    let bytes = saveWorld(world, { assets });
    const first = time(() => loadWorld(mirror, bytes, { assets }));
    const rounds = Array.from({ length: ROUNDS }, (_, round) => {
      for (const entity of movers) getComponents(world).Transform[entity].position[0] = Math.sin(entity + round);
      const save = time(() => {
        bytes = saveWorld(world, { assets });
      });
      return { save, load: time(() => loadWorld(mirror, bytes, { assets })) };
    });
    rows.push({
      World: hasLevel ? `${name} and ${MOVERS} meshes` : `${MOVERS} meshes`,
      Entities: getAllEntities(world).length,
      Bytes: bytes.length,
      'Save, ms': Math.min(...rounds.map(({ save }) => save)),
      'First load, ms': first,
      'Later load, ms': Math.min(...rounds.map(({ load }) => load)),
    });
    for (const each of [world, mirror]) destroyRenderer(each);
  }
  printTable(rows);
}
