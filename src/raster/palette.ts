import { type ColorInput, packColor, parseColor } from '../scene/color.ts';

const LEVELS = 32;
const tables = new WeakMap<readonly ColorInput[], Uint32Array>();

/** The palette's nearest pixel to each colour of five bits a channel, with red in the lowest bits of the index. */
export function paletteTable(palette: readonly ColorInput[]): Uint32Array {
  const known = tables.get(palette);
  if (known) return known;
  const colors = palette.map((color, k) => parseColor(`camera.palette[${k}]`, color));
  const pixels = colors.map(packColor);
  const table = new Uint32Array(LEVELS ** 3).map((_, cell) => {
    const red = (cell % LEVELS) / (LEVELS - 1);
    const green = ((cell >> 5) % LEVELS) / (LEVELS - 1);
    const blue = (cell >> 10) / (LEVELS - 1);
    let nearest = 0;
    for (let k = 0, least = Infinity; k < colors.length; k++) {
      // The eye is most sensitive to green, and least to blue.
      const distance = 3 * (colors[k][0] - red) ** 2 + 4 * (colors[k][1] - green) ** 2 + 2 * (colors[k][2] - blue) ** 2;
      if (distance < least) {
        least = distance;
        nearest = k;
      }
    }
    return pixels[nearest];
  });
  tables.set(palette, table);
  return table;
}
