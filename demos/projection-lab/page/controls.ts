// The panel of sliders.
import GUI, { type Controller } from 'lil-gui';
import type { Lab } from '../experiment.ts';
import { type Name, PARAMETERS, type Parameter } from '../parameters.ts';

type Folders = Record<string, Name[]>;

/** Gives the function that shows those parameters, with their present values. */
export function createControls(container: HTMLElement, lab: Lab): (folders: Folders) => void {
  const gui = new GUI({ container, title: 'Controls' });
  // The panel writes to a copy, so that the lab can refuse a change.
  const values: Record<string, unknown> = {};
  let layout = '';

  function addControl(folder: GUI, name: Name): Controller {
    const parameter: Parameter = PARAMETERS[name];
    if ('choices' in parameter) return folder.add(values, name, [...parameter.choices]);
    if (!('min' in parameter)) return folder.add(values, name);
    const { min, max, step } = parameter;
    return folder.add(values, name, min, max, step).decimals(step < 0.1 ? 2 : 1);
  }

  return (folders) => {
    Object.assign(values, lab.state);
    if (layout !== JSON.stringify(folders)) {
      layout = JSON.stringify(folders);
      const focused = gui.controllersRecursive().find(({ domElement }) => domElement.contains(document.activeElement));
      for (const folder of [...gui.folders]) folder.destroy();
      for (const [title, names] of Object.entries(folders)) {
        const folder = gui.addFolder(title);
        for (const name of names) {
          const { domElement } = addControl(folder, name)
            .name(PARAMETERS[name].label)
            .onChange((value: unknown) => lab.change({ [name]: value }));
          domElement.dataset.name = name;
          if (name === focused?.property) domElement.querySelector<HTMLElement>('select, input')?.focus();
        }
      }
    }
    for (const controller of gui.controllersRecursive()) controller.updateDisplay();
  };
}
