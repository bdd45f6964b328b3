// What every demo page has: the navigation, and ways to make and find elements.

const PAGES = {
  viewer: 'Viewer',
  'projection-lab': 'Projections',
  'visibility-lab': 'Visibility',
  game: 'Game',
  shooter: 'Shooter',
};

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

/** After a click it lets the focus go, so that Space jumps, and does not press it again. */
export function createButton(
  text: string,
  press: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  const button = element('button', properties, text);
  button.onclick = ({ detail }): void => {
    if (detail > 0) button.blur();
    press();
  };
  return button;
}

/** An element that the page's HTML is known to hold. */
export function find<Found extends HTMLElement = HTMLElement>(selector: string): Found {
  return document.querySelector(selector) as Found;
}

/** Puts the bar of links at the top of a page that lies one folder below the index. */
export function addNavigation(current: keyof typeof PAGES): void {
  const links = Object.entries(PAGES).map(([folder, title]) =>
    element('a', { href: `../${folder}/`, ariaCurrent: folder === current ? 'page' : null }, title),
  );
  const home = element('a', { href: '../', className: 'brand' }, 'Sightline');
  document.body.prepend(element('nav', { className: 'site-nav' }, home, ...links));
  // On a phone the bar is wider than the window.
  links.find((link) => link.ariaCurrent)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

/** Offers text as a download. */
export function saveText(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
