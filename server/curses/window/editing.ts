import { ERR, OK, PAIR_NUMBER } from "../constants.js";
import type { Character } from "../drawing/characters.js";
import { copyArea, copyOverlap } from "../drawing/copying.js";
import { deleteCharacter, insertText, restyle } from "../drawing/editing.js";
import { erase, eraseToBottom, eraseToEndOfLine, scroll, shiftRows } from "../drawing/erasing.js";
import { drawBorder, drawBox, drawHorizontal, drawVertical } from "../drawing/lines.js";
import { changed } from "../drawing/refreshing.js";
import { firstCharacters, WindowText, withCharacter, withText } from "./text.js";

/** The part of a `Window` that erases, inserts, deletes, scrolls, draws lines and copies. */
export class WindowEditing extends WindowText {
  /** Fills the window with its background, and puts the cursor at the top left. */
  erase(): number {
    return changed(this.canvas, erase(this.canvas));
  }

  /** `erase`, and the next refresh clears the terminal and repaints it. */
  clear(): number {
    this.clearok(true);
    return this.erase();
  }

  /** Erases from the cursor to the row's end. */
  clrtoeol(): number {
    return changed(this.canvas, eraseToEndOfLine(this.canvas));
  }

  /** Erases from the cursor to the window's end. */
  clrtobot(): number {
    return changed(this.canvas, eraseToBottom(this.canvas));
  }

  /** Inserts a character at the cursor, which stays. The row's last character is lost. */
  insch(character: Character, attrs?: number): number;
  /** Python's form of `mvinsch`. */
  insch(y: number, x: number, character: Character, attrs?: number): number;
  insch(first: Character, second?: number, character?: Character, attrs?: number): number {
    if (character !== undefined) return this.mvinsch(first as number, second as number, character, attrs);
    return withCharacter(this.canvas, insertText, first, second);
  }

  /** `move`, then `insch`. */
  mvinsch(y: number, x: number, character: Character, attrs?: number): number {
    return this.move(y, x) === ERR ? ERR : this.insch(character, attrs);
  }

  /** Inserts text at the cursor, which stays. What passes the row's end is lost. */
  insstr(text: string, attrs?: number): number;
  /** Python's form of `mvinsstr`. */
  insstr(y: number, x: number, text: string, attrs?: number): number;
  insstr(first: string | number, second?: number, text?: string, attrs?: number): number {
    if (text !== undefined) return this.mvinsstr(first as number, second as number, text, attrs);
    return withText(this.canvas, insertText, first, second);
  }

  /** `move`, then `insstr`. */
  mvinsstr(y: number, x: number, text: string, attrs?: number): number {
    return this.move(y, x) === ERR ? ERR : this.insstr(text, attrs);
  }

  /** `insstr` of at most `count` characters; all of them if `count` is below 1. */
  insnstr(text: string, count: number, attrs?: number): number;
  /** Python's form of `mvinsnstr`. */
  insnstr(y: number, x: number, text: string, count: number, attrs?: number): number;
  insnstr(first: string | number, second: number, third?: string | number, count?: number, attrs?: number): number {
    if (typeof third === "string") return this.mvinsnstr(first as number, second, third, count as number, attrs);
    return typeof first === "string" ? this.insstr(firstCharacters(first, second || -1), third) : ERR;
  }

  /** `move`, then `insnstr`. */
  mvinsnstr(y: number, x: number, text: string, count: number, attrs?: number): number {
    return this.move(y, x) === ERR ? ERR : this.insnstr(text, count, attrs);
  }

  /** Deletes the character under the cursor. The rest of the row moves left. */
  delch(): number;
  /** Python's form of `mvdelch`. */
  delch(y: number, x: number): number;
  delch(y?: number, x?: number): number {
    return y === undefined ? changed(this.canvas, deleteCharacter(this.canvas)) : this.mvdelch(y, x as number);
  }

  /** `move`, then `delch`. */
  mvdelch(y: number, x: number): number {
    return this.move(y, x) === ERR ? ERR : this.delch();
  }

  /** Inserts `count` blank rows at the cursor's, or deletes rows there if `count` is negative. */
  insdelln(count: number): number {
    const { canvas } = this;
    if (!Number.isInteger(count)) return ERR;
    if (count === 0) return OK;
    shiftRows(canvas, canvas.y, canvas.rows - 1, -count);
    return changed(canvas, OK);
  }

  /** Inserts a blank row above the cursor's. The last row is lost. */
  insertln(): number {
    return this.insdelln(1);
  }

  /** Deletes the cursor's row. Those below move up. */
  deleteln(): number {
    return this.insdelln(-1);
  }

  /** Scrolls the region up by `count` rows, or down if that is negative. `ERR` without `scrollok`. */
  scrl(count: number): number {
    const result = scroll(this.canvas, count);
    return count === 0 || result === ERR ? result : changed(this.canvas, result);
  }

  /** `scrl`, by one row unless told otherwise. */
  scroll(count = 1): number {
    return this.scrl(count);
  }

  /** Gives `count` cells from the cursor on a new look, or the rest of the row if `count` is -1. */
  chgat(count: number, attrs: number, pair?: number): number;
  /** Python's form of `mvchgat`. */
  chgat(y: number, x: number, count: number, attrs: number): number;
  chgat(first: number, second: number, third?: number, attrs?: number): number {
    if (typeof attrs === "number") return this.mvchgat(first, second, third as number, attrs);
    if (typeof second !== "number") return ERR;
    return changed(this.canvas, restyle(this.canvas, first, second, third ?? PAIR_NUMBER(second)));
  }

  /** `move`, then `chgat`. */
  mvchgat(y: number, x: number, count: number, attrs: number, pair?: number): number {
    return this.move(y, x) === ERR ? ERR : this.chgat(count, attrs, pair);
  }

  /** Draws a border along the window's edges. A character that is 0 or missing is the usual line. */
  box(vertical?: Character, horizontal?: Character): number {
    return changed(this.canvas, drawBox(this.canvas, vertical, horizontal));
  }

  /** `box` with all eight characters: left, right, top and bottom, then the corners in reading order. */
  border(...characters: (Character | undefined)[]): number {
    return changed(this.canvas, drawBorder(this.canvas, characters));
  }

  /** Draws a line rightwards from the cursor, which stays. A character of 0 is the usual line. */
  hline(character: Character, length: number): number;
  /** Python's form of `mvhline`. */
  hline(y: number, x: number, character: Character, length: number): number;
  hline(first: Character, second: number, character?: Character, length?: number): number {
    if (character !== undefined) return this.mvhline(first as number, second, character, length as number);
    return changed(this.canvas, drawHorizontal(this.canvas, first, second));
  }

  /** `move`, then `hline`. */
  mvhline(y: number, x: number, character: Character, length: number): number {
    return this.move(y, x) === ERR ? ERR : this.hline(character, length);
  }

  /** Draws a line downwards from the cursor, which stays. A character of 0 is the usual line. */
  vline(character: Character, length: number): number;
  /** Python's form of `mvvline`. */
  vline(y: number, x: number, character: Character, length: number): number;
  vline(first: Character, second: number, character?: Character, length?: number): number {
    if (character !== undefined) return this.mvvline(first as number, second, character, length as number);
    return changed(this.canvas, drawVertical(this.canvas, first, second));
  }

  /** `move`, then `vline`. */
  mvvline(y: number, x: number, character: Character, length: number): number {
    return this.move(y, x) === ERR ? ERR : this.vline(character, length);
  }

  /** Copies all but blanks onto `target`, where the two overlap on the screen. `ERR` if they don't. */
  overlay(target: WindowEditing): number {
    return changed(target.canvas, copyOverlap(this.canvas, target.canvas, true));
  }

  /** `overlay`, blanks included. */
  overwrite(target: WindowEditing): number {
    return changed(target.canvas, copyOverlap(this.canvas, target.canvas, false));
  }

  /** Fills a rectangle of `target` from this window's cell at `y`, `x` on. With `overlay`, blanks are skipped. */
  copywin(
    target: WindowEditing,
    y: number,
    x: number,
    top: number,
    left: number,
    bottom: number,
    right: number,
    overlay = false,
  ): number {
    return changed(target.canvas, copyArea(this.canvas, y, x, target.canvas, [top, left, bottom, right], overlay));
  }
}
