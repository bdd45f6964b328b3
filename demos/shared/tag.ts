// Words for a game's HUD.
import { Container, Graphics, Text } from 'pixi.js';

export const INK = { color: '#221d48', alpha: 0.78 };

export function createText(text: string, fontSize: number, fill = '#fff6e6'): Text {
  return new Text({
    text,
    anchor: 0.5,
    style: { fontFamily: 'system-ui', fontWeight: '600', align: 'center', fontSize, fill },
  });
}

/** Words on a rounded plate, centred on its origin. */
export class Tag extends Container {
  readonly #plate = this.addChild(new Graphics());
  readonly #words: Text;

  constructor(words: string, size = 13) {
    super({ eventMode: 'none' });
    this.#words = this.addChild(createText('', size));
    this.say(words);
  }

  say(words: string): void {
    if (words === this.#words.text) return;
    this.#words.text = words;
    const [width, height] = [this.#words.width + 22, this.#words.height + 12];
    this.#plate
      .clear()
      .roundRect(-width / 2, -height / 2, width, height, 14)
      .fill(INK);
  }
}
