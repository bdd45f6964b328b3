import type { Picture } from 'sightline';
import { element } from '../../shared/page.ts';

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

function swatch(color: string): HTMLElement {
  const made = element('i');
  made.style.background = color;
  return made;
}

/** Adds a colour and its meaning to a legend, and returns the place for its figure. */
export function addLegendEntry(
  legend: HTMLElement,
  [color, meaning]: readonly string[],
  name = '',
  entry: HTMLElement = element('span'),
): HTMLOutputElement {
  const output = element('output', { name });
  entry.append(swatch(color), meaning, output);
  legend.append(entry);
  return output;
}

/** A row of buttons of which one is down. Returns the function that says which. */
export function createTabs<Name extends string>(
  parent: HTMLElement,
  tabs: Record<Name, { title: string }>,
  choose: (name: Name) => void,
): (chosen?: Name) => void {
  const buttons = (Object.keys(tabs) as Name[]).map((value) =>
    element('button', { value, onclick: () => choose(value) }, tabs[value].title),
  );
  parent.append(...buttons);
  return (chosen) => {
    for (const button of buttons) button.ariaPressed = String(button.value === chosen);
  };
}

export function copyToImage({ width, height, data }: Picture): ImageData {
  return new ImageData(new Uint8ClampedArray(data), width, height);
}

export function contextOf(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return canvas.getContext('2d') as CanvasRenderingContext2D;
}

export function showImage(canvas: HTMLCanvasElement, image: ImageData): void {
  contextOf(canvas, image.width, image.height).putImageData(image, 0, 0);
}
