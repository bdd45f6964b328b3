import type { Name, SliderName, State } from './parameters.ts';
import type { Outside } from './stage/outside.ts';
import type { Stage } from './stage/stage.ts';

/** What an experiment has to work with. */
export interface Lab extends Stage {
  outside: Outside;
  readonly state: Readonly<State>;
  /** Changes the state, and asks for a new frame. */
  change(changes: Partial<State>): void;
  /** Slides to new values, over a moment. */
  glide(goal: Partial<Record<SliderName, number>>): void;
  /** With no messages, it takes the last ones away. */
  warn(...messages: string[]): void;
}

/** An experiment's part of the page. */
export interface Bench {
  pictures: HTMLElement[];
  numbers: HTMLElement[];
  draw(): void;
}

export interface Experiment {
  tab: string;
  title: string;
  explanation: string;
  /** The buttons under the explanation, by their labels. */
  actions: Record<string, (lab: Lab) => void>;
  /** The parameters to offer, by the title of their folder. */
  controls(state: State): Record<string, Name[]>;
  /** Called once, when the experiment is first opened. */
  setUp(lab: Lab): Bench;
}
