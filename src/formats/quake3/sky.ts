import type { Texture } from '../../scene/texture.ts';
import { BOX_PANORAMA_WIDTH, CLOUD_PANORAMA_WIDTH, paintPanorama, type SkyPainter } from '../quake/common/panorama.ts';
import { applyBlend } from './blend.ts';
import { type Layer, sampleLayer } from './flatten.ts';

/** The clouds are a shell round a small planet, on top of which the viewer stands. */
const PLANET_RADIUS = 4096;

/** Layers of cloud over a sky box, or over black. */
export function paintSky(box: SkyPainter | undefined, clouds: Layer[], cloudHeight: number): Texture {
  const shell = PLANET_RADIUS + Math.abs(cloudHeight);
  const width = box ? BOX_PANORAMA_WIDTH : CLOUD_PANORAMA_WIDTH;
  const texels = new Float32Array(4 * width);
  return paintPanorama(width, (xs, ys, z, row) => {
    if (box) box(xs, ys, z, row);
    else row.fill(0);
    if (clouds.length === 0) return;
    const reach = Math.sqrt(shell * shell - PLANET_RADIUS * PLANET_RADIUS * (1 - z * z)) - PLANET_RADIUS * z;
    const [us, vs] = [xs, ys].map((parts) => parts.map((part) => Math.acos((reach * part) / shell)));
    for (const layer of clouds) {
      for (let k = 0; k < width; k++) sampleLayer(layer, us[k] * layer.scale[0], vs[k] * layer.scale[1], texels, 4 * k);
      applyBlend(layer.blend, texels, row);
      for (let at = 0; at < row.length; at++) row[at] = Math.min(1, row[at]);
    }
  });
}
