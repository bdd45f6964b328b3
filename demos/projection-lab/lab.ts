// Holds the state, and is the one way to change it.
import type { Lab } from './experiment.ts';
import { confine, findConflicts, type SliderName, type State } from './parameters.ts';
import { createOutside } from './stage/outside.ts';
import { createStage } from './stage/stage.ts';

const GLIDE_MS = 1400;

export async function createLab(state: State, onChange: () => void, warn: Lab['warn']): Promise<Lab> {
  const stage = await createStage();
  let glideRequest = 0;
  let wasRefused = false;

  function change(changes: Partial<State>): void {
    cancelAnimationFrame(glideRequest);
    // Rounded, to keep the address short.
    const tidied = Object.entries(changes).map(([name, value]) => [
      name,
      typeof value === 'number' ? Number(confine(name as SliderName, value).toFixed(4)) : value,
    ]);
    const next = { ...state, ...Object.fromEntries(tidied) };
    const [conflict] = findConflicts(next);
    if (conflict) warn(`That would make no picture: ${conflict.reason}.`);
    else Object.assign(state, next);
    if (wasRefused && !conflict) warn();
    wasRefused = conflict !== undefined;
    onChange();
  }

  const glide: Lab['glide'] = (goal) => {
    const [from, start] = [{ ...state }, performance.now()];
    const isAtOnce = matchMedia('(prefers-reduced-motion: reduce)').matches;
    const step = (): void => {
      const time = isAtOnce ? 1 : Math.min((performance.now() - start) / GLIDE_MS, 1);
      const eased = time * time * (3 - 2 * time);
      const between = Object.entries(goal).map(([name, end]) => [
        name,
        (1 - eased) * from[name as SliderName] + eased * end,
      ]);
      change(Object.fromEntries(between));
      if (time < 1) glideRequest = requestAnimationFrame(step);
    };
    step();
  };

  return { ...stage, outside: createOutside(stage.world), state, change, glide, warn };
}
