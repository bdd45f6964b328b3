// Lines, dots and labels over a panel's picture, in its camera's pixels.
import { convertPoint, type Vec2, type Vec3 } from 'sightline';
import type { Panel } from './panel.ts';

export function toPixel({ camera }: Panel, point: Vec3): Vec2 {
  const [x, y] = convertPoint(camera, point, 'world', 'pixel');
  return [x, y];
}

export function drawLine({ context }: Panel, points: Vec2[], color: string, width = 1.5, dashes: number[] = []): void {
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineJoin: 'round' });
  context.setLineDash(dashes);
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.stroke();
  context.setLineDash([]);
}

/** Centred on a point, but moved in if it would run off the picture. */
export function drawLabel({ context, camera }: Panel, [x, y]: Vec2, text: string, color: string): void {
  const size = camera.width < 300 ? 9 : 13;
  context.font = `600 ${size}px system-ui, sans-serif`;
  Object.assign(context, { textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' });
  Object.assign(context, { fillStyle: color, strokeStyle: '#ffffff', lineWidth: 3.5 });
  const within = (value: number, margin: number, side: number): number =>
    Math.min(Math.max(value, margin), side - margin);
  const at: Vec2 = [within(x, context.measureText(text).width / 2 + 5, camera.width), within(y, size, camera.height)];
  context.strokeText(text, ...at);
  context.fillText(text, ...at);
}

/** The label goes above. For a dot that is off the picture, it stays at the edge with an arrow. */
export function drawDot(panel: Panel, [x, y]: Vec2, color: string, label = ''): void {
  const { context, camera } = panel;
  Object.assign(context, { fillStyle: color, strokeStyle: '#ffffff', lineWidth: 2 });
  context.beginPath();
  context.arc(x, y, camera.width < 300 ? 4 : 5.5, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  const arrow = x < 0 ? ' ←' : x > camera.width ? ' →' : y < 0 ? ' ↑' : y > camera.height ? ' ↓' : '';
  if (label) drawLabel(panel, [x, y - 15], label + arrow, color);
}
