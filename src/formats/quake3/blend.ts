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

export function isBlend({ blend }: { blend: Blend }, [source, destination]: Blend): boolean {
  return blend[0] === source && blend[1] === destination;
}

/** One channel of a stage drawn over what is there. The screen has no alpha of its own, which then counts as 1. */
export function applyBlend(blend: Blend, source: number, alpha: number, destination: number): number {
  return (
    source * factorOf(blend[0], source, alpha, destination) +
    destination * factorOf(blend[1], source, alpha, destination)
  );
}

function factorOf(factor: number, source: number, alpha: number, destination: number): number {
  const value = factor < 2 ? 0 : factor < 4 ? source : factor < 6 ? alpha : factor < 8 ? destination : 1;
  return factor & 1 ? 1 - value : value;
}
