import type { Texture } from '../../scene/texture.ts';
import { paintPanorama, type SkyPainter } from '../quake/common/panorama.ts';
import { samplePicture } from '../quake/common/pictures.ts';
import { applyBlend } from './blend.ts';
import { type Layer, passesAlphaTest } from './flatten.ts';

/** The clouds are a shell round a small planet, on top of which the viewer stands. */
const PLANET_RADIUS = 4096;

/** Layers of cloud over a sky box, or over black. */
export function paintSky(box: SkyPainter | undefined, clouds: Layer[], cloudHeight: number): Texture {
  const shell = PLANET_RADIUS + Math.abs(cloudHeight);
  const cloud = new Float64Array(4);
  return paintPanorama(box ? 2048 : 1024, (x, y, z, color) => {
    if (box) box(x, y, z, color);
    else color.fill(0);
    if (clouds.length === 0) return;
    const reach = Math.sqrt(shell * shell - PLANET_RADIUS * PLANET_RADIUS * (1 - z * z)) - PLANET_RADIUS * z;
    const u = Math.acos((reach * x) / shell);
    const v = Math.acos((reach * y) / shell);
    for (const layer of clouds) {
      samplePicture(layer.picture, u * layer.scale[0], v * layer.scale[1], !layer.clamps, cloud);
      const alpha = cloud[3] * layer.color[3];
      if (!passesAlphaTest(layer, alpha)) continue;
      for (let channel = 0; channel < 3; channel++) {
        color[channel] = Math.min(
          1,
          applyBlend(layer.blend, cloud[channel] * layer.color[channel], alpha, color[channel]),
        );
      }
    }
  });
}
