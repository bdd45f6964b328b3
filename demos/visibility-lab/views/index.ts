import type { State } from '../state.ts';
import { paintDepth, paintOverdraw } from './buffers.ts';
import { paintPieces } from './pieces.ts';
import type { Key, Shot } from './shot.ts';

interface LabView {
  title: string;
  text: string;
  paint: (shots: Shot[]) => Key;
}

export const VIEWS: Record<State['view'], LabView> = {
  picture: {
    title: 'Picture',
    text: 'What each method draws. Drag a picture to move the camera; in a level, W, A, S and D fly. Replay draws the frame again, polygon by polygon.',
    paint: () => [],
  },
  overdraw: {
    title: 'Overdraw',
    text: 'How many times each pixel was covered. For opaque surfaces, anything more than once is wasted work.',
    paint: paintOverdraw,
  },
  depth: {
    title: 'Depth',
    text: 'How far away the surface left in each pixel is. A z-buffer tests against this at every pixel; the other methods rely on order.',
    paint: paintDepth,
  },
  pieces: {
    title: 'Pieces',
    text: 'The opaque polygons that were drawn. A tree cuts any triangle that crosses one of its planes; the other methods draw them whole.',
    paint: paintPieces,
  },
};
