import type { Texture, Vec3 } from 'sightline';
import { clamp, hash, mix, times } from '../space.ts';
import { fraction, mottle, noise, paint } from './paint.ts';

interface Bond {
  /** Blocks across the texture, and courses down it. */
  across: number;
  down: number;
  /** Each block takes a colour between these two. */
  colors: [Vec3, Vec3];
  mortar: Vec3;
  /** Half a joint's width, as a share of the texture's. */
  joint: number;
}

/** Courses of blocks, each shifted half a block from the last. */
function paintBlocks({ across, down, colors, mortar, joint }: Bond): Texture {
  return paint(256, 256, (u, v) => {
    const course = Math.floor(v * down);
    const along = u * across + course / 2;
    const x = fraction(along);
    const y = fraction(v * down);
    const wear = mottle(u, v);
    const toEdge = Math.min(Math.min(x, 1 - x) / across, Math.min(y, 1 - y) / down) / joint + wear;
    const block = mix(colors[0], colors[1], hash(Math.floor(along) % across, course));
    // A bright upper edge and a dark lower one make each block stand out of the wall.
    const bevel = clamp(1 - toEdge / 3.5) * (y < 0.25 ? 0.14 : -0.16);
    return times(mix(mortar, block, clamp(toEdge - 0.4)), 1 + 0.17 * wear + bevel);
  });
}

export function paintStone(): Texture {
  const colors: Bond['colors'] = [
    [0.72, 0.62, 0.48],
    [0.82, 0.75, 0.62],
  ];
  return paintBlocks({ across: 3, down: 6, colors, mortar: [0.55, 0.48, 0.39], joint: 0.004 });
}

export function paintPaving(): Texture {
  const colors: Bond['colors'] = [
    [0.62, 0.56, 0.48],
    [0.75, 0.68, 0.56],
  ];
  return paintBlocks({ across: 4, down: 6, colors, mortar: [0.35, 0.35, 0.27], joint: 0.004 });
}

export function paintBrick(): Texture {
  const colors: Bond['colors'] = [
    [0.55, 0.3, 0.22],
    [0.74, 0.47, 0.33],
  ];
  return paintBlocks({ across: 6, down: 18, colors, mortar: [0.7, 0.64, 0.55], joint: 0.004 });
}

/** The wedges of an arch: one of stone, then one of brick. */
export function paintVoussoirs(): Texture {
  return paint(128, 64, (u, v) => {
    const isJoint = Math.abs(fraction(2 * u) - 0.5) > 0.47;
    const color: Vec3 = isJoint ? [0.56, 0.46, 0.38] : u < 0.5 ? [0.86, 0.8, 0.68] : [0.68, 0.33, 0.24];
    return times(color, 1 + 0.14 * mottle(u, v));
  });
}

export function paintPlaster(): Texture {
  return paint(128, 128, (u, v) => mix([0.8, 0.69, 0.53], [0.88, 0.81, 0.68], 0.55 + 0.7 * mottle(u, v)));
}

export function paintMarble(): Texture {
  return paint(128, 128, (u, v) => {
    const vein = Math.abs(Math.sin(2 * Math.PI * (u + 2 * v) + 7 * mottle(u, v)));
    return mix([0.72, 0.67, 0.6], [0.8, 0.76, 0.68], Math.sqrt(vein));
  });
}

/** Octagons of terracotta, with a small glazed square wherever four meet. */
export function paintTiles(): Texture {
  return paint(256, 256, (u, v) => {
    const x = Math.abs(fraction(4 * u) - 0.5);
    const y = Math.abs(fraction(4 * v) - 0.5);
    const pastCorner = x + y - 0.76;
    const toJoint = pastCorner > 0 ? pastCorner : Math.min(-pastCorner, 0.5 - x, 0.5 - y);
    const clay = mix([0.62, 0.36, 0.25], [0.74, 0.49, 0.34], hash(Math.floor(4 * u), Math.floor(4 * v)));
    const tile: Vec3 = pastCorner > 0 ? [0.16, 0.38, 0.45] : clay;
    return times(mix([0.72, 0.66, 0.56], tile, clamp(toJoint * 60 - 0.4)), 1 + 0.16 * mottle(u, v));
  });
}

/** Glazed stars, for the foot of a wall. */
export function paintMosaic(): Texture {
  return paint(128, 128, (u, v) => {
    const x = Math.abs(u - 0.5);
    const y = Math.abs(v - 0.5);
    const star = Math.min(Math.max(x, y), (x + y) * Math.SQRT1_2);
    const glaze: Vec3 = star < 0.12 ? [0.82, 0.6, 0.22] : star < 0.33 ? [0.13, 0.27, 0.5] : [0.18, 0.5, 0.52];
    const toLine = Math.min(Math.abs(star - 0.12), Math.abs(star - 0.33));
    return times(mix([0.88, 0.85, 0.76], glaze, clamp(toLine * 90 - 1.4)), 1 + 0.12 * mottle(u, v));
  });
}

export function paintRoof(): Texture {
  return paint(128, 128, (u, v) => {
    const clay = mix([0.6, 0.3, 0.2], [0.78, 0.47, 0.3], hash(Math.floor(6 * u), Math.floor(4 * v)));
    const roundness = 0.5 + 0.55 * Math.sin(Math.PI * fraction(6 * u));
    return times(clay, roundness * (0.7 + 0.3 * clamp(5 * fraction(4 * v))) + 0.15 * mottle(u, v));
  });
}

export function paintWood(): Texture {
  return paint(256, 64, (u, v) => {
    const plank = hash(Math.floor(8 * u), 9);
    const grain = noise(u, v + plank, 96, 3) + 0.6 * noise(u, v + plank, 32, 2);
    const gap = clamp(24 * Math.min(fraction(8 * u), 1 - fraction(8 * u)));
    return times(mix([0.42, 0.27, 0.16], [0.56, 0.39, 0.23], plank), (1 + 0.25 * grain) * (0.5 + 0.5 * gap));
  });
}
