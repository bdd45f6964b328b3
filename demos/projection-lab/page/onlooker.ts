// The panel that shows another camera from outside.
import { vec3 } from 'gl-matrix';
import { type CameraData, frustumCorners, type Vec3 } from 'sightline';
import type { Lab } from '../experiment.ts';
import type { Name } from '../parameters.ts';
import { lookOn } from '../stage/orbit.ts';
import { DEEPEST, eyeOf } from '../stage/outside.ts';
import { COLOR, LAYER } from '../stage/theme.ts';
import { createPanel, dragToOrbit, type Panel } from './panel.ts';
import { drawDot, toPixel } from './pen.ts';

export const ONLOOKER_CONTROLS: Record<string, Name[]> = {
  'Outside view': ['outsideAzimuth', 'outsideElevation', 'outsideZoom'],
};

export interface Onlooker extends Panel {
  /** Shows a sphere of the world, with the frustum. `turn` is added to the azimuth, in degrees. */
  frame(center: Vec3, radius: number, layers: number, turn?: number): void;
  markEye(eye: Vec3, label?: string): void;
}

export function createOnlooker(lab: Lab, hint: string): Onlooker {
  const panel = createPanel(lab.world, 'From outside', hint);
  dragToOrbit(lab, panel, ['outsideAzimuth', 'outsideElevation']);
  return {
    ...panel,
    frame(center, radius, layers, turn = 0) {
      const { outsideAzimuth, outsideElevation, outsideZoom } = lab.state;
      const view = lookOn(center, radius / outsideZoom, outsideAzimuth + turn, outsideElevation);
      panel.draw({ ...view, layers: layers | LAYER.frustum, background: COLOR.paper });
    },
    markEye(eye, label = 'camera') {
      const { viewFromWorld } = panel.camera;
      const isAhead = vec3.transformMat4([0, 0, 0], eye, viewFromWorld)[2] < 0;
      if (isAhead) drawDot(panel, toPixel(panel, eye), COLOR.frustum, label);
    },
  };
}

/** A sphere that holds a camera, its subject and, unless it is very large, its view volume. */
export function sphereRound(subject: Vec3, camera: CameraData): { center: Vec3; radius: number } {
  const center = vec3.lerp([0, 0, 0], subject, eyeOf(camera), 0.15) as Vec3;
  // A camera usually looks down, so most of its volume lies below the subject.
  center[1] -= 1.5;
  const points = [...frustumCorners(camera.clipFromWorld, DEEPEST), eyeOf(camera)];
  const reach = Math.max(...points.map((point) => vec3.distance(point, center)));
  return { center, radius: Math.min(Math.max(0.85 * reach, 9), 18) };
}
