// How each of our components is read into a save and written back, in the order that they need each other. `Transform`
// and `Model` are not here, since they make the entities that these go on.
import { getComponent, setComponent, type World } from 'bitecs';
import { type AnimationState, animations } from '../../../components/animation.ts';
import { addCamera, cameras } from '../../../components/camera.ts';
import { colliders } from '../../../components/collider.ts';
import { type ControlsData, controls, createControls, inputCounts } from '../../../components/controls.ts';
import { addDaylight, daylights } from '../../../components/daylight.ts';
import { type Component, copyFields } from '../../../components/define.ts';
import { EMITTER_FIELDS, emitters, setEmitter } from '../../../components/emitter.ts';
import { addFlyControls, flyControls } from '../../../components/fly-controls.ts';
import { followControls } from '../../../components/follow-controls.ts';
import { levelLights } from '../../../components/level-light.ts';
import { addLight, lights } from '../../../components/light.ts';
import { addMesh, meshes } from '../../../components/mesh.ts';
import { type MoverData, movers } from '../../../components/mover.ts';
import { orbitControls } from '../../../components/orbit-controls.ts';
import { type PathFollowerData, pathFollowers } from '../../../components/path-follower.ts';
import { transforms } from '../../../components/transform.ts';
import { triggers } from '../../../components/trigger.ts';
import { walkControls } from '../../../components/walk-controls.ts';
import { resumeTrack } from '../../../systems/trigger.ts';
import { addEmitter } from '../../effects/particles.ts';
import { playAnimation } from '../animation.ts';
import { addCollider, addTrigger } from '../colliders.ts';
import { addLevelLight, moveNode } from '../levels.ts';
import { addFollowControls, addOrbitControls, addWalkControls, followPath } from '../start.ts';

/** The entity here that stands for one in the save. If there is none, it is refused, unless there is a `fallback`. */
export type Find = (saved: number, fallback?: number) => number;

export interface Kind {
  component: Pick<Component<object>, 'name' | 'storeOf' | 'find'>;
  /** Plain data and assets. */
  read(world: World, entity: number): object;
  /** Adds the component, or changes the one that is there. */
  write(world: World, entity: number, saved: object, find: Find): void;
  /** It holds entities, so the same values may mean something else here. */
  holdsEntities?: boolean;
}

/** Saves the options that `getComponent` gives, which are checked as they come back, and some state beside them. */
function byOptions<Data extends object, Options extends object>(
  component: Component<Data>,
  add: (world: World, entity: number, options: Options) => unknown,
  stateFields: readonly (keyof Data & string)[] = [],
): Kind {
  return {
    component,
    read: (world, entity) => ({
      options: getComponent(world, entity, component.storeOf(world)),
      state: copyFields(component.get(world, entity), stateFields),
    }),
    write(world, entity, { options, state }: { options: Options; state: object }): void {
      if (component.find(world, entity)) setComponent(world, entity, component.storeOf(world), options);
      else add(world, entity, options);
      Object.assign(component.get(world, entity), copyFields(state, stateFields));
    },
  };
}

/** For the functions that take their entity as an option. */
function onEntity<Options extends { entity?: number }>(
  add: (world: World, options: Options) => number,
): (world: World, entity: number, options: Options) => number {
  return (world, entity, options) => add(world, { ...options, entity });
}

function cameraKind(): Kind {
  const plain = byOptions(cameras, onEntity(addCamera), ['targetDistance']);
  return {
    ...plain,
    read: (world, entity) => ({
      ...plain.read(world, entity),
      frontLayers: cameras.get(world, entity).frame.frontLayers,
    }),
    write(world, entity, saved: { options: object; frontLayers: number }, find): void {
      // A camera that is here already has the size of this page's viewport.
      const size = copyFields(cameras.find(world, entity) ?? saved.options, ['width', 'height']);
      plain.write(world, entity, { ...saved, options: { ...saved.options, ...size } }, find);
      cameras.get(world, entity).frame.frontLayers = saved.frontLayers;
    },
  };
}

function walkKind(): Kind {
  const plain = byOptions(walkControls, addWalkControls, ['verticalSpeed', 'isOnGround', 'lastPosition']);
  return {
    ...plain,
    read: (world, entity) => ({ ...plain.read(world, entity), feet: walkControls.get(world, entity).footing?.feet }),
    write(world, entity, saved: { feet?: [number, number, number] }, find): void {
      plain.write(world, entity, saved, find);
      Object.assign(walkControls.get(world, entity), { footing: saved.feet && { feet: saved.feet }, ride: undefined });
    },
  };
}

/** Keys that were down at a save must not be held after a load, and those that are down now must not be let go. */
function controlsKind(): Kind {
  const hasInput = (world: World, entity: number): boolean =>
    Boolean(inputCounts.get(controls.find(world, entity) as ControlsData));
  const plain = byOptions(controls, (world, entity, options) => {
    if (!hasInput(world, entity)) setComponent(world, entity, controls.storeOf(world), options);
  });
  return {
    ...plain,
    read: (world, entity) => ({
      ...plain.read(world, entity),
      ...(hasInput(world, entity) && { options: createControls() }),
    }),
  };
}

function followKind(): Kind {
  const plain = byOptions(followControls, addFollowControls, ['boom']);
  return {
    ...plain,
    holdsEntities: true,
    write(world, entity, saved: { options: { target: number } }, find): void {
      const { target } = saved.options;
      plain.write(world, entity, { ...saved, options: { ...saved.options, target: target && find(target) } }, find);
    },
  };
}

function triggerKind(): Kind {
  const plain = byOptions(triggers, addTrigger, ['inside']);
  return {
    ...plain,
    holdsEntities: true,
    write(world, entity, saved: { state: { inside: number[] } }, find): void {
      const inside = saved.state.inside.map((body) => find(body, 0)).filter((body) => transforms.find(world, body));
      plain.write(world, entity, { ...saved, state: { inside } }, find);
      Object.assign(triggers.get(world, entity), { entered: [], left: [] });
      for (const body of inside) resumeTrack(world, body);
    },
  };
}

function animationKind(): Kind {
  return {
    component: animations,
    read: (world, entity) => ({ ...animations.get(world, entity) }),
    write(world, entity, saved: AnimationState): void {
      const { clip, onDemand } = saved;
      if (animations.find(world, entity)) setComponent(world, entity, animations.storeOf(world), { clip, onDemand });
      else playAnimation(world, entity, clip, { onDemand });
      Object.assign(animations.get(world, entity), saved);
    },
  };
}

/** Its settings, and none of its particles. */
function emitterKind(): Kind {
  return {
    component: emitters,
    read: (world, entity) => copyFields(emitters.get(world, entity), EMITTER_FIELDS),
    write(world, entity, saved): void {
      if (emitters.find(world, entity)) setEmitter(world, entity, saved);
      else addEmitter(world, { ...saved, entity });
    },
  };
}

/** Meshes and lights come first, since a model is made of them. */
export function listKinds(): Kind[] {
  return [
    byOptions(meshes, onEntity(addMesh)),
    byOptions(lights, onEntity(addLight), ['cameWithScene', 'castsShadow']),
    byOptions(daylights, onEntity(addDaylight)),
    cameraKind(),
    byOptions(flyControls, addFlyControls),
    byOptions(orbitControls, addOrbitControls),
    byOptions(pathFollowers, (world, entity, { path, ...options }: PathFollowerData) =>
      followPath(world, entity, path, options),
    ),
    walkKind(),
    followKind(),
    controlsKind(),
    byOptions(colliders, addCollider),
    triggerKind(),
    animationKind(),
    byOptions(movers, (world, entity, options: MoverData) => {
      moveNode(world, entity, options.goal);
      setComponent(world, entity, movers.storeOf(world), options);
    }),
    emitterKind(),
    { component: levelLights, read: () => ({}), write: addLevelLight },
  ];
}
