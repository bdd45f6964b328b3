// Which entity here is which in a save. One that is matched keeps its id, its viewport and its place in the BSP tree.
import type { SavedEntity } from './read-world.ts';

/** A model's members are not matched here, but by their roles, once its root has been. */
function listLoners(entities: SavedEntity[]): SavedEntity[] {
  const members = new Set(entities.flatMap(({ model }) => Object.values(model?.members ?? {})));
  return entities.filter(({ id }) => !members.has(id));
}

function canBecome(here: SavedEntity, saved: SavedEntity): boolean {
  return here.isPrefab === saved.isPrefab && here.model?.scene === saved.model?.scene;
}

function looksLike(here: SavedEntity, saved: SavedEntity): boolean {
  return canBecome(here, saved) && here.pose?.name === saved.pose?.name && !here.values.Camera === !saved.values.Camera;
}

/** Gives the id here for each id in the save that has one. */
export function matchEntities(present: SavedEntity[], saved: SavedEntity[]): Map<number, number> {
  const free = new Set(listLoners(present));
  const wanted = listLoners(saved);
  const ids = new Map<number, number>();
  const matchBy = (choose: (saved: SavedEntity) => SavedEntity | undefined, fits = looksLike): void => {
    for (const each of wanted) {
      const here = ids.has(each.id) ? undefined : choose(each);
      if (here && fits(here, each) && free.delete(here)) ids.set(each.id, here.id);
    }
  };

  const byStamp = new Map(present.map((each) => [each.stamp, each]));
  matchBy(({ stamp }) => byStamp.get(stamp), canBecome);
  if (ids.size > 0) return ids;

  // The save is from another world, such as the page's last visit, which the same code will have set up in much the same way.
  const byId = new Map(present.map((each) => [each.id, each]));
  matchBy(({ id }) => byId.get(id));
  matchBy((each) => {
    const isDistinct = each.values.Camera || each.model || each.pose?.name;
    return isDistinct ? [...free].find((here) => looksLike(here, each)) : undefined;
  });
  return ids;
}
