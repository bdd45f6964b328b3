// Reads: each Camera's projection and size, and its Transform's worldFromObject.
// Writes: the Camera's worldFromView, viewFromWorld, clipFromView and clipFromWorld.
import type { World } from 'bitecs';
import { mat4, vec3 } from 'gl-matrix';
import { checkCamera, forEachCamera } from '../components/camera.ts';
import { transforms } from '../components/transform.ts';
import { SightlineError } from '../src/errors.ts';
import type { Vec3 } from '../src/vectors.ts';
import { projectionMatrix } from '../src/viewing/projection.ts';

const u: Vec3 = [0, 0, 0];
const v: Vec3 = [0, 0, 0];
const n: Vec3 = [0, 0, 0];
const eye: Vec3 = [0, 0, 0];

/** Works out how each camera maps the world to clip space. */
export function viewMatrixSystem(world: World): void {
  forEachCamera(world, (camera) => {
    const { entity, worldFromView, viewFromWorld, clipFromView, clipFromWorld } = camera;
    const m = transforms.get(world, entity).worldFromObject;
    checkCamera(camera);

    // The camera's axes, squared up and of unit length, so that a parent's scale does not stretch the view.
    vec3.normalize(n, vec3.set(n, m[8], m[9], m[10]));
    vec3.normalize(u, vec3.cross(u, vec3.set(v, m[4], m[5], m[6]), n));
    vec3.cross(v, n, u);
    mat4.getTranslation(eye, m);
    if (!(vec3.length(v) > 0.5))
      throw new SightlineError(`camera ${entity} has no direction: it or a parent has a scale of zero`);

    // A rotation's inverse is its transpose, so the view matrix has the axes as its rows.
    mat4.set(worldFromView, ...u, 0, ...v, 0, ...n, 0, ...eye, 1);
    mat4.set(
      viewFromWorld,
      u[0],
      v[0],
      n[0],
      0,
      u[1],
      v[1],
      n[1],
      0,
      u[2],
      v[2],
      n[2],
      0,
      -vec3.dot(u, eye),
      -vec3.dot(v, eye),
      -vec3.dot(n, eye),
      1,
    );
    projectionMatrix(clipFromView, camera.projection, camera.width / camera.height);
    mat4.multiply(clipFromWorld, clipFromView, viewFromWorld);
  });
}
