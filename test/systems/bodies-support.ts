import * as sightline from 'sightline';
import { addCollider, addWalkControls } from 'sightline/gameplay';

const cube = sightline.createBox();

/** A floor 40 m square with its top at y = 0. */
export async function createField() {
  const world = await sightline.createRenderWorld();
  const components = sightline.getComponents(world);
  const block = (position, scale, more) => sightline.addMesh(world, { geometry: cube, position, scale, ...more });
  const floor = block([0, -0.5, 0], [40, 1, 40]);
  const point = (position, more) => sightline.addTransform(world, { position, ...more });
  /** It has a collider unless that is `false`. */
  const walker = (position, options = {}, collider = {}) => {
    const entity = point(position);
    addWalkControls(world, entity, options);
    if (collider) addCollider(world, entity, collider);
    return entity;
  };
  const place = (entity) => components.Transform[entity].position;
  /** For a walker that has not turned. */
  const headFor = (entity, x, z) => {
    const [dx, dz] = [x - place(entity)[0], z - place(entity)[2]];
    const length = Math.max(Math.hypot(dx, dz), 0.01);
    components.Controls[entity].move = [dx / length, 0, -dz / length];
  };
  return { world, block, floor, point, walker, place, headFor, ...components };
}
