// Ordinary Pixi, drawn over the viewport.
import { Container, Graphics, Sprite, type Texture } from 'pixi.js';
import { createText, INK, Tag } from '../shared/tag.ts';

const TOUCH_HELP = 'Left thumb: run\nRight thumb: turn, or tap to jump';
const KEY_HELP = 'WASD: run · Drag or ← →: turn · Space: jump';

export class Hud extends Container {
  readonly again = new Container({ eventMode: 'static', cursor: 'pointer', y: 42 });
  readonly #sparks: Sprite[];
  readonly #clock = new Tag('0.0 s', 16);
  readonly #goal = new Tag('', 15);
  readonly #help = new Tag(matchMedia('(pointer: coarse)').matches ? TOUCH_HELP : KEY_HELP, 12);
  readonly #result = createText('', 15);
  readonly #banner = new Container({ visible: false });

  constructor(spark: Texture, sparkCount: number) {
    super();
    this.#sparks = Array.from(
      { length: sparkCount },
      (_, k) => new Sprite({ texture: spark, x: 20 + 28 * k, y: 17, width: 26, height: 26 }),
    );
    const title = createText('The beacon is lit!', 24, '#ffd447');
    title.y = -42;
    this.#result.y = -8;
    this.again.addChild(
      new Graphics().roundRect(-80, -22, 160, 44, 22).fill('#ffd447'),
      createText('Play again', 17, INK.color),
    );
    this.#banner.addChild(new Graphics().roundRect(-150, -76, 300, 158, 18).fill(INK), title, this.#result, this.again);
    const tray = new Graphics().roundRect(12, 12, 14 + 28 * sparkCount, 36, 14).fill(INK);
    this.addChild(tray, ...this.#sparks, this.#clock, this.#goal, this.#help, this.#banner);
  }

  resize(width: number, height: number): void {
    this.#clock.position.set(width - 52, 30);
    this.#goal.position.set(width / 2, width < 560 ? 72 : 30);
    this.#help.position.set(width / 2, height - 32);
    this.#banner.position.set(width / 2, height - 98);
  }

  show({ found, seconds, isWon }: { found: number; seconds: number; isWon: boolean }): void {
    this.#sparks.forEach((sprite, k) => {
      sprite.tint = k < found ? '#fff' : '#7777c8';
    });
    this.#clock.say(`${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`);
    this.#goal.say(found < this.#sparks.length ? 'Gather the sparks' : 'Now light the beacon!');
    this.#goal.visible = this.#help.visible = !isWon;
    this.#banner.visible = isWon;
    if (isWon) this.#result.text = `You took ${seconds.toFixed(1)} seconds.`;
  }
}
