import { DEFAULT_COLOR } from "./color.js";

/** One screen's colour pairs. A pair that was never defined shows the terminal's default colours. */
export class Palette {
  /** Rises whenever a pair changes, so that a Display knows to look at its cells' colours again. */
  version = 0;
  /** Two numbers a pair: foreground, then background. */
  private readonly colors: number[] = [];

  foreground(pair: number): number {
    return 2 * pair < this.colors.length ? this.colors[2 * pair] : DEFAULT_COLOR;
  }

  background(pair: number): number {
    return 2 * pair < this.colors.length ? this.colors[2 * pair + 1] : DEFAULT_COLOR;
  }

  define(pair: number, foreground: number, background: number): void {
    if (this.foreground(pair) === foreground && this.background(pair) === background) return;
    while (this.colors.length < 2 * pair + 2) this.colors.push(DEFAULT_COLOR);
    this.colors[2 * pair] = foreground;
    this.colors[2 * pair + 1] = background;
    this.version++;
  }
}
