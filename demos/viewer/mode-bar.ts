// The buttons that choose how to get about, and the line that says what the keys do.
import { element } from '../shared/page.ts';
import type { Stage } from './stage.ts';
import { MODES, type Mode, type Travel } from './travel.ts';

/** What lies between brackets is a key. */
const MOUSE_HINTS: Record<Mode, string> = {
  tour: 'Click or press [W] to take over · [V] visibility method · drop a file to open it',
  fly: 'Click to look · [WASD] fly · [Space] [C] up, down · [Shift] faster · [F] walk · [H] hide panels',
  walk: 'Click to look · [WASD] walk · [Space] jump · [Shift] run · [F] fly · [H] hide panels',
  orbit: 'Drag to turn · right-drag to pan · scroll to zoom · [F] fly · [H] hide panels',
};

const TOUCH_HINTS: Record<Mode, string> = {
  tour: 'Touch the picture to take over',
  fly: 'Left thumb flies · right thumb looks',
  walk: 'Left thumb walks · right thumb looks, or taps to jump',
  orbit: 'Drag to turn · two fingers pan and zoom',
};

/** Gives the function that shows the mode in use. */
export function createModeBar(bar: HTMLElement, hint: HTMLElement, stage: Stage, travel: Travel): () => void {
  const hints = matchMedia('(pointer: coarse)').matches ? TOUCH_HINTS : MOUSE_HINTS;
  const buttons = MODES.map((mode) => {
    const button = element('button', {}, mode[0].toUpperCase() + mode.slice(1));
    button.onclick = ({ detail }): void => {
      travel.setMode(mode);
      // After a click, Space should jump, and not press the button again.
      if (detail > 0) button.blur();
    };
    return button;
  });
  return () => {
    MODES.forEach((mode, k) => {
      buttons[k].ariaPressed = String(mode === travel.mode);
      buttons[k].hidden = mode === 'tour' && !stage.exhibit.tour && travel.mode !== 'tour';
    });
    if (!bar.firstChild) bar.append(...buttons);
    const parts = hints[travel.mode].split(/[[\]]/);
    hint.replaceChildren(...parts.map((part, k) => (k % 2 ? element('kbd', {}, part) : part)));
  };
}
