import { vec3 } from 'gl-matrix';
import { SightlineError } from '../../errors.ts';
import { checkPlacement } from '../../viewing/placement.ts';
import { checkProjection } from '../../viewing/projection.ts';
import type { View } from '../../viewing/view.ts';

/** Writes a views file that `parseViews` reads back: a JSON list, with one view to a line and angles in degrees. */
export function formatViews(views: readonly View[]): string {
  if (!views?.length) throw new SightlineError('a views file needs at least one view');
  const lines = views.map((view) => {
    checkPlacement(view);
    checkProjection(view.projection);
    const { eye, target, up, projection } = view;
    // JSON writes an infinite far plane as null, and leaves out what is undefined.
    const range = projection.kind === 'matrix' ? {} : { near: projection.near, far: projection.far };
    return JSON.stringify({ eye: [...eye], target: [...target], up: [...up], ...projectionFields(view), ...range });
  });
  return `[\n${lines.join(',\n')}\n]\n`;
}

function projectionFields({ eye, target, projection }: View): object {
  const { kind } = projection;
  switch (kind) {
    case 'perspective': {
      const { fovAxis, shift } = projection;
      const fov = toDegrees(projection.fov);
      return shift || (fovAxis && fovAxis !== 'vertical')
        ? { projection: { kind, fov, fovAxis, shift } }
        : { fovY: fov };
    }
    case 'orthographic':
      return { projection: { kind, height: projection.height } };
    case 'oblique': {
      const { height, theta, phi } = projection;
      const throughTarget = Math.abs(projection.distance / vec3.distance(eye, target) - 1) < 1e-14;
      const distance = throughTarget ? undefined : projection.distance;
      return { projection: { kind, height, theta: toDegrees(theta), phi: toDegrees(phi), distance } };
    }
    case 'matrix':
      return { projection: { kind, clipFromView: Array.from(projection.clipFromView) } };
    default: {
      const { left, right, bottom, top } = projection;
      return { projection: { kind, left, right, bottom, top } };
    }
  }
}

/** Rounded in the last place, so that 60° is not written as 59.99999999999999. */
function toDegrees(radians: number): number {
  return Number(((radians * 180) / Math.PI).toPrecision(15));
}
