// One round: the sparks, the things to click, and the rules.
import { addComponent, query, removeComponent } from 'bitecs';
import {
  addLight,
  addMesh,
  addScene,
  addTransform,
  createMaterial,
  getClock,
  getComponents,
  type Placement,
  removeWithDescendants,
  setTransform,
  type Vec3,
} from 'sightline';
import {
  addFollowControls,
  addTrigger,
  addWalkControls,
  createPath,
  followPath,
  playAnimation,
} from 'sightline/gameplay';
import { addBillboard, type Viewport } from 'sightline/pixi';
import type { Sprites } from './art.ts';
import { animateHero, type Hero } from './hero.ts';
import { TOWER } from './islands.ts';
import { BEACON, CRYSTAL, createDrawbridge, createSweeper } from './models.ts';
import { makeUsable } from './usable.ts';

export const SPARKS: Vec3[] = [
  [2.5, 0.9, 0],
  [-4, 2.7, -3.3],
  [15.5, 2.2, -8],
  [3.5, 0.9, -21],
  [-15, 1.8, -18.6],
];

/** The game's own bitECS component, beside Sightline's. */
const Spark = { restingHeight: [] as number[] };

export class Round {
  found = 0;
  seconds = 0;
  isWon = false;
  /** Everything that the round adds is below this entity, so one call clears it away. */
  readonly root: number;
  readonly #viewport: Viewport;
  readonly #hero: Hero;
  readonly #sprites: Sprites;
  readonly #prompts: (() => void)[];

  constructor(viewport: Viewport, hero: Hero, sprites: Sprites) {
    const { world, camera } = viewport;
    const parent = addTransform(world, { moving: true });
    [this.root, this.#viewport, this.#hero, this.#sprites] = [parent, viewport, hero, sprites];
    setTransform(world, hero.walker, { position: [0, 0, 4], rotation: [0, 0, 0, 1] });
    addWalkControls(world, hero.walker, { speed: 5, boost: 1, height: 1.4, stepHeight: 0.35, jumpSpeed: 7.5 });
    addFollowControls(world, camera, { target: hero.walker, offset: [0, 2.1, 0], distance: 6.7 });

    for (const position of SPARKS) {
      const spark = this.#addSpark(position, 0.75);
      addComponent(world, spark, Spark);
      addTrigger(world, spark, { radius: 0.6 });
      Spark.restingHeight[spark] = position[1];
    }
    playAnimation(world, addScene(world, createSweeper(), { parent, position: TOWER }), 'sweep');

    const bridge = addScene(world, createDrawbridge(), { parent, position: [0, 0.05, -12.7] });
    const material = createMaterial({ emissive: '#182838' });
    const crystal = addMesh(world, { name: 'crystal', geometry: CRYSTAL, material, parent, position: [2.1, 0, -5] });
    const beacon = addMesh(world, { name: 'beacon', geometry: BEACON, parent, position: TOWER });
    const raise = (): void => void playAnimation(world, bridge, 'raise', { loop: false });
    const lack = (): string | undefined =>
      this.found < SPARKS.length ? `Beacon: ${this.found} of ${SPARKS.length} sparks` : undefined;
    this.#prompts = [
      { mesh: crystal, labelHeight: 2.7, deed: 'Raise the bridge', use: raise },
      { mesh: beacon, labelHeight: 3.2, deed: 'Light the beacon', lack, use: () => this.#win() },
    ].map((usable) => makeUsable(viewport, hero.walker, usable));
  }

  /** The game's system. It runs after the hero has walked, and before anything is drawn. */
  update(): void {
    const { world } = this.#viewport;
    const { Transform, Trigger } = getComponents(world);
    if (this.isWon) return;
    this.seconds += getClock(world).delta;
    animateHero(world, this.#hero);
    for (const spark of [...query(world, [Spark])]) {
      const { position } = Transform[spark];
      position[1] = Spark.restingHeight[spark] + 0.12 * Math.sin(3 * this.seconds + position[0]);
      if (Trigger[spark].entered.length === 0) continue;
      removeWithDescendants(world, spark);
      this.found++;
    }
    for (const prompt of this.#prompts) prompt();
  }

  #addSpark(position: Vec3, height: number): number {
    const { world } = this.#viewport;
    const { spark, glow } = this.#sprites;
    const parent = addBillboard(world, { texture: spark, parent: this.root, position, height, castsShadow: false });
    addBillboard(world, { texture: glow, parent, height: 2.3 * height, material: { alphaMode: 'add' } });
    return parent;
  }

  #win(): void {
    const { world, camera } = this.#viewport;
    const [x, y, z] = TOWER;
    this.isWon = true;
    addLight(world, {
      kind: 'point',
      color: '#ffb040',
      intensity: 1.2,
      range: 22,
      parent: this.#addSpark([x, y + 5.4, z], 2.4),
    });
    removeComponent(world, this.#hero.walker, getComponents(world).WalkControls);
    playAnimation(world, this.#hero.model, 'cheer', { fade: 0.2 });
    const keyframes = [0, 1, 2, 3, 4, 5].map((k) => {
      const angle = 0.5 + (k * Math.PI) / 3;
      return {
        eye: [x + 17 * Math.sin(angle), 7, z + 17 * Math.cos(angle)],
        target: [x, 0.5, z],
        up: [0, 1, 0],
      } as Placement;
    });
    followPath(world, camera, createPath(keyframes, { loop: true }), { speed: 4 });
  }
}
