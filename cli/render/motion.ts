// How a camera moves through an animation: the view for each frame.
import { vec3 } from 'gl-matrix';
import { type Bounds, createPath, fitView, samplePath, type Vec3, type View, type ViewPreset } from 'sightline';

/** From the first view to the last at even speed, with the first one's projection. */
export function flyThrough(views: View[], frameCount: number): View[] {
  const path = createPath(views);
  return Array.from({ length: frameCount }, (_, frame) => ({
    ...samplePath(path, (path.length * frame) / Math.max(frameCount - 1, 1)),
    projection: views[0].projection,
  }));
}

/** One whole turn about the upright axis through the middle of the bounds, all of which stay in the picture. */
export function turntable({ min, max }: Bounds, preset: ViewPreset, aspect: number, frameCount: number): View[] {
  const [x, z] = [(min[0] + max[0]) / 2, (min[2] + max[2]) / 2];
  const radius = Math.hypot(max[0] - x, max[2] - z);
  const swept: Bounds = { min: [x - radius, min[1], z - radius], max: [x + radius, max[1], z + radius] };
  const { eye, target, up, projection } = fitView(swept, preset, { aspect, margin: 0.02 });
  return Array.from({ length: frameCount }, (_, frame) => {
    const turn = (point: Vec3, about: Vec3): Vec3 =>
      vec3.rotateY([0, 0, 0], point, about, (2 * Math.PI * frame) / frameCount) as Vec3;
    return { eye: turn(eye, [x, 0, z]), target: turn(target, [x, 0, z]), up: turn(up, [0, 0, 0]), projection };
  });
}
