/** OpenGL's blend factors, as scripts name them. Each even one is followed by one minus itself. */
export const BLEND_FACTORS = ['zero', 'src_color', 'src_alpha', 'dst_color', 'dst_alpha'].flatMap((name) => [
  `gl_${name}`,
  name === 'zero' ? 'gl_one' : `gl_one_minus_${name}`,
]);

/** The factors for a stage's own colour and for the colour already there, as places in `BLEND_FACTORS`. */
export type Blend = readonly [source: number, destination: number];

export const REPLACE: Blend = [1, 0];
export const MIX: Blend = [4, 5];
export const MULTIPLY: Blend = [6, 0];
export const MULTIPLY_TWICE: Blend = [6, 2];

/** In place of the alpha of a texel that fails its stage's alpha test. */
export const DISCARDED = -1;

export function isBlend({ blend }: { blend: Blend }, [source, destination]: Blend): boolean {
  return blend[0] === source && blend[1] === destination;
}

/**
 * Draws a stage's texels, which are red, green, blue and alpha, over the red, green and blue in `screen`.
 * The screen has no alpha of its own, which then counts as 1.
 */
export function applyBlend([first, second]: Blend, texels: Float32Array, screen: Float32Array): void {
  const [ownBase, ownBySource, ownByAlpha, ownByScreen] = termsOf(first);
  const [keptBase, keptBySource, keptByAlpha, keptByScreen] = termsOf(second);
  for (let from = 0, to = 0; to < screen.length; from += 4, to += 3) {
    const alpha = texels[from + 3];
    if (alpha === DISCARDED) continue;
    for (let channel = 0; channel < 3; channel++) {
      const source = texels[from + channel];
      const there = screen[to + channel];
      const own = ownBase + ownBySource * source + ownByAlpha * alpha + ownByScreen * there;
      const kept = keptBase + keptBySource * source + keptByAlpha * alpha + keptByScreen * there;
      screen[to + channel] = own * source + kept * there;
    }
  }
}

/** Every factor is a constant, plus so much of the stage's colour, of its alpha, and of the screen's colour. */
function termsOf(factor: number): number[] {
  const terms = [factor & 1, 0, 0, 0];
  if (factor >= 2) terms[(factor >> 1) % 4] += factor & 1 ? -1 : 1;
  return terms;
}
