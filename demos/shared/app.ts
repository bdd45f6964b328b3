import { Application, type ApplicationOptions } from 'pixi.js';

/**
 * A Pixi application whose canvas fills `parent`, and follows its size: listen to `app.renderer`'s `resize` event.
 * Where there is no WebGL, Pixi uses its Canvas renderer.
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
