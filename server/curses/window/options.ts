import { ATTRIBUTE_MASK, PAIR_MASK } from "../../cells/cell.js";
import { A_COLOR, A_STANDOUT, ERR, OK, PAIR_NUMBER } from "../constants.js";
import { applyBackground, setBackground, without } from "../drawing/background.js";
import type { Canvas } from "../drawing/canvas.js";
import {
  attributesOf,
  blend,
  type Character,
  type ComplexCharacter,
  chtypeOf,
  styleOf,
} from "../drawing/characters.js";
import { coversScreen } from "../drawing/geometry.js";
import { complexOf } from "../drawing/reading.js";
import { changed } from "../drawing/refreshing.js";
import { isBelow } from "../limits.js";

/** The part of a `Window` that sets its pen and its options. */
export class WindowOptions {
  /** @internal */
  readonly canvas: Canvas;

  /** @internal */
  constructor(canvas: Canvas) {
    this.canvas = canvas;
  }

  /** Sets the attributes and the colour pair of what is drawn next. */
  attr_set(attrs: number, pair = 0): number {
    if (!isBelow(pair, PAIR_MASK + 1)) return ERR;
    this.canvas.attributePair = 0;
    return this.canvas.setStyle((attrs & ATTRIBUTE_MASK) | pair);
  }

  /** The attributes and the colour pair of what is drawn next. */
  attr_get(): [attrs: number, pair: number] {
    return [this.getattrs(), this.canvas.style & PAIR_MASK];
  }

  /** Sets the attributes, which may include a `COLOR_PAIR`. */
  attrset(attrs: number): number {
    return this.canvas.setAttributes(styleOf(attrs));
  }

  /** The attributes, with their `COLOR_PAIR`. */
  getattrs(): number {
    return attributesOf(this.canvas.style);
  }

  /** Turns attributes on, and leaves the others. */
  attron(attrs: number): number {
    if (attrs & A_COLOR) this.canvas.attributePair = PAIR_NUMBER(attrs);
    return this.canvas.setStyle(blend(styleOf(attrs), this.canvas.style));
  }

  /** Turns attributes off, and leaves the others. */
  attroff(attrs: number): number {
    if (attrs & A_COLOR) this.canvas.attributePair = 0;
    return this.canvas.setStyle(without(this.canvas.style, styleOf(attrs)));
  }

  /** The same as `attron`. */
  attr_on(attrs: number): number {
    return this.attron(attrs);
  }

  /** The same as `attroff`. */
  attr_off(attrs: number): number {
    return this.attroff(attrs);
  }

  /** Sets the colour pair, and leaves the attributes. */
  color_set(pair: number): number {
    const { canvas } = this;
    return isBelow(pair, PAIR_MASK + 1)
      ? canvas.setStyle((canvas.style & ATTRIBUTE_MASK) | (pair || canvas.attributePair))
      : ERR;
  }

  /** Sets the attributes to `A_STANDOUT` alone. */
  standout(): number {
    return this.attrset(A_STANDOUT);
  }

  /** Turns all attributes off. */
  standend(): number {
    return this.attrset(0);
  }

  /** Sets the background, and applies it to every cell. */
  bkgd(character: Character, attrs = 0): number {
    return changed(this.canvas, applyBackground(this.canvas, character, attrs));
  }

  /** Sets the background for what is drawn or erased from now on. */
  bkgdset(character: Character, attrs = 0): number {
    return setBackground(this.canvas, character, attrs);
  }

  /** The background as a chtype. */
  getbkgd(): number {
    const { screen, backgroundText, backgroundStyle } = this.canvas;
    return chtypeOf(screen.frame.clusters, backgroundText, backgroundStyle);
  }

  /** The background's text, attributes and pair. */
  getbkgrnd(): ComplexCharacter {
    return complexOf(this.canvas, this.canvas.backgroundText, this.canvas.backgroundStyle);
  }

  /** Has this window's next refresh clear the terminal and repaint it. On `curscr`, any window's next refresh. */
  clearok(on: boolean): number {
    const { canvas } = this;
    if (canvas.role === "curscr" || canvas.role === "newscr") canvas.screen.repaintDue = !!on;
    else canvas.clears = !!on && (!canvas.screen.dialect.clearsOnlyScreens || coversScreen(canvas));
    return OK;
  }

  /** Lets updates insert and delete lines on the terminal. Off at first. As in ncurses, plain scrolls don't need it. */
  idlok(on: boolean): number {
    this.canvas.movesLines = !!on;
    this.canvas.screen.frame.wishes.moveLines = !!on;
    return OK;
  }

  /** Lets updates insert and delete characters on the terminal. On at first. */
  idcok(on: boolean): number {
    this.canvas.movesCharacters = !!on;
    this.canvas.screen.frame.wishes.moveCharacters = !!on;
    return OK;
  }

  /** Refreshes the window after every change to it. */
  immedok(on: boolean): number {
    this.canvas.immediate = !!on;
    return OK;
  }

  /** Lets the terminal's cursor stay wherever an update leaves it. */
  leaveok(on: boolean): number {
    this.canvas.leavesCursor = !!on;
    return OK;
  }

  /** Lets the window scroll when the cursor goes past the foot of its scrolling region. */
  scrollok(on: boolean): number {
    this.canvas.scrolls = !!on;
    return OK;
  }

  /** Touches the window's ancestors whenever it changes. */
  syncok(on: boolean): number {
    this.canvas.syncs = !!on;
    return OK;
  }

  /** With false, this window's refreshes send nothing until another refresh, a read or `endwin`. On at first. */
  flushok(on: boolean): number {
    this.canvas.flushes = !!on;
    return OK;
  }

  /** Limits scrolling to the rows from `top` to `bottom`. `ERR` unless both are in the window, in that order. */
  setscrreg(top: number, bottom: number): number {
    const { canvas } = this;
    if (!isBelow(bottom, canvas.rows) || !isBelow(top, bottom)) return ERR;
    canvas.regionTop = top;
    canvas.regionBottom = bottom;
    return OK;
  }

  /** The first and last row of the scrolling region. */
  getscrreg(): [top: number, bottom: number] {
    return [this.canvas.regionTop, this.canvas.regionBottom];
  }

  /** Has `getch` give `KEY_*` codes for special keys, and not the characters that they send. */
  keypad(on: boolean): number {
    this.canvas.keypad = !!on;
    this.canvas.screen.setKeypad(!!on);
    return OK;
  }

  /** Has reads give up at once when nothing was typed. */
  nodelay(on: boolean): number {
    return this.timeout(on ? 0 : -1);
  }

  /** Has reads give up after some milliseconds. With a negative number they wait for ever. */
  timeout(milliseconds: number): number {
    if (typeof milliseconds !== "number" || Number.isNaN(milliseconds)) return ERR;
    this.canvas.delay = milliseconds;
    return OK;
  }

  /** Kept for `is_notimeout` only: keys are decoded as they arrive, before any window reads them. */
  notimeout(on: boolean): number {
    this.canvas.untimedEscapes = !!on;
    return OK;
  }

  /** What `timeout` or `nodelay` set. */
  getdelay(): number {
    return this.canvas.delay;
  }

  /** Whether `clearok` is on. */
  is_cleared(): boolean {
    return this.canvas.role === "curscr" ? this.canvas.screen.repaintDue : this.canvas.clears;
  }

  /** Whether `idlok` is on. */
  is_idlok(): boolean {
    return this.canvas.movesLines;
  }

  /** Whether `idcok` is on. */
  is_idcok(): boolean {
    return this.canvas.movesCharacters;
  }

  /** Whether `immedok` is on. */
  is_immedok(): boolean {
    return this.canvas.immediate;
  }

  /** Whether `leaveok` is on. */
  is_leaveok(): boolean {
    return this.canvas.leavesCursor;
  }

  /** Whether `scrollok` is on. */
  is_scrollok(): boolean {
    return this.canvas.scrolls;
  }

  /** Whether `syncok` is on. */
  is_syncok(): boolean {
    return this.canvas.syncs;
  }

  /** Whether `keypad` is on. */
  is_keypad(): boolean {
    return this.canvas.keypad;
  }

  /** Whether `nodelay` is on. */
  is_nodelay(): boolean {
    return this.canvas.delay === 0;
  }

  /** Whether `notimeout` is on. */
  is_notimeout(): boolean {
    return this.canvas.untimedEscapes;
  }
}
