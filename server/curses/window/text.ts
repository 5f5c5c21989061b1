import { clusterEnd } from "../../cells/graphemes.js";
import { ERR } from "../constants.js";
import type { Canvas } from "../drawing/canvas.js";
import { blend, type Character, type ComplexCharacter, ownStyle, ownText, styleOf } from "../drawing/characters.js";
import { putCell, stamp } from "../drawing/editing.js";
import { readCharacters, readChtypes } from "../drawing/reading.js";
import { changed } from "../drawing/refreshing.js";
import { addText } from "../drawing/writing.js";
import { printf } from "../format/printf.js";
import { WindowOptions } from "./options.js";

/** The first `count` characters, each with its marks; all of them if `count` is negative. */
export function firstCharacters(text: string, count: number): string {
  if (count < 0 || count >= text.length) return text;
  let end = 0;
  for (let taken = 0; taken < count && end < text.length; taken++) end = clusterEnd(text, end);
  return text.slice(0, end);
}

/** Runs a routine that takes text, with `attrs` in place of the window's own if they are given. */
export function withText(canvas: Canvas, routine: typeof addText, text: unknown, attrs: number | undefined): number {
  if (text === undefined || text === null) return ERR;
  const { style } = canvas;
  if (attrs !== undefined) canvas.setStyle(styleOf(attrs));
  const result = routine(canvas, String(text), 0);
  canvas.setStyle(style);
  return changed(canvas, result);
}

/** Runs a routine that takes text on one character, with `attrs` added to its own. */
export function withCharacter(canvas: Canvas, routine: typeof addText, character: Character, attrs = 0): number {
  if (typeof character === "string" && character.length === 1 && attrs === 0) {
    return changed(canvas, routine(canvas, character, 0));
  }
  if (character === undefined || character === null) return ERR;
  const text = firstCharacters(ownText(character), 1);
  return changed(canvas, routine(canvas, text, blend(styleOf(attrs), ownStyle(character))));
}

/** The part of a `Window` that writes text and reads it back. Each `mv` form moves first, or gives `ERR`. */
export class WindowText extends WindowOptions {
  /** Moves the cursor. `ERR` if the place is outside the window. */
  move(y: number, x: number): number {
    return this.canvas.move(y, x);
  }

  /** The cursor's row and column. */
  getyx(): [y: number, x: number] {
    return [this.canvas.y, this.canvas.x];
  }

  /** Writes a character and steps past it. `attrs` add to the window's. `ERR` if the window would have to scroll, and may not. */
  addch(character: Character, attrs?: number): number;
  /** Python's form of `mvaddch`. */
  addch(y: number, x: number, character: Character, attrs?: number): number;
  addch(first: Character, second?: number, character?: Character, attrs?: number): number {
    if (character !== undefined) return this.mvaddch(first as number, second as number, character, attrs);
    return withCharacter(this.canvas, addText, first, second);
  }

  /** `move`, then `addch`. */
  mvaddch(y: number, x: number, character: Character, attrs?: number): number {
    return this.canvas.move(y, x) === ERR ? ERR : withCharacter(this.canvas, addText, character, attrs);
  }

  /** Writes as much of the text as it can, wrapping at the edge. `attrs` replace the window's for this call. */
  addstr(text: string, attrs?: number): number;
  /** Python's form of `mvaddstr`. */
  addstr(y: number, x: number, text: string, attrs?: number): number;
  addstr(first: string | number, second?: number, text?: string, attrs?: number): number {
    if (text !== undefined) return this.mvaddstr(first as number, second as number, text, attrs);
    const { canvas } = this;
    if (typeof first === "string" && second === undefined) return changed(canvas, addText(canvas, first, 0));
    return withText(canvas, addText, first, second);
  }

  /** `move`, then `addstr`. */
  mvaddstr(y: number, x: number, text: string, attrs?: number): number {
    return this.canvas.move(y, x) === ERR ? ERR : this.addstr(text, attrs);
  }

  /** `addstr` of at most `count` characters; all of them if `count` is negative. */
  addnstr(text: string, count: number, attrs?: number): number;
  /** Python's form of `mvaddnstr`. */
  addnstr(y: number, x: number, text: string, count: number, attrs?: number): number;
  addnstr(first: string | number, second: number, third?: string | number, count?: number, attrs?: number): number {
    if (typeof third === "string") return this.mvaddnstr(first as number, second, third, count as number, attrs);
    return typeof first === "string" ? this.addstr(firstCharacters(first, second), third) : ERR;
  }

  /** `move`, then `addnstr`. */
  mvaddnstr(y: number, x: number, text: string, count: number, attrs?: number): number {
    return this.canvas.move(y, x) === ERR ? ERR : this.addnstr(text, count, attrs);
  }

  /** Copies at most `count` characters into the row as they are. Nothing wraps, and the cursor stays. */
  addchstr(characters: string | readonly Character[], count = -1): number {
    return changed(this.canvas, stamp(this.canvas, characters, count));
  }

  /** `move`, then `addchstr`. */
  mvaddchstr(y: number, x: number, characters: string | readonly Character[], count = -1): number {
    return this.canvas.move(y, x) === ERR ? ERR : this.addchstr(characters, count);
  }

  /** Writes as C's `printf` would. `ERR` if the format is faulty or lacks values. */
  printw(format: string, ...values: unknown[]): number {
    const text = printf(format, values);
    return text === undefined ? ERR : this.addstr(text);
  }

  /** `move`, then `printw`. */
  mvprintw(y: number, x: number, format: string, ...values: unknown[]): number {
    return this.canvas.move(y, x) === ERR ? ERR : this.printw(format, ...values);
  }

  /**
   * Sets one cell, for emulators and art that have measured their own text: a cluster or a code point, and its width.
   * The cursor, the pen and the background play no part.
   */
  putCell(y: number, x: number, content: string | number, width: 1 | 2 = 1, attrs = 0, pair = 0): number {
    return changed(this.canvas, putCell(this.canvas, y, x, content, width, attrs, pair));
  }

  /** The cell under the cursor as a chtype. A character beyond Latin-1 reads as `?`: use `in_wch`. */
  inch(): number;
  /** Python's form of `mvinch`. */
  inch(y: number, x: number): number;
  inch(y?: number, x?: number): number {
    return y === undefined ? readChtypes(this.canvas, 1)[0] : this.mvinch(y, x as number);
  }

  /** `move`, then `inch`. */
  mvinch(y: number, x: number): number {
    return this.canvas.move(y, x) === ERR ? ERR : this.inch();
  }

  /** The text, attributes and pair of the character under the cursor. */
  in_wch(): ComplexCharacter {
    return readCharacters(this.canvas, 1)[0];
  }

  /** `move`, then `in_wch`. Undefined outside the window. */
  mvin_wch(y: number, x: number): ComplexCharacter | undefined {
    return this.canvas.move(y, x) === ERR ? undefined : this.in_wch();
  }

  /** The text from the cursor to the row's end, or at most `count` characters of it. */
  instr(count?: number): string;
  /** Python's form of `mvinstr`. */
  instr(y: number, x: number, count?: number): string;
  instr(first = -1, x?: number, count?: number): string {
    if (x !== undefined) return this.mvinstr(first, x, count);
    return readCharacters(this.canvas, first).map(ownText).join("");
  }

  /** The same as `instr`. */
  innstr(count: number): string {
    return this.instr(count);
  }

  /** `move`, then `instr`. Empty outside the window. */
  mvinstr(y: number, x: number, count = -1): string {
    return this.canvas.move(y, x) === ERR ? "" : this.instr(count);
  }

  /** The same as `mvinstr`. */
  mvinnstr(y: number, x: number, count: number): string {
    return this.mvinstr(y, x, count);
  }

  /** The chtypes from the cursor to the row's end, or at most `count` of them. */
  inchstr(count = -1): number[] {
    return readChtypes(this.canvas, count);
  }

  /** The characters from the cursor to the row's end, or at most `count` of them, as `in_wch` gives them. */
  in_wchstr(count = -1): ComplexCharacter[] {
    return readCharacters(this.canvas, count);
  }
}
