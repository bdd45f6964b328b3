// Things to click: each has a Pixi label that follows it, and Pixi-style pointer events.
import { vec3 } from 'gl-matrix';
import { getComponents, setMesh } from 'sightline';
import { addLabel, getEvents, type Viewport } from 'sightline/pixi';
import { Tag } from '../shared/tag.ts';

/** How near the hero must be to use something, in metres. */
const REACH = 7;

interface Usable {
  mesh: number;
  labelHeight: number;
  /** What using it does, in words. */
  deed: string;
  /** Why it cannot be used yet, if there is a reason. */
  lack?: () => string | undefined;
  use: () => void;
}

/** Lets one click use a mesh, once `user` is near. Returns the function that brings its label up to date. */
export function makeUsable(
  viewport: Viewport,
  user: number,
  { mesh, labelHeight, deed, lack, use }: Usable,
): () => void {
  const { world } = viewport;
  const { Transform } = getComponents(world);
  const distance = (): number => vec3.distance(Transform[mesh].position, Transform[user].position);
  const tag = new Tag('');
  const label = addLabel(viewport, tag, { entity: mesh, position: [0, labelHeight, 0] });

  const events = getEvents(viewport, mesh);
  events.cursor = 'pointer';
  events.on('pointerover', () => setMesh(world, mesh, { tint: '#ffe9a0' }));
  events.on('pointerout', () => setMesh(world, mesh, { tint: '#fff' }));
  events.on('click', () => {
    if (distance() >= REACH || lack?.()) return;
    events.off('click').cursor = undefined;
    label.detach();
    use();
  });

  return () => {
    tag.say(lack?.() ?? `${deed}\n${distance() < REACH ? 'Click or tap' : 'Come closer'}`);
    // It fades with distance, so that labels do not pile up.
    tag.alpha = Math.min(Math.max((2 * REACH - distance()) / 2, 0), 1);
  };
}
