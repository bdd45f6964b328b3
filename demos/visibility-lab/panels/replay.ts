import { find } from '../../shared/page.ts';
import { formatCount } from './widgets.ts';

/** A replay takes this long, unless that would be fewer polygons a second than the least. */
const REPLAY_SECONDS = 8;
const LEAST_RATE = 1.5;

export interface Replay {
  /** `count` is the number of polygons in the longer of the two frames. */
  show(limit: number, count: number): void;
  advance(seconds: number): void;
  stop(): void;
}

/** The slider and buttons that stop a frame part of the way through. At the slider's end, the limit is `Infinity`. */
export function createReplay(setLimit: (limit: number) => void): Replay {
  const slider = find<HTMLInputElement>('#replay input');
  const playButton = find('#replay .play');
  /** How far a replay that is playing has come. */
  let played: number | undefined;

  function play(from: number | undefined): void {
    played = from;
    playButton.textContent = from === undefined ? 'Play' : 'Pause';
  }

  function seek(limit: number): void {
    const isOver = limit >= Number(slider.max);
    slider.valueAsNumber = limit;
    if (isOver) play(undefined);
    setLimit(isOver ? Infinity : Math.max(limit, 0));
  }

  function step(by: number): void {
    play(undefined);
    seek(slider.valueAsNumber + by);
  }

  slider.oninput = () => step(0);
  find('#replay .less').onclick = () => step(-1);
  find('#replay .more').onclick = () => step(1);
  playButton.onclick = () => play(played === undefined ? slider.valueAsNumber % Number(slider.max) || 0 : undefined);

  return {
    show(limit, count) {
      slider.max = String(count);
      slider.valueAsNumber = Math.min(limit, count);
      find('#replay-count').textContent =
        limit < count ? `${formatCount(limit)} / ${formatCount(count)}` : 'whole frame';
    },
    advance(seconds) {
      if (played === undefined) return;
      played += seconds * Math.max(Number(slider.max) / REPLAY_SECONDS, LEAST_RATE);
      seek(Math.floor(played));
    },
    stop: () => play(undefined),
  };
}
