// What every demo page has: the navigation, a Pixi application, and a way to make elements.
import { Application, type ApplicationOptions } from 'pixi.js';

const PAGES = { viewer: 'Viewer', 'projection-lab': 'Projections', 'visibility-lab': 'Visibility', game: 'Game' };

/** Makes an element. Strings among its children stay text, whatever they hold. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Puts the bar of links at the top of a page that lies one folder below the index. */
export function addNavigation(current: keyof typeof PAGES): void {
  const links = Object.entries(PAGES).map(([folder, title]) =>
    element('a', { href: `../${folder}/`, ariaCurrent: folder === current ? 'page' : null }, title),
  );
  const home = element('a', { href: '../', className: 'brand' }, 'Sightline');
  document.body.prepend(element('nav', { className: 'site-nav' }, home, ...links));
}

/**
 * A Pixi application whose canvas fills `parent`, and follows its size: listen to `app.renderer`'s `resize` event. Where
 * there is no WebGL, Pixi uses its Canvas renderer.
 */
export async function createApp(parent: HTMLElement, options: Partial<ApplicationOptions> = {}): Promise<Application> {
  const size = (): [number, number] => [Math.max(parent.clientWidth, 1), Math.max(parent.clientHeight, 1)];
  const [width, height] = size();
  const app = new Application();
  await app.init({
    width,
    height,
    background: '#101216',
    resolution: Math.min(devicePixelRatio, 2),
    autoDensity: true,
    preference: ['webgl', 'canvas'],
    ...options,
  });
  parent.classList.add('stage');
  parent.prepend(app.canvas);
  new ResizeObserver(() => app.renderer?.resize(...size())).observe(parent);
  return app;
}

/** Offers text as a download. */
export function saveText(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
