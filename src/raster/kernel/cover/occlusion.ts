// Occlusion culling, against the depth buffer itself. Each tile keeps the furthest depth that it was last seen to have.
// Depths only come nearer, so that is still safe, and the tile is read again only when it is not enough.
import { Band, depthRow } from '../band';
import { bottomOf, topOf } from '../rows';
import { least, leastLane, splat } from '../simd';

export const TILE_WIDTH = 16;
export const TILE_ROWS = 4;

/** Call it once the band's depths are cleared. */
export function resetTiles(band: Band): void {
  memory.fill(band.tiles, 0, (band.rowBytes / TILE_WIDTH) * ((band.bottom - band.top + TILE_ROWS - 1) / TILE_ROWS));
  // What a tile holds beyond the picture hides everything.
  for (let y = band.top; y < band.bottom; y++) {
    for (let x = 0; x < TILE_WIDTH; x += 4)
      v128.store(depthRow(band, y) + ((band.frame.width + x) << 2), splat(Infinity));
  }
}

// @inline
function measureTile(band: Band, column: i32, top: i32): f32 {
  let furthest = splat(Infinity);
  for (let y = top; y < min(top + TILE_ROWS, band.bottom); y++) {
    const depths = depthRow(band, y) + column * 4 * TILE_WIDTH;
    const pair = least(v128.load(depths), v128.load(depths, 16));
    furthest = least(least(furthest, pair), least(v128.load(depths, 32), v128.load(depths, 48)));
  }
  return leastLane(furthest);
}

/** Whether all of a rectangle, whose rows must lie in the band, already shows something nearer than `nearest`. */
export function isOccluded(band: Band, left: i32, right: i32, rows: i32, nearest: f32): bool {
  // Most that show, show at a corner, and then no tile need be read.
  const upper = depthRow(band, topOf(rows));
  const lower = depthRow(band, bottomOf(rows) - 1);
  const corners = f32x4(
    load<f32>(upper + (left << 2)),
    load<f32>(upper + (right << 2) - 4),
    load<f32>(lower + (left << 2)),
    load<f32>(lower + (right << 2) - 4),
  );
  if (!i32x4.all_true(f32x4.gt(corners, splat(nearest)))) return false;
  const last = <u32>(right - 1) / TILE_WIDTH;
  for (let top = band.top + ((topOf(rows) - band.top) & -TILE_ROWS); top < bottomOf(rows); top += TILE_ROWS) {
    const tiles = band.tiles + (top - band.top) * (<u32>band.rowBytes / (TILE_WIDTH * TILE_ROWS));
    for (let first = <u32>left / TILE_WIDTH; first <= last; first += 4) {
      const hiding = i32x4.bitmask(f32x4.gt(v128.load(tiles + (first << 2)), splat(nearest)));
      for (let rest = ~hiding & ((2 << min(last - first, 3)) - 1); rest !== 0; rest &= rest - 1) {
        const furthest = measureTile(band, first + ctz(rest), top);
        store<f32>(tiles + ((first + ctz(rest)) << 2), furthest);
        if (!(furthest > nearest)) return false;
      }
    }
  }
  return true;
}
