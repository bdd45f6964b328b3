// Makes a texture's smaller levels from its largest, and gives each its border.
import { recordAt } from '../arrays';
import { WRAP_REPEAT } from '../constants';
import { MipLevel, Texture } from '../scene-records';
import { add, packPixel, scale, splat, unpackPixel } from '../simd';

/** x and y may be −1, or one past the last texel, to reach the border. */
// @inline
function texelAddress(level: MipLevel, x: i32, y: i32): usize {
  return level.texels + (y + 1) * level.rowBytes + ((x + 1) << 2);
}

/** Each texel is the mean of those that it covers: two along a side, and three for the last where the side is odd. */
function shrink(source: MipLevel, target: MipLevel): void {
  for (let y = 0; y < target.height; y++) {
    const bottom = y === target.height - 1 ? source.height : 2 * y + 2;
    for (let x = 0; x < target.width; x++) {
      const right = x === target.width - 1 ? source.width : 2 * x + 2;
      let sum = splat(0);
      for (let row = 2 * y; row < bottom; row++) {
        for (let column = 2 * x; column < right; column++)
          sum = add(sum, unpackPixel(load<u32>(texelAddress(source, column, row))));
      }
      store<u32>(texelAddress(target, x, y), packPixel(scale(sum, 1 / <f32>((bottom - 2 * y) * (right - 2 * x)))));
    }
  }
}

/** Past an edge lies the opposite edge if the texture repeats. If it is clamped or mirrored, the same edge does. */
function fillBorder(texture: Texture, level: MipLevel): void {
  const lastX = level.width - 1;
  const lastY = level.height - 1;
  const beforeX = texture.wrapU === WRAP_REPEAT ? lastX : 0;
  const beforeY = texture.wrapV === WRAP_REPEAT ? lastY : 0;
  for (let y = 0; y <= lastY; y++) {
    store<u32>(texelAddress(level, -1, y), load<u32>(texelAddress(level, beforeX, y)));
    store<u32>(texelAddress(level, lastX + 1, y), load<u32>(texelAddress(level, lastX - beforeX, y)));
  }
  memory.copy(texelAddress(level, -1, -1), texelAddress(level, -1, beforeY), level.rowBytes);
  memory.copy(texelAddress(level, -1, lastY + 1), texelAddress(level, -1, lastY - beforeY), level.rowBytes);
}

export function buildMipmaps(texture: Texture): void {
  for (let k = 0; k < texture.levelCount; k++) {
    const level = recordAt<MipLevel>(texture.levels, k);
    if (k > 0) shrink(recordAt<MipLevel>(texture.levels, k - 1), level);
    fillBorder(texture, level);
    level.masks = i32x4.splat((level.width - 1) | ((level.height - 1) << 16));
    level.strides = i32x4.splat(1 | ((level.width + 2) << 16));
    level.rowSteps = i32x4.splat(level.rowBytes);
    level.firstTexels = i32x4.splat(texelAddress(level, 0, 0));
  }
}
