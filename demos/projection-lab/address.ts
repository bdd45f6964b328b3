// The lab's state, to and from the page's address.
import { changeAddress } from '../shared/address.ts';
import { findConflicts, INITIAL, NAMES, PARAMETERS, type Parameter, type State } from './parameters.ts';

/** A value that will not do is left at its default, and `problems` says why. */
export function readAddress(search: string): { state: State; problems: string[] } {
  const query = new URLSearchParams(search);
  const state = { ...INITIAL };
  const problems: string[] = [];
  for (const name of NAMES) {
    const text = query.get(name);
    if (text === null) continue;
    const { value, wanted } = parse(PARAMETERS[name], text.trim().toLowerCase());
    if (value !== undefined) Object.assign(state, { [name]: value });
    else
      problems.push(
        `In the address, ${name} must be ${wanted}, but is “${text.slice(0, 40)}”. Using ${INITIAL[name]}.`,
      );
  }
  for (const { names, reason } of findConflicts(state)) {
    for (const name of names) Object.assign(state, { [name]: INITIAL[name] });
    problems.push(`In the address, ${reason}. Using ${names.map((name) => INITIAL[name]).join(' and ')}.`);
  }
  return { state, problems };
}

function parse(parameter: Parameter, text: string): { value: unknown; wanted: string } {
  if ('choices' in parameter) {
    const { choices } = parameter;
    return { value: choices.find((each) => each === text), wanted: `one of ${choices.join(', ')}` };
  }
  if ('min' in parameter) {
    const { min, max } = parameter;
    const value = text ? Number(text) : Number.NaN;
    return { value: value >= min && value <= max ? value : undefined, wanted: `a number from ${min} to ${max}` };
  }
  if (typeof parameter.initial === 'string') return { value: text, wanted: 'text' };
  return { value: [true, false].find((each) => String(each) === text), wanted: 'true or false' };
}

/** Holds only what differs from the defaults, and keeps parameters that are not the lab's, such as `scene`. */
export function writeAddress(state: State): void {
  changeAddress(
    Object.fromEntries(NAMES.map((name) => [name, state[name] === INITIAL[name] ? undefined : state[name]])),
  );
}
