import type { World } from 'bitecs';
import { addMachines, machines } from '../../components/machines.ts';
import { models } from '../../components/model.ts';
import { findWorldFromObject, transforms } from '../../components/transform.ts';
import { visitors } from '../../components/visitor.ts';
import { BODY_RADIUS, DUCKED_HEIGHT, EYE_HEIGHT } from '../../src/building/body.ts';
import { checkSurvey, locate, type Survey, surveyScene, type Whereabouts } from '../../src/building/survey/survey.ts';
import { Trip } from '../../src/building/visit/trip.ts';
import { EVERY_LAYER } from '../../src/collision/solids.ts';
import { createWalker } from '../../src/collision/walker.ts';
import { checkOptions, checkPositive, checkVector, SightlineError } from '../../src/errors.ts';
import { identityMatrix, isSameMatrix, type Vec3 } from '../../src/vectors.ts';
import { findFeet, findSolidsAround, settleIn, visitSystem } from '../../systems/visit.ts';
import { joinOnce } from '../core/join-once.ts';

/** What `addVisitor` takes. */
export interface VisitorOptions {
  /** The survey of the model's scene, if you have it. Otherwise one is made. */
  survey?: Survey;
  /** Metres a second: 1.8 in a building and 5 in a game's level, unless given. `boost` doubles it. */
  speed?: number;
}

/** How a visit stands. */
export interface Visit extends Whereabouts {
  feet: Vec3;
  /** The visitor, a door or a lift is moving or about to, so frames are still needed. */
  isMoving: boolean;
  /** The visitor is blocked, and `goThrough` would get it past. */
  hasWayThrough: boolean;
}

const GAITS = { building: { speed: 1.8, jumpSpeed: 4.5 }, level: { speed: 5, jumpSpeed: 8.4 } };

/**
 * Lets a camera's `Controls` walk it through a model, whose doors open for it and whose lifts and teleporters take it.
 * `model` is what `addScene` returned. It starts from where the camera is, so give that the survey's `start`.
 */
export function addVisitor(world: World, camera: number, model: number, options: VisitorOptions = {}): void {
  checkOptions('addVisitor', options, ['survey', 'speed']);
  const state = models.get(world, model);
  if (transforms.get(world, camera).parent !== 0) throw new SightlineError('a visitor must have no parent');
  if (!isSameMatrix(findWorldFromObject(world, model), identityMatrix()))
    throw new SightlineError('a model that is visited must not be moved, turned or scaled');
  const { survey = surveyScene(state.scene) } = options;
  checkSurvey(survey);
  if (survey.scene.nodes !== state.scene.nodes) throw new SightlineError("the survey is not of this model's scene");
  const gait = GAITS[survey.isLevel ? 'level' : 'building'];
  const { speed = gait.speed } = options;
  checkPositive('speed', speed);

  const body = { radius: BODY_RADIUS, height: DUCKED_HEIGHT, stepHeight: survey.floors.stepHeight };
  visitors.add(world, camera, {
    ...createWalker([0, 0, 0], { ...body, jumpSpeed: gait.jumpSpeed, gravity: survey.scene.level?.gravity }),
    ...{ speed, boost: 2, eyeHeight: EYE_HEIGHT, footing: undefined, ride: undefined, lastPosition: undefined },
    mask: EVERY_LAYER,
    ...{ takesRoundNosings: true, model: state, survey, blockedSeconds: 0, touching: [], hasMoved: false },
    ...{ trip: undefined, wayThrough: undefined, passingTo: undefined, flight: undefined },
  });
  addMachines(world, state, survey.mechanisms);
  joinOnce(world, 'visit', visitSystem);
}

/** Where a visitor is, and what a page should do about it. */
export function getVisit(world: World, camera: number): Visit {
  const visitor = visitors.get(world, camera);
  const feet = findFeet(visitor, transforms.get(world, camera));
  const isBusy = machines.find(world, visitor.model.root.entity)?.some((machine) => machine.isBusy);
  return {
    ...locate(visitor.survey, feet),
    feet,
    isMoving: Boolean(visitor.hasMoved || visitor.trip || visitor.passingTo || isBusy),
    hasWayThrough: Boolean(visitor.wayThrough),
  };
}

/** Sets a visitor walking to a point, such as one from `pick`, or as near as it can get. Any move of its own ends that. */
export function goTo(world: World, camera: number, point: Vec3): void {
  const visitor = visitors.get(world, camera);
  checkVector('point', point, 3);
  const transform = transforms.get(world, camera);
  settleIn(visitor, transform, findSolidsAround(world, camera).traceBody);
  visitor.trip = new Trip(visitor.survey, visitor.passingTo ?? visitor.feet, transform.position, [...point]);
}

/** Takes a visitor through what blocks it, if `hasWayThrough`. It says whether there was a way. */
export function goThrough(world: World, camera: number): boolean {
  const visitor = visitors.get(world, camera);
  if (!visitor.wayThrough) return false;
  visitor.passingTo = visitor.wayThrough.to;
  visitor.trip = visitor.wayThrough = undefined;
  return true;
}
