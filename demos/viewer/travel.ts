// The ways of getting about: along a path, flying, walking and orbiting.
import {
  addFlyControls,
  buildTree,
  getComponents,
  getView,
  type Placement,
  pick,
  setCamera,
  type Vec3,
} from 'sightline';
import { addOrbitControls, addWalkControls, createPath, findStandingPlace, followPath } from 'sightline/gameplay';
import type { Input } from 'sightline/pixi';
import type { Notices } from '../shared/notices.ts';
import { goToView, type Stage } from './stage.ts';

export const MODES = ['tour', 'fly', 'walk', 'orbit'] as const;
export type Mode = (typeof MODES)[number];

const PERSON_HEIGHT = 1.75;
const EYE_SHARE = 0.92;
/** Anything smaller than this, in metres, is more likely an object to turn than a place to enter. */
const SMALLEST_PLACE = 5;
/** A framed view has a narrow lens, which is poor for moving about in. */
const TRAVELLING_FOV = 1.15;

export class Travel {
  mode: Mode = 'fly';
  /** Multiplies every speed. */
  pace = 1;
  /** In the file's units, for scenes that are not in metres. */
  bodyHeight = PERSON_HEIGHT;
  /** Fly as a spacecraft does, with roll. */
  isFree = false;
  onChange = (): void => {};
  #viewIndex = 0;
  #preparing = new AbortController();
  readonly #stage: Stage;
  readonly #input: Input;
  readonly #notices: Notices;

  constructor(stage: Stage, input: Input, notices: Notices) {
    this.#stage = stage;
    this.#input = input;
    this.#notices = notices;
  }

  /** Starts in a new scene. */
  arrive(): void {
    const { exhibit, radius } = this.#stage;
    const hasViews = exhibit.scene.views.length > 0;
    this.#viewIndex = 0;
    goToView(this.#stage, 0);
    if (exhibit.tour) this.play(exhibit.tour);
    else this.setMode(radius < SMALLEST_PLACE || !hasViews ? 'orbit' : 'fly');
  }

  /** Steps through the scene's own viewpoints, and then shows it whole. */
  nextView(): void {
    this.#viewIndex = (this.#viewIndex + 1) % (this.#stage.exhibit.scene.views.length + 1);
    goToView(this.#stage, this.#viewIndex);
    this.setMode(this.mode === 'orbit' ? 'orbit' : 'fly');
  }

  play(keyframes: Placement[]): void {
    const { world, camera } = this.#stage;
    followPath(world, camera, createPath(keyframes, { loop: true }), { speed: this.#tourSpeed });
    this.#enter('tour');
  }

  /** Ends a tour as soon as the user asks to move. */
  yieldToUser(): void {
    const { move, turnRate } = getComponents(this.#stage.world).Controls[this.#stage.camera];
    if (this.mode === 'tour' && [...move, ...turnRate].some(Boolean)) this.setMode('fly');
  }

  setMode(mode: Mode): void {
    const { world, camera, radius, exhibit } = this.#stage;
    if (mode === 'walk') this.#startWalking().catch(this.#notices.showError);
    else if (mode === 'tour') exhibit.tour && this.play(exhibit.tour);
    else if (mode === 'fly') {
      this.#widenLens();
      if (!this.isFree) setCamera(world, camera, { up: [0, 1, 0] });
      addFlyControls(world, camera, { speed: (this.pace * radius) / 7, boost: 4, free: this.isFree });
      this.#enter(mode);
    } else {
      addOrbitControls(world, camera, { target: this.#findPivot(), maxDistance: 15 * radius });
      this.#enter(mode);
    }
  }

  /** Takes up a change to the pace or the body. */
  refresh(): void {
    if (this.mode === 'tour') getComponents(this.#stage.world).PathFollower[this.#stage.camera].speed = this.#tourSpeed;
    else if (this.mode !== 'orbit') this.setMode(this.mode);
  }

  get #tourSpeed(): number {
    return (this.pace * this.#stage.radius) / 16;
  }

  #enter(mode: Mode): void {
    this.#preparing.abort();
    this.mode = mode;
    this.#input.pointer = mode === 'orbit' ? 'orbit' : 'lock';
    this.onChange();
  }

  /** Whatever is in the middle of the picture. A view that has just been set has its own target. */
  #findPivot(): Vec3 | undefined {
    const { world, camera } = this.#stage;
    const { width, height, worldFromView } = getComponents(world).Camera[camera];
    const isDrawn = getView(world, camera).eye.every((value, axis) => value === worldFromView[12 + axis]);
    return isDrawn && this.mode !== 'orbit' ? pick(world, camera, width / 2, height / 2)?.point : undefined;
  }

  #widenLens(): void {
    const { world, camera, radius } = this.#stage;
    const { projection } = getView(world, camera);
    if (projection.kind === 'perspective') setCamera(world, camera, { fov: Math.max(projection.fov, TRAVELLING_FOV) });
    else
      setCamera(world, camera, {
        projection: { kind: 'perspective', fov: TRAVELLING_FOV, near: radius / 2000, far: Infinity },
      });
  }

  async #startWalking(): Promise<void> {
    const { world, camera } = this.#stage;
    if (!(await this.#prepareTree())) return;
    const scale = this.bodyHeight / PERSON_HEIGHT;
    const body = { height: this.bodyHeight, radius: 0.3 * scale };
    const { eye, target } = getView(world, camera);
    const feet = findStandingPlace(world, { ...body, near: eye }) ?? findStandingPlace(world, body);
    if (!feet) throw new Error('There is nowhere to stand. If the scene is not in metres, change the body height.');

    const eyeHeight = EYE_SHARE * body.height;
    const standing: Vec3 = [feet[0], feet[1] + eyeHeight, feet[2]];
    const heading = Math.atan2(target[0] - eye[0], target[2] - eye[2]);
    const ahead: Vec3 = [standing[0] + scale * Math.sin(heading), standing[1], standing[2] + scale * Math.cos(heading)];
    setCamera(world, camera, { eye: standing, target: ahead });
    this.#widenLens();
    const gait = { speed: 4 * scale * this.pace, stepHeight: 0.5 * scale, gravity: 20 * scale, jumpSpeed: 6.5 * scale };
    addWalkControls(world, camera, { ...body, ...gait, eyeHeight });
    this.#enter('walk');
  }

  /** Traces are slow until there is a tree. Resolves to false if the wait was called off. */
  async #prepareTree(): Promise<boolean> {
    this.#preparing.abort();
    const preparing = new AbortController();
    this.#preparing = preparing;
    const { signal } = preparing;
    const onProgress = (fraction: number): void =>
      this.#notices.showProgress('Building the BSP tree to walk on', fraction, () => preparing.abort());
    try {
      await buildTree(this.#stage.world, { signal, onProgress });
    } catch (error) {
      if (!signal.aborted) throw error;
    }
    this.#notices.endProgress();
    return !signal.aborted;
  }
}
