// Ordinary Pixi, drawn over the viewport.
import { Container, Graphics, type Size, Sprite, Texture } from 'pixi.js';
import { getClock } from 'sightline';
import { Tag } from '../shared/tag.ts';
import { isOver } from './rules.ts';
import { type Game, Player } from './state.ts';

const isTouched = matchMedia('(pointer: coarse)').matches;
const HELP = isTouched ? 'Thumbs: walk and aim · Tap: fire' : 'Mouse: aim and fire · WASD: walk';

export class Hud extends Container {
  readonly #wound = this.addChild(new Sprite({ texture: Texture.WHITE, tint: '#c00', eventMode: 'none' }));
  readonly #sight = this.addChild(new Graphics().circle(0, 0, 2).fill('#fff').circle(0, 0, 9).stroke('#fff8'));
  readonly #status = this.addChild(new Tag('', 18));
  readonly message = this.addChild(new Tag('', 14));
  readonly buttons = this.addChild(new Container({ x: 56, y: 26 }));
  note = { words: `Shoot the red seals, and get out.\n${HELP}`, secondsLeft: 8 };

  addButton(words: string, press: () => void): void {
    const look = { eventMode: 'static', cursor: 'pointer', x: 104 * this.buttons.children.length };
    this.buttons.addChild(Object.assign(new Tag(words), look)).on('pointertap', press);
  }

  show(game: Game, { width, height }: Size): void {
    const { health, kills, hurtAt } = Player[game.player];
    const { elapsed, delta } = getClock(game.world);
    this.note.secondsLeft -= delta;
    const hasNote = this.note.secondsLeft > 0;
    this.message.say(hasNote ? this.note.words : health > 0 ? 'You got out!' : 'You died. Load, or restart.');
    this.message.scale = Math.min(width / this.message.getLocalBounds().width, 1);
    this.#status.say(`Health ${Math.max(health, 0)}  ·  Slain ${kills}`);
    this.#status.position.set(width / 2, height - 30);
    Object.assign(this.message, { x: width / 2, y: 76, visible: hasNote || isOver(game) });
    Object.assign(this.#sight, { x: width / 2, y: height / 2, visible: !isOver(game) });
    Object.assign(this.#wound, { width, height, alpha: 0.4 - (elapsed - hurtAt), visible: elapsed - hurtAt < 0.4 });
  }
}
